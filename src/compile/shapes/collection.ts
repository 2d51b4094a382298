import { builtInKind } from '../../model/data';
import type { Collection } from '../../schema/field-tree';

/** How to make the `Set` of a list, or the `Map` of a map. `sample` is the field's default. */
export function collectionOf(kind: 'list' | 'map', sample: unknown): Collection {
  if (kind === 'list') return { build: (items) => new Set(items), hasNumberKeys: false };
  // A source spells every key as text, so the default's own keys tell what they are.
  const keys = builtInKind(sample) === 'Map' ? [...(sample as Map<unknown, unknown>).keys()] : [];
  const known = new Map(keys.map((key) => [String(key), key]));
  const hasNumberKeys = keys.length > 0 && keys.every((key) => typeof key === 'number');
  const keyOf = (text: string): unknown => known.get(text) ?? (hasNumberKeys ? Number(text) : text);
  return {
    build: (pairs) => new Map((pairs as [string, unknown][]).map(([key, value]) => [keyOf(key), value])),
    hasNumberKeys,
  };
}
