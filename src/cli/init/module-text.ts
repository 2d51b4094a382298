import { singleQuoted } from '../../formats/writing/syntax';
import type { ScalarNode } from '../../model/node';
import { foldKey, splitKey, upperSnake } from '../../model/path';
import { credentialsIn, maskCredentials } from '../../secrets/credentials/mask';
import { SHORTEST_SECRET } from '../../secrets/search/encodings';
import { SecretTexts } from '../../secrets/scrub';
import { CommandError, EXIT } from '../exit-codes';
import {
  camelCase,
  Names,
  pascalCase,
  suggestsSecret,
  suggestsSecretTable,
  suggestsSecretText,
} from './names';
import { isEnv, type ReadFile, type Sample } from './sample';

/** A type as the argument of `@Field`, and as TypeScript writes it. */
interface Written {
  readonly field: string;
  readonly declared: string;
  readonly isSection?: boolean;
}

const ANY: Written = { field: 't.any()', declared: 'unknown' };
const TEXT: Written = { field: 'String', declared: 'string' };
const SCALARS: Readonly<Record<string, Written | undefined>> = {
  string: TEXT,
  number: { field: 'Number', declared: 'number' },
  boolean: { field: 'Boolean', declared: 'boolean' },
  bigint: { field: 'BigInt', declared: 'bigint' },
};
const NAME_OF_A_FIELD = /^[\p{L}_$][\p{L}\d_-]*$/u;

/** A TypeScript module whose class `AppConfig` loads the files. It holds none of their values. */
export function moduleText(root: Sample, files: readonly ReadFile[]): string {
  if ([...root.members.keys()].some((key) => key.endsWith('\0')))
    throw new CommandError(
      'two keys at the top differ only in letter case, - or _, and no class can have both',
      EXIT.config,
    );
  if (root.members.size === 0) throw new CommandError('the files have no settings', EXIT.noInput);
  const writer = new Writer(root);
  const source = ({ path, document }: ReadFile): string =>
    `${writer.use('file')}(${singleQuoted(path)}${document.roots.length > 1 ? ", { documents: 'all' }" : ''})`;
  const variables = files.filter(({ document }) => isEnv(document)).map(({ path }) => singleQuoted(path));
  const sources = [
    ...files.filter(({ document }) => !isEnv(document)).map(source),
    ...(variables.length === 0 ? [] : [`${writer.use('dotenv')}([${variables.join(', ')}])`]),
    `${writer.use('env')}()`,
  ];
  const body = writer.body(root, false);
  const main = `@${writer.use('Config')}({ sources: [${sources.join(', ')}] })\nexport class AppConfig ${body}`;
  return `${[`import { ${writer.imports.join(', ')} } from 'classconf';`, ...writer.classes, main].join('\n\n')}\n`;
}

class Writer {
  /** Each comes after those that it holds. */
  readonly classes: string[] = [];
  readonly #used = new Set<string>();
  readonly #classNames = new Names(['AppConfig']);
  readonly #secrets: SecretTexts;
  readonly #inSecretTables = new Set<Sample>();

  constructor(root: Sample) {
    this.#secrets = new SecretTexts(secretsIn(root, false, new Set()));
  }

  get imports(): string[] {
    return [...this.#used].sort();
  }

  use(name: string): string {
    this.#used.add(name);
    return name;
  }

  /** In an item of a list, a key that some items lack is optional. */
  body(section: Sample, isInItem: boolean): string {
    if (isSecretTable(section) || this.#inSecretTables.has(section))
      for (const part of partsOf(section)) this.#inSecretTables.add(part).add(part.item ?? part);
    const names = new Names(['toJSON', ...Object.getOwnPropertyNames(Object.prototype)]);
    const fields = [...section.members.values()].map((member) => {
      const mayLack = isInItem && member.count < section.tables;
      return this.#field(member, names.take([camelCase(member.key)]), mayLack, isInItem);
    });
    return `{\n${fields.map((field, index) => (index > 0 && field.includes('\n') ? `\n${field}` : field)).join('\n')}\n}`;
  }

  #field(sample: Sample, property: string, mayLack: boolean, isInItem: boolean): string {
    const { key, scalars, comment, variable } = sample;
    const call = (name: string, argument = ''): string => `@${this.use(name)}(${argument})`;
    const type = this.#type(sample, isInItem);
    if (type.field.startsWith('t.')) this.use('t');
    const isSecret = type.field.includes('Config') ? isSecretTable(sample) : holdsSecret(sample);
    const isNull =
      sample.count === scalars.length && scalars.every(({ value }) => value === null) && !mayLack;
    const isOptional =
      mayLack || scalars.some(({ value }) => value === null || (value === '' && (isSecret || type !== TEXT)));
    const decorators = [
      foldKey(property) !== foldKey(key) && call('Key', singleQuoted(key)),
      variable !== undefined && call('Env', singleQuoted(variable)),
      isSecret && call('Secret'),
      isOptional && !isNull && call('Optional'),
      type.isSection ? call('Nested', `() => ${type.field}`) : call('Field', type.field),
    ];
    const declaration = isNull
      ? `: ${type.declared} | null = null`
      : `${isOptional ? '?' : '!'}: ${type.declared}`;
    // A comment on a secret may well quote an old one.
    const doc =
      comment === undefined || isSecret || this.#inSecretTables.has(sample)
        ? ''
        : `  ${call('Doc', singleQuoted(this.#secrets.scrub(comment)))}\n`;
    return `${doc}  ${decorators.filter(Boolean).join(' ')} ${property}${declaration};`;
  }

  #type(sample: Sample, isInItem: boolean): Written {
    const { members, item, tables } = sample;
    const values = sample.scalars.map(({ value }) => value).filter((value) => value !== null);
    if (Number(values.length > 0) + Number(tables > 0) + Number(item !== undefined) > 1) return ANY;
    if (item !== undefined) {
      const hasGaps = item.count === 0 || item.scalars.some(({ value }) => value === null);
      const { field, declared } = hasGaps ? ANY : this.#type(item, true);
      return hasGaps && item.count > 0 ? ANY : { field: `t.list(${field})`, declared: `${declared}[]` };
    }
    if (tables === 0) return scalarType(sample, values);
    if (
      members.size === 0 ||
      // Its keys may be secrets too, as those of a table of tokens are.
      (isSecretTable(sample) && !hasVariables(sample)) ||
      [...members.values()].some(
        ({ key, variable }) => variable === undefined && !isNameOfAField(key, sample),
      )
    )
      return mapType(sample);
    const [own, above] = [pascalCase(sample.key), sample.above && pascalCase(sample.above)];
    const name = this.#classNames.take([own, above ? above + own : `${own}Section`], 'Config');
    this.classes.push(`export class ${name} ${this.body(sample, isInItem)}`);
    return { field: name, declared: name, isSection: true };
  }
}

