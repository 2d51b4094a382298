import { setTimeout as sleep } from 'node:timers/promises';
import { Config, type Change, type ConfigClass, type Live, type WatchOptions } from 'classconf';

const open: Live<unknown>[] = [];

afterEach(() => Promise.all(open.splice(0).map((live) => live.close())));

/** `Config.watch` with its events recorded. It is closed after the test. */
export async function watching<T extends object>(Class: ConfigClass<T>, options: WatchOptions<T>) {
  const live = await Config.watch(Class, { env: {}, argv: [], ...options });
  open.push(live);
  const seen: T[] = [];
  const diffs: (readonly Change[])[] = [];
  const errors: Error[] = [];
  live.on('change', (current, _, changes) => [seen.push(current), diffs.push(changes)]);
  live.on('error', (error) => errors.push(error));
  return { live, seen, diffs, errors };
}

/** Waits until an expectation holds. The deadline only ends a test that would hang. */
export async function eventually(check: () => unknown, deadline = 10_000): Promise<void> {
  for (const end = Date.now() + deadline; ;) {
    try {
      await check();
      return;
    } catch (error) {
      if (Date.now() > end) throw error;
    }
    await sleep(5);
  }
}

/** Gives a watcher the time to do what it should not. */
export const pause = () => sleep(200);
