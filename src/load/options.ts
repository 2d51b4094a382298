import type { Overrides } from '../decorators/signatures';
import { ConfigError } from '../model/issues/config-error';
import type { Issue } from '../model/issues/issue';
import type { UnknownKeys } from '../model/layer';
import { defaultLimits, type Limits } from '../model/limits/limits';
import { parsePath } from '../model/path';
import type { ConfigClass } from '../schema/facts';
import type { ClassSchema } from '../schema/field-tree';
import { args } from '../sources/args/args';
import { discover } from '../sources/files/discover';
import type { Lookup } from '../sources/lookup';
import type { Source } from '../sources/source';
import { dotenv } from '../sources/variables/dotenv';
import { env } from '../sources/variables/env';

/** The options of a load, on `@Config` or in the call. The call wins. */
export interface LoadOptions<T = Record<string, unknown>> {
  /** Names the files that `discover` finds, and gives the prefix of variables: `shop` reads `SHOP_PORT`. */
  readonly name?: string;
  /** The prefix of automatic variable names, in place of the name. `''` gives every field a bare variable. */
  readonly envPrefix?: string;
  /** Later ones win. Default `[discover(), dotenv(), env(), args()]`. */
  readonly sources?: readonly Source[];
  /** Of those, reads only the ones with these names. A pattern is a `RegExp`, or text with `*`. */
  readonly onlySources?: readonly (string | RegExp)[];
  /** The stores that placeholders may name: with `{ ssm: lookup }`, `${ssm:/shop/key}` is what `lookup` gives. */
  readonly references?: Readonly<Record<string, Lookup>>;
  /** Values above every source. */
  readonly overrides?: Overrides<T>;
  /** Default: the variable `NAME_PROFILE`, else `NODE_ENV`. */
  readonly profile?: string;
  /** Load from this subtree, such as `'services.mail'`, so that several classes can share a file. */
  readonly at?: string | readonly string[];
  /** Default `process.env`. It is never written to. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** The arguments, without the program's name. Default `process.argv.slice(2)`. */
  readonly argv?: readonly string[];
  /** Default `process.cwd()`. */
  readonly cwd?: string;
  /** What a key that no field declares is. Default `'error'`. */
  readonly unknownKeys?: UnknownKeys;
  /** With `'error'`, each warning is a problem that fails the load. Default `'warn'`. */
  readonly warnings?: 'warn' | 'error';
  /** With `'warn'`, a source's bad value is a warning, and the next layer or the default applies. Default `'error'`. */
  readonly invalidValues?: 'error' | 'warn';
  /** False leaves the instance and all in it unfrozen, for drivers that write into their options. */
  readonly freeze?: boolean;
  /** Gets each warning, and the same as one line of text. Default `process.emitWarning`. */
  readonly onWarning?: (warning: Issue, text: string) => void;
  readonly limits?: Partial<Limits>;
  /** A JSON Schema of your own that the loaded values must also fit, under their file keys. Needs the package `ajv`. */
  readonly jsonSchema?: object;
}

export type Interceptor = (options: LoadOptions) => LoadOptions | undefined;

export type AnyInterceptor = (Class: ConfigClass, options: LoadOptions) => LoadOptions | undefined;

export const defaultSources: readonly Source[] = [discover(), dotenv(), env(), args()];

const isText = (value: unknown): boolean => typeof value === 'string';
const isObject = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isListOf = (isItem: (item: unknown) => boolean) => (value: unknown) =>
  Array.isArray(value) && value.every(isItem);
const isSource = (value: unknown): boolean =>
  isObject(value) && isText((value as Source).name) && typeof (value as Source).read === 'function';
const hasPriority = ({ priority = 0 }: Source): boolean =>
  typeof priority === 'number' && !Number.isNaN(priority);
const isLimit = ([name, value]: [string, unknown]): boolean =>
  Object.hasOwn(defaultLimits, name) && (value === undefined || (typeof value === 'number' && value > 0));

const WARN_OR_ERROR = [
  (value: unknown) => value === 'warn' || value === 'error',
  "'warn' or 'error'",
] as const;

