export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Turns offsets into lines and columns. The text is scanned once, so any number of look-ups stays cheap. */
export class LineIndex {
  readonly #lineStarts: number[] = [0];
  /** Offsets of characters that take two code units and one column. */
  readonly #pairs: number[] = [];

  constructor(text: string) {
    for (const match of text.matchAll(/\r\n?|\n|[\ud800-\udbff][\udc00-\udfff]/g)) {
      if (match[0] > '\r\n') this.#pairs.push(match.index);
      else this.#lineStarts.push(match.index + match[0].length);
    }
  }

  at(offset: number): Position {
    const line = countBelow(this.#lineStarts, offset + 1);
    const start = this.#lineStarts[line - 1] ?? 0;
    const pairs = countBelow(this.#pairs, offset) - countBelow(this.#pairs, start);
    return { line, column: offset - start - pairs + 1 };
  }
}

function countBelow(sorted: readonly number[], limit: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? limit) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
