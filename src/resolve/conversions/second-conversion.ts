import { isPlainObject, toData } from '../../model/data';
import { chainOf, defaultsLayer, lowestFirst, type Offer } from '../../model/layer';
import { isFinished, mapNode } from '../../model/node';
import { isSame } from '../../model/objects/same-value';
import { revealed } from '../../secrets/secret-value';
import { ownCopy } from '../../types/own-data';
import type { Cell } from '../cell';
import { trial } from './trial';

/**
 * Where input sets a part of a finished object, the conversion needs the other members too. If it does not make that
 * object again from its own members, what it makes of them now is not to be trusted either.
 */
export function warnIfDefaultIsLost(cell: Cell, top: Offer): void {
  const value = revealed(cell.value);
  if (
    !isPlainObject(value) ||
    isFinished(top.node) ||
    (top.node.kind === 'map' && top.node.entries.length === 0)
  )
    return;
  const lower = lowestFirst(top.below).findLast(({ node }) => isFinished(node));
  if (lower?.node.kind !== 'map' || cell.field?.merge === 'replace') return;
  const again = trial(cell, 'default alone', { ...top, node: mapNode([], -1), below: lower });
  const [before, after] = [toData(lower.node, ownCopy), again.failed ? undefined : revealed(again.value)];
  if (!isPlainObject(before) || !isPlainObject(after)) return;
  const isGiven = (key: string): boolean =>
    top.node.kind === 'map' && top.node.entries.some((entry) => entry.key === key);
  const lost = Object.keys(before).filter(
    (key) =>
      before[key] &&
      isData(before[key]) &&
      !isGiven(key) &&
      !isSame(before[key], after[key]) &&
      !isSame(before[key], value[key]),
  );
  if (lost.length === 0 || isSetWhole(cell, top, value)) return;
  cell.warn({
    message: `is set in part, and its conversion does not give its default again: ${lost.join(', ')} may be wrong`,
    hint: 'set all of its members, or give its default as input with @Default.input(…)',
    origin: top.layer.origin(top.node),
  });
}

/** Whether the finished default had no part in the value. */
function isSetWhole(cell: Cell, top: Offer, value: unknown): boolean {
  const { children } = cell;
  if (children !== undefined) return children.every(({ winner }) => winner?.layer !== defaultsLayer);
  const inputs = lowestFirst(top).filter(({ node }) => !isFinished(node));
  return isSame(revealed(trial(cell, 'input alone', chainOf(inputs, undefined)).value), value);
}

/** A function or a client is another each time that it is made. */
function isData(value: unknown): boolean {
  return Object(value) !== value || Array.isArray(value) || isPlainObject(value);
}
