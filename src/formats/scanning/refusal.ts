import { ConfigError } from '../../model/issues/config-error';
import type { Issue } from '../../model/issues/issue';
import type { Origin } from '../../model/origin';
import { LineIndex } from '../../model/text/position';

export type Problem = Pick<Issue, 'code' | 'message' | 'hint'>;

/** The error for a problem with a whole document. */
export function refusal(problem: Problem, origin: Origin): ConfigError {
  return new ConfigError([{ ...problem, path: '', origin }]);
}

/** The origin with the line and column of an offset, if that is known. */
export function originAt(origin: Origin, text: string, offset: number | undefined): Origin {
  if (offset === undefined || !(offset >= 0)) return origin;
  const before = text.slice(0, offset + 1);
  return { ...origin, ...new LineIndex(before).at(Math.min(offset, text.length)) };
}

/** The offset of a place that a parser gave as a line and column, counted from 1 by line feeds and code units. */
export function offsetAt(text: string, line: number, column: number): number {
  let start = 0;
  for (let current = 1; current < line; current++) {
    const end = text.indexOf('\n', start);
    if (end < 0) return text.length;
    start = end + 1;
  }
  const offset = Math.min(Math.max(start + column - 1, 0), text.length);
  // CRLF is one line end, and must give the column that LF gives.
  return text[offset] === '\n' && text[offset - 1] === '\r' ? offset - 1 : offset;
}
