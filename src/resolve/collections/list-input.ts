import { builtInKind } from '../../model/data';
import type { Offer } from '../../model/layer';
import type { ListNode, MapNode } from '../../model/node';
import { splitItems, startsAsJsonList } from '../../model/text/separated-text';
import { inputShape, type Shape } from '../../schema/field-tree';
import type { Cell } from '../cell';
import { fromData } from '../offers/code-values';

/** A list from a list, text, a `Set` or a lone value. A map is passed on: its keys may be indexes. */
export function listInput(
  cell: Cell,
  offer: Offer,
  separator: string,
  item: Shape,
): ListNode | MapNode | undefined {
  const { node } = offer;
  if (node.repeatable === true && node.kind !== 'list')
    return (require('./repeated') as typeof import('./repeated')).repeatedItems(node, inputShape(item));
  if (node.kind !== 'scalar') return node;
  const { value, text } = node;
  if (builtInKind(value) === 'Set') return fromData(cell, node, [...(value as Set<unknown>)]);
  if (typeof value !== 'string')
    return { kind: 'list', offset: node.offset, origin: node.origin, items: [node] };
  if (node.earlier !== undefined)
    return (require('./list-text') as typeof import('./list-text')).repeatedKey(cell, offer, (one) =>
      listInput(cell, one, separator, item),
    );
  const trimmed = (text ?? value).trim();
  if (startsAsJsonList(trimmed))
    return (require('./json-text') as typeof import('./json-text')).fromJson(cell, offer, trimmed, 'a list');
  // As many as the limit are refused, with the list itself.
  const { nodes } = cell.context.input.limits;
  const items = splitItems(trimmed, separator, nodes);
  if (items.length === nodes || (!node.multiline && !/[([{]/.test(trimmed)))
    return fromData(cell, node, items);
  return fromData(
    cell,
    node,
    (require('./list-text') as typeof import('./list-text')).itemsOf(cell, offer, trimmed, {
      item,
      separator,
    }),
  );
}
