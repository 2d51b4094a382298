import { flatValue } from '../../formats/writing/flat-text';
import { EditRefusal } from '../../formats/writing/refusal';
import { escapePlaceholders } from '../../formats/writing/syntax';
import { scalarNode, type ConfigNode } from '../../model/node';
import { factsOf } from '../../schema/field-tree';
import type { Route } from '../route';

/** A value for a format that has only text. */
export function asText(route: Route, value: ConfigNode): ConfigNode {
  const shape = route.at(-1)?.shape;
  if (
    value.kind !== 'scalar' &&
    shape &&
    factsOf(shape)?.name === 'any' &&
    !route.some(({ field }) => field?.transform)
  )
    throw new EditRefusal(
      'format',
      'would load as text from this format, since it has the type t.any()',
      'use TOML, YAML or JSON',
    );
  return flatValue(value, shape);
}

/** A value as a file must spell it whose placeholders are expanded. */
export function escaped(node: ConfigNode): ConfigNode {
  if (node.kind === 'list') return { ...node, items: node.items.map(escaped) };
  if (node.kind === 'map')
    return { ...node, entries: node.entries.map((entry) => ({ ...entry, value: escaped(entry.value) })) };
  if (typeof node.value !== 'string') return node;
  const text = escapePlaceholders(node.value);
  return scalarNode(text, text, -1);
}
