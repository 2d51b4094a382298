import { builtInKind, kindOf, toData } from '../../model/data';
import type { IssueCode } from '../../model/issues/issue';
import type { Offer } from '../../model/layer';
import { FROM_CODE, isFinished, type ConfigNode, type FinishedNode } from '../../model/node';
import { eachCell } from '../../model/outcome';
import { inputShape, isSection } from '../../schema/field-tree';
import type { Leaf } from '../../schema/leaf';
import { hasSecretPart } from '../../secrets/declared';
import { revealed, SecretValue } from '../../secrets/secret-value';
import { Failure } from '../../types/failure';
import { asListOf, frozenCopy, ownCopy } from '../../types/own-data';
import { mayBeInput } from '../../types/samples';
import { conversionOf, type Cell } from '../cell';
import { pick } from '../offers/pick';
import { combined, combines, prepareInput, warnIfChanged } from './input';
import { warnIfDefaultIsLost } from './second-conversion';
import { adopt, resultKindOf, trial } from './trial';

/**
 * Keeps finished values from a `@Switch`, `t.custom` or schema. True if that has settled the cell; otherwise its
 * offers are now what its type should be given.
 */
export function openConverted(cell: Cell): boolean {
  const first = cell.offer?.node;
  let top = pick(cell, cell.offer, first?.kind === 'scalar' && first.value === '' && isFinished(first));
  if (top === undefined) return cell.failed;
  if (top.node.kind === 'scalar' && Number.isNaN(top.node.value)) top = asInput(top);
  warnOfOtherText(cell, top);
  // What was expanded or computed is not done again.
  cell.offer = top;
  const node = isResultObject(cell, top) ? { ...top.node, finished: FROM_CODE } : top.node;
  if (isSchemaAlone(cell)) return openSchema(cell, top);
  if (isFinished(node) && !breaksConstraint(cell, top)) return takeFinished(cell, top, node);
  prepareInput(cell, top);
  return false;
}

function asInput(offer: Offer): Offer {
  return { ...offer, node: { ...offer.node, finished: undefined } };
}

/** Text that one conversion made may well be meant as input for another. */
function warnOfOtherText(cell: Cell, top: Offer): void {
  const { node, layer } = top;
  if (node.kind !== 'scalar' || typeof node.value !== 'string' || node.finished?.from !== 'copy') return;
  if (isSameConversion(node.finished.by, conversionOf(cell))) return;
  if (revealed(trial(cell, 'input', asInput(top)).value) === node.value) return;
  cell.warn({
    message: 'copies converted text, which its own conversion would change or refuse',
    hint: 'to have it converted, write the text itself; to keep it, use @Default((self) => …)',
    origin: layer.origin(node),
    applies: () => revealed(cell.value) === node.value,
  });
}

/** An instance or function in `@Default` or `values()` that the input type cannot take is a result already. */
function isResultObject(cell: Cell, offer: Offer): boolean {
  const { node, layer } = offer;
  if (isFinished(node) || !layer.facts.fromCode || !isInstance(node)) return false;
  const shape = inputShape(cell.shape);
  return (shape.kind === 'leaf' && shape.facts.name === 'custom') || complaintOf(cell, offer) === 'type';
}

/** A `URL` for a `@Switch` from `t.url()` can still be held to that type's rules. */
function breaksConstraint(cell: Cell, offer: Offer): boolean {
  return isInstance(offer.node) && complaintOf(cell, offer) === 'constraint';
}

function isInstance(node: ConfigNode): boolean {
  return node.kind === 'scalar' && Object(node.value) === node.value;
}

function complaintOf({ shape, context }: Cell, { node, layer }: Offer): IssueCode | undefined {
  const input = inputShape(shape);
  const result =
    input.kind === 'leaf' && !input.takesData ? input.parse(node, layer, context.input.paths) : undefined;
  return result instanceof Failure ? result.complaints[0]?.code : undefined;
}

function isSchemaAlone({ field, shape }: Cell): boolean {
  const input = inputShape(shape);
  return field?.switchTo === undefined && input.kind === 'leaf' && input.facts.schema !== undefined;
}

