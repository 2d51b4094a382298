import { schemaOf } from '../../compile/schema-of';
import { Field, Optional } from '../../decorators/value';
import { ConfigError } from '../../model/issues/config-error';
import { Layer } from '../../model/layer';
import { formatPath, parsePath } from '../../model/path';
import type { ConfigClass } from '../../schema/facts';
import { chooserOf } from '../../sources/dependent';
import { t } from '../../types/t';
import type { Output, TypeLike } from '../../types/type';
import { classOfStack, classWith } from './implied-class';
import { Loader, type Attempt } from '../loader';
import { optionsFor, type LoadOptions } from '../options';
import type { Fetched } from '../layers/read-sources';
import { stackLayers } from '../layers/stack';

/** The layers of a load, without a class. */
export interface OpenConfig {
  /** One setting, converted and checked. It is required, unless a fallback is given. */
  get<Given extends TypeLike>(path: string, type: Given): Output<Given>;
  get<Given extends TypeLike, Fallback>(
    path: string,
    type: Given,
    fallback: Fallback,
  ): Output<Given> | Fallback;
  /** All keys of the documents and directories, merged and expanded, with the variables and flags that name one of them. */
  all(): Record<string, unknown>;
}

const SUBJECT = 'The configuration';

/** Reads the sources once. Each `get` then loads a class of one field from the subtree that holds it. */
export function open(given: LoadOptions | undefined): OpenConfig {
  const options = optionsFor({ Class: Object, name: SUBJECT, options: {} }, given);
  if (options.jsonSchema !== undefined) {
    const message = 'needs a class for the option jsonSchema';
    throw new ConfigError([{ code: 'option', path: '', message, hint: 'use Config.load' }]);
  }
  const loader = new Loader(SUBJECT, { ...options, unknownKeys: 'ignore' });
  const loadContext = loader.newContext(false);
  const read = loader.read(loadContext) as Fetched[];
  // What is hidden is settled once: a `final` source may have nothing in the subtree of a later `get`.
  const stack = stackLayers(read, schemaOf(classWith([['', Field(String)]])), loader.at);
  const visible = read.slice(read.findIndex(({ source }) => source === stack.lowest));
  const problems = stack.isIncomplete ? visible.flatMap((one) => one.problems) : [];
  if (problems.length > 0) throw new ConfigError(problems, { cwd: loadContext.cwd });
  // Each `get` knows one key, so no source may object to the others.
  const fetched: readonly Fetched[] = visible.map((one) => ({
    ...one,
    layers: one.layers.map(({ facts }) => new Layer({ ...facts, ownUnknownKeys: undefined })),
  }));
  if (fetched.some(({ source }) => chooserOf(source))) {
    throw new ConfigError([
      { code: 'option', path: '', message: 'needs a class to have a dependent source' },
    ]);
  }
  const warned = new Set<string>();
  const load = (Class: ConfigClass, at: readonly string[], using = loader, from = fetched): Attempt => {
    const record = using.resolve(schemaOf(Class), from, loadContext, at) as Attempt;
    // Each call meets the warnings of the sources again.
    const warnings = record.warnings.filter((warning) => !warned.has(JSON.stringify(warning)));
    for (const warning of warnings) warned.add(JSON.stringify(warning));
    using.conclude({ ...record, warnings });
    return record;
  };
  const find = (path: string, type: TypeLike, optional: boolean): unknown => {
    const [, list, index] = /^(.+)\[(\d+)\]$/s.exec(path) ?? [];
    if (list !== undefined) {
      const item = (find(list, t.list(type), true) as unknown[] | undefined)?.[Number(index)];
      if (item !== undefined || optional) return item;
      const issuePath = `${formatPath([...loader.at, ...parsePath(list)])}[${Number(index)}]`;
      throw new ConfigError([{ code: 'required', path: issuePath, message: 'is required' }]);
    }
    const at = [...loader.at, ...parsePath(path)];
    const record = load(classWith([[at.pop() ?? '', Field(type), ...(optional ? [Optional()] : [])]]), at);
    // Not from the instance, where the key `__proto__` would mean something else.
    return record.root.children?.[0]?.value;
  };
  return {
    get: (path: string, type: TypeLike, ...fallback: unknown[]) =>
      (find(path, type, fallback.length > 0) ?? fallback[0]) as never,
    all() {
      const { at } = loader;
      const Class = classOfStack(stack, at, loadContext.envPrefix);
      if (Class === undefined) return {};
      // A variable that names no key cannot be placed, and is warned of.
      const whole = new Loader(SUBJECT, { unknownKeys: 'warn', ...options });
      return load(Class, at, whole, visible).root.value as Record<string, unknown>;
    },
  };
}
