import type { Step } from '../../model/layer';
import { impliedMap, type ConfigNode, type MapEntry, type MapNode } from '../../model/node';

/** The entry that gives one setting a value, through an implied map for each level above it. */
export function entryFor(steps: readonly Step[], value: ConfigNode, depth = 0): MapEntry {
  const { segment, field } = steps[depth] as Step;
  return {
    key: String(segment),
    offset: -1,
    value: depth === steps.length - 1 ? value : impliedMap([entryFor(steps, value, depth + 1)]),
    field,
    loose: field === undefined && typeof segment === 'string',
  };
}

/** Entries that are relative to the class, as entries of a whole layer. */
export function placedAt(at: readonly string[], entries: readonly MapEntry[]): readonly MapEntry[] {
  if (entries.length === 0) return entries;
  return at.reduceRight<readonly MapEntry[]>(
    (inner, key) => [{ key, offset: -1, value: impliedMap(inner) }],
    entries,
  );
}

export function rootAt(at: readonly string[], entries: readonly MapEntry[]): MapNode {
  return impliedMap(placedAt(at, entries));
}
