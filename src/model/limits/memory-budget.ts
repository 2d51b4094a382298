import type { Limits } from './limits';
import type { Origin } from '../origin';

/** Every process has this much to spare, so a load that needs less never asks how large the heap is. */
const ALWAYS_FREE = 16 * 2 ** 20;
/** What one character of a text can lead to at most. */
const MOST_FOR_A_CHARACTER = 400;

/** Bytes that each thing takes while a load lasts, rounded up. `bench/heap.js` checks them against a real heap. */
export const BYTES = { cell: 280, key: 300, node: 300, given: 150, schemaPart: 900, problem: 1300 } as const;

/**
 * Counts the memory that a load needs, so that input which the heap cannot hold is refused before it ends the process.
 * It counts, and does not measure: the same input on the same size of heap always has the same result.
 */
export class MemoryBudget {
  #heapBytes: number | undefined;

  constructor(
    private readonly askHeapBytes: () => number,
    private used = 0,
  ) {}

  /** For one pass over the layers, whose cells are let go before the next. */
  copy(): MemoryBudget {
    return new MemoryBudget(this.askHeapBytes, this.used);
  }

  /** Throws a `ConfigError`, and takes nothing, if there is no room. */
  take(bytes: number, place: { origin(): Origin | undefined }): void {
    const used = this.used + bytes;
    if (used > ALWAYS_FREE)
      (require('./memory-weight') as typeof import('./memory-weight')).checkRoom(
        used,
        (this.#heapBytes ??= this.askHeapBytes()),
        place,
      );
    this.used = used;
  }

  /** Before a text is parsed. Without a format, the most costly one is assumed. */
  takeForText(
    text: string,
    format: string | undefined,
    limits: Limits,
    place: { origin(): Origin | undefined },
  ): void {
    const most = text.length * MOST_FOR_A_CHARACTER;
    this.take(
      most < ALWAYS_FREE / 8
        ? most / 4
        : (require('./memory-weight') as typeof import('./memory-weight')).weightOf(text, format, limits),
      place,
    );
  }
}
