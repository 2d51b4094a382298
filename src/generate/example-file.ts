import { ConfigError, prefixAt, type ConfigClass } from '../core';
import { itemsOf, type Item } from './example-items';
import { comments, dotenv, json5, toml, yaml } from './example-syntax';
import { outline } from './outline';
import { subjectOf, textOf, type GenerateOptions } from './subject';

/** The formats that `exampleFile` writes. */
export type ExampleFormat = 'toml' | 'yaml' | 'json5' | 'env';

const WRITERS: Readonly<Record<ExampleFormat, (items: readonly Item[]) => string[]>> = {
  toml,
  yaml,
  json5: (items) => ['', '{', ...json5(items), '}'],
  env: dotenv,
};

/** A commented file with every setting. It sets only the required ones that have an example. */
export function exampleFile(
  Class: ConfigClass,
  format: ExampleFormat,
  options: GenerateOptions = {},
): string {
  let subject = subjectOf(Class, options, 'example');
  if (!Object.hasOwn(WRITERS, format)) {
    const message = `has no example in the format ${format}; choose toml, yaml, json5 or env`;
    throw new ConfigError([{ code: 'option', path: '', message }], { subject: subject.schema.name });
  }
  const isEnv = format === 'env';
  // With no source of variables, it is for `file('shop.env')`, which takes names without a prefix.
  if (isEnv && subject.prefixes.length === 0) subject = { ...subject, prefixes: [prefixAt('', subject.at)] };
  const own = itemsOf(outline(subject), isEnv ? ['env', 'dotenv'] : ['file', format], true);
  const items = subject.at.reduceRight<Item[]>(
    (inner, key) => [{ kind: 'table', key, comments: [], live: true, items: inner }],
    own,
  );
  const about = textOf(subject, subject.schema);
  const head = comments(
    [`${subject.program} configuration`, ...(about === undefined ? [] : [about])],
    format === 'json5' ? '///' : '##',
  );
  return `${[...head, ...WRITERS[format](items)].join('\n')}\n`;
}
