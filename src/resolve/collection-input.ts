import { builtInKind } from '../model/data';
import { defaultsLayer, type Offer } from '../model/layer';
import {
  describeNode,
  scalarNode,
  type ConfigNode,
  type ListNode,
  type MapNode,
  type ScalarNode,
} from '../model/node';
import { foldKey } from '../model/path';
import { classesOf, inputShape, type ClassSchema, type Shape } from '../schema/field-tree';
import { fieldByKey, fieldByName } from '../schema/find-field';
import { isSame } from '../schema/same-value';
import { splitItems } from '../types/separated-text';
import type { Cell } from './cell';
import { asLiteral, nodeOf } from './code-values';

/** A list from a list, text, a `Set` or a lone value. A map is passed on: its keys may be indexes. */
export function listInput(
  cell: Cell,
  offer: Offer,
  separator: string,
  item: Shape,
): ListNode | MapNode | undefined {
  const { node } = offer;
  if (node.repeatable === true && node.kind !== 'list') return repeatedItems(node, inputShape(item));
  if (node.kind !== 'scalar') return node;
  const { value, text } = node;
  if (builtInKind(value) === 'Set') return fromData(cell, node, [...(value as Set<unknown>)]);
  if (typeof value !== 'string')
    return { kind: 'list', offset: node.offset, origin: node.origin, items: [node] };
  const trimmed = (text ?? value).trim();
  // `[::1]:80` starts like JSON too.
  const isJson = trimmed.startsWith('[') && !/^\[[\da-f.]*:[\da-f.]*:[\w:.%]*\]/i.test(trimmed);
  if (isJson) return fromJson(cell, offer, trimmed, 'a list');
  return fromData(cell, node, splitItems(trimmed, separator));
}

/** The items within a wrapper such as `<hosts><host>…`, or else the node as the only item. */
function repeatedItems(node: ScalarNode | MapNode, item: Shape): ListNode {
  const list = (items: readonly ConfigNode[]): ListNode => ({
    kind: 'list',
    offset: node.offset,
    origin: node.origin,
    items,
  });
  // Its placeholders are already expanded.
  if (node.kind === 'scalar') return list([{ ...node, literal: true }]);
  const [only, second] = node.entries;
  if (only?.value.repeatable !== true || second !== undefined) return list([node]);
  const { key, value } = only;
  const hasKeys = item.kind !== 'leaf' && item.kind !== 'list';
  const isKeyOfItem =
    hasKeys &&
    (value.kind === 'scalar' || classesOf(item).some((schema) => fieldByKey(schema, key) !== undefined));
  if (isKeyOfItem) return list([node]);
  return list(value.kind === 'list' ? value.items : [value]);
}

/** A map from a map, `a=1,b=2`, JSON or a `Map`. */
export function mapInput(cell: Cell, offer: Offer): MapNode | undefined {
  const { node } = offer;
  if (node.kind !== 'scalar') return node.kind === 'map' ? node : refuse(cell, offer, 'a map');
  const { value } = node;
  if (builtInKind(value) === 'Map')
    return fromData(cell, node, Object.fromEntries(value as Map<string, unknown>)) as MapNode;
  if (typeof value !== 'string') return refuse(cell, offer, 'a map');
  if (value.trimStart().startsWith('{')) return fromJson(cell, offer, value, 'a map') as MapNode | undefined;
  const pairs = splitItems(value, ',').map((pair) => [pair, pair.indexOf('=')] as const);
  if (pairs.some(([, equals]) => equals < 1))
    return refuse(cell, offer, 'a map', 'write it as a=1,b=2, or as JSON');
  const data = Object.fromEntries(
    pairs.map(([pair, equals]) => [pair.slice(0, equals).trim(), pair.slice(equals + 1).trim()]),
  );
  if (Object.keys(data).length === pairs.length) return fromData(cell, node, data) as MapNode;
  cell.fail({ code: 'duplicate-key', message: 'has one key twice', origin: offer.layer.origin(node) });
  return undefined;
}

