import { jsonNode } from '../../formats/json/members';
import { EditRefusal } from '../../formats/writing/refusal';
import { builtInKind, isPlainObject, toData } from '../../model/data';
import { defaultLimits, limitProblem, type Limits } from '../../model/limits/limits';
import { listNode, mapNode, scalarNode, type ConfigNode, type ScalarNode } from '../../model/node';
import { splitPairs, startsAsJsonList } from '../../model/text/separated-text';
import { storedValue } from '../../schema/defaults';
import { classesOf, inputShape, type Shape } from '../../schema/field-tree';
import type { Leaf } from '../../schema/leaf';
import { listItems } from '../../schema/list-text';
import { revealed } from '../../secrets/secret-value';
import { Failure } from '../../types/failure';
import { stepsInto } from '../route';

/**
 * A value as a person would write it in a file for a setting of this shape. What does not fit is passed on as it is,
 * so that the resolver says what is wrong in its usual words.
 */
export function naturalValue(
  given: unknown,
  outer: Shape | undefined,
  limits: Limits,
  depth = 1,
): ConfigNode {
  if (depth > limits.depth) {
    const { code, message, hint } = limitProblem('depth', limits);
    throw new EditRefusal(code, message, hint);
  }
  const shape = outer && inputShape(outer);
  const isText = shape?.kind === 'leaf' && shape.facts.written === 'text';
  const plain = given instanceof Numeral ? (isText ? given.text : Number(given.text)) : revealed(given);
  const value = typeof plain === 'string' && shape !== undefined ? fromText(plain, shape) : plain;
  const kind = builtInKind(value);
  if (Array.isArray(value) || kind === 'Set') {
    const item = shape?.kind === 'list' ? shape.item : undefined;
    return listNode(
      Array.from(value as Iterable<unknown>, (one) => naturalValue(one, item, limits, depth + 1)),
      -1,
    );
  }
  if (kind === 'Map' || isPlainObject(value) || (kind === 'Object' && shape && classesOf(shape).length > 0)) {
    const pairs = kind === 'Map' ? [...(value as Map<unknown, unknown>)] : Object.entries(value as object);
    const entries = pairs.flatMap(([name, inner]) => {
      const [step] = shape === undefined || shape.kind === 'leaf' ? [] : stepsInto(shape, String(name));
      const isComputed = step?.field?.derive !== undefined && kind === 'Object' && !isPlainObject(value);
      if (inner === undefined || isComputed) return [];
      return {
        key: step?.key ?? String(name),
        offset: -1,
        value: naturalValue(inner, step?.shape, limits, depth + 1),
      };
    });
    return mapNode(entries, -1);
  }
  if (shape?.kind === 'list' && typeof value !== 'string' && value !== null)
    return listNode([naturalValue(value, shape.item, limits, depth + 1)], -1);
  const scalar = scalarOf(value, shape?.kind === 'leaf' ? shape : undefined);
  return scalarNode(scalar, scalar === null ? undefined : String(scalar), -1);
}

function fromText(text: string, shape: Exclude<Shape, { kind: 'secret' }>): unknown {
  if (shape.kind === 'leaf' && !shape.takesData) return text;
  const trimmed = text.trim();
  if (shape.kind === 'leaf') return /^[[{]/.test(trimmed) ? fromJson(text) : text;
  if (shape.kind === 'list') return startsAsJsonList(trimmed) ? fromJson(text) : listItems(trimmed, shape);
  if (trimmed.startsWith('{')) return fromJson(text);
  if (shape.kind !== 'map') return text;
  const pairs = splitPairs(text, ',');
  const map = new Map(pairs);
  return map.size === pairs?.length ? map : text;
}

/** A number of JSON text, which for a field of text means what is written: `1.10`. */
class Numeral {
  constructor(readonly text: string) {}
}

/** Text that is not JSON, or that would lose digits, stays text. */
function fromJson(text: string): unknown {
  const numberOf = ({ value, text: written = '' }: ScalarNode): unknown =>
    typeof value === 'number' ? new Numeral(written) : value;
  try {
    JSON.parse(text, (_, value: unknown) => {
      if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER)
        throw new RangeError('inexact');
    });
  } catch {
    return text;
  }
  const node = jsonNode(text, defaultLimits);
  return node ? toData(node, numberOf) : text;
}

function scalarOf(value: unknown, leaf: Leaf | undefined): string | number | bigint | boolean | null {
  const { written, spell, needsUnit } = leaf?.facts ?? {};
  if (value === null) return null;
  if (typeof value === 'string') return leaf === undefined ? value : typedText(value, leaf);
  if (typeof value === 'number' && needsUnit && spell && value >= 0 && Number.isFinite(value))
    return spell(value);
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean')
    return written === 'text' ? String(value) : value;
  const kind = builtInKind(value);
  if (kind === 'URL') return (value as URL).href;
  if (kind === 'RegExp')
    return (value as RegExp).flags === '' ? (value as RegExp).source : (value as RegExp).toString();
  if (kind === 'Date' && !Number.isNaN((value as Date).getTime())) return (value as Date).toISOString();
  throw new EditRefusal('type', 'was given a value that cannot be written to a file', 'give it as text');
}

/** `8080` for a port is a number and `yes` for a boolean is `true`; `30s` and `10KiB` say more as they are. */
function typedText(text: string, leaf: Leaf): string | number | bigint | boolean {
  const { written, schema } = leaf.facts;
  if (text.trim() === '' && !leaf.keepsEmpty && !leaf.takesData)
    throw new EditRefusal('type', 'cannot be empty', 'to remove it, unset it');
  if (written === 'amount' && /^\d{1,15}$/.test(text)) return Number(text);
  if (schema !== undefined) return asSchemaReads(text, leaf);
  if (written !== 'value') return text;
  const value = storedValue(leaf, text);
  return value instanceof Failure ? text : (value as string | number | bigint | boolean);
}

/** Only the schema knows whether `8080` is a number to it. */
function asSchemaReads(text: string, leaf: Leaf): string | number | boolean {
  try {
    const value = storedValue(leaf, text);
    if ((typeof value === 'number' || typeof value === 'boolean') && String(value) === text) return value;
    Promise.resolve(value).catch(() => undefined);
  } catch {
    // The check that follows reports it.
  }
  return text;
}
