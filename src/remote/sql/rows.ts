import { builtInKind, isPlainObject } from '../../model/data';
import { printable, shorten } from '../../model/issues/printable';
import type { SourceContext } from '../../sources/source';
import { badOption, Refusal, type Pair } from '../connector';
import { overLimit } from '../snapshot/layers';
import { storedText } from '../snapshot/stored-text';
import { cellValue } from './cells';

/**
 * The settings in a driver's result. Sorted, since rows in another order are not a change.
 * `mayRound` is for a driver of the user's, which may give a 64-bit integer as the nearest number.
 */
export function pairsOfRows(
  result: unknown,
  keyColumn: string,
  valueColumn: string,
  mayRound: boolean,
  context: SourceContext,
): Pair[] {
  const keys = new Set<string>();
  const pairs = new Map<string, Pair>();
  const add = (key: string, path: string[], value: unknown): void => {
    if (path.length > context.limits.depth) throw overLimit('depth', context);
    if (pairs.size > context.limits.nodes) throw overLimit('nodes', context);
    // The members of a JSON object are settings of their own, which merge with other rows and layers.
    if (isPlainObject(value)) {
      for (const [name, member] of Object.entries(value)) add(key, [...path, name], member);
      return;
    }
    if (mayRound && [value].flat().some(isRounded)) {
      throw new Refusal(
        `has an integer for ${named(key)} that may have lost digits`,
        "cast it to text, or use the driver's option for large integers",
      );
    }
    const dotted = path.join('.');
    if (pairs.has(dotted)) throw givenTwice(dotted);
    pairs.set(dotted, { key, path, text: textOf(value, key) });
  };
  const [rows, fields] = rowsOf(result);
  for (const row of rows) {
    const { [keyColumn]: cell, [valueColumn]: value } = Object(row) as Record<string, unknown>;
    if (cell === undefined || value === undefined)
      throw new Refusal(
        `gave a row without the columns ${keyColumn} and ${valueColumn}`,
        'name them with AS',
      );
    const key = textOf(cell, keyColumn);
    if (key === null || key === '') throw new Refusal('has a row without a key');
    if (keys.has(key)) throw givenTwice(key);
    keys.add(key);
    add(key, [key], cellValue(value, valueColumn, fields));
  }
  return [...pairs].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, pair]) => pair);
}

function rowsOf(result: unknown): [rows: unknown[], fields?: unknown] {
  // mysql2 gives `[rows, fields]`.
  if (Array.isArray(result)) return Array.isArray(result[0]) ? [result[0], result[1]] : [result];
  const { rows, fields } = Object(result) as Record<string, unknown>;
  if (Array.isArray(rows)) return [rows, fields];
  throw badOption('needs its query function to give the rows');
}

function isRounded(value: unknown): boolean {
  return typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER && Math.abs(value) <= 2 ** 64;
}

function textOf(value: unknown, key: string): string | null {
  if (value === null || typeof value === 'string') return value;
  if (typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint')
    return String(value);
  if (ArrayBuffer.isView(value)) return storedText(value as Uint8Array);
  if (builtInKind(value) === 'Date') return (value as Date).toJSON() || 'Invalid Date';
  if (Array.isArray(value))
    return JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? String(item) : item));
  throw new Refusal(`has a value of an unknown type for ${named(key)}`, 'cast the column to text');
}

function givenTwice(key: string): Refusal {
  return new Refusal(
    `gives the key ${named(key)} twice`,
    'remove one of the rows, or filter them with a statement',
  );
}

function named(key: string): string {
  return printable(shorten(key, 80));
}
