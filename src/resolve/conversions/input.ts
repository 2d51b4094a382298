import { isPlainObject, kindOf, toData } from '../../model/data';
import { chainOf, defaultsLayer, isComputed, lowestFirst, type Offer } from '../../model/layer';
import { isFinished, mapNode, type MapEntry, type MapNode } from '../../model/node';
import { splitKey } from '../../model/path';
import { isSame } from '../../model/objects/same-value';
import { overlaid } from '../../schema/defaults';
import { classesOf, inputShape } from '../../schema/field-tree';
import { fieldByName } from '../../schema/find-field';
import { revealed } from '../../secrets/secret-value';
import { ownCopy } from '../../types/own-data';
import type { Cell } from '../cell';
import { pick } from '../offers/pick';
import { warnIfDefaultIsLost } from './second-conversion';

/** Whether a value is merged with what is below it, and does not replace that. */
export function combines({ field }: Cell, value: unknown): boolean {
  const kind = kindOf(value);
  if (kind === 'Array' || kind === 'Set') return field?.merge === 'append';
  return (kind === 'Object' || kind === 'Map') && field?.merge !== 'replace';
}

/** Two results as their layers would have merged. */
export function combined(cell: Cell, lower: unknown, upper: unknown): unknown {
  if (!combines(cell, upper) || kindOf(lower) !== kindOf(upper)) return upper;
  if (isPlainObject(upper)) return overlaid(lower, upper);
  const parts = [...(lower as Iterable<unknown>), ...(upper as Iterable<unknown>)];
  if (Array.isArray(upper)) return parts;
  return kindOf(upper) === 'Set' ? new Set(parts) : new Map(parts as [unknown, unknown][]);
}

/** For a conversion whose highest offer is input: keeps a finished default out of what it is given. */
export function prepareInput(cell: Cell, top: Offer): void {
  const offers = lowestFirst(top).reverse();
  const position = offers.findIndex(
    (offer, index) => index > 0 && (isFinished(offer.node) || isComputed(offer)),
  );
  const lower = position < 0 || replacesLower(cell, top) ? undefined : pick(cell, offers[position]);
  cell.afterConversion = () => warnIfChanged(cell, top);
  if (lower === undefined) return;
  const given = toData(lower.node, ownCopy);
  const shape = inputShape(cell.shape);
  if (shape.kind === 'list' && cell.field?.merge !== 'append') {
    const message = 'cannot be changed item by item, since its default is already converted';
    cell.fail({ code: 'conflict', message, hint: 'set the whole list', origin: top.layer.origin(top.node) });
    return;
  }
  // The members of an object may need each other, so they all go in, and the finished ones are put back afterwards.
  const members = shape.kind === 'list' || shape.kind === 'map' ? undefined : membersOf(cell, lower);
  const inputs = offers.slice(0, position);
  cell.offer = chainOf(inputs.toReversed(), members);
  cell.afterConversion = () => {
    if (members === undefined) cell.value = combined(cell, given, cell.value);
    else if (members.node.kind === 'map') cell.value = withUntouched(cell, members.node, inputs);
    cell.offer = top;
    if (members !== undefined) warnIfDefaultIsLost(cell, top);
    cell.winner &&= { ...cell.winner, below: top.below };
  };
}

function replacesLower({ field, shape }: Cell, { node }: Offer): boolean {
  const { kind } = inputShape(shape);
  if (field?.merge === 'replace' || (kind === 'leaf' && node.kind === 'scalar')) return true;
  return field?.merge === undefined && (node.kind === 'list' || (kind === 'list' && node.kind === 'scalar'));
}

/** The part of a finished default that is of use as input. What the conversion adds to it is made anew. */
function membersOf({ shape }: Cell, lower: Offer): Offer | undefined {
  const { node } = lower;
  const classes = classesOf(shape);
  if (node.kind === 'scalar')
    return classes.some(({ Class }) => node.value instanceof Class) ? lower : undefined;
  if (node.kind === 'list') return undefined;
  const isMember = ({ key }: MapEntry): boolean =>
    classes.length === 0 || classes.some((schema) => fieldByName(schema, key));
  return { ...lower, node: { ...node, entries: node.entries.filter(isMember) } };
}

/** The cell's value, with each member that no input has set as the finished default has it. */
function withUntouched({ value, children }: Cell, finished: MapNode, inputs: readonly Offer[]): unknown {
  const isSet = (key: string): boolean =>
    children?.some(({ segment, winner }) => segment === key && winner?.layer !== defaultsLayer) ??
    inputs.some(
      ({ node }) => node.kind === 'map' && node.entries.some((entry) => splitKey(entry.key).head === key),
    );
  if (!isPlainObject(value) || !finished.entries.every(({ key }) => Object.hasOwn(value, key))) return value;
  const untouched = finished.entries.filter(({ key }) => !isSet(key));
  return { ...value, ...(toData(mapNode(untouched, -1), ownCopy) as object) };
}

/** `@Default(5)` and a copy of a plain number look like results, but are input; say so where it makes a difference. */
export function warnIfChanged(cell: Cell, { node, layer }: Offer): void {
  const isCopy = node.marks?.some(({ kind }) => kind === 'plain-copy') === true;
  const given = toData(node);
  if (isFinished(node) || typeof given === 'string' || !isChanged(given, revealed(cell.value))) return;
  const origin = layer.origin(node);
  if (isCopy) {
    const hint = 'to have it converted, write the value itself; to keep it, use @Default((self) => …)';
    cell.warn({
      message: 'copies a setting that has no conversion, and is changed by its own',
      hint,
      origin,
    });
  } else if (layer === defaultsLayer && !isDeclaredInput(cell)) {
    const hint =
      'to have it converted, write @Default.input(…); to keep it, write @Default(() => …) or an initialiser';
    cell.warn({ message: 'has a @Default that its conversion changes', hint, origin });
  }
}

function isDeclaredInput({ field, parent }: Cell): boolean {
  return (
    (field?.default?.kind === 'value' && field.default.isInput) ||
    (parent !== undefined && isDeclaredInput(parent))
  );
}

/** Another kind of value cannot be taken for the default itself, and members that are filled in are no change. */
function isChanged(given: unknown, result: unknown): boolean {
  if (kindOf(given) !== kindOf(result)) return false;
  if (!Array.isArray(given) && !isPlainObject(given)) return !isSame(given, result);
  if (Array.isArray(given) && given.length !== (result as unknown[]).length) return true;
  return Object.entries(given).some(([key, part]) =>
    isChanged(part, (result as Record<string, unknown>)[key]),
  );
}
