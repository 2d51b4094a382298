import { setOwn } from '../model/data';
import type { MapEntry, MapNode } from '../model/node';
import { asIndex, foldKey, splitKey } from '../model/path';
import { classesOf, inputShape, type MapShape, type Shape } from '../schema/field-tree';
import { fieldByName } from '../schema/find-field';
import { Cell } from './cell';
import { mapInput } from './collection-input';
import { leaveUnset } from './missing';
import { addOffer } from './offers';
import { gather } from './pick';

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
  let folded: Map<string, Cell> | undefined;
  for (const { node, layer } of tables) {
    for (const entry of node.entries) {
      const { key, rest } = readKey(node, entry, shape);
      if (entry.loose) folded ??= new Map([...children].map(([known, child]) => [foldKey(known), child]));
      let child = children.get(key) ?? (entry.loose ? folded?.get(foldKey(key)) : undefined);
      if (child === undefined) {
        children.set(key, (child = new Cell(cell.run, cell, key, shape, undefined)));
        folded?.set(foldKey(key), child);
      }
      addOffer(child, layer, node, entry, rest);
    }
  }
  cell.children = [...children.values()];
}

export function assembleMap(children: readonly Cell[]): object {
  const map: Record<string, unknown> = {};
  for (const { segment, value } of children) if (value !== undefined) setOwn(map, segment as string, value);
  return map;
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
