import { LONGEST_TIMER } from '../../model/async/timer';
import { isPromise, type Eventual } from '../../model/async/eventual';
import { ConfigError } from '../../model/issues/config-error';
import { Suggester } from '../../model/issues/suggestion';
import type { References } from '../../resolve/input';
import type { LoadContext } from '../../sources/reading/load-context';
import type { Lookup } from '../../sources/lookup';
import type { Source } from '../../sources/source';
import type { Fetched } from '../layers/read-sources';
import { NOT_FETCHED, type Answer } from './answers';
import { Inquiry } from './inquiry';

// After capitals, a dash is the shell's operator.
const STORE_NAME = /^(?![A-Z_][A-Z\d_]*-)[A-Za-z_][\w.-]*$/;
const POLL_INTERVAL = 30_000;
/** Longer than the retries of a built-in lookup take. */
const PATIENCE = 120_000;

/** The references of one load. */
export interface Asked extends References {
  /** Each store that was asked, as a source with no layers. */
  fetched(): Fetched[];
}

/** The option `references`, for any number of loads. */
export class Stores {
  readonly #stores: ReadonlyMap<string, Store>;
  readonly #loads = new WeakMap<LoadContext, Asked>();

  /** Throws a `ConfigError` for a store that no placeholder could use. */
  constructor(lookups: Readonly<Record<string, Lookup>>, subject: string) {
    const entries = Object.entries(lookups);
    const issues = entries.flatMap(([name, lookup]) => {
      const demand = demandOf(name, lookup);
      return demand
        ? ({ code: 'option', path: '', message: `needs its reference ${name} to ${demand}` } as const)
        : [];
    });
    if (issues.length > 0) throw new ConfigError(issues, { subject });
    this.#stores = new Map(entries.map(([name, lookup]) => [name, new Store(name, lookup)]));
  }

  of(loadContext: LoadContext): Asked {
    const inquiries = new Map<Store, Inquiry>();
    const asked: Asked = this.#loads.get(loadContext) ?? {
      has: (name) => this.#stores.has(name),
      nearest: (name) => new Suggester().nearest(name, [...this.#stores.keys()]),
      answer: (name, key, member) => {
        const store = this.#stores.get(name) as Store;
        if (loadContext.skips?.(store)) return NOT_FETCHED;
        const inquiry = inquiries.get(store) ?? store.inquire(loadContext);
        inquiries.set(store, inquiry);
        return store.holdingBack(inquiry.answer(key, member), `${key}#${member ?? ''}`, loadContext);
      },
      fetched: () => [...inquiries.values()].map((inquiry) => inquiry.fetched()),
    };
    this.#loads.set(loadContext, asked);
    return asked;
  }
}

function demandOf(name: string, lookup: Lookup): string | undefined {
  if (!STORE_NAME.test(name)) return 'have a name such as ssm or my-store';
  if (typeof lookup !== 'function') return 'be a function, such as ssm.lookup({ client })';
  const odd = (['concurrency', 'pollInterval'] as const).find(
    (option) => lookup[option] !== undefined && !(typeof lookup[option] === 'number' && lookup[option] >= 1),
  );
  return odd && `have a ${odd} of at least 1`;
}

/** A lookup as a source that gives no layers. That is how it is skipped, warns, and is watched like any other. */
class Store implements Source {
  readonly secret = true;
  #latest: Inquiry | undefined;
  #interval = POLL_INTERVAL;
  /** What has given text to each live handle, known by its signal. */
  readonly #given = new WeakMap<AbortSignal, Set<string>>();

  constructor(
    readonly name: string,
    private readonly lookup: Lookup,
  ) {}

  read(): undefined {
    return undefined;
  }

  inquire(loadContext: LoadContext): Inquiry {
    this.#interval = this.lookup.pollInterval ?? loadContext.pollInterval ?? POLL_INTERVAL;
    return (this.#latest = new Inquiry(this, this.lookup, loadContext));
  }

  /** A fallback does not take the place of a secret that was there, unless `reload()` asks for that. */
  holdingBack(
    answer: Eventual<Answer>,
    name: string,
    { signal, keepsValues }: LoadContext,
  ): Eventual<Answer> {
    if (signal === undefined || isPromise(answer)) return answer;
    const given = this.#given.get(signal) ?? new Set<string>();
    this.#given.set(signal, given);
    if (typeof answer === 'string') given.add(name);
    else if (answer.fallback !== undefined && given.has(name)) {
      if (keepsValues === true)
        return {
          ...answer,
          fallback: undefined,
          hint: 'restore it; to take a fallback, call reload() or restart',
        };
      given.delete(name);
    }
    return answer;
  }

  watch(changed: (error?: unknown) => void): () => void {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const after = (delay: number, work: () => void): void =>
      void (timer = setTimeout(work, Math.min(delay, LONGEST_TIMER)));
    const wait = (): void => after(this.#interval, () => void poll());
    const poll = async (): Promise<void> => {
      // A lookup that never answers must not end the polling.
      const tooLate = new Promise<'late'>((resolve) => after(PATIENCE, () => resolve('late')));
      const isOutdated = await Promise.race([this.#latest?.isOutdated(), tooLate]);
      if (timer === undefined) return;
      clearTimeout(timer);
      wait();
      const message = `did not answer within ${PATIENCE / 1000}s, and is asked again`;
      if (isOutdated === 'late')
        changed(new ConfigError([{ code: 'source', path: '', message, origin: { source: this.name } }]));
      else if (isOutdated) changed();
    };
    wait();
    return () => {
      clearTimeout(timer);
      timer = undefined;
    };
  }
}
