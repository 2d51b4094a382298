import { schemaOf } from '../../compile/schema-of';
import type { Eventual } from '../../model/async/eventual';
import type { ConfigClass } from '../../schema/facts';
import { absolutePath } from '../../sources/host/host';
import type { LoadContext } from '../../sources/reading/load-context';
import { Loader } from '../loader';
import { interceptors, optionsFor, type LoadOptions } from '../options';

/** Loads one class again and again. A file that is unchanged since an earlier load is not parsed again. */
export interface Resolver<T> {
  load(): T;
  loadAsync(): Promise<T>;
  /** Loads as if `cwd` were this directory. */
  loadAt(directory: string): T;
}

/** What a resolver keeps for as long as its options stay the same. */
interface Prepared {
  readonly interceptors: unknown;
  readonly loader: Loader;
  readonly cache: LoadContext['cache'];
}

export function resolverFor<T extends object>(
  Class: ConfigClass<T>,
  options: LoadOptions<T> | undefined,
): Resolver<T> {
  const schema = schemaOf(Class);
  const prepare = (): Prepared => ({
    interceptors: interceptors.current,
    loader: new Loader(schema.name, optionsFor(schema, options)),
    cache: new WeakMap(),
  });
  let prepared = prepare();
  const load = (async: boolean, directory?: string): Eventual<object> => {
    // A library may make its resolver when it is imported, before the application can intercept it.
    if (prepared.interceptors !== interceptors.current) prepared = prepare();
    const { loader, cache } = prepared;
    const loadContext = loader.newContext(async, schema);
    const { cwd, env } = loadContext;
    return loader.load(schema, {
      ...loadContext,
      cache,
      cwd: directory === undefined ? cwd : absolutePath(directory, cwd, env),
    });
  };
  return {
    load: () => load(false) as T,
    loadAsync: async () => load(true) as Eventual<T>,
    loadAt: (directory) => load(false, directory) as T,
  };
}
