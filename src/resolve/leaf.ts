import { abandon, isPromise, USE_LOAD_ASYNC } from '../model/async/eventual';
import type { Offer } from '../model/layer';
import type { Origin } from '../model/origin';
import type { Path } from '../model/path';
import type { Leaf } from '../schema/leaf';
import { Failure } from '../types/failure';
import type { Cell } from './cell';
import { KeyTree } from './offers/key-tree';
import { pick } from './offers/pick';
import { plainValueOf } from './offers/plain';
import { leaveUnset } from './offers/unset';

/**
 * The usual field, in one step: no function of the user's, and a highest offer that needs nothing but converting.
 * It is only a short cut. False leaves the cell untouched for `openLeaf`, which also words any problem.
 */
export function finishPlain(cell: Cell): boolean {
  const { field, offer } = cell;
  if (field?.plain === undefined || offer === undefined || cell.problems !== undefined) return false;
  const result = plainValueOf(cell, field.plain, offer.node, offer.layer);
  if (result === undefined) return false;
  cell.winner = offer;
  cell.value = result;
  cell.stage = 'done';
  return true;
}

export function openLeaf(cell: Cell, leaf: Leaf): void {
  const offer = pick(cell, cell.offer);
  if (cell.failed) return;
  if (offer === undefined) {
    if (leaf.whenMissing === undefined) leaveUnset(cell);
    else takeOwnDefault(cell, leaf.whenMissing);
    return;
  }
  cell.winner = offer;
  const node =
    leaf.takesData && offer.node.kind !== 'scalar'
      ? (require('./offers/merge-data') as typeof import('./offers/merge-data')).mergeData(cell, offer)
      : offer.node;
  if (node !== undefined) convert(cell, leaf, node === offer.node ? offer : { ...offer, node });
}

function takeOwnDefault(cell: Cell, whenMissing: NonNullable<Leaf['whenMissing']>): void {
  const { awaited } = cell.context;
  const isAwaited = awaited.size > 0 && awaited.has(cell.identity);
  const own = isAwaited ? (awaited.get(cell.identity) as { value: unknown } | undefined) : whenMissing();
  if (isPromise(own)) wait(cell, own);
  else if (own === undefined) leaveUnset(cell);
  else cell.value = own.value;
}

/** Gives the cell the value of an offer, or its problems. */
export function convert(cell: Cell, leaf: Leaf, { node, layer }: Offer): void {
  const { input, awaited } = cell.context;
  const isAwaited = awaited.size > 0 && awaited.has(cell.identity);
  const result = isAwaited ? awaited.get(cell.identity) : leaf.parse(node, layer, input.paths);
  if (result instanceof Failure) {
    const keys = new KeyTree(cell.winner);
    for (const complaint of result.complaints)
      cell.fail({ ...complaint, origin: originAt(cell, keys, complaint.at) });
  } else if (leaf.facts.name === 'schema' && isPromise(result)) wait(cell, result);
  else {
    cell.value = result;
    const doubt = node.kind === 'scalar' ? leaf.doubt?.(node) : undefined;
    if (doubt !== undefined) cell.warn({ ...doubt, origin: cell.origin() });
  }
}

function wait(cell: Cell, result: Promise<unknown>): void {
  const { input, awaited, pending } = cell.context;
  if (input.async) pending.push(result.then((value) => awaited.set(cell.identity, value)));
  else {
    abandon(result);
    cell.report({
      code: 'async',
      message: 'has an async schema',
      hint: USE_LOAD_ASYNC,
    });
  }
  cell.stage = 'failed';
}

/** Where a part of a free-form value was written, or else the nearest part around it. */
function originAt(cell: Cell, keys: KeyTree, at: Path = []): Origin | undefined {
  for (let depth = at.length; depth > 0; depth--) {
    const offer = keys.at(at.slice(0, depth).map(String));
    if (offer !== undefined) return offer.layer.origin(offer.node);
  }
  return cell.origin();
}
