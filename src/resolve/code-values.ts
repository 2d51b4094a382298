import { ConfigError } from '../model/config-error';
import { toNode } from '../model/data';
import { defaultsLayer } from '../model/layer';
import { scalarNode, type ConfigNode } from '../model/node';
import type { Cell } from './cell';

/** Nodes for a value from code. One that is too large fails the cell. */
export function nodeOf(cell: Cell, value: unknown): ConfigNode | undefined {
  if (value === undefined) return undefined;
  if (typeof value !== 'object') return scalarNode(value, typeof value === 'string' ? value : undefined, -1);
  try {
    return toNode(value, cell.run.input.limits, defaultsLayer.origin());
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const origin = cell.origin() ?? defaultsLayer.origin();
    for (const { code, message, hint } of error.issues) cell.fail({ code, message, hint, origin });
    return undefined;
  }
}

/** Nodes whose placeholders are not expanded, located where `source` is if that is given. */
export function asLiteral(node: ConfigNode, source: ConfigNode = node): ConfigNode {
  const { offset, origin, secret } = source;
  if (node.kind === 'scalar') return { ...node, offset, origin, secret, literal: true };
  if (node.kind === 'list')
    return { ...node, offset, origin, items: node.items.map((item) => asLiteral(item, source)) };
  const entries = node.entries.map(({ key, value }) => ({ key, offset, value: asLiteral(value, source) }));
  return { ...node, offset, origin, entries };
}
