import { builtInKind } from '../../model/data';
import type { Offer } from '../../model/layer';
import { BYTES } from '../../model/limits/memory-budget';
import { mapNode, type ListNode, type MapEntry, type MapNode } from '../../model/node';
import { asIndex, splitKey } from '../../model/path';
import { splitPairs } from '../../model/text/separated-text';
import { classesOf, inputShape, type MapShape, type Shape } from '../../schema/field-tree';
import { fieldByName } from '../../schema/find-field';
import { Cell } from '../cell';
import { addOffer } from '../offers/add';
import { fromData } from '../offers/code-values';
import { gather } from '../offers/pick';
import { leaveUnset } from '../offers/unset';
import { NearKeys } from '../problems/near-keys';
import { fromJson } from './json-text';
import { repeatedKey } from './list-text';
import { refuse } from './refuse';

export function openMap(cell: Cell, { item: shape }: MapShape): void {
  const replaces = cell.field?.merge === 'replace';
  const tables = gather(
    cell,
    (offer) => mapInput(cell, offer),
    () => replaces,
  );
  if (cell.failed) return;
  if (tables.length === 0) {
    leaveUnset(cell);
    return;
  }
  const children = new Map<string, Cell>();
  const nearKeys = new NearKeys(cell);
  for (const table of tables) {
    const { node, layer } = table;
    for (const entry of node.entries) {
      const { key, rest } = readKey(node, entry, shape);
      if (cell.field?.collection?.hasNumberKeys && String(Number(key)) !== key) {
        const message = 'has a key that is not a number, as those of its default are';
        cell.fail({ code: 'type', message, origin: layer.origin(entry.value, entry.offset) });
        return;
      }
      let child =
        children.get(key) ?? children.get((entry.loose ? nearKeys.meantByVariable(key) : undefined) ?? key);
      if (child === undefined)
        children.set(key, (child = new Cell(cell.context, cell, key, shape, undefined)));
      cell.context.memory.take(BYTES.key, cell);
      nearKeys.add(child.segment as string, layer, entry);
      addOffer(child, layer, node, entry, rest);
    }
  }
  if (new Set(tables.map(({ layer }) => layer)).size > 1) nearKeys.warn();
  cell.children = [...children.values()];
}

/** A map's key is whole, unless what follows a dot in it is a part of the value: `primary.url`, `admins[0]`. */
function readKey(
  table: MapNode,
  { key, value, loose }: MapEntry,
  item: Shape,
): { key: string; rest: string | undefined } {
  const whole = { key, rest: undefined };
  if (loose) return whole;
  if (table.implied && key.startsWith('[')) {
    const { head, rest } = splitKey(key);
    return { key: head, rest };
  }
  const { kind } = inputShape(item);
  if (kind === 'leaf' || (!table.implied && (value.kind !== 'scalar' || value.value === null))) return whole;
  for (const { index } of key.matchAll(/(?!^)[.[]/g)) {
    const rest = key.slice(key[index] === '.' ? index + 1 : index);
    const { head } = splitKey(rest);
    const isPart =
      kind === 'map'
        ? table.implied === true && value.kind === 'scalar'
        : kind === 'list'
          ? asIndex(head) !== undefined && key[index] === '['
          : classesOf(item).some((schema) => fieldByName(schema, head) !== undefined);
    if (isPart) return { key: key.slice(0, index), rest };
  }
  return whole;
}

/** A map from a map, `a=1,b=2`, JSON or a `Map`. */
function mapInput(cell: Cell, offer: Offer): MapNode | undefined {
  const { node } = offer;
  if (node.kind !== 'scalar') return node.kind === 'map' ? node : refuse(cell, offer, 'a map');
  const { value } = node;
  if (builtInKind(value) === 'Map') {
    // Not through an object, which would sort the keys that are numbers.
    const keys = Array.from((value as Map<unknown, unknown>).keys(), String);
    const values = fromData(cell, node, [...(value as Map<unknown, unknown>).values()]) as
      ListNode | undefined;
    return (
      values &&
      mapNode(
        values.items.map((item, index) => ({ key: keys[index] ?? '', offset: node.offset, value: item })),
        node.offset,
      )
    );
  }
  if (typeof value !== 'string') return refuse(cell, offer, 'a map');
  if (node.earlier !== undefined) return repeatedKey(cell, offer, (one) => mapInput(cell, one));
  if (value.trimStart().startsWith('{')) return fromJson(cell, offer, value, 'a map') as MapNode | undefined;
  const pairs = splitPairs(value, node.multiline ? '\n' : ',');
  // The padding of Base64 would make a key of a secret, and keys are shown.
  if (pairs === undefined || (cell.secretInput && /^[\w+/-]{8,}==?$/.test(value)))
    return refuse(cell, offer, 'a map', 'write it as a=1,b=2, or as JSON');
  const data = Object.fromEntries(pairs);
  if (Object.keys(data).length === pairs.length) return fromData(cell, node, data) as MapNode;
  cell.fail({ code: 'duplicate-key', message: 'has one key twice', origin: offer.layer.origin(node) });
  return undefined;
}
