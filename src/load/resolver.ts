import { andThen, type Eventual } from '../model/eventual';
import { schemaOf } from '../schema/schema-of';
import type { Surroundings } from '../sources/context';
import { absolutePath } from '../sources/host';
import type { ConfigClass } from '../types/type';
import { Loader } from './loader';
import { optionsFor, type LoadOptions } from './options';

/** Loads one class again and again. */
export interface Resolver<T> {
  load(): T;
  loadAsync(): Promise<T>;
  /** Loads as if `cwd` were this directory. A file that is unchanged since an earlier call is not parsed again. */
  loadAt(directory: string): T;
}

export function resolverFor<T extends object>(
  Class: ConfigClass<T>,
  options: LoadOptions<T> | undefined,
): Resolver<T> {
  const schema = schemaOf(Class);
  const loader = new Loader(schema.name, optionsFor(schema, options));
  const load = (surroundings: Surroundings): Eventual<T> =>
    andThen(loader.attempt(schema, surroundings), (record) => loader.conclude(record) as T);
  let cache: Surroundings['cache'];
  return {
    load: () => load(loader.surroundings(false)) as T,
    loadAsync: async () => load(loader.surroundings(true)),
    loadAt: (directory) => {
      const surroundings = loader.surroundings(false);
      const cwd = absolutePath(directory, surroundings.cwd, surroundings.env);
      return load({ ...surroundings, cwd, cache: (cache ??= new WeakMap()) }) as T;
    },
  };
}
