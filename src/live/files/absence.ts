import { statSync } from 'node:fs';
import { isBlank } from '../../sources/reading/emptied';
import type { FileSnapshot } from './snapshot';

// A file that is back within this time was only being replaced.
const GRACE = 2000;

/** Tells which of the files that a load kept have then stayed empty or gone. */
export class AbsenceTimer {
  #timer: NodeJS.Timeout | undefined;

  /**
   * Takes the place of an earlier call. It asks the files themselves, since no later load need come to call it off:
   * reloads wait while a file is being written, and fail while it is broken.
   */
  start({ kept, observations }: FileSnapshot, lasted: (paths: string[]) => void): void {
    this.stop();
    const isAbsent = (path: string): boolean => {
      const state = observations.find((observation) => observation.path === path)?.probe();
      return state === undefined || (typeof state === 'object' && 'byteLength' in state && isBlank(state));
    };
    const wait = (paths: readonly string[]): void => {
      if (paths.length === 0) return;
      const before = paths.map(lastWrite);
      this.#timer = setTimeout(() => {
        // A file that is rewritten in place again and again may be empty at every look.
        const absent = paths.filter((path, index) => isAbsent(path) && lastWrite(path) === before[index]);
        wait(paths.filter((path) => !absent.includes(path)));
        if (absent.length > 0) lasted(absent);
      }, GRACE);
    };
    wait(kept);
  }

  stop(): void {
    clearTimeout(this.#timer);
  }
}

function lastWrite(path: string): number | undefined {
  try {
    return statSync(path).ctimeMs;
  } catch {
    return undefined;
  }
}
