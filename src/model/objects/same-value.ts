import { isPlainObject } from '../data';

/** Whether two runs of an initialiser could have made these two values. */
export function isSame(a: unknown, b: unknown, depth = 0): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return Object.is(a, b);
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  if (depth > 20) return true;
  const partsOf = (value: object): unknown[] => {
    if (Symbol.iterator in value) return [...(value as Iterable<unknown>)];
    return [
      isPlainObject(value) ? '' : (value as { toString(): string }).toString(),
      ...Object.entries(value as Record<string, unknown>).flat(),
    ];
  };
  const [left, right] = [partsOf(a), partsOf(b)];
  return left.length === right.length && left.every((part, index) => isSame(part, right[index], depth + 1));
}
