import { hasPlaceholders, lowestFirst, offerOf, type Layer, type Offer } from '../../model/layer';
import { BYTES } from '../../model/limits/memory-budget';
import {
  isFinished,
  isImplied,
  isWorthExamining,
  listNode,
  mapNode,
  valueAtHead,
  type ConfigNode,
  type ListNode,
  type MapEntry,
  type MapNode,
  type ScalarNode,
} from '../../model/node';
import type { Origin } from '../../model/origin';
import { appendSegment, asIndex, splitKey, type Path } from '../../model/path';
import { factsOf } from '../../schema/field-tree';
import type { Cell } from '../cell';
import { pastTheEnd } from '../collections/list-patches';
import { NearKeys } from '../problems/near-keys';
import { noteInput } from './pick';

/**
 * One node from the offers for a value that has no fields, such as `t.any()` or a Standard Schema: maps merge by
 * key, an index changes one item, anything else replaces, and only what is left is expanded. Undefined if that
 * failed the cell.
 */
export function mergeData(cell: Cell, top: Offer): ConfigNode | undefined {
  const mode = cell.field?.merge;
  const offers = lowestFirst(top).filter(({ layer }) => mode !== 'replace' || layer === top.layer);
  const node = merge(cell, offers, [], mode === 'append');
  return cell.failed ? undefined : node;
}

/** `offers` has the lowest first, and at least one. */
function merge(cell: Cell, offers: readonly Offer[], at: Path, appends = false): ConfigNode {
  const { node, layer } = offers.at(-1) as Offer;
  noteInput(cell, node, layer);
  const bytes = factsOf(cell.shape)?.schema ? BYTES.schemaPart : BYTES.node;
  cell.context.memory.take(bytes + (node.kind === 'map' ? node.entries.length * BYTES.key : 0), layer);
  if (node.kind === 'scalar') return mergeScalar(cell, node, layer, at);
  const start = offers.findLastIndex((offer) => offer.node.kind !== node.kind);
  const alike = offers.slice(start + 1);
  if (node.kind === 'list') {
    const lists = appends ? alike : alike.slice(-1);
    const items: ConfigNode[] = [];
    for (const list of lists)
      for (const item of (list.node as ListNode).items)
        items.push(merge(cell, [offerOf(item, list.layer, undefined)], [...at, items.length]));
    return withFinished(listNode(items, node.offset), items, node);
  }
  const patched = patchedItems(cell, offers, at);
  if (patched !== undefined)
    return listNode(
      patched.map((item, index) => merge(cell, item, [...at, index])),
      node.offset,
    );
  const entries = [...partsByKey(cell, alike, at)].flatMap(([key, parts]) => entriesOf(cell, key, parts, at));
  return withFinished(
    mapNode(entries, node.offset),
    entries.map(({ value }) => value),
    node,
  );
}

function mergeScalar(cell: Cell, node: ScalarNode, layer: Layer, at: Path): ConfigNode {
  if (node.problem !== undefined) cell.fail({ ...node.problem, origin: layer.origin(node) });
  // The references of all its parts are asked for together, and reported together.
  if (cell.failed && (node.problem !== undefined || cell.context.input.references === undefined)) return node;
  const expanded = hasPlaceholders(node, layer)
    ? (require('../placeholders/expansion') as typeof import('../placeholders/expansion')).expand(
        cell,
        node,
        layer,
        at.reduce<string>(appendSegment, cell.path),
      )
    : node;
  if (expanded?.kind === 'scalar' && isWorthExamining(expanded))
    (require('../problems/suspicions') as typeof import('../problems/suspicions')).examine(
      cell,
      expanded,
      layer,
      { at },
    );
  return expanded ?? node;
}

