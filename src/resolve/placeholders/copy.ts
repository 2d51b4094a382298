import { builtInKind, isPlainObject } from '../../model/data';
import type { Offer } from '../../model/layer';
import type { Mark } from '../../model/mark';
import { BYTES } from '../../model/limits/memory-budget';
import { listNode, mapNode, scalarNode, type ConfigNode, type MapEntry } from '../../model/node';
import { classesOf, factsOf, inputShape, type Shape } from '../../schema/field-tree';
import { fieldByName } from '../../schema/find-field';
import { revealed } from '../../secrets/secret-value';
import { conversionOf, type Cell } from '../cell';
import { nodeOf } from '../offers/code-values';

const PLAIN_COPY: readonly Mark[] = [{ kind: 'plain-copy' }];

/**
 * A setting as nodes for a place of the shape `to`. What a conversion made is finished, so that it is not converted
 * again; the rest is in a form that built-in types read back as it is. Undefined if that failed `user`.
 */
export function copyOf(setting: Cell, to: Shape | undefined, user: Cell): ConfigNode | undefined {
  user.context.memory.take(BYTES.node, user);
  const by = conversionOf(setting);
  const shape = to && inputShape(to);
  const { children } = setting;
  if (by === undefined && children !== undefined) return copyOfParts(setting, children, shape, user);
  const value = setting.field?.switchTo ? setting.value : revealed(setting.value);
  const node = nodeOf(user, value ?? null, by && { from: 'copy', by });
  if (node?.kind !== 'scalar' || node.value === null) return node;
  const text = textOfSetting(setting, shape);
  // Only its unit keeps a duration from being read in another.
  if (shape?.kind === 'leaf' && shape.facts.needsUnit && text !== undefined)
    return {
      ...scalarNode(text, text, -1),
      marks: typeof value === 'number' && text === String(value) ? PLAIN_COPY : undefined,
    };
  return { ...node, text, marks: by === undefined && typeof value !== 'string' ? PLAIN_COPY : undefined };
}

function copyOfParts(
  setting: Cell,
  children: readonly Cell[],
  to: Shape | undefined,
  user: Cell,
): ConfigNode {
  const item = to !== undefined && 'item' in to ? to.item : undefined;
  if (inputShape(setting.shape).kind === 'list')
    return listNode(
      children.flatMap((child) => copyOf(child, item, user) ?? []),
      -1,
    );
  const classes = to === undefined ? [] : classesOf(to);
  const entries = children.flatMap((child): MapEntry | [] => {
    const name = String(child.segment);
    const field = classes.map((schema) => fieldByName(schema, name)).find(Boolean);
    // A setting that is unset hides what lower layers say, as the rest of the copy does.
    if (field?.derive || (child.value === undefined && !field?.optional)) return [];
    const value = copyOf(child, field?.shape ?? item, user);
    return value === undefined ? [] : { key: field?.key ?? name, offset: -1, value };
  });
  return mapNode(entries, -1);
}

/** A finished setting as text for a place of the shape `to`, or undefined if it is a section or the like. */
export function textOfSetting(setting: Cell, to: Shape | undefined): string | undefined {
  const value = revealed(setting.value);
  const node = setting.winner?.node;
  const written = node?.kind === 'scalar' && typeof node.value === 'string' ? node.text : undefined;
  const [from, target] = [factsOf(setting.shape), to && factsOf(textTarget(to))];
  if (typeof value === 'number') {
    const isConverted = isChangedNumber(setting);
    if (target?.needsUnit && (isConverted || from?.name === target.name)) return target.spell?.(value);
    // `30s` stays `30s` in text, and is 30000 for a number.
    if (!isConverted && from?.spell && target?.name === 'string') return written ?? String(value);
  }
  // A `URL` would add a slash that `${base}/path` does not expect.
  const isObject = typeof value === 'object' && !Array.isArray(value) && setting.children === undefined;
  return (isObject ? written : undefined) ?? textOf(value);
}

/** Whether a conversion made a number that is another than was written. */
export function isChangedNumber(setting: Cell): boolean {
  const [node, value] = [setting.winner?.node, revealed(setting.value)];
  const isAsWritten = node?.kind === 'scalar' && !node.finished && Number(node.value) === value;
  return typeof value === 'number' && conversionOf(setting) !== undefined && !isAsWritten;
}

/**
 * A converted number is kept from the conversion of the setting that copies it. It cannot be kept from one of the list
 * or section around it, which gets all its input at once; nor as text, which is split only after it is expanded.
 */
export function warnOfSecondConversion(
  cell: Cell,
  setting: Cell,
  { node, layer }: Pick<Offer, 'node' | 'layer'>,
  as: 'value' | 'part' | 'text',
): void {
  const origin = layer.origin(node);
  if (as === 'text') {
    const target = textTarget(cell.shape);
    if (target === inputShape(cell.shape) || target.kind !== 'leaf' || target.converts === undefined) return;
    cell.warn({
      message: 'has a converted setting in its text, where it is converted again',
      hint: 'to keep it, write a list or map with the placeholder as an item; to convert it, write the number itself',
      origin,
    });
    return;
  }
  let around = as === 'part' ? cell : cell.parent;
  while (around !== undefined && conversionOf(around) === undefined) around = around.parent;
  const whole = around;
  if (whole === undefined) return;
  cell.warn({
    message: 'copies a converted setting into a value that is converted as a whole, and so converts it again',
    hint: 'to convert it, write the number itself; to keep it, move the conversion from the whole to its parts',
    origin,
    applies: () => !whole.failed && !stillHolds(revealed(whole.value), revealed(setting.value)),
  });
}

/** What an instance holds is not known. */
function stillHolds(value: unknown, number: unknown): boolean {
  if (typeof value === 'string') return value.includes(String(number));
  if (Array.isArray(value) || isPlainObject(value))
    return Object.values(value).some((part) => stillHolds(part, number));
  return value === number || (typeof value === 'object' && value !== null);
}

/** What reads the parts of a list's, map's or section's text. In a section, only a duration could misread them. */
function textTarget(shape: Shape): Shape {
  const input = inputShape(shape);
  if ('item' in input) return textTarget(input.item);
  const fields = classesOf(input).flatMap((schema) => schema.fields);
  return fields.find((field) => factsOf(field.shape)?.needsUnit)?.shape ?? input;
}

function textOf(value: unknown): string | undefined {
  if (Array.isArray(value)) {
    const items = value.map((item) => textOf(revealed(item)));
    return items.includes(undefined) ? undefined : items.join(',');
  }
  const kind = builtInKind(value);
  if (kind === 'Date') return (value as Date).toJSON();
  return /^(String|Number|Boolean|BigInt|URL|RegExp)$/.test(kind) ? String(value) : undefined;
}