/** A dotted key is a field only beside the key that it starts with; elsewhere it is a name, such as a logger's. */
function isNameOfAField(key: string, { members }: Sample): boolean {
  return (
    NAME_OF_A_FIELD.test(key) ||
    (/^[\w.-]+$/.test(key) && key.includes('.') && members.has(foldKey(splitKey(key).head)))
  );
}

function scalarType({ key, variable, scalars }: Sample, values: readonly unknown[]): Written {
  const given = values.filter(
    (value) => value !== '' && !(typeof value === 'string' && /^\$\{.*\}$/.test(value)),
  );
  const kinds = new Set(given.map((value) => typeof value));
  if (given.some((value) => typeof value === 'number' && !(Math.abs(value) <= Number.MAX_SAFE_INTEGER)))
    return ANY;
  if (kinds.size > 1) return ANY;
  // As numbers, the zip code 01234 and the version 1.10 would lose a digit.
  const isSpelled = ({ value, text = String(value) }: ScalarNode): boolean =>
    /^0\d/.test(text) || (/version$/i.test(key) && text !== String(value));
  if (kinds.has('number') && (suggestsSecret(variable ?? key) || scalars.some(isSpelled))) return TEXT;
  const isPort =
    /(?:^|_)PORT$/.test(upperSnake(key)) &&
    given.every((value) => Number.isInteger(value) && Number(value) >= 0 && Number(value) < 2 ** 16);
  if (isPort && given.length > 0) return { field: 't.port()', declared: 'number' };
  return SCALARS[[...kinds][0] ?? 'string'] ?? ANY;
}

function mapType({ members }: Sample): Written {
  const all = [...members.values()];
  const isFlat = all.every(
    ({ tables, item, key }) => tables === 0 && item === undefined && !key.endsWith('\0'),
  );
  const kinds = new Set(
    all.flatMap(({ scalars }) => scalars.map(({ value }) => (value === '' ? 'string' : typeof value))),
  );
  const value = isFlat && kinds.size === 1 ? SCALARS[[...kinds][0] ?? ''] : undefined;
  if (value === undefined)
    return all.length === 0 ? { field: 't.map(t.any())', declared: 'Record<string, unknown>' } : ANY;
  return { field: `t.map(${value.field})`, declared: `Record<string, ${value.declared}>` };
}

function holdsSecret(sample: Sample): boolean {
  return isSecretItself(sample) || partsOf(sample).some(holdsSecret);
}

function isSecretItself(sample: Sample): boolean {
  const { key, above, variable = key, scalars, tables } = sample;
  const isSwitch = scalars.length > 0 && scalars.every(({ value }) => typeof value === 'boolean');
  const isSecretText = (text: string): boolean =>
    suggestsSecretText(variable, above, text) ||
    text.includes('PRIVATE KEY-----') ||
    maskCredentials(text) !== text;
  return (
    scalars.some(({ value }) => typeof value === 'string' && isSecretText(value)) ||
    (tables === 0 ? !isSwitch && suggestsSecret(variable) : isSecretTable(sample))
  );
}

function isSecretTable({ key, tables }: Sample): boolean {
  return tables > 0 && suggestsSecretTable(key);
}

function hasVariables(sample: Sample): boolean {
  return sample.variable !== undefined || partsOf(sample).some(hasVariables);
}

function partsOf({ members, item }: Sample): Sample[] {
  return [...members.values(), ...(item ? [item] : [])];
}

function secretsIn(sample: Sample, isInSecret: boolean, texts: Set<string>): Set<string> {
  const isSecret = isInSecret || isSecretItself(sample);
  for (const { text, value } of isSecret ? sample.scalars : []) {
    if (!text || value === null || text.length < SHORTEST_SECRET) continue;
    texts.add(text);
    for (const { readings } of credentialsIn(text))
      for (const reading of readings) if (reading) texts.add(reading);
  }
  for (const inner of partsOf(sample)) secretsIn(inner, isSecret, texts);
  return texts;
}
