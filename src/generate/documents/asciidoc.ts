import { linesOf } from '../../model/text/wrap';
import type { ConfigClass } from '../../schema/facts';
import { describedClass, textOf, type GenerateOptions } from '../described-class';
import { COLUMNS, rowsOf } from './table';

/** An AsciiDoc page with a table of the settings. */
export function asciidoc(Class: ConfigClass, options: GenerateOptions = {}): string {
  const described = describedClass(Class, options, 'asciidoc');
  const about = textOf(described, described.schema);
  const rows = rowsOf(described, { text, code: (given) => `\`${text(given)}\`` });
  return [
    `= ${text(described.program)} configuration\n`,
    ...(about === undefined ? [] : [`{empty}${text(about)}\n`]),
    '[options="header"]',
    '|===',
    COLUMNS.map((title) => `|${title}`).join(' '),
    ...rows.map((cells) => `\n${cells.map((cell) => `|${cell}`).join('\n')}`),
    '|===\n',
  ].join('\n');
}

/** A backslash escapes only what would have been markup, so character references are the one safe way. */
function text(given: string): string {
  const reference = (character: string): string => `&#${character.charCodeAt(0)};`;
  return linesOf(given)
    .map((line) =>
      line.replace(
        /[\\`*#^~+|{[\]<>&]|(?<![a-z\d])_|_(?![a-z\d])|(?<=-)-|(?<=:):|(?<=;);|(?<=\.)\.|\((?=\(|C\)|R\)|TM\))/gi,
        reference,
      ),
    )
    .map((line, index) => (index > 0 && !/^[a-z]/i.test(line) ? `{empty}${line}` : line))
    .join(' +\n');
}
