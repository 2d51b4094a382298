import type { Eventual } from '../model/async/eventual';
import type { SourceContext } from './source';

/**
 * Gives the text of a key in a store, for `${store:key}`; `undefined` or `null` if there is no such key. What it throws
 * is never quoted. To say why it fails, call `context.fail`.
 */
export interface Lookup {
  (key: string, context: SourceContext): Eventual<string | undefined | null>;
  /** It returns a promise. `Config.load` then refuses its references without calling it. */
  readonly async?: boolean;
  /** How many of its calls may be running at once. Default 32. */
  readonly concurrency?: number;
  /** Under `Config.watch`, milliseconds between looks for a change. Default: that of the watch if it is given, else 30,000. */
  readonly pollInterval?: number;
}

/** The errors of outages that an `optional` lookup has met, in whose place a fallback may stand. */
export const optionalOutages = new WeakSet<object>();
