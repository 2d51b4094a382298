import { defaultsLayer, hasPlaceholders, isComputed, type Layer, type Offer } from '../../model/layer';
import { FROM_CODE, isFinished, isWorthExamining, type ConfigNode, type ScalarNode } from '../../model/node';
import type { UserFunction } from '../../schema/facts';
import { inputShape, isSection } from '../../schema/field-tree';
import { isDeclaredSecret } from '../../secrets/declared';
import { revealed, SecretValue } from '../../secrets/secret-value';
import type { Cell } from '../cell';
import { callsOf } from '../functions/user-calls';
import { asLiteral, nodeOf } from './code-values';

const LONG_TEXT = 10_000;

/**
 * The first offer from `start` down that gives the cell something, with a computed default computed and
 * placeholders expanded. Nothing below it is touched. Callers must look at `cell.failed` afterwards.
 */
export function pick(cell: Cell, start: Offer | undefined, keepsEmpty = false): Offer | undefined {
  let onlyDefaults = false;
  for (let offer = start; offer !== undefined; offer = offer.below) {
    if (onlyDefaults && offer.layer !== defaultsLayer) continue;
    const node = evaluate(cell, offer);
    if (cell.failed) return undefined;
    if (node === undefined) continue;
    if (node.kind === 'scalar') {
      if (isWorthExamining(node))
        (require('../problems/suspicions') as typeof import('../problems/suspicions')).examine(
          cell,
          node,
          offer.layer,
        );
      if (cell.stage === 'failed') return undefined;
      if (node.value === null) {
        if (cell.optional) return undefined;
        onlyDefaults ||= !isSection(cell.shape);
        continue;
      }
      if (node.value === '' && !keepsEmpty && !takesEmptyText(cell)) continue;
      // Long text may be a document of its own.
      if ((node.text?.length ?? 0) > LONG_TEXT && !cell.field?.plain)
        cell.context.memory.takeForText(
          node.text ?? '',
          'properties',
          cell.context.input.limits,
          offer.layer,
        );
      noteInput(cell, node, offer.layer);
    }
    return node === offer.node ? offer : { ...offer, node };
  }
  return undefined;
}

/**
 * The offers that together make up a section, list or map, the lowest first. `shape` turns each into the form
 * that the caller needs or fails the cell, and `hidesLower` says whether the layers below one still count.
 */
export function gather<Node extends ConfigNode>(
  cell: Cell,
  shape: (offer: Offer) => Node | undefined,
  hidesLower: (node: Node) => boolean,
): (Offer & { node: Node })[] {
  const offers: (Offer & { node: Node })[] = [];
  let last: Offer['layer'] | undefined;
  for (let offer = pick(cell, cell.offer); offer !== undefined; offer = pick(cell, offer.below)) {
    cell.winner ??= offer;
    const node = shape(offer);
    if (node === undefined) break;
    offers.push(node === offer.node ? (offer as Offer & { node: Node }) : { ...offer, node });
    if (hidesLower(node)) last = offer.layer;
    // One layer may give a map in several parts, such as dotted keys.
    if (last !== undefined && (node.kind === 'list' || offer.below?.layer !== last)) break;
  }
  return offers.reverse();
}

/** Notes what tells whether a cell that takes this node is secret. */
export function noteInput(cell: Cell, node: ConfigNode, layer: Layer): void {
  if (node.secret === true || layer.facts.secret === true) cell.secretInput = true;
  if (node.kind === 'scalar' && node.shared === true)
    for (const piece of node.pieces ?? [node.text ?? '']) (cell.pieces ??= []).push(piece);
}

function evaluate(cell: Cell, offer: Offer): ConfigNode | undefined {
  const { node, layer } = offer;
  if (node.kind !== 'scalar') return node;
  if (node.follow !== undefined) {
    const path = expand(cell, node, layer);
    return path?.kind === 'scalar'
      ? evaluate(cell, { ...offer, node: node.follow(path.text ?? '') })
      : undefined;
  }
  const { value } = node;
  if (node.problem !== undefined) cell.fail({ ...node.problem, origin: layer.origin(node) });
  else if (typeof value === 'string') return expand(cell, node, layer);
  else if (isComputed(offer)) return computeDefault(cell, value as UserFunction);
  return withoutWrapper(cell, node);
}

function computeDefault(cell: Cell, compute: UserFunction): ConfigNode | undefined {
  const value = callsOf(cell).compute(cell, compute, 'its default could not be computed');
  const given = cell.failed ? undefined : nodeOf(cell, value, FROM_CODE);
  const node = given && withoutWrapper(cell, given);
  // It is made from values that are already expanded, and may hold a real variable's text.
  return node && asLiteral(node);
}

/** What a `SecretValue` holds, unless the wrapper is itself what the field's `@Switch` would have made. */
function withoutWrapper(cell: Cell, node: ConfigNode): ConfigNode | undefined {
  if (node.kind !== 'scalar' || !(node.value instanceof SecretValue)) return node;
  cell.secretInput = true;
  return isFinished(node) && cell.field?.switchTo ? node : nodeOf(cell, revealed(node.value), node.finished);
}

function takesEmptyText(cell: Cell): boolean {
  const shape = inputShape(cell.shape);
  if (shape.kind !== 'leaf' || !shape.keepsEmpty) return false;
  const isRequired = !cell.optional && cell.field?.default === undefined;
  return !(isRequired && isDeclaredSecret(cell));
}

function expand(cell: Cell, node: ScalarNode, layer: Layer): ConfigNode | undefined {
  if (!hasPlaceholders(node, layer)) return node;
  return (require('../placeholders/expansion') as typeof import('../placeholders/expansion')).expand(
    cell,
    node,
    layer,
  );
}
