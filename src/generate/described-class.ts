import { schemaOf } from '../compile/schema-of';
import { optionsFor, subtreeOf, type LoadOptions } from '../load/options';
import type { ConfigClass } from '../schema/facts';
import type { ClassSchema } from '../schema/field-tree';
import { flagIndex } from '../schema/flag-names';
import { declaresVariable, ownVariable, prefixAt, prefixOf, variableIndex } from '../schema/variable-names';
import { namingOf } from '../sources/reading/naming';
import { Environment } from './environment';

/** The options of every generator. Those of a load mean the same, and win over the class's `@Config`. */
export interface GenerateOptions extends Pick<
  LoadOptions,
  'name' | 'envPrefix' | 'at' | 'sources' | 'onlySources'
> {
  /** The command's name in the help and the man page. Default: `name`. */
  readonly program?: string;
  /** The text for a field that has no `@Doc`; with no property, for a class. */
  readonly descriptions?: (Class: ConfigClass, property: string | undefined) => string | undefined;
}

export type Target = keyof NonNullable<NonNullable<ClassSchema['doc']>['targets']>;

/** The class to describe, and how its settings are named. */
export interface DescribedClass {
  readonly schema: ClassSchema;
  readonly name: string | undefined;
  readonly program: string;
  readonly at: readonly string[];
  /** One for each source of variables, the highest first. */
  readonly prefixes: readonly (string | undefined)[];
  readonly flags: 'none' | 'declared' | 'all';
  /** The variables that are for the load itself, each with what it does. */
  readonly ownVariables: readonly (readonly [string, string])[];
  /** Some file may have keys that no field declares. */
  readonly allowsUnknownKeys: boolean;
  /** A file may say `$final`. */
  readonly mayBeFinal: boolean;
  readonly target: Target | undefined;
  readonly environment: Environment;
  readonly descriptions: GenerateOptions['descriptions'];
}

/** Throws a `ConfigError` for a mistake in the class or the options, as a load would. */
export function describedClass(Class: ConfigClass, given: GenerateOptions, target?: Target): DescribedClass {
  const schema = schemaOf(Class);
  const options = optionsFor(schema, {
    name: given.name,
    envPrefix: given.envPrefix,
    at: given.at,
    sources: given.sources,
    onlySources: given.onlySources,
  });
  const { name, sources, unknownKeys = 'error' } = options;
  const at = subtreeOf(options);
  const envPrefix = prefixOf(options);
  const namings = sources?.flatMap((source) => namingOf(source) ?? []).reverse() ?? [
    { by: 'variable' },
    { by: 'flag' },
  ];
  const prefixes = namings
    .filter(({ by }) => by === 'variable')
    .map(({ prefix }) => prefixAt(prefixOf({ envPrefix: prefix }) ?? envPrefix, at));
  const args = namings.filter(({ by }) => by === 'flag');
  const flags = args.length === 0 ? 'none' : args.some(({ all }) => all) ? 'all' : 'declared';
  for (const prefix of prefixes) variableIndex(schema, prefix);
  if (flags !== 'none') flagIndex(schema, flags === 'all');

  const discovers = name !== undefined && (sources?.some((source) => source.name === 'discover') ?? true);
  const fileRules = sources
    ?.filter((source) => /^(?:file|discover)$/.test(source.name))
    .map((source) => source.unknownKeys ?? unknownKeys);
  const declared = (variable: string): boolean => declaresVariable(schema, envPrefix, at, variable);
  const file = discovers ? ownVariable({ name, envPrefix, declared }, 'CONFIG_FILE') : undefined;
  const profile = ownVariable({ name, envPrefix, declared }, 'PROFILE');
  const ownVariables: [string, string][] = [];
  if (file) ownVariables.push([file, 'A file to read, above those that are found.']);
  if (profile) ownVariables.push([profile, 'The profile to load, in place of NODE_ENV.']);
  return {
    schema,
    name,
    at,
    flags,
    ownVariables,
    target,
    environment: new Environment(),
    program: given.program ?? name ?? schema.name,
    prefixes: [...new Set(prefixes)],
    allowsUnknownKeys: (fileRules?.length ? fileRules : [unknownKeys]).some((rule) => rule !== 'error'),
    mayBeFinal: sources?.some(({ final }) => final === 'declared') === true,
    descriptions: given.descriptions,
  };
}

/** What is said about a class, or about one of its fields. */
export function textOf(
  { target, descriptions, environment }: DescribedClass,
  schema: ClassSchema,
  property?: string,
): string | undefined {
  const doc = property === undefined ? schema.doc : schema.byProperty.get(property)?.doc;
  const text = (target && doc?.targets?.[target]) ?? (doc?.text || descriptions?.(schema.Class, property));
  return (
    environment
      .scrub(text ?? '')
      .replace(/\r\n?/g, '\n')
      .trim() || undefined
  );
}
