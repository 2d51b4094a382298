import { Gate } from '../model/async/gate';
import { optionalOutages, type Lookup } from '../sources/lookup';
import type { SourceContext } from '../sources/source';
import { Attempts } from './connection/attempts';
import { LastGood } from './cache/last-good';
import { errorOf, Outage, Refusal, type Pair, type Snapshot, type StoreName } from './connector';
import { checkOptions, type LookupOptions } from './options';

/** The text of a key, or undefined if it does not exist. A refusal with the code `placeholder` says why it does not. */
export type Found = string | undefined | Refusal;

/** The part of a lookup that knows its store. */
export interface KeyStore extends StoreName {
  /** Keys in groups that one request can ask for. */
  batches(keys: readonly string[]): (readonly string[])[];
  /** One attempt, with an answer for each key. Undefined asks for each key alone, to learn which of them is refused. */
  fetch(keys: readonly string[], signal: AbortSignal, context: SourceContext): Promise<Found[] | undefined>;
}

type Results = Map<string, Found | Outage>;

class OptionalOutage extends Outage {}

const REQUESTS_AT_ONCE = 10;

/** A store as a lookup: with batches, a time limit, retries, `optional` and the last-good cache. */
export function remoteLookup(store: KeyStore, options: LookupOptions): Lookup {
  const remote = new RemoteKeys(store, options);
  const lookup: Lookup = (key, context) => remote.lookUp(key, context);
  // It has to see all keys to make batches, and bounds the requests itself.
  return Object.assign(lookup, { async: true, concurrency: Infinity, pollInterval: options.pollInterval });
}

/** Keys in groups of at most a size. */
export function inGroups(keys: readonly string[], size: number): string[][] {
  return Array.from({ length: Math.ceil(keys.length / size) }, (_, at) =>
    keys.slice(at * size, (at + 1) * size),
  );
}

class RemoteKeys {
  readonly #attempts: Attempts;
  readonly #cache: LastGood;
  readonly #gate = new Gate(REQUESTS_AT_ONCE);
  /** The keys that a load has asked for since it last waited. */
  readonly #rounds = new WeakMap<SourceContext, { keys: string[]; results: Promise<Results> }>();
  /** The keys that each live handle, known by its signal, has had from the store itself. */
  readonly #delivered = new WeakMap<AbortSignal, Set<string>>();

  constructor(
    private readonly store: KeyStore,
    private readonly options: LookupOptions,
  ) {
    this.#attempts = new Attempts(options);
    this.#cache = new LastGood(store, options.cache);
  }

  async lookUp(key: string, context: SourceContext): Promise<string | undefined> {
    let round = this.#rounds.get(context);
    if (round === undefined) {
      const keys: string[] = [];
      const results = Promise.resolve().then(() => {
        this.#rounds.delete(context);
        return this.#round(keys, context);
      });
      this.#rounds.set(context, (round = { keys, results }));
    }
    round.keys.push(key);
    const result = (await round.results).get(key);
    if (!(result instanceof Error)) return result;
    const isDenied = result instanceof Refusal && result.code === 'source';
    const error = errorOf(
      isDenied ? new Refusal(result.message, result.hint, 'refused') : result,
      this.store,
    );
    if (result instanceof OptionalOutage) optionalOutages.add(error);
    throw error;
  }

  async #round(keys: readonly string[], context: SourceContext): Promise<Results> {
    try {
      checkOptions(this.options);
    } catch (refusal) {
      return new Map(keys.map((key) => [key, refusal as Refusal]));
    }
    const results = await this.#fetch(keys, context);
    const delivered = (context.signal && this.#delivered.get(context.signal)) ?? new Set<string>();
    if (context.signal) this.#delivered.set(context.signal, delivered);
    const fresh: Pair[] = [];
    const out: [string, Outage][] = [];
    for (const [key, result] of results) {
      if (result instanceof Outage) {
        // Once a handle has the store's own value, neither the cache nor a fallback may replace it.
        if (!delivered.has(key)) out.push([key, result]);
      } else if (!(result instanceof Refusal) || result.code === 'placeholder') {
        delivered.add(key);
        fresh.push({ key, path: [], text: typeof result === 'string' ? result : null });
      }
    }
    // Several classes may share the lookup, each with keys of its own.
    if (fresh.length > 0)
      this.#cache.save(context, (stored) => ({
        kind: 'pairs',
        pairs: [...pairsByKey(stored(), fresh).values()],
      }));
    if (out.length > 0) this.#withoutStore(out, results, context);
    return results;
  }

  /** After one batch has met an outage, those that still wait are not sent. */
  async #fetch(keys: readonly string[], context: SourceContext): Promise<Results> {
    const results: Results = new Map();
    let outage: Outage | undefined;
    const request = async (batch: readonly string[]): Promise<(Found | Outage)[] | undefined> => {
      try {
        if (outage !== undefined) throw outage;
        return await this.#attempts.fetch(
          (signal) => this.store.fetch(batch, signal, context),
          context.signal,
        );
      } catch (failure) {
        if (failure instanceof Outage) outage = failure;
        return batch.map(() => failure as Outage | Refusal);
      }
    };
    const settle = async (batch: readonly string[]): Promise<void> => {
      const found = await this.#gate.run(() => request(batch));
      if (found === undefined) await Promise.all(batch.map((key) => settle([key])));
      else batch.forEach((key, index) => results.set(key, found[index]));
    };
    await Promise.all(this.store.batches(keys).map(settle));
    return results;
  }

  #withoutStore(out: readonly [string, Outage][], results: Results, context: SourceContext): void {
    const cached = this.#cache.read(context);
    const pairs = pairsByKey(cached.snapshot, []);
    let used: Outage | undefined;
    for (const [key, outage] of out) {
      const pair = pairs.get(key);
      if (pair === undefined) {
        const hint = cached.snapshot ? 'the cache does not have it' : cached.hint;
        results.set(key, new (this.options.optional ? OptionalOutage : Outage)(outage.message, 0, hint));
      } else {
        results.set(key, pair.text ?? undefined);
        used = outage;
      }
    }
    if (used && cached.snapshot) context.warn(`cannot be reached: ${used.message}; ${cached.note}`);
  }
}

function pairsByKey(stored: Snapshot | undefined, fresh: readonly Pair[]): Map<string, Pair> {
  return new Map(
    [...(stored?.kind === 'pairs' ? stored.pairs : []), ...fresh].map((pair) => [pair.key, pair]),
  );
}
