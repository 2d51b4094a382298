import { LONGEST_TIMER } from '../model/async/timer';
import type { SourceOptions } from '../sources/source';
import { badOption } from './connector';

/** What every remote source takes. */
export interface RemoteOptions extends SourceOptions {
  /** Milliseconds that one attempt may take. Default 5000. */
  readonly timeout?: number;
  /** Further attempts, with growing pauses, while the store cannot be reached. Default 2. */
  readonly retries?: number;
  /** The load goes on, with a warning, if the store cannot be reached; and if its document does not exist. */
  readonly optional?: boolean;
  /** A file for the last values that loaded well, to start from during an outage. Its mode is 0600. */
  readonly cache?: string;
  /** Under `Config.watch`, milliseconds between looks for a change. Default 30,000. */
  readonly pollInterval?: number;
}

/** Those that a lookup takes. With `optional`, a reference to a store that is out gives its fallback, with a warning. */
export type LookupOptions = Omit<RemoteOptions, keyof SourceOptions>;

export const DEFAULT_TIMEOUT = 5000;

/** Throws a `Refusal` for one that is wrong. */
export function checkOptions({ timeout, retries, pollInterval, cache }: RemoteOptions): void {
  for (const [name, value, least] of [
    ['timeout', timeout, 1],
    ['retries', retries, 0],
    ['pollInterval', pollInterval, 1],
  ] as const) {
    if (value === undefined || (typeof value === 'number' && value >= least && value <= LONGEST_TIMER))
      continue;
    throw badOption(`needs its option ${name} to be a number, at least ${least}`);
  }
  if (cache !== undefined && (typeof cache !== 'string' || cache === '')) {
    throw badOption('needs its option cache to be the path of a file');
  }
}
