import { Field, Optional } from '../decorators/value';
import { ConfigError } from '../model/config-error';
import { parsePath } from '../model/path';
import type { LoadRecord } from '../report/record';
import { schemaOf } from '../schema/schema-of';
import type { Output, TypeLike } from '../types/type';
import { Loader } from './loader';
import { optionsFor, type LoadOptions } from './options';
import type { Fetched } from './read-sources';

/** The layers of a load, without a class. */
export interface OpenConfig {
  /** One setting, converted and checked. It is required, unless a fallback is given. */
  get<Given extends TypeLike>(path: string, type: Given): Output<Given>;
  get<Given extends TypeLike, Fallback>(
    path: string,
    type: Given,
    fallback: Fallback,
  ): Output<Given> | Fallback;
}

const SUBJECT = 'The configuration';

/** Reads the sources once. Each `get` then loads a class of one field from the subtree that holds it. */
export function open(given: LoadOptions | undefined): OpenConfig {
  const options = optionsFor({ Class: Object, name: SUBJECT, options: {} }, given);
  const loader = new Loader(SUBJECT, { ...options, unknownKeys: 'ignore' });
  const surroundings = loader.surroundings(false);
  const fetched = loader.read(surroundings) as Fetched[];
  const problems = fetched.flatMap((one) => one.problems);
  if (problems.length > 0) throw new ConfigError(problems, { cwd: surroundings.cwd });
  return {
    get(path: string, type: TypeLike, ...fallback: unknown[]): never {
      const at = [...loader.at, ...parsePath(path)];
      const property = at.pop() ?? '';
      const schema = schemaOf(classWith(property, type, fallback.length > 0));
      const record = loader.resolve(schema, fetched, surroundings, at) as LoadRecord;
      const value = (loader.conclude(record) as Record<string, unknown>)[property];
      return (value ?? fallback[0]) as never;
    },
  };
}

function classWith(property: string, type: TypeLike, optional: boolean): new () => object {
  // eslint-disable-next-line @typescript-eslint/no-extraneous-class -- its one field is added just below
  class Setting {}
  for (const decorate of [Field(type), ...(optional ? [Optional()] : [])])
    decorate(Setting.prototype, property);
  return Setting;
}
