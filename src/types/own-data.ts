import { builtInKind, isPlainObject, setOwn } from '../model/data';
import type { ScalarNode } from '../model/node';

/** A default is written once and loaded many times, so no load gets the mutable object itself. */
export function ownCopy({ value }: ScalarNode): unknown {
  return typeof value === 'object' ? copyOf(value, new Map()) : value;
}

/** Plain data, deeply frozen. It is a copy, since a user's function may return an object that is used elsewhere. */
export function frozenCopy(value: unknown, copies?: Map<unknown, unknown>): unknown {
  if (!Array.isArray(value) && !isPlainObject(value)) return value;
  const known = copies ?? new Map<unknown, unknown>();
  return known.get(value) ?? Object.freeze(copyParts(value, known, frozenCopy));
}

/** Gives a list the methods of the class that its property is declared as, if that is a subclass of `Array` and has any. */
export function asListOf(Class: unknown, value: unknown): unknown {
  const { prototype } = Object(Class) as { prototype?: unknown };
  const hasMethods = prototype instanceof Array && Reflect.ownKeys(prototype).length > 1;
  if (!hasMethods || !Array.isArray(value)) return value;
  // `map` and `filter` would call its constructor, which expects text, with a length.
  const list = Object.defineProperty(Array.from(value), 'constructor', { value: Array });
  return Object.freeze(Object.setPrototypeOf(list, prototype));
}

/** Frozen plain data as a copy that is not. */
export function thawed(value: unknown): unknown {
  return (Array.isArray(value) || isPlainObject(value)) && Object.isFrozen(value)
    ? copyOf(value, new Map())
    : value;
}

function copyOf(value: unknown, copies: Map<unknown, unknown>): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  if (Array.isArray(value) || isPlainObject(value)) return copyParts(value, copies, copyOf);
  // What leads back to a set or map from inside it keeps the original.
  copies.set(value, value);
  const kind = builtInKind(value);
  // Another class's instance, even one that extends a built-in, may hold state that no copy would have.
  const Class = (value as { constructor?: { name: string } }).constructor;
  if (kind === 'Uint8Array') return Uint8Array.prototype.slice.call(value);
  if (Class?.name !== kind) return value;
  if (kind === 'Date') return new Date(value as Date);
  if (kind === 'URL') return new URL((value as URL).href);
  if (kind === 'RegExp') return new RegExp(value as RegExp);
  if (kind === 'Set') return new Set([...(value as Set<unknown>)].map((item) => copyOf(item, copies)));
  if (kind !== 'Map') return value;
  return new Map([...(value as Map<unknown, unknown>)].map(([key, item]) => [key, copyOf(item, copies)]));
}

function copyParts(
  value: object,
  copies: Map<unknown, unknown>,
  copyPart: (part: unknown, copies: Map<unknown, unknown>) => unknown,
): object {
  const copy = (Array.isArray(value) ? [] : {}) as Record<string, unknown>;
  copies.set(value, copy);
  for (const [key, part] of Object.entries(value)) setOwn(copy, key, copyPart(part, copies));
  return copy;
}
