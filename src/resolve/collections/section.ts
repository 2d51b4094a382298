import { defaultsLayer, offerOf, type Layer, type Offer } from '../../model/layer';
import { FROM_INITIALISER, isImplied, scalarNode, type MapEntry, type MapNode } from '../../model/node';
import { outcomes } from '../../model/outcome';
import type { ClassSchema, FieldSchema } from '../../schema/field-tree';
import { fieldByDottedKey, fieldByKey, fieldByName } from '../../schema/find-field';
import { addPrintHooks, needsPrintHooks } from '../../secrets/printing/hooks';
import { Cell } from '../cell';
import { addOffer } from '../offers/add';
import { nodeOf } from '../offers/code-values';
import { gather } from '../offers/pick';
import { leaveUnset, setsNothing } from '../offers/unset';

export type Table = Offer & { readonly node: MapNode };

type Instance = Record<string, unknown>;

export function openSection(cell: Cell, schema: ClassSchema): void {
  const replaces = cell.field?.merge === 'replace';
  const tables = gather(
    cell,
    (offer) =>
      offer.node.kind === 'map'
        ? offer.node
        : (require('./section-input') as typeof import('./section-input')).sectionInput(cell, offer, schema),
    () => replaces,
  );
  if (cell.failed) return;
  // A field's section is built from its defaults if need be; an item is there only if a layer gives it.
  if (cell.optional ? tables.every(setsNothing) : tables.length === 0 && typeof cell.segment === 'number')
    leaveUnset(cell);
  else fillSection(cell, schema, tables);
}

/** Makes a cell for each field, and hands each what the tables, lowest first, say about it. */
export function fillSection(cell: Cell, schema: ClassSchema, tables: readonly Table[]): void {
  const instance = new schema.Class() as Instance;
  outcomes.set(instance, () => cell);
  const children = schema.fields.map((field) => {
    const child = new Cell(cell.context, cell, field.property, field.shape, field);
    child.offer = defaultOffer(child, field, schema, instance);
    return child;
  });
  cell.context.hasChecks ||= schema.hasChecks;
  cell.schema = schema;
  cell.children = children;
  cell.value = instance;
  for (const { node, layer } of tables) {
    let next = 0;
    const entries = node.marks
      ? (require('./indented') as typeof import('./indented')).entriesFor(cell, schema, node, layer)
      : node.entries;
    for (const entry of entries) {
      // Files tend to follow the order of the class, and comparing two keys is cheaper than hashing one.
      const expected = children[next];
      const isExpected =
        entry.field === undefined &&
        entry.key === expected?.field?.key &&
        entry.key === expected.segment &&
        !isImplied(entry.value);
      if (isExpected) addOffer(expected, layer, node, entry);
      next = isExpected ? next + 1 : (distribute(cell, schema, layer, node, entry) ?? next - 1) + 1;
    }
  }
}

/** Fills the instance from its finished fields, and freezes it. */
export function assembleSection(cell: Cell, children: readonly Cell[]): object {
  const instance = cell.value as Instance;
  for (const child of children) instance[child.segment] = child.value;
  if (needsPrintHooks(cell)) addPrintHooks(instance);
  return cell.context.input.freezes ? Object.freeze(instance) : instance;
}

/** Gives the index of the entry's field, if it has one. */
function distribute(
  cell: Cell,
  schema: ClassSchema,
  layer: Layer,
  table: MapNode,
  entry: MapEntry,
): number | undefined {
  const find = layer.facts.text === undefined ? fieldByName : fieldByKey;
  const field = (entry.field as FieldSchema | undefined) ?? find(schema, entry.key);
  const dotted = field === undefined ? fieldByDottedKey(schema, entry.key, find) : undefined;
  const child = cell.children?.[(field ?? dotted?.field)?.index ?? -1];
  if (field !== undefined && entry.field !== undefined && child?.field !== field) {
    (require('../problems/unknown-keys') as typeof import('../problems/unknown-keys')).warnOfOtherVariant(
      cell,
      schema,
      layer,
      field,
      entry.value,
    );
    return undefined;
  }
  // `disk.level` is a key of its own beside a field `disk` that is one value.
  const isBeyond =
    child?.shape.kind === 'leaf' &&
    !child.shape.takesData &&
    !child.converted &&
    (dotted !== undefined || isImplied(entry.value));
  if (child === undefined || isBeyond)
    (require('../problems/unknown-keys') as typeof import('../problems/unknown-keys')).reportUnknownKey(
      cell,
      schema,
      layer,
      entry,
    );
  else addOffer(child, layer, table, entry, dotted?.rest);
  return child?.field?.index;
}

function defaultOffer(
  cell: Cell,
  field: FieldSchema,
  schema: ClassSchema,
  instance: Instance,
): Offer | undefined {
  const fallback = field.default;
  if (fallback === undefined) return undefined;
  if (fallback.kind === 'value') return fallback.offer;
  if (fallback.kind === 'computed')
    return offerOf(scalarNode(fallback.compute, undefined, -1), defaultsLayer, undefined);
  // With `useDefineForClassFields`, a subclass that redeclares the field wipes its parent's initialiser.
  const holder = fallback.Class === schema.Class ? instance : (new fallback.Class() as Instance);
  const node = nodeOf(cell, holder[field.property], FROM_INITIALISER);
  return node && offerOf(node, defaultsLayer, undefined);
}
