import { matchAt } from '../../model/text/match-at';
import { splice, type Range, type Splice } from './splice';

export function lineBreakOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}

export function lineStart(text: string, at: number): number {
  let start = at;
  while (start > 0 && text[start - 1] !== '\n' && text[start - 1] !== '\r') start--;
  return start;
}

/** Before the line break. */
export function lineEnd(text: string, at: number): number {
  return at + matchAt(/[^\r\n]*/y, text, at).length;
}

export function nextLine(text: string, at: number): number {
  return at + matchAt(/[^\r\n]*(?:\r\n?|\n)?/y, text, at).length;
}

export function indentAt(text: string, at: number): string {
  return matchAt(/[ \t]*/y, text, lineStart(text, at));
}

export function startsLine(text: string, at: number): boolean {
  let start = at;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return start === 0 || text[start - 1] === '\n' || text[start - 1] === '\r';
}

/** Adds lines below the one that holds `at`. */
export function addLinesAfter(text: string, at: number, lines: readonly string[]): Splice {
  const [end, lineBreak] = [lineEnd(text, at), lineBreakOf(text)];
  return splice(end, end, lines.map((line) => lineBreak + line).join(''));
}

/** Adds lines at the end of the text. A first line that is blank is left out where it would separate nothing. */
export function appendLines(text: string, lines: readonly string[]): Splice {
  const isApart = text.trim() === '' || /\n[ \t]*\r?\n$/.test(text);
  const added = isApart && lines[0] === '' ? lines.slice(1) : lines;
  if (text !== '' && !/[\r\n]$/.test(text)) return addLinesAfter(text, text.length, added);
  return splice(text.length, text.length, joinLines(text, added));
}

/** Adds lines above the one that holds `at`, and above the comments that belong to that one. */
export function addLinesBefore(text: string, at: number, lines: readonly string[]): Splice {
  const start = commentsStart(text, at);
  return splice(start, start, joinLines(text, lines));
}

/** Lines with the line break of a text after each. */
export function joinLines(text: string, lines: readonly string[]): string {
  const lineBreak = lineBreakOf(text);
  return lines.map((line) => line + lineBreak).join('');
}

/** Removes the whole lines that a range touches. */
export function removeLines(text: string, start: number, end: number): Splice {
  return splice(lineStart(text, start), nextLine(text, end));
}

/** The lines of each range, with the comments directly above them. */
export function withComments(text: string, ranges: readonly Range[]): Range[][] {
  return ranges.map(({ start, end }, index) => {
    const least = index === 0 ? 0 : nextLine(text, ranges[index - 1]?.end ?? 0);
    return [{ start: Math.max(least, commentsStart(text, start)), end: lineEnd(text, end) }];
  });
}

/** Where the comments directly above a line start, or else the line. Those at the very top are about the file. */
function commentsStart(text: string, at: number): number {
  for (let start = lineStart(text, at); start > 0;) {
    const above = lineStart(text, start - (text.startsWith('\r\n', start - 2) ? 2 : 1));
    if (!/^\s*(?:[#;]|\/\/)/.test(text.slice(above, start))) return start;
    start = above;
  }
  return lineStart(text, at);
}
