import { printable } from '../../model/issues/printable';
import { linesOf } from '../../model/text/wrap';
import type { ConfigClass } from '../../schema/facts';
import { describedClass, textOf, type GenerateOptions } from '../described-class';
import { COLUMNS, rowsOf } from './table';

/** A Markdown page with a table of the settings. */
export function markdown(Class: ConfigClass, options: GenerateOptions = {}): string {
  const described = describedClass(Class, options, 'markdown');
  const about = textOf(described, described.schema);
  const rows = [COLUMNS, COLUMNS.map(() => '---'), ...rowsOf(described, { code, text })];
  return [
    `# ${text(described.program)} configuration\n`,
    ...(about === undefined ? [] : [`${text(about).replace(/^(\d*)([-+#.)=])/, '$1\\$2')}\n`]),
    ...rows.map((cells) => `| ${cells.join(' | ')} |`),
    '',
  ].join('\n');
}

function text(given: string): string {
  // An underscore inside a word is no emphasis.
  return linesOf(given)
    .map((line) => line.replace(/[\\`*[\]<>|~&$]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&'))
    .join('<br>');
}

function code(given: string): string {
  const longest = Math.max(0, ...(given.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longest + 1);
  const space = longest > 0 ? ' ' : '';
  return fence + space + printable(given).replaceAll('|', '\\|') + space + fence;
}
