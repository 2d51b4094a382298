import { schemaOf } from '../compile/schema-of';
import type { Eventual } from '../model/async/eventual';
import type { ConfigClass } from '../schema/facts';
import { Loader } from './loader';
import { optionsFor, type LoadOptions } from './options';

export function loadOnce<T extends object>(
  Class: ConfigClass<T>,
  options: LoadOptions<T> | undefined,
  async: boolean,
): Eventual<T> {
  const schema = schemaOf(Class);
  const loader = new Loader(schema.name, optionsFor(schema, options));
  return loader.load(schema, loader.newContext(async, schema)) as Eventual<T>;
}
