import { LONGEST_TIMER } from '../model/async/timer';
import type { LoadOptions } from '../load/options';
import { ConfigError } from '../model/issues/config-error';
import type { Watching, WatchOptions } from './handle';

/** Parts the options of the watcher from those of each load. Throws a `ConfigError` for one that is wrong. */
export function splitOptions(
  options: WatchOptions,
  subject: string,
): { watching: Watching; loading: LoadOptions } {
  const { pollInterval, pollOnly, settleTime, reloadOn, stopOnError, ...loading } = options;
  const isTime = (value: unknown, least: number): boolean =>
    value === undefined || (typeof value === 'number' && value >= least && value <= LONGEST_TIMER);
  const demands = [
    !isTime(pollInterval, 1) && 'pollInterval to be a number of milliseconds, at least 1',
    !isTime(settleTime, 0) && 'settleTime to be a number of milliseconds',
    ![undefined, 'SIGHUP', 'SIGUSR2'].includes(reloadOn) && "reloadOn to be 'SIGHUP' or 'SIGUSR2'",
  ].filter((demand) => demand !== false);
  if (demands.length === 0)
    return { watching: { pollInterval, pollOnly, settleTime, reloadOn, stopOnError }, loading };
  throw new ConfigError(
    demands.map((demand) => ({ code: 'option', path: '', message: `needs its option ${demand}` })),
    { subject },
  );
}
