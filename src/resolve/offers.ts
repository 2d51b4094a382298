import type { Layer, Offer } from '../model/layer';
import { limitProblem } from '../model/limits';
import { impliedMap, type ConfigNode, type MapEntry, type MapNode } from '../model/node';
import { describeOrigin } from '../model/origin';
import { listWords } from '../model/printable';
import type { FieldSchema } from '../schema/field-tree';
import type { Cell } from './cell';

/** Puts an entry's value on top of a cell's offers. With `rest`, the entry's key reaches further into the cell. */
export function addOffer(cell: Cell, layer: Layer, table: MapNode, entry: MapEntry, rest?: string): void {
  const { offset, value } = entry;
  const { limits } = cell.run.input;
  // A format counts a dotted key as one level; here it becomes as many as it has dots.
  if (
    rest !== undefined &&
    rest.length > limits.depth &&
    rest.split(/[.[]/, limits.depth).length === limits.depth
  ) {
    cell.fail({ ...limitProblem('depth', limits), origin: layer.origin(value, offset) });
    return;
  }
  const node = rest === undefined ? value : impliedMap([{ key: rest, offset, value }], offset);
  const offer: Offer = { node, layer, keyOffset: offset, table, below: cell.offer };
  const { field } = cell;
  if (
    field !== undefined &&
    (field.derive ?? field.from ?? field.deprecated) !== undefined &&
    !admits(cell, field, offer)
  )
    return;
  if (cell.offer?.layer === layer && layer.facts.lastWins !== true && !isImplied(node))
    findDuplicate(cell, offer);
  cell.offer = offer;
}

function admits(cell: Cell, { derive, from, deprecated }: FieldSchema, offer: Offer): boolean {
  const { node, layer, keyOffset } = offer;
  const { kinds, source } = layer.facts;
  const origin = layer.origin(node, keyOffset);
  if (derive !== undefined) {
    cell.report({ code: 'forbidden', message: 'is computed from other settings, and cannot be set', origin });
    return false;
  }
  // Defaults and overrides have no kinds: they are the program's own word.
  if (from !== undefined && kinds !== undefined) {
    const excepted = kinds.find((kind) => from.except.includes(kind));
    if (
      excepted !== undefined ||
      (from.only !== undefined && !kinds.some((kind) => from.only?.includes(kind)))
    ) {
      const message = excepted
        ? `cannot be set from ${excepted}`
        : `can only be set from ${listWords(from.only ?? [], 'or')}`;
      cell.report({ code: 'forbidden', message, origin, hint: cell.run.input.howToSet(cell.steps) });
      return false;
    }
  }
  if (deprecated !== undefined && source !== 'default' && offer.below?.layer !== layer) {
    cell.report({ code: 'deprecated', message: `is deprecated: ${deprecated}`, origin, warning: true });
  }
  return true;
}

/** A section may be continued elsewhere in its file. Anything else that one layer says twice is a mistake. */
function findDuplicate(cell: Cell, { node, layer, keyOffset, table, below }: Offer): void {
  for (let other = below; other?.layer === layer; other = other.below) {
    if (isImplied(other.node) || (other.table !== table && other.node.kind === 'map' && node.kind === 'map'))
      continue;
    const first = layer.origin(other.node, other.keyOffset);
    const place =
      first.line === undefined ? '' : `; the other is in ${describeOrigin(first, cell.run.input.cwd)}`;
    const origin = layer.origin(node, keyOffset);
    cell.report({
      code: 'duplicate-key',
      message: 'is set twice, under two spellings',
      hint: `remove one${place}`,
      origin,
    });
    return;
  }
}

function isImplied(node: ConfigNode): boolean {
  return node.kind === 'map' && node.implied === true;
}
