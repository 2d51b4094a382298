import { listNode, mapNode, type ConfigNode, type MapEntry } from '../../model/node';
import type { FormatContext } from '../format';
import { Cursor } from '../scanning/cursor';
import { emptyCollection } from '../scanning/empty-collection';
import { FormReader, type Form } from './forms';

const EXPECTED_PAIR = 'expected a pair, such as (key . value)';

/** A document is one association list, or its pairs with no parentheses around them. */
export function parse(text: string, context: FormatContext): unknown {
  const cursor = new Cursor(text, context);
  const forms = new FormReader(cursor).document();
  const [first] = forms;
  if (first === undefined) return context.tree();
  const isWrapped =
    forms.length === 1 && first.kind === 'list' && !first.tail && !('node' in (first.items[0] ?? {}));
  return context.tree(mapOf(isWrapped ? first.items : forms, offsetOf(first), cursor));
}

function offsetOf(form: Form): number {
  return 'node' in form ? form.node.offset : form.offset;
}

function nodeOf(form: Form, cursor: Cursor): ConfigNode {
  if ('node' in form) return form.node;
  const { kind, items, offset, tail } = form;
  if (tail !== undefined)
    cursor.fail('a pair with a dot belongs in a list of pairs, with one key before the dot', offset);
  if (kind === 'list' && items.length === 0) return emptyCollection(offset);
  if (kind === 'list' && items.some(isSurelyPair)) return mapOf(items, offset, cursor);
  return listNode(
    items.map((item) => nodeOf(item, cursor)),
    offset,
  );
}

/** `("a" "b")` could be a pair too, but is far more often a list. */
function isSurelyPair(form: Form): boolean {
  if (form.kind !== 'list') return false;
  const [head, next] = form.items;
  if (form.tail !== undefined || head?.kind === 'symbol') return true;
  // Guile writes `("web" . ((port . 1)))` as `("web" (port . 1))`.
  return head?.kind === 'literal' && next !== undefined && isSurelyPair(next);
}

function mapOf(pairs: readonly Form[], offset: number, cursor: Cursor): ConfigNode {
  const entries = new Map<string, MapEntry>();
  for (const pair of pairs) {
    if (pair.kind !== 'list') cursor.fail(EXPECTED_PAIR, offsetOf(pair));
    const [head, ...rest] = pair.items;
    if (head === undefined || !('node' in head) || (pair.tail !== undefined && rest.length > 0))
      cursor.fail(EXPECTED_PAIR, pair.offset);
    const value = pair.tail === undefined ? valueOf(rest, pair.offset, cursor) : nodeOf(pair.tail, cursor);
    cursor.addEntry(entries, { key: head.node.text ?? '', offset: head.node.offset, value });
  }
  return mapNode([...entries.values()], offset);
}

/** To Scheme `(port 80)` holds a list of one item, and to most writers a number. The field decides. */
function valueOf(items: readonly Form[], pairOffset: number, cursor: Cursor): ConfigNode {
  const node = nodeOf({ kind: 'list', items, offset: items[0] ? offsetOf(items[0]) : pairOffset }, cursor);
  const only = node.kind === 'list' && node.items.length === 1 ? node.items[0] : undefined;
  return only === undefined || only.kind === 'list' ? node : { ...only, repeatable: true, asList: 'item' };
}
