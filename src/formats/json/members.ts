import { ConfigError } from '../../model/issues/config-error';
import type { Limits } from '../../model/limits/limits';
import type { ConfigNode } from '../../model/node';
import { asIndex, parsePath } from '../../model/path';
import { runFormat } from '../reading/run-format';
import { jsonFormat } from './format';

/** Undefined if the text is no JSON within the limits. `JSON.parse` would lose the digits of a long number. */
export function jsonNode(text: string, limits: Limits): ConfigNode | undefined {
  try {
    return (runFormat(jsonFormat, text, limits, { source: 'json' }) as readonly ConfigNode[])[0];
  } catch (error) {
    if (error instanceof ConfigError) return undefined;
    throw error;
  }
}

/** By its exact key, or else by a path such as `hosts[0].name`. */
export function memberOf(root: ConfigNode, name: string): ConfigNode | undefined {
  const child = (node: ConfigNode | undefined, key: string): ConfigNode | undefined => {
    if (node?.kind === 'list') return node.items[asIndex(key) ?? -1];
    return node?.kind === 'map' ? node.entries.find((entry) => entry.key === key)?.value : undefined;
  };
  return child(root, name) ?? parsePath(name).reduce(child, root);
}

/** A node of `jsonNode` as JSON again, with its numbers as they were written. */
export function jsonText(node: ConfigNode): string {
  if (node.kind === 'list') return `[${node.items.map(jsonText).join(',')}]`;
  if (node.kind === 'map')
    return `{${node.entries.map(({ key, value }) => `${JSON.stringify(key)}:${jsonText(value)}`).join(',')}}`;
  return typeof node.value === 'string' ? JSON.stringify(node.value) : (node.text ?? 'null');
}
