import { connectionFailure, Outage } from '../connector';
import { DEFAULT_TIMEOUT, type RemoteOptions } from '../options';

const FIRST_DELAY = 100;
const LONGEST_DELAY = 5000;
// A start-up does not wait longer than this for a store that asked to be left alone.
const LONGEST_RETRY_AFTER = 30_000;

/** Milliseconds before the retry with this number, counted from 0. The spread keeps a fleet from coming back at once. */
export function backoff(retry: number): number {
  return Math.min(FIRST_DELAY * 2 ** retry, LONGEST_DELAY) * (0.75 + Math.random() / 2);
}

/** Ends early, without an error, when the signal aborts. */
export function sleep(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
      resolve();
    };
    const timer = setTimeout(end, signal?.aborted ? 0 : milliseconds);
    signal?.addEventListener('abort', end);
  });
}

/** One attempt. `progressed` starts its time anew, for an answer that comes in pages. */
type Ask<T> = (signal: AbortSignal, progressed: () => void) => Promise<T>;

/** Fetches from one store within a time limit, with retries, and never before the store said that it may. */
export class Attempts {
  #notBefore = 0;

  constructor(private readonly options: RemoteOptions) {}

  /** Rejects with the last `Outage`, or at once with a `Refusal`. */
  async fetch<T>(ask: Ask<T>, signal: AbortSignal | undefined): Promise<T> {
    const { retries = 2 } = this.options;
    for (let retry = 0; ; retry++) {
      const wait = this.#notBefore - Date.now();
      if (wait > LONGEST_RETRY_AFTER)
        throw new Outage(`it asked not to be called for another ${Math.ceil(wait / 1000)}s`);
      if (wait > 0) await sleep(wait, signal);
      try {
        return await this.#once(ask, signal);
      } catch (error) {
        const failure = connectionFailure(error);
        if (failure instanceof Outage) this.#notBefore = Date.now() + failure.retryAfter;
        if (!(failure instanceof Outage) || retry >= retries || signal?.aborted) throw failure;
      }
      await sleep(backoff(retry), signal);
    }
  }

  /** A client of the application's may not take a signal, so the limit does not depend on it. */
  async #once<T>(ask: Ask<T>, outer: AbortSignal | undefined): Promise<T> {
    const { timeout = DEFAULT_TIMEOUT } = this.options;
    if (outer?.aborted) throw new Outage('it was closed');
    const aborter = new AbortController();
    let giveUp = (): void => undefined;
    const limit = new Promise<never>((_, reject) => {
      giveUp = () => reject(new Outage(`it did not answer within ${timeout}ms`));
    });
    let timer = setTimeout(giveUp, timeout);
    const progressed = (): void => {
      clearTimeout(timer);
      if (!aborter.signal.aborted) timer = setTimeout(giveUp, timeout);
    };
    outer?.addEventListener('abort', giveUp);
    try {
      return await Promise.race([ask(aborter.signal, progressed), limit]);
    } finally {
      clearTimeout(timer);
      outer?.removeEventListener('abort', giveUp);
      aborter.abort();
    }
  }
}

/** For a client of the application's, whose request may outlast its time limit: no other is sent until it has ended, or for `patience` milliseconds. */
export function oneAtATime<T>(
  ask: (signal: AbortSignal) => Promise<T>,
  patience = Infinity,
): (signal: AbortSignal) => Promise<T> {
  let inFlight: { readonly ended: Promise<unknown>; readonly since: number } | undefined;
  return async (signal) => {
    while (inFlight !== undefined && Date.now() - inFlight.since < patience) {
      await inFlight.ended;
      signal.throwIfAborted();
    }
    const running = ask(signal);
    const ended: Promise<void> = running
      .catch(() => undefined)
      .then(() => {
        if (inFlight?.ended === ended) inFlight = undefined;
      });
    inFlight = { ended, since: Date.now() };
    return running;
  };
}
