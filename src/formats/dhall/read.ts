import { toData } from '../../model/data';
import { listNode, mapNode, type ConfigNode } from '../../model/node';
import { matchAt } from '../../model/text/match-at';
import { SHORTEST_SECRET } from '../../secrets/search/encodings';
import { Matcher } from '../../secrets/search/matcher';
import type { FormatContext } from '../format';
import { JsonScanner } from '../json/scanner';
import { Cursor } from '../scanning/cursor';
import { refuseReport } from './errors';
import { fieldsOf, outlineOf, type Outline } from './outline';
import { readTokens } from './tokens';

/** Runs dhall-to-json, and gives its JSON or its report of an error. */
export type Evaluate = (text: string, context: FormatContext) => { json: string } | { report: string };

interface Reading {
  readonly text: string;
  readonly context: FormatContext;
  readonly matcher: Matcher | undefined;
}

export function parse(text: string, context: FormatContext, evaluate: Evaluate): unknown {
  const tokens = readTokens(new Cursor(text, context).refuseLoneReturn());
  if (tokens.length === 0) return context.tree();
  // Dhall wants a line end after a last comment.
  const result = evaluate(`${text}\n`, context);
  const outline = outlineOf(tokens, 0);
  if ('report' in result) refuseReport(result.report, text, tokens, outline.offset, context);
  const { root, flaw } = new JsonScanner(result.json, {
    ...context,
    exceed: (limit) => context.exceed(limit, outline.offset),
  }).scan();
  if (root === undefined || flaw !== undefined)
    context.unavailable('dhall-to-json did not print JSON', 'check which program of that name is on PATH');
  // Only these join texts.
  const matcher = /\$\{|\+\+/.test(text) ? matcherOf(root) : undefined;
  return context.tree(placed(root, [outline], { text, context, matcher }));
}

/** Finds the texts of a document inside its other texts. The result does not tell what was joined from what. */
function matcherOf(root: ConfigNode): Matcher {
  const texts = new Set<string>();
  toData(root, ({ text = '' }) => text.length >= SHORTEST_SECRET && texts.add(text));
  return new Matcher(texts);
}

function piecesOf(text: string, matcher: Matcher): string[] {
  const pieces = new Set([text]);
  // The longest match at the end would be the text itself, so the search is made again without its start.
  for (const part of [text, text.slice(1)])
    matcher.scan(part, (start, end) => pieces.add(part.slice(start, end)));
  return [...pieces];
}

/** Gives a node of the JSON its place in the Dhall. A part that is computed has the place of its expression. */
function placed(node: ConfigNode, outlines: readonly [Outline, ...Outline[]], reading: Reading): ConfigNode {
  const { matcher } = reading;
  const [{ offset, items, word }] = outlines;
  if (node.kind === 'list')
    return listNode(
      node.items.map((item, index) => placed(item, [items?.[index] ?? { offset }], reading)),
      offset,
    );
  // A name may bring a secret to several places, as an anchor of YAML does.
  if (node.kind === 'scalar') {
    const pieces = matcher && typeof node.value === 'string' ? piecesOf(node.value, matcher) : undefined;
    return { ...node, offset, text: Number(word) === node.value ? word : node.text, shared: true, pieces };
  }
  refuseRepeatedKeys(items ?? [], reading);
  const { written, computed } = fieldsOf(outlines);
  const other = { offset: computed?.offset ?? offset };
  const entries = node.entries.map(({ key, value }) => {
    const field = written.get(key);
    return { key, offset: (field ?? other).offset, value: placed(value, field?.values ?? [other], reading) };
  });
  return mapNode(
    entries.sort((a, b) => a.offset - b.offset),
    offset,
  );
}

/** Of a list of `mapKey` and `mapValue`, dhall-to-json keeps one of each key without a word. */
function refuseRepeatedKeys(items: readonly Outline[], { text, context }: Reading): void {
  const keys = new Set<string>();
  for (const item of items) {
    const [value] = fieldsOf([item]).written.get('mapKey')?.values ?? [];
    const key = value?.word === '"' ? matchAt(/"[^"\\$]*"/y, text, value.offset) : '';
    if (key !== '' && keys.size === keys.add(key).size) context.fail('a mapKey is given twice', item.offset);
  }
}
