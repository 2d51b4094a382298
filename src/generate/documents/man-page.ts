import { linesOf } from '../../model/text/wrap';
import type { ConfigClass } from '../../schema/facts';
import { settingsOf } from '../describe';
import { describedClass, textOf, type GenerateOptions } from '../described-class';
import { flagUsage, otherNames, prose, SET_FLAG, summary } from '../wording';

type Item = readonly [term: string, ...texts: string[]];

const ESCAPES: Readonly<Record<string, string>> = {
  '\\': '\\e',
  '-': '\\-',
  '"': '\\(dq',
  "'": '\\(aq',
  '`': '\\(ga',
  '^': '\\(ha',
  '~': '\\(ti',
};

/** The options of `manPage`. */
export interface ManPageOptions extends GenerateOptions {
  /** `2025-03-01`, for the footer. The format demands one, and today's would change the page: default `1970-01-01`. */
  readonly date?: string;
}

/** A man page for section 5, in roff. */
export function manPage(Class: ConfigClass, options: ManPageOptions = {}): string {
  const described = describedClass(Class, options, 'man');
  const about = textOf(described, described.schema);
  const settings = settingsOf(described);
  const flags = settings
    .filter((setting) => setting.flags.length > 0)
    .map((setting): Item => [flagUsage(setting), `Sets ${setting.key}.`]);
  const variables = settings
    .filter((setting) => setting.variables.length > 0)
    .map((setting): Item => [setting.variables.join(', '), `Sets ${setting.key}.`]);
  const date = escaped(options.date ?? '1970-01-01').replaceAll('\\-', '-');
  return [
    `.TH "${escaped(described.program.toUpperCase())}" 5 "${date}"`,
    '.SH NAME',
    `\\&${escaped(described.program)} \\- configuration`,
    ...(about === undefined ? [] : ['.SH DESCRIPTION', ...paragraph([about])]),
    ...section(
      'SETTINGS',
      settings.map((setting) => [
        setting.key,
        ...prose(setting),
        `(${summary(setting)})`,
        ...otherNames(setting),
      ]),
    ),
    ...section('OPTIONS', described.flags === 'none' ? [] : [...flags, SET_FLAG]),
    ...section('ENVIRONMENT', [...variables, ...described.ownVariables]),
    '',
  ].join('\n');
}

function section(title: string, items: readonly Item[]): string[] {
  const lines = items.flatMap(([term, ...texts]) => ['.TP', `\\fB${escaped(term)}\\fR`, ...paragraph(texts)]);
  return lines.length === 0 ? [] : [`.SH ${title}`, ...lines];
}

function paragraph(texts: readonly string[]): string[] {
  const lines = texts.flatMap(linesOf).filter((line) => line !== '');
  return lines.flatMap((line, index) => [...(index > 0 ? ['.br'] : []), ...filled(line)]);
}

/** mandoc wants input lines of under 80 bytes, and a dot at the start of one would be a request. */
function filled(line: string): string[] {
  const lines: string[] = [];
  for (const word of escaped(line).trim().split(/ +/)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < 76) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word.replace(/^\./, '\\&.'));
  }
  return lines;
}

function escaped(text: string): string {
  return linesOf(text)
    .join(' ')
    .replace(
      /[-\\"'`^~]|[^ -~]/gu,
      (character) =>
        ESCAPES[character] ??
        `\\[u${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}]`,
    );
}
