import {
  listNode,
  mapNode,
  scalarNode,
  type ConfigNode,
  type MapEntry,
  type MapNode,
} from '../../model/node';
import { LineIndex } from '../../model/text/position';
import type { Cursor } from '../scanning/cursor';
import type { Definition, Piece } from './definitions';
import type { Field, Fields } from './schema';
import { untypedNode } from './untyped';
import { byKey, hasValue, itemsOf, textOf, type Repeats } from './values';

/** Reads definitions as a schema says. What is optional and absent stays unset. */
export function typedRecord(
  fields: Fields,
  definitions: readonly Definition[],
  offset: number,
  cursor: Cursor,
): MapNode {
  const given = byKey(definitions);
  const entries = [...given].map(([key, repeats]) => {
    const field = fields.get(key) ?? cursor.fail('the schema does not have this key', repeats[0].offset);
    return entryOf(field, repeats, cursor);
  });
  for (const [key, field] of fields) {
    if (given.has(key)) continue;
    cursor.countNode();
    if (field.modifier !== 'optional')
      entries.push({ key, offset: field.offset, value: absentNode(field, offset, cursor) });
  }
  return mapNode(entries, offset);
}

function absentNode(field: Field, recordAt: number, cursor: Cursor): ConfigNode {
  if (field.modifier === 'list') return listNode([], field.offset);
  if (field.kind === 'scalar' && field.fallback !== undefined) return scalarOf(field, field.fallback, cursor);
  return cursor.fail(`a key is missing that ${placeOf(field, cursor)} requires`, recordAt);
}

function entryOf(field: Field, repeats: Repeats, cursor: Cursor): MapEntry {
  const [first, second] = repeats;
  const { key, offset } = first;
  if (field.kind === 'scalar') {
    const child = repeats.find(({ children }) => children.length > 0)?.children[0];
    if (child !== undefined) cursor.fail(`${placeOf(field, cursor)} allows no keys here`, child.offset);
  }
  if (field.modifier !== 'list') {
    if (second !== undefined) cursor.context.duplicate(key, second.offset);
    return { key, offset, value: nodeOf(field, first, cursor) };
  }
  const items = repeats.flatMap((one) =>
    field.kind === 'scalar'
      ? itemsOf(one, cursor).map((item) => scalarOf(field, item, cursor))
      : nodeOf(field, one, cursor),
  );
  return { key, offset, value: listNode(items, first.pieces[0].offset) };
}

function nodeOf(field: Field, definition: Definition, cursor: Cursor): ConfigNode {
  if (field.kind === 'any') return untypedNode(definition, cursor);
  const { offset, pieces, children } = definition;
  const [piece, extra] = pieces;
  if (extra !== undefined)
    cursor.fail(`${placeOf(field, cursor)} allows one value; :> adds a line to text`, extra.offset);
  if (field.kind === 'scalar') return scalarOf(field, piece, cursor);
  // The value of a record stands for its first field.
  const [key, first] = (field.kind === 'record' ? field.fields.entries().next().value : undefined) ?? [];
  if (hasValue(definition) && (first?.kind !== 'scalar' || first.modifier !== undefined))
    cursor.fail(`${placeOf(field, cursor)} allows no value here, only keys below`, piece.offset);
  if (field.kind === 'record') {
    const substitute =
      key !== undefined && hasValue(definition) ? [{ key, offset: piece.offset, pieces, children: [] }] : [];
    return typedRecord(field.fields, [...substitute, ...children], offset, cursor);
  }
  const entries = new Map<string, MapEntry>();
  for (const repeats of byKey(children).values()) {
    const entry = entryOf(field.values, repeats, cursor);
    const name =
      field.keys.read(entry.key) ??
      cursor.fail(`expected the key to be ${field.keys.expected}`, entry.offset);
    cursor.addEntry(entries, { ...entry, key: String(name) });
  }
  return mapNode([...entries.values()], offset);
}

function scalarOf(field: Extract<Field, { kind: 'scalar' }>, piece: Piece, cursor: Cursor): ConfigNode {
  const text = textOf(piece);
  const value =
    field.type.read(text) ??
    cursor.fail(`${placeOf(field, cursor)} requires ${field.type.expected}`, piece.offset);
  if (!field.allows(text))
    cursor.fail(`a value is outside the range that ${placeOf(field, cursor)} allows`, piece.offset);
  return scalarNode(value, text, piece.offset);
}

function placeOf({ offset }: Field, { text }: Cursor): string {
  return `the schema on line ${new LineIndex(text).at(offset).line}`;
}
