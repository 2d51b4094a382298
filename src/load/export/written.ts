import { exported, type Exports } from '../../model/exported';
import type { LoadOptions } from '../options';
import type { ClassSchema } from '../../schema/field-tree';

export type Target = Record<string, string | undefined>;

/** For each variable that an export changed: what it wrote, and what was there. */
type Changes = Map<string, { readonly now: string | undefined; readonly before: string | undefined }>;

/** By environment, class, and the names of its sources. */
const changesOf = new WeakMap<object, WeakMap<ClassSchema, Map<string, Changes>>>();

/**
 * The environment without what loads like this one have exported to it. Those variables would otherwise win over the
 * files and stores that they came from, and no reload would see a change there.
 */
export function withoutExports(
  env: Readonly<Target>,
  schema: ClassSchema,
  options: LoadOptions,
): Readonly<Target> {
  const changes = changesOf.get(env)?.get(schema)?.get(sourcesOf(options));
  if (changes === undefined) return env;
  const textOf = (name: string): string | undefined => {
    const change = changes.get(name);
    return change !== undefined && change.now === env[name] ? change.before : env[name];
  };
  // Not a copy, which on Windows would no longer find a name in any letter case.
  const view = new Proxy<Target>(
    {},
    {
      get: (_, name) => (typeof name === 'string' ? textOf(name) : undefined),
      has: (_, name) => textOf(String(name)) !== undefined,
      ownKeys: () =>
        [...new Set([...Object.keys(env), ...changes.keys()])].filter((name) => textOf(name) !== undefined),
      getOwnPropertyDescriptor(_, name) {
        const value = textOf(String(name));
        return value === undefined ? undefined : { value, enumerable: true, configurable: true };
      },
    },
  );
  exported.set(view, exportsOf(env));
  return view;
}

/** Sets variables, or removes those with no text, and remembers it. */
export function writeVariables(
  target: Target,
  texts: ReadonlyMap<string, string | undefined>,
  secrets: Iterable<string>,
  schema: ClassSchema,
  options: LoadOptions,
): void {
  const original = withoutExports(target, schema, options);
  const byClass = changesOf.get(target) ?? new WeakMap<ClassSchema, Map<string, Changes>>();
  const bySources = byClass.get(schema) ?? new Map<string, Changes>();
  const changes: Changes = bySources.get(sourcesOf(options)) ?? new Map<string, never>();
  changesOf.set(target, byClass.set(schema, bySources.set(sourcesOf(options), changes)));
  for (const [name, now] of texts) {
    changes.set(name, { now, before: original[name] });
    if (now === undefined) Reflect.deleteProperty(target, name);
    else target[name] = now;
  }
  for (const name of secrets) exportsOf(target).secrets.set(name, target[name]);
}

function exportsOf(target: object): Exports {
  const known = exported.get(target) ?? { target, secrets: new Map<string, string | undefined>() };
  exported.set(target, known);
  return known;
}

function sourcesOf({ sources = [] }: LoadOptions): string {
  return sources.map(({ name }) => name).join();
}
