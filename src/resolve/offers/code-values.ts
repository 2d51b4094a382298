import { toNode } from '../../model/data';
import { ConfigError } from '../../model/issues/config-error';
import { defaultsLayer } from '../../model/layer';
import { BYTES } from '../../model/limits/memory-budget';
import type { ConfigNode, Finished, ListNode, MapNode, ScalarNode } from '../../model/node';
import type { Cell } from '../cell';

/** Nodes for a value from code. One that is too large fails the cell. */
export function nodeOf(cell: Cell, value: unknown, finished?: Finished): ConfigNode | undefined {
  if (value === undefined) return undefined;
  if (typeof value !== 'object')
    return {
      kind: 'scalar',
      value,
      text: typeof value === 'string' ? value : undefined,
      offset: -1,
      finished,
    };
  try {
    return toNode(value, cell.context.input.limits, defaultsLayer.origin(), finished, () =>
      cell.context.memory.take(BYTES.node, cell),
    );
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
  // Not a spread, whose objects take three times the memory.
  if (node.kind === 'scalar') {
    const { kind, value, text, finished, marks } = node;
    return { kind, value, text, offset, origin, secret, literal: true, finished, marks };
  }
  if (node.kind === 'list')
    return { ...node, offset, origin, items: node.items.map((item) => asLiteral(item, source)) };
  const entries = node.entries.map(({ key, value }) => ({ key, offset, value: asLiteral(value, source) }));
  return { ...node, offset, origin, entries };
}

/** Nodes for what was made of a scalar, located where that is. Text is input, and so is all that is read from it. */
export function fromData(cell: Cell, source: ScalarNode, data: unknown): ListNode | MapNode | undefined {
  const node = nodeOf(cell, data, typeof source.value === 'string' ? undefined : source.finished);
  return node && (asLiteral(node, source) as ListNode | MapNode);
}
