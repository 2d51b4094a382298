import { foldKey, splitKey } from '../model/path';
import type { ClassSchema, FieldSchema } from './field-tree';

/** The field that a key names, in any of its spellings. */
export function fieldByKey(schema: ClassSchema, key: string): FieldSchema | undefined {
  return schema.byKey.get(key) ?? schema.byKey.get(foldKey(key));
}

/** The same for text that is not in a file, where the property's name will do too. */
export function fieldByName(schema: ClassSchema, name: string): FieldSchema | undefined {
  return schema.byProperty.get(name) ?? fieldByKey(schema, name);
}

/** The field that a dotted key reaches into, and the rest of the key. */
export function fieldByDottedKey(
  schema: ClassSchema,
  key: string,
  find: typeof fieldByKey,
): { field: FieldSchema; rest: string } | undefined {
  const { head, rest } = splitKey(key);
  const field = rest === undefined ? undefined : find(schema, head);
  return field === undefined || rest === undefined ? undefined : { field, rest };
}