/** A schema keeps finished parts by itself, but cannot put them over an output of another shape than its input. */
function openSchema(cell: Cell, top: Offer): boolean {
  const isWhole = (inputShape(cell.shape) as Leaf).converts?.scope === 'whole';
  cell.afterConversion = () => {
    warnIfChanged(cell, top);
    if (isWhole) warnIfDefaultIsLost(cell, top);
  };
  if (!isWhole || !isFinished(top.node) || top.node.kind !== 'map' || top.below === undefined) return false;
  const value = toData(top.node, ownCopy);
  const base = baseOf(cell, top, value);
  if (base !== undefined) settle(cell, top, frozenCopy(combined(cell, revealed(base.value), value)), base);
  return base !== undefined;
}

/** False if it turns out to be input: code may give text, a list or an object for a property of another kind. */
function takeFinished(cell: Cell, top: Offer, node: FinishedNode): boolean {
  const value = toData(node, ownCopy);
  let isOwnKind = hasOwnKind(cell, node, value);
  if (isOwnKind === undefined) {
    const waiting = cell.context.pending.length;
    const attempt = trial(cell, 'input', asInput(top));
    if (cell.context.pending.length > waiting) return failWhileWaiting(cell);
    if (attempt.failed || attempt.value === undefined) isOwnKind = mayBeResult(cell, node, value, attempt);
    else if (kindOf(cell.field?.switchTo ? attempt.value : revealed(attempt.value)) === kindOf(value))
      isOwnKind = true;
    else {
      adopt(cell, attempt);
      cell.winner = top;
      return true;
    }
  }
  if (isOwnKind) {
    const base = baseOf(cell, top, value);
    settle(cell, top, combined(cell, revealed(base?.value), value), base);
  } else prepareInput(cell, (cell.offer = asInput(top)));
  return isOwnKind;
}

/** The pass is made again once an async schema has answered. */
function failWhileWaiting(cell: Cell): true {
  cell.stage = 'failed';
  return true;
}

/** Whether a value is of the kind that the property holds; undefined if only converting it can show that. */
function hasOwnKind(cell: Cell, { finished }: FinishedNode, value: unknown): boolean | undefined {
  const { emitted, default: fallback } = cell.field ?? {};
  const emittedKind = kindOfEmitted(emitted);
  if (emittedKind !== undefined) return emittedKind === builtInKind(value);
  // No compiler has compared a copy with its new place.
  if (finished.from === 'copy') return isSameConversion(finished.by, conversionOf(cell)) || undefined;
  if (!mayBeInput(value)) return true;
  const isLikeInitialiser = fallback?.kind === 'initialiser' && kindOf(fallback.value) === kindOf(value);
  return (isLikeInitialiser && typeof value !== 'string') || undefined;
}

function kindOfEmitted(emitted: unknown): string | undefined {
  if (typeof emitted !== 'function') return undefined;
  if (emitted.prototype instanceof Array) return 'Array';
  return /^(String|Number|Boolean|BigInt|Array|Set|Map|Date|URL|RegExp)$/.exec(emitted.name)?.[0];
}

function isSameConversion(a: object, b: object | undefined): boolean {
  return a === b || (typeof a === 'function' && typeof b === 'function' && String(a) === String(b));
}

/** For a value that could not be converted: whether that is because it is a result, or because it is bad input. */
function mayBeResult(cell: Cell, { finished }: FinishedNode, value: unknown, attempt: Cell): boolean {
  const codes = new Set<string>();
  eachCell(attempt, ({ problems = [] }) => problems.forEach(({ code }) => codes.add(code)));
  // A part of a section's input, which nothing completes.
  if (attempt.schema !== undefined && codes.size === 1 && codes.has('required')) return false;
  const kind = resultKindOf(cell);
  return kind === undefined
    ? typeof value !== 'string' || finished.from === 'initialiser'
    : kind === kindOf(value);
}

/** What the lower layers come to, if a finished value is to be merged with that. */
function baseOf(cell: Cell, { below }: Offer, value: unknown): Cell | undefined {
  if (!combines(cell, value) || (below === undefined && !isSection(cell.shape))) return undefined;
  const base = trial(cell, 'base', below);
  return !base.failed && kindOf(revealed(base.value)) === kindOf(value) ? base : undefined;
}

function settle(cell: Cell, top: Offer, value: unknown, base: Cell | undefined): void {
  if (base !== undefined) adopt(cell, base);
  const isWrapped = cell.shape.kind === 'secret' && cell.field?.switchTo === undefined;
  cell.value = isWrapped ? new SecretValue(value) : asListOf(conversionOf(cell), value);
  cell.winner = top;
  // It has no fields that would tell its secret part from the rest.
  cell.secretInput ||= hasSecretPart(cell.shape);
  cell.stage = 'done';
}
