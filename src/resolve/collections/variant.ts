import { defaultsLayer, type Offer } from '../../model/layer';
import { scalarNode, type ConfigNode, type MapEntry, type MapNode } from '../../model/node';
import { foldKey } from '../../model/path';
import { skips, type ClassSchema, type FieldSchema, type VariantShape } from '../../schema/field-tree';
import { fieldByDottedKey, fieldByName } from '../../schema/find-field';
import { Cell } from '../cell';
import { gather } from '../offers/pick';
import { leaveUnset, setsNothing } from '../offers/unset';
import { sectionInput } from './section-input';
import { fillSection, type Table } from './section';

export function openVariant(cell: Cell, shape: VariantShape): void {
  const replaces = cell.field?.merge === 'replace';
  const tables = gather(
    cell,
    (offer) =>
      offer.node.variant === undefined
        ? sectionInput(cell, offer, shape.cases, shape.tagKey)
        : withTag(offer.node, offer.node.variant, shape.cases, shape.tagKey),
    () => replaces,
  );
  if (cell.failed) return;
  if (cell.optional && tables.every(setsNothing)) {
    leaveUnset(cell);
    return;
  }
  const tags = tables.map((table) => tagOffer(table, tagOf(shape)));
  const tagCell = readTag(cell, shape, tags);
  const schema = shape.cases.get(tagCell.value as string);
  if (schema === undefined) {
    cell.children = [tagCell];
    cell.stage = 'failed';
    return;
  }
  // What a lower layer's tag says is only compared, so a problem with it is not reported.
  const chosen = tags.map((tag) => tag && shape.cases.get(readTag(cell, shape, [tag]).value as string));
  fillSection(cell, schema, withoutOldFields(tables, chosen, schema));
  const child = cell.fieldNamed(shape.tagKey);
  if (child !== undefined) child.offer = tagCell.offer;
}

interface Tag {
  /** One in each case. */
  readonly fields: readonly FieldSchema[];
  /** The tag is a field like any other, so its classes may give it another key and former names. */
  readonly names: ReadonlySet<string>;
}

const knownTags = new WeakMap<VariantShape, Tag>();

function tagOf(shape: VariantShape): Tag {
  let tag = knownTags.get(shape);
  if (tag === undefined) {
    const fields = [...shape.cases.values()].flatMap((schema) => fieldByName(schema, shape.tagKey) ?? []);
    const names = new Set(
      fields.flatMap(({ property, key, aliases }) => [property, key, ...aliases].map(foldKey)),
    );
    knownTags.set(shape, (tag = { fields, names }));
  }
  return tag;
}

function tagOffer({ node, layer }: Table, { fields, names }: Tag): Offer | undefined {
  if (fields.some((field) => skips(field, layer))) return undefined;
  const entry = node.entries.findLast(({ key }) => names.has(foldKey(key)));
  return entry && { node: entry.value, layer, keyOffset: entry.offset, table: node, below: undefined };
}

function readTag(cell: Cell, shape: VariantShape, tags: readonly (Offer | undefined)[]): Cell {
  const [first] = shape.cases.values();
  const declared = first && fieldByName(first, shape.tagKey);
  const field = declared && { ...declared, optional: false, default: undefined, when: undefined };
  const tagCell = new Cell(cell.context, cell, shape.tagKey, shape.tag, field);
  for (const tag of tags) if (tag !== undefined) tagCell.offer = { ...tag, below: tagCell.offer };
  cell.context.finish(tagCell);
  return tagCell;
}

/**
 * A table belongs to the variant that its own tag names, or else the nearest tag below it. Where that is not the
 * chosen one, its fields of that variant are dropped. A default tag speaks only for the defaults.
 */
function withoutOldFields(
  tables: readonly Table[],
  tags: readonly (ClassSchema | undefined)[],
  chosen: ClassSchema,
): Table[] {
  let current: ClassSchema | undefined;
  const tagOfLayer = new Map(
    tables.flatMap(({ layer }, index) => (tags[index] ? [[layer, tags[index]] as const] : [])),
  );
  return tables.map((table, index) => {
    const own = tags[index] ?? tagOfLayer.get(table.layer);
    const old = own ?? current;
    if (own !== undefined && table.layer !== defaultsLayer) current = own;
    if (old === undefined || old === chosen) return table;
    const entries = table.node.entries.filter((entry) => !isFieldOf(old, entry));
    return { ...table, node: { ...table.node, entries } };
  });
}

function isFieldOf(schema: ClassSchema, { key, field }: MapEntry): boolean {
  const name = (field as FieldSchema | undefined)?.property ?? key;
  return (fieldByName(schema, name) ?? fieldByDottedKey(schema, name, fieldByName)) !== undefined;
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