/** A section's keys from a map, JSON, or an instance of one of its classes. */
export function sectionInput(
  cell: Cell,
  offer: Offer,
  classes: ReadonlyMap<string, ClassSchema> | ClassSchema,
  tagKey?: string,
): MapNode | undefined {
  const { node } = offer;
  if (node.variant !== undefined && tagKey !== undefined && !('fields' in classes))
    return withTag(node, node.variant, classes, tagKey);
  if (node.kind !== 'scalar') return node.kind === 'map' ? node : refuse(cell, offer, 'a section');
  const { value } = node;
  if (typeof value === 'string' && value.trimStart().startsWith('{')) {
    return fromJson(cell, offer, value, 'a section') as MapNode | undefined;
  }
  if (builtInKind(value) !== 'Object') return refuse(cell, offer, 'a section');
  const instance = value as Readonly<Record<string, unknown>>;
  const candidates: [string, ClassSchema][] = 'fields' in classes ? [['', classes]] : [...classes];
  const [tag, schema] = candidates.find(([, { Class }]) => instance.constructor === Class) ?? [];
  if (schema === undefined) return nodeOf(cell, { ...instance }) as MapNode | undefined;
  // In a default such as `db = new Db()`, an initialiser that its class has overruled must not come back.
  const untouched = offer.layer === defaultsLayer ? (new schema.Class() as typeof instance) : undefined;
  const settings = schema.fields
    .filter(({ derive }) => derive === undefined)
    .filter(({ property }) => untouched === undefined || !isSame(instance[property], untouched[property]))
    .map(({ property }) => [property, instance[property]] as const);
  const data: Record<string, unknown> = Object.fromEntries(settings);
  if (tagKey !== undefined) data[fieldByName(schema, tagKey)?.property ?? tagKey] ??= tag;
  return nodeOf(cell, data) as MapNode | undefined;
}

/** A tag that is written as a key outranks the variant's name, which may then be that of a mere struct. */
function withTag(
  node: ConfigNode,
  variant: string,
  classes: ReadonlyMap<string, ClassSchema>,
  tagKey: string,
): MapNode {
  const { offset, origin } = node;
  const entries = node.kind === 'map' ? node.entries : [];
  if (entries.some(({ key }) => foldKey(key) === foldKey(tagKey))) return node as MapNode;
  const tag = [...classes.keys()].find((name) => foldKey(name) === foldKey(variant)) ?? variant;
  return {
    kind: 'map',
    offset,
    origin,
    entries: [{ key: tagKey, offset, value: scalarNode(tag, tag, offset) }, ...entries],
  };
}

/** The input is named and not quoted: text in the place of a section is often a connection string. */
export function refuse(
  cell: Cell,
  { node, layer }: Offer,
  expected: string,
  hint?: string,
): MapNode | undefined {
  const got = node.kind === 'map' ? 'a map' : describeNode(node);
  cell.fail({ code: 'type', message: `expected ${expected}, got ${got}`, hint, origin: layer.origin(node) });
  return undefined;
}

function fromJson(
  cell: Cell,
  { node, layer }: Offer,
  text: string,
  expected: string,
): ListNode | MapNode | undefined {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    const message = `expected ${expected}, got text that starts like JSON and is not valid JSON`;
    cell.fail({
      code: 'type',
      message,
      hint: 'JSON needs double quotes around all text',
      origin: layer.origin(node),
    });
    return undefined;
  }
  const parsed = fromData(cell, node as ScalarNode, data);
  return parsed && (distrustLargeNumbers(parsed) as ListNode | MapNode);
}

/** `JSON.parse` has already rounded an integer past 2^53. */
function distrustLargeNumbers(node: ConfigNode): ConfigNode {
  if (node.kind === 'list') return { ...node, items: node.items.map(distrustLargeNumbers) };
  if (node.kind === 'map') {
    return {
      ...node,
      entries: node.entries.map((entry) => ({ ...entry, value: distrustLargeNumbers(entry.value) })),
    };
  }
  if (typeof node.value !== 'number' || Math.abs(node.value) <= Number.MAX_SAFE_INTEGER) return node;
  const message = 'is past 2^53, where a number in JSON text loses digits';
  return { ...node, problem: { code: 'type', message, hint: 'put quotes around it' } };
}

function fromData(cell: Cell, source: ScalarNode, data: unknown): ListNode | MapNode | undefined {
  const node = nodeOf(cell, data);
  return node && (asLiteral(node, source) as ListNode | MapNode);
}
