import type { ClassSchema } from '../../../schema/field-tree';
import { variableIndex } from '../../../schema/variable-names';
import { automatic, singled, type Match } from './matches';

/**
 * The settings that a name stands for; undefined if it is not the class's at all, and empty if it belongs to a
 * field that the environment may not set. A name is only ever compared with names computed from the class.
 */
export function matchVariable(
  schema: ClassSchema,
  prefix: string | undefined,
  name: string,
): readonly Match[] | undefined {
  const { slots, collections } = variableIndex(schema, prefix);
  return (
    slots.get(name) ??
    (mayNamePart(collections, name)
      ? (require('./match-part') as typeof import('./match-part')).matchPart(slots, name)
      : undefined) ??
    (name.includes('__') ? automatic(slots.get(singled(name))) : undefined)
  );
}

function mayNamePart(collections: ReadonlySet<string>, name: string): boolean {
  for (let end = name.indexOf('_', 1); end > 0 && collections.size > 0; end = name.indexOf('_', end + 1))
    if (collections.has(name.slice(0, end)) || collections.has(singled(name.slice(0, end)))) return true;
  return false;
}
