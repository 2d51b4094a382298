import { printable, type ConfigClass } from '../core';
import { settingsOf } from './describe';
import { subjectOf, textOf, type GenerateOptions } from './subject';
import { indented, otherNames, prose, summary } from './wording';

/** A reference of the settings as plain text, 80 columns wide. */
export function plainText(Class: ConfigClass, options: GenerateOptions = {}): string {
  const subject = subjectOf(Class, options, 'text');
  const about = textOf(subject, subject.schema);
  const blocks = [
    [printable(`${subject.program} configuration`)],
    ...(about === undefined ? [] : [indented([about], '')]),
    ...settingsOf(subject).map((setting) => [
      printable(setting.key),
      ...indented([...prose(setting), `(${summary(setting)})`, ...otherNames(setting)], '    '),
    ]),
  ];
  return `${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
