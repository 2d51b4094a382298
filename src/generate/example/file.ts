import { exampleWriters, type ExampleFormat } from '../../formats/examples';
import { comments, type ExampleItem } from '../../formats/writing/example';
import { ConfigError } from '../../model/issues/config-error';
import { printable } from '../../model/issues/printable';
import type { ConfigClass } from '../../schema/facts';
import { prefixAt } from '../../schema/variable-names';
import { describedClass, textOf, type GenerateOptions } from '../described-class';
import { outline } from '../outline';
import { itemsOf } from './items';

export interface ExampleOptions extends GenerateOptions {
  /** For YAML and TOML: where the JSON Schema is, as a URL or a path from the file. Editors then complete and check keys. */
  readonly schema?: string;
}

/** A commented file with every setting. It sets only the required ones that have an example. */
export function exampleFile(Class: ConfigClass, format: ExampleFormat, options: ExampleOptions = {}): string {
  let described = describedClass(Class, options, 'example');
  if (!Object.hasOwn(exampleWriters, format)) {
    const message = `has no example in the format ${format}; choose toml, yaml, json5, env or dhall`;
    throw new ConfigError([{ code: 'option', path: '', message }], { subject: described.schema.name });
  }
  const isEnv = format === 'env';
  // With no source of variables, it is for `file('shop.env')`, which takes names without a prefix.
  if (isEnv && described.prefixes.length === 0)
    described = { ...described, prefixes: [prefixAt('', described.at)] };
  const own = itemsOf(outline(described), isEnv ? ['env', 'dotenv'] : ['file', format], true);
  const items = described.at.reduceRight<ExampleItem[]>(
    (inner, key) => [{ kind: 'table', key, comments: [], live: true, items: inner }],
    own,
  );
  const about = textOf(described, described.schema);
  const { mark, write, schemaLink } = exampleWriters[format];
  const { schema } = options;
  if (
    schema !== undefined &&
    (schemaLink === undefined || !/^\S+$/.test(schema) || printable(schema) !== schema)
  ) {
    const message = schemaLink
      ? 'needs its option schema to be a path or URL with no spaces'
      : 'can link a schema only in YAML and TOML';
    throw new ConfigError([{ code: 'option', path: '', message }], { subject: described.schema.name });
  }
  const head = comments(
    [`${described.program} configuration`, ...(about === undefined ? [] : [about])],
    mark,
  );
  return `${[...(schema === undefined ? [] : [`${schemaLink}${schema}`]), ...head, ...write(items)].join('\n')}\n`;
}