/** The items of a list after keys such as `hosts[0]` have changed it. Undefined if the highest offers are no such keys. */
function patchedItems(cell: Cell, offers: readonly Offer[], at: Path): Offer[][] | undefined {
  const start = offers.findLastIndex(({ node }) => !isPatch(node));
  const [base, patches] = [offers[start], offers.slice(start + 1)];
  const hasBrackets = patches.some(({ node }) => node.kind === 'map' && node.entries[0]?.key.startsWith('['));
  // `codes.404` and `codes[404]` alone are keys of a map.
  const startsList = hasBrackets && patches.some((offer) => partsOf(offer).some(([key]) => key === '0'));
  if (patches.length === 0 || (base?.node.kind !== 'list' && (base?.node.kind === 'map' || !startsList)))
    return undefined;
  const below = base?.node.kind === 'list' ? base.node.items : [];
  const items = below.map((item) => [offerOf(item, (base as Offer).layer, undefined)]);
  const layers = [...new Set(patches.map(({ layer }) => layer))];
  const parts = patches
    .flatMap(partsOf)
    .sort(
      ([a, one], [b, other]) =>
        layers.indexOf(one.layer) - layers.indexOf(other.layer) || Number(a) - Number(b),
    );
  for (const [key, part] of parts) {
    const origin = (): Origin => part.layer.origin(part.node, part.keyOffset);
    if (base?.node.kind === 'scalar' && base.node.value !== null) {
      cell.fail({
        code: 'conflict',
        message: 'is one value below, so an index cannot change it',
        hint: 'set the whole list',
        at,
        origin: origin(),
      });
      break;
    }
    if (Number(key) > items.length) {
      cell.fail({ ...pastTheEnd(Number(key), items.length), at, origin: origin() });
      break;
    }
    (items[Number(key)] ??= []).push(part);
  }
  return items;
}

function isPatch(node: ConfigNode): boolean {
  return (
    node.kind === 'map' &&
    isImplied(node) &&
    node.entries.every(({ key }) => asIndex(splitKey(key).head) !== undefined)
  );
}

/** What a map says under each key. The keys of a level that nobody wrote are dotted. */
function partsOf({ node, layer }: Offer): [key: string, part: Offer][] {
  if (node.kind !== 'map') return [];
  return node.entries.map((entry) => {
    const { key, offset } = entry;
    const { head, rest } = node.implied ? splitKey(key) : { head: key, rest: undefined };
    const part = valueAtHead(entry, rest);
    return [head, { node: part, layer, keyOffset: offset, table: node, below: undefined }];
  });
}

function partsByKey(cell: Cell, maps: readonly Offer[], at: Path): Map<string, Offer[]> {
  const byKey = new Map<string, Offer[]>();
  const nearKeys = maps[0]?.layer === maps.at(-1)?.layer ? undefined : new NearKeys(cell, at);
  for (const map of maps) {
    for (const [key, part] of partsOf(map)) {
      const parts = byKey.get(key);
      if (parts === undefined) byKey.set(key, [part]);
      else parts.push(part);
      nearKeys?.add(key, part.layer, { key, offset: part.keyOffset, value: part.node });
    }
  }
  // A schema says which keys it has.
  if (factsOf(cell.shape)?.schema === undefined) nearKeys?.warn();
  return byKey;
}

/** In flat keys, `disk` and `disk.level` are two settings. The longer keys then stay dotted, so that neither is lost. */
function entriesOf(cell: Cell, key: string, parts: readonly Offer[], at: Path): MapEntry[] {
  const inner = [...at, key];
  const values = parts.filter(({ node }) => node.kind === 'scalar');
  const longer = values.length === 0 ? [] : parts.filter(({ node }) => node.kind === 'map' && !isPatch(node));
  const valueLayers = new Set(values.map(({ layer }) => layer));
  const isFlat = ({ table, layer }: Offer): boolean =>
    table?.implied === true && layer.facts.text !== undefined;
  const keepsBoth =
    longer.some(({ layer }) => valueLayers.has(layer)) || (longer.length > 0 && parts.every(isFlat));
  if (!keepsBoth || values.length + longer.length < parts.length)
    return [{ key, offset: -1, value: merge(cell, parts, inner) }];
  const { entries } = merge(cell, longer, inner) as MapNode;
  return [
    { key, offset: -1, value: merge(cell, values, inner) },
    ...entries.map((entry) => ({ ...entry, key: `${key}.${entry.key}` })),
  ];
}

/** A merged list or map is finished only if no input went into it. */
function withFinished(
  merged: ConfigNode,
  parts: readonly ConfigNode[],
  { finished }: ConfigNode,
): ConfigNode {
  return finished && parts.every(isFinished) ? { ...merged, finished } : merged;
}