const RULES: Readonly<Record<keyof LoadOptions, readonly [(value: unknown) => boolean, string]>> = {
  name: [(value) => isText(value) && value !== '', 'text that is not empty'],
  envPrefix: [isText, 'text'],
  sources: [isListOf(isSource), 'a list of sources, each of them called: [file(path), env()]'],
  onlySources: [isListOf((item) => isText(item) || isObject(item)), 'a list of names or patterns'],
  references: [isObject, 'an object of functions: { ssm: lookup }'],
  overrides: [isObject, 'an object'],
  profile: [isText, 'text'],
  at: [(value) => isText(value) || isListOf(isText)(value), 'a dotted path'],
  env: [isObject, 'an object'],
  argv: [isListOf(isText), 'a list of text'],
  cwd: [isText, 'text'],
  unknownKeys: [
    (value) => value === 'error' || value === 'warn' || value === 'ignore',
    "'error', 'warn' or 'ignore'",
  ],
  warnings: WARN_OR_ERROR,
  invalidValues: WARN_OR_ERROR,
  freeze: [(value) => typeof value === 'boolean', 'true or false'],
  onWarning: [(value) => typeof value === 'function', 'a function'],
  jsonSchema: [isObject, 'an object'],
  limits: [
    (value) => isObject(value) && Object.entries(value as object).every(isLimit),
    'an object with positive numbers for sourceBytes, depth, nodes or valueBytes',
  ],
};

/** The same list for as long as none is added or ended. */
export const interceptors: { current: readonly AnyInterceptor[] } = { current: [] };

/** Returns the function that ends it. */
export function intercept(first: ConfigClass | AnyInterceptor, change?: Interceptor): () => void {
  const entry: AnyInterceptor = (Class, options) =>
    change === undefined
      ? (first as AnyInterceptor)(Class, options)
      : Class === first
        ? change(options)
        : undefined;
  interceptors.current = [...interceptors.current, entry];
  return () => {
    interceptors.current = interceptors.current.filter((other) => other !== entry);
  };
}

/** The class's options, then the call's, then the interceptors'. Throws a `ConfigError` for one that is wrong. */
export function optionsFor(
  schema: Pick<ClassSchema, 'Class' | 'name' | 'options'>,
  given: unknown,
): LoadOptions {
  if (!isObject(given ?? {})) {
    const hint = 'to read a file, pass { sources: [file(path)] }';
    const issue: Issue = { code: 'option', path: '', message: 'needs its options to be an object', hint };
    throw new ConfigError([issue], { subject: schema.name });
  }
  let options: LoadOptions = overlay(schema.options, given ?? {});
  // `Config.open` has no class.
  for (const change of schema.Class === Object ? [] : interceptors.current)
    options = overlay(options, change(schema.Class, options) ?? {});
  const issues = Object.entries(options).flatMap(([name, value]) => optionIssue(name, value) ?? []);
  if (issues.length > 0) throw new ConfigError(issues, { subject: schema.name });
  const { sources = defaultSources, onlySources } = options;
  if (onlySources === undefined) return options;
  const { sourcesAmong } = require('./layers/only-sources') as typeof import('./layers/only-sources');
  return { ...options, sources: sourcesAmong(sources, onlySources, schema.name) };
}

export function subtreeOf({ at = [] }: LoadOptions): readonly string[] {
  return typeof at === 'string' ? parsePath(at) : at;
}

export function limitsOf({ limits }: LoadOptions): Limits {
  return limits === undefined ? defaultLimits : (overlay(defaultLimits, limits) as Limits);
}

function overlay(lower: object, upper: object): object {
  const result: Record<string, unknown> = { ...lower };
  for (const [name, value] of Object.entries(upper)) if (value !== undefined) result[name] = value;
  return result;
}

function optionIssue(name: string, value: unknown): Issue | undefined {
  if (!Object.hasOwn(RULES, name)) {
    const { Suggester } =
      require('../model/issues/suggestion') as typeof import('../model/issues/suggestion');
    const nearest = new Suggester().nearest(name, Object.keys(RULES));
    return {
      code: 'option',
      path: '',
      message: `has no option ${name}${nearest ? `; did you mean ${nearest}?` : ''}`,
    };
  }
  const [isValid, expected] = RULES[name as keyof LoadOptions];
  if (value !== undefined && !isValid(value))
    return { code: 'option', path: '', message: `needs its option ${name} to be ${expected}` };
  // Sorting by anything else would give an order that looks right and is not.
  const odd =
    name === 'sources' ? (value as Source[] | undefined)?.find((source) => !hasPriority(source)) : undefined;
  return (
    odd && {
      code: 'option',
      path: '',
      message: `needs the priority of its source ${odd.name} to be a number`,
    }
  );
}
