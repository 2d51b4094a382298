import type { Layer, Offer } from '../../model/layer';
import { limitProblem } from '../../model/limits/limits';
import { isImplied, valueAtHead, type MapEntry, type MapNode } from '../../model/node';
import type { Cell } from '../cell';

/** Puts an entry's value on top of a cell's offers. With `rest`, the entry's key reaches further into the cell. */
export function addOffer(cell: Cell, layer: Layer, table: MapNode, entry: MapEntry, rest?: string): void {
  const { offset, value } = entry;
  const { limits } = cell.context.input;
  // A format counts a dotted key as one level; here it becomes as many as it has dots.
  if (
    rest !== undefined &&
    rest.length > limits.depth &&
    rest.split(/[.[]/, limits.depth).length === limits.depth
  ) {
    cell.fail({ ...limitProblem('depth', limits), origin: layer.origin(value, offset) });
    return;
  }
  const node = valueAtHead(entry, rest);
  const offer: Offer = { node, layer, keyOffset: offset, table, below: cell.offer };
  const { field } = cell;
  if (
    field !== undefined &&
    (field.derive ?? field.from ?? field.deprecated) !== undefined &&
    !(require('./objections') as typeof import('./objections')).mayBeSet(cell, field, offer)
  )
    return;
  const isSaidTwice =
    cell.offer?.layer === layer &&
    layer.facts.lastWins !== true &&
    !(isImplied(node) && isImplied(cell.offer.node));
  cell.offer = isSaidTwice
    ? (require('./objections') as typeof import('./objections')).withRival(cell, offer)
    : offer;
}
