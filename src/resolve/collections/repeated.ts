import type { ConfigNode, ListNode, MapNode, ScalarNode } from '../../model/node';
import { classesOf, type Shape } from '../../schema/field-tree';
import { fieldByKey } from '../../schema/find-field';

/** The items within a wrapper such as `<hosts><host>…`, or else the node as the only item. */
export function repeatedItems(node: ScalarNode | MapNode, item: Shape): ListNode {
  const list = (items: readonly ConfigNode[]): ListNode => ({
    kind: 'list',
    offset: node.offset,
    origin: node.origin,
    items,
  });
  if (node.asList === 'values')
    return list(node.kind === 'map' ? node.entries.map(({ value }) => value) : []);
  if (node.kind === 'scalar') {
    // Its placeholders are already expanded.
    const whole = { ...node, literal: true };
    if (node.asList !== 'words') return list([whole]);
    return list((node.text?.match(/[^ ]+/g) ?? []).map((word) => ({ ...whole, value: word, text: word })));
  }
  if (node.asList === 'item') return list([node]);
  const [only, second] = node.entries;
  if (only?.value.repeatable !== true || second !== undefined) return list([node]);
  const { key, value } = only;
  const hasKeys = item.kind !== 'leaf' && item.kind !== 'list';
  const isKeyOfItem =
    hasKeys &&
    (value.kind === 'scalar' || classesOf(item).some((schema) => fieldByKey(schema, key) !== undefined));
  if (isKeyOfItem) return list([node]);
  return list(value.kind === 'list' ? value.items : [value]);
}
