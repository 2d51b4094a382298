import { groupBy } from '../../model/objects/group-by';
import type { Cursor } from '../scanning/cursor';
import type { Definition, Piece } from './definitions';

/** The definitions that have one key, in their order. */
export type Repeats = [Definition, ...Definition[]];

export function byKey(definitions: readonly Definition[]): Map<string, Repeats> {
  return groupBy(definitions, ({ key }) => key) as Map<string, Repeats>;
}

export function textOf({ text, appended }: Piece): string {
  return text + appended;
}

export function hasValue({ pieces }: Definition): boolean {
  return pieces.some((piece) => textOf(piece) !== '');
}

/** The items of a list: spaces part them, and `:>` adds to the last. */
export function itemsOf({ pieces }: Definition, cursor: Cursor): Piece[] {
  return pieces.flatMap((piece) => {
    if (piece.isWhole) return [piece];
    const words: Piece[] = [];
    for (const { 0: text, index } of piece.text.matchAll(/[^ ]+/g)) {
      if (words.length > 0) cursor.countNode();
      const isLast = index + text.length === piece.text.length;
      words.push({ ...piece, text, offset: piece.offset + index, appended: isLast ? piece.appended : '' });
    }
    return words.length === 0 && piece.appended !== '' ? [piece] : words;
  });
}
