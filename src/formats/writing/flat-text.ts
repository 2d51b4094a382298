import { scalarNode, type ConfigNode } from '../../model/node';
import { splitItems } from '../../model/text/separated-text';
import { inputShape, type Shape } from '../../schema/field-tree';
import { EditRefusal } from './refusal';

/** A value as one piece of text, for the formats that have nothing else: `a,b` where that is safe, or else JSON. */
export function flatValue(node: ConfigNode, outer: Shape | undefined): ConfigNode {
  const text = flatText(node, outer && inputShape(outer));
  return scalarNode(text, text, -1);
}

export function textOf(node: ConfigNode): string {
  return flatText(node, undefined);
}

function flatText(node: ConfigNode, shape: Shape | undefined): string {
  if (node.kind === 'scalar') {
    if (node.text === undefined)
      throw new EditRefusal('format', 'cannot be null in this format', 'to remove it, unset it');
    return node.text;
  }
  if (node.kind === 'map' || shape?.kind !== 'list') return json(node);
  const items = node.items.map((item) => (item.kind === 'scalar' ? item.text : undefined));
  const joined = items.join(shape.separator);
  const isSafe =
    /^[^[]/.test(joined) &&
    JSON.stringify(splitItems(joined.trim(), shape.separator)) === JSON.stringify(items);
  return isSafe ? joined : json(node);
}

function json(node: ConfigNode): string {
  if (node.kind === 'list') return `[${node.items.map(json).join(',')}]`;
  if (node.kind === 'map')
    return `{${node.entries.map(({ key, value }) => `${JSON.stringify(key)}:${json(value)}`).join(',')}}`;
  return JSON.stringify(typeof node.value === 'bigint' ? node.text : node.value);
}
