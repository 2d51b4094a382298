import { offerOf, type Offer } from '../../model/layer';
import { listNode, mapNode, type ListNode, type MapNode, type ScalarNode } from '../../model/node';
import { repeatsOf, splitLines } from '../../model/text/separated-lines';
import type { ListShape } from '../../schema/field-tree';
import { listItems, outsideBrackets } from '../../schema/list-text';
import type { Cell } from '../cell';
import { pick } from '../offers/pick';

/** The items of text that has several lines, or brackets. */
export function itemsOf(
  cell: Cell,
  { node, layer }: Offer,
  text: string,
  list: Pick<ListShape, 'item' | 'separator'>,
): string[] {
  if (node.kind === 'scalar' && node.multiline) return splitLines(text, list.separator);
  const items = listItems(text, list);
  if (items.length > outsideBrackets(text, list.separator).length) {
    const hint = 'to say where its items end, write it as JSON: ["a{b,c}", "d"]';
    cell.warn({
      message: 'is split into items at a separator that stands between brackets',
      hint,
      origin: layer.origin(node),
    });
  }
  return items;
}

/** One list or map from all the lines of a key that is repeated. `read` makes one of a single line. */
export function repeatedKey<Node extends ListNode | MapNode>(
  cell: Cell,
  { node, layer }: Offer,
  read: (line: Offer) => Node | undefined,
): Node | undefined {
  const parts: Node[] = [];
  for (const line of repeatsOf(node as ScalarNode)) {
    const offer = pick(cell, offerOf(line, layer, undefined));
    const part = offer && read(offer);
    if (cell.failed) return undefined;
    if (part !== undefined) parts.push(part);
  }
  const items = parts.flatMap((part) => (part.kind === 'list' ? part.items : []));
  const entries = parts.flatMap((part) => (part.kind === 'map' ? part.entries : []));
  return (parts[0]?.kind === 'map' ? mapNode(entries, node.offset) : listNode(items, node.offset)) as Node;
}
