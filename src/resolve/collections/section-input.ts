import { builtInKind } from '../../model/data';
import { defaultsLayer, type Offer } from '../../model/layer';
import { FROM_CODE, type MapNode } from '../../model/node';
import { isSame } from '../../model/objects/same-value';
import type { ClassSchema } from '../../schema/field-tree';
import { fieldByName } from '../../schema/find-field';
import type { Cell } from '../cell';
import { nodeOf } from '../offers/code-values';
import { refuse } from './refuse';

/** A section's keys from a map, JSON, or an instance of one of its classes. */
export function sectionInput(
  cell: Cell,
  offer: Offer,
  classes: ReadonlyMap<string, ClassSchema> | ClassSchema,
  tagKey?: string,
): MapNode | undefined {
  const { node } = offer;
  if (node.kind !== 'scalar') return node.kind === 'map' ? node : refuse(cell, offer, 'a section');
  const { value } = node;
  if (typeof value === 'string' && value.trimStart().startsWith('{')) {
    return (require('./json-text') as typeof import('./json-text')).fromJson(
      cell,
      offer,
      value,
      'a section',
    ) as MapNode | undefined;
  }
  if (builtInKind(value) !== 'Object') return refuse(cell, offer, 'a section');
  const instance = value as Readonly<Record<string, unknown>>;
  const candidates: [string, ClassSchema][] = 'fields' in classes ? [['', classes]] : [...classes];
  const [tag, schema] = candidates.find(([, { Class }]) => instance.constructor === Class) ?? [];
  if (schema === undefined) return nodeOf(cell, { ...instance }, node.finished) as MapNode | undefined;
  // In a default such as `db = new Db()`, an initialiser that its class has overruled must not come back.
  const untouched = offer.layer === defaultsLayer ? (new schema.Class() as typeof instance) : undefined;
  const settings = schema.fields
    .filter(({ derive }) => derive === undefined)
    .filter(({ property }) => untouched === undefined || !isSame(instance[property], untouched[property]))
    .map(({ property }) => [property, instance[property]] as const);
  const data: Record<string, unknown> = Object.fromEntries(settings);
  if (tagKey !== undefined) data[fieldByName(schema, tagKey)?.property ?? tagKey] ??= tag;
  return nodeOf(cell, data, node.finished ?? FROM_CODE) as MapNode | undefined;
}
