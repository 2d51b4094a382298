import { credentialsIn } from './mask';

type Span = readonly [start: number, end: number];

/**
 * Those of the pieces that were put into a text which stand in the place of a credential, and run out of it. With
 * `Password=${PW}` and `a;b`, the finished text no longer tells that `b` is a part of the password.
 */
export function spilledPieces(text: string, pieces: readonly Span[]): string[] {
  let [blanked, at] = ['', 0];
  for (const [start, end] of pieces) {
    blanked += text.slice(at, start) + 'x'.repeat(end - start);
    at = end;
  }
  const [isMeant, isFound] = [coverOf(blanked + text.slice(at)), coverOf(text)];
  return pieces.filter((piece) => isMeant(piece) && !isFound(piece)).map((piece) => text.slice(...piece));
}

function coverOf(text: string): (span: Span) => boolean {
  const covered = new Uint8Array(text.length);
  for (const { start, end } of credentialsIn(text)) covered.fill(1, start, end);
  return (span) => !covered.subarray(...span).includes(0);
}
