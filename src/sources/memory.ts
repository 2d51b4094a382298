import type { Format, FormatName } from '../formats/format';
import type { DocumentOptions } from '../formats/reading/document';
import { builtInKind, toNode } from '../model/data';
import { isPromise } from '../model/async/eventual';
import { ConfigError } from '../model/issues/config-error';
import { BYTES } from '../model/limits/memory-budget';
import type { Finished, MapNode } from '../model/node';
import { commonOptions, type Source, type SourceContext, type SourceOptions } from './source';

/** Settings from an object, with the keys of a file. @example values({ db: { poolSize: 5 } }, { priority: 5 }) */
export function values(data: object, options?: SourceOptions): Source {
  return {
    name: 'values',
    ...commonOptions(options),
    read: (context) => context.layer({ root: rootOf(data, 'values', context), fromCode: true }),
  };
}

/** Settings from the text of a file. Without a format, it is detected. @example text('port = 80', 'toml') */
export function text(
  content: string | Uint8Array,
  format?: FormatName | Format,
  options: SourceOptions & Omit<DocumentOptions, 'format'> = {},
): Source {
  return {
    name: 'text',
    ...commonOptions(options),
    read(context) {
      const given: unknown = content;
      if (typeof given !== 'string' && !ArrayBuffer.isView(given)) context.fail('needs text or bytes');
      return context.parse(content, { ...options, format }, { placeholders: true });
    },
  };
}

/** @internal The nodes of an object, which may be an instance of a class. Throws a `ConfigError` for anything else. */
export function rootOf(
  data: unknown,
  source: string,
  { limits, memory }: Pick<SourceContext, 'limits' | 'memory'>,
  finished?: Finished,
): MapNode {
  const origin = { source };
  // A promise or a `Map` has no keys of its own, and would pass for an empty layer.
  if (typeof data !== 'object' || data === null || isPromise(data) || Symbol.iterator in data) {
    const kind = Array.isArray(data) ? 'list' : typeof data === 'object' ? builtInKind(data) : typeof data;
    const got = data === null || data === undefined ? String(data) : `a ${kind}`;
    throw new ConfigError([
      { code: 'source', path: '', message: `must give an object of settings, got ${got}`, origin },
    ]);
  }
  const place = { origin: () => origin };
  return toNode({ ...data }, limits, origin, finished, () => memory?.take(BYTES.given, place)) as MapNode;
}
