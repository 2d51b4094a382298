import {
  ConfigError,
  formatByFile,
  parseDocument,
  subtreeOf,
  type ClassSchema,
  type ConfigNode,
  type DocumentOptions,
  type LoadOptions,
  type ParsedDocument,
  type Surroundings,
} from '../core';
import { checkInFile, checkType } from './check';
import { Draft } from './draft';
import { encodeLike } from './encoding';
import { hasValue, remainder } from './proof';
import { Refusal } from './refusal';
import type { Replacement } from './replace-file';
import { subtreeStep, type Route } from './route';
import { dotenvSyntax } from './syntax/dotenv';
import { iniSyntax } from './syntax/ini';
import { jsonSyntax } from './syntax/json';
import { propertiesSyntax } from './syntax/properties';
import type { Syntax } from './syntax/syntax';
import { tomlSyntax } from './syntax/toml';
import { yamlSyntax } from './syntax/yaml';
import { VariableNaming } from './variables';

const SYNTAXES = new Map<string, Syntax>([
  ['toml', tomlSyntax],
  ['yaml', yamlSyntax],
  ['json', jsonSyntax],
  ['ini', iniSyntax],
  ['properties', propertiesSyntax],
  ['env', dotenvSyntax],
]);

/** The class and the file of one edit. */
export interface Subject {
  readonly schema: ClassSchema;
  readonly options: LoadOptions;
  readonly surroundings: Surroundings;
  readonly file: string;
  readonly reading: DocumentOptions;
}

/** The file's bytes with a setting set, or removed if there is no value; `undefined` if they are so already. */
export async function rewrite(
  subject: Subject,
  bytes: Buffer,
  route: Route,
  value: ConfigNode | undefined,
): Promise<Replacement | undefined> {
  const { schema, options, surroundings, file, reading } = subject;
  const { limits, profile, cwd } = surroundings;
  const refuse = (problems: ConfigError['issues']): void => {
    if (problems.length > 0) throw new ConfigError(problems, { subject: schema.name, cwd });
  };
  const verdict = value && (await checkType(schema, options, route, value));
  refuse(verdict?.problems ?? []);
  if (value !== undefined && bytes.length === 0 && reading.format === undefined && !formatByFile(file))
    throw new Refusal(
      'format',
      'has a name that does not tell its format',
      'name it with the option format',
      '',
    );

  const context = { origin: { source: 'file', file }, limits, profile };
  const before = await parseDocument(bytes, reading, context);
  const syntax = SYNTAXES.get(before.format.name);
  if (syntax === undefined)
    throw new Refusal('format', 'is in a format that cannot be edited', undefined, '');
  const known = { ...reading, format: before.format };
  const parse = (content: string | Buffer, documents = reading.documents): ParsedDocument => {
    try {
      // The formats that can be edited are all synchronous.
      return parseDocument(content, { ...known, documents }, context) as ParsedDocument;
    } catch (error) {
      const limit =
        error instanceof ConfigError ? error.issues.find(({ code }) => code === 'limit') : undefined;
      throw limit
        ? new Refusal('limit', `would make a file that ${limit.message}`, limit.hint)
        : unproven(before);
    }
  };

  const draft = new Draft(before, syntax, parse);
  const naming = syntax === dotenvSyntax ? new VariableNaming(schema, options, file) : undefined;
  const inFile = naming?.all(route) ?? [...subtreeOf(options).map(subtreeStep), ...route];
  let wanted: [Route, ConfigNode][] = [];
  if (value === undefined) draft.unset(inFile);
  else wanted = naming?.set(draft, route, value) ?? draft.set(inFile, value);

  const isSame = draft.document.text === before.text;
  const edited = isSame
    ? bytes
    : encodeLike(bytes, before.text, draft.document.text, reading.encoding, limits);
  if (!isSame) {
    const after = parse(edited);
    const isProven =
      wanted.every(([place, node]) => hasValue(after, place, node)) &&
      remainder(parse(before.text, 'all'), [inFile]) ===
        remainder(parse(after.text, 'all'), [inFile], value === undefined);
    if (!isProven) throw unproven(before);
  }
  if (value !== undefined) {
    const source = naming === undefined || naming.isDedicated ? 'file' : 'dotenv';
    refuse(
      await checkInFile(schema, options, route, {
        ...known,
        file,
        bytes: edited,
        source,
        prefix: naming?.basePrefix,
      }),
    );
  }
  return isSame ? undefined : { bytes: edited, hasSecret: verdict?.hasSecret === true };
}

function unproven({ format, text }: ParsedDocument): Refusal {
  const hint = 'the file is as it was; edit it by hand';
  return format.name === 'yaml' && /[\s[,]\*\S/.test(text) && /\s&\S/.test(text)
    ? new Refusal(
        'conflict',
        'cannot be changed alone: other settings may share it through a YAML anchor',
        hint,
      )
    : new Refusal('format', 'cannot be written to this file so that it reads back and all else stays', hint);
}
