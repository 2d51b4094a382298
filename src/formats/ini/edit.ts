import { groupBy } from '../../model/objects/group-by';
import { matchAt } from '../../model/text/match-at';
import { listNode, scalarNode, type ConfigNode, type ListNode, type ScalarNode } from '../../model/node';
import { formatPath } from '../../model/path';
import { textOf } from '../writing/flat-text';
import {
  addLinesAfter,
  addLinesBefore,
  appendLines,
  indentAt,
  lineEnd,
  lineStart,
  nextLine,
  removeLines,
  withComments,
} from '../writing/lines';
import { linksOf, type Link } from '../writing/place';
import { EditRefusal } from '../writing/refusal';
import { splice, type Splice } from '../writing/splice';
import { isPrintable, nest, type Syntax } from '../writing/syntax';
import { COMMENT, valueEnds } from './continuation';

export const iniSyntax: Syntax = (text) => ({
  isFlat: true,

  replace(link, value) {
    if (link.node.kind === 'map')
      throw new EditRefusal('format', 'is a section in this file', 'unset it first');
    const [first, ...others] = linksOf(link.node);
    if (first === undefined) return [replaceValue(text, link, textOf(value))];
    // The first `hosts[] = a` becomes the one line that holds them all.
    const brackets = text.lastIndexOf('[]', first.offset);
    return [
      splice(brackets, brackets + 2),
      replaceValue(text, first, textOf(value)),
      ...others.flatMap((other) => removal(text, other)),
    ];
  },

  insert({ node, trail }, additions) {
    const settings = linksOf(node).filter((link) => link.node.kind !== 'map');
    const last =
      settings.length === 0
        ? undefined
        : settings.reduce((most, link) => Math.max(most, lastOffset(link)), 0);
    const end = settings.reduce(
      (most, link) => Math.max(most, lineEnds(text, link).at(-1) ?? 0),
      node.offset,
    );
    const model =
      last === undefined
        ? /^[ \t]*[^\s;#[].*/m.exec(text)?.[0]
        : text.slice(lineStart(text, last), lineEnd(text, last));
    const separator = / ?= ?|: /.exec(model ?? '')?.[0].replace(/^ =$/, ' = ') ?? ' = ';
    const line = (key: string, value: ConfigNode): string =>
      (last === undefined ? '' : indentAt(text, last)) + key + separator + write(textOf(value));
    if (node.kind === 'list') {
      const key = `${trail.at(-1)?.key}${/^[^=]*\[\]\s*[=:]/.test(model ?? '') ? '[]' : ''}`;
      const holder = trail.at(-1)?.node;
      const isIndented = holder?.kind === 'scalar' && holder.earlier === undefined;
      return [
        addLinesAfter(
          text,
          end,
          nest(additions).entries.map(({ value }) =>
            isIndented ? indentAt(text, end) + textOf(value) : line(key, value),
          ),
        ),
      ];
    }

    const usesDots = trail.length === 0 && settings.some(({ key }) => String(key).includes('.'));
    const above = trail.map(({ key }) => key).join('.');
    const sections = groupBy(additions, ({ keys }) => {
      if (keys.length === 1 || usesDots) return '';
      return above === ''
        ? formatPath(keys.slice(0, -1))
        : above + formatPath(['_', ...keys.slice(0, -1)]).slice(1);
    });
    const beside = (sections.get('') ?? []).map(({ keys, value }) =>
      line(keys.length > 1 ? formatPath(keys) : (keys[0] ?? ''), value),
    );
    const headed = [...sections].flatMap(([name, group]) =>
      name === '' ? [] : ['', `[${name}]`, ...group.map(({ keys, value }) => line(keys.at(-1) ?? '', value))],
    );
    if (trail.length > 0) return [addLinesAfter(text, end, [...beside, ...headed])];
    const [first] = linksOf(node);
    if (first === undefined) return [appendLines(text, [...beside, ...headed])];
    return [
      ...(beside.length === 0
        ? []
        : [
            last === undefined
              ? addLinesBefore(text, first.offset, [...beside, ''])
              : addLinesAfter(text, end, beside),
          ]),
      ...(headed.length === 0 ? [] : [appendLines(text, headed)]),
    ];
  },

  remove: (link) => removal(text, link),

  linesOf: (node, items) =>
    items.every((item) => isPrintable(item) && write(item) === item) ? indentedLines(text, node) : undefined,

  piecesOf: ({ node }) =>
    withComments(
      text,
      linksOf(node).map((link) => ({ start: link.offset, end: lineEnds(text, link).at(-1) ?? 0 })),
    ),
});

/** Undefined unless the value is all in lines of its own, below its key. */
function indentedLines(text: string, node: ScalarNode): ListNode | undefined {
  const items: ScalarNode[] = [];
  const end = valueEnds.get(node) ?? 0;
  for (let at = nextLine(text, node.offset); at < end; at = nextLine(text, at)) {
    const content = text.slice(at, lineEnd(text, at)).split(COMMENT)[0]?.trim() ?? '';
    if (/^[^;#]/.test(content)) items.push(scalarNode(content, content, at + indentAt(text, at).length));
  }
  const isWhole = items.length > 0 && items.map((item) => item.text).join('\n') === node.text;
  return isWhole ? listNode(items, node.offset) : undefined;
}

function removal(text: string, link: Link): Splice[] {
  return lineEnds(text, link).map((end) => removeLines(text, end, end));
}

function replaceValue(text: string, link: Link, value: string): Splice {
  const { key, offset } = link;
  const node = link.node as ScalarNode;
  if (isBareKey(link)) return splice(offset, offset + String(key).length, `${key} = ${write(value)}`);
  const end = valueEnds.get(node);
  if (end !== undefined)
    return splice(node.offset, end, (text.startsWith(' =', node.offset - 2) ? ' ' : '') + write(value));
  const old = node.text ?? '';
  const line = text.slice(node.offset, lineEnd(text, node.offset));
  const quote = /^["'`]/.exec(line)?.[0];
  const isQuoted =
    quote !== undefined &&
    !(old !== '' && line.startsWith(old) && /^(?:\s*$|\s+[;#])/.test(line.slice(old.length)));
  let length = old.length;
  if (isQuoted)
    length = line.startsWith(quote + old + quote)
      ? old.length + 2
      : matchAt(/(.)(?:\\.|.)*?\1(?=\s*$|\s+[;#])/y, line, 0).length;
  const before = length === 0 && text.slice(node.offset - 2, node.offset).match(/ =|.:/) ? ' ' : '';
  const after = length === 0 && line !== '' ? ' ' : '';
  return splice(
    node.offset,
    node.offset + length,
    before + write(value, isQuoted ? quote : undefined) + after,
  );
}

function lastOffset({ offset, node }: Link): number {
  return linksOf(node).at(-1)?.offset ?? offset;
}

function isBareKey({ node }: Link): boolean {
  return node.kind === 'scalar' && node.value === true;
}

/** The end of each line of an entry, those that continue a value among them. */
function lineEnds(text: string, { offset, node }: Link): number[] {
  const ends = [lineEnd(text, offset)];
  for (let end = ends[0] ?? 0; end < (valueEnds.get(node) ?? 0);)
    ends.push((end = lineEnd(text, nextLine(text, end))));
  return [...ends, ...linksOf(node).flatMap((link) => lineEnds(text, link))];
}

function write(text: string, quote?: string): string {
  if (/[\r\n]/.test(text))
    throw new EditRefusal(
      'format',
      'cannot hold a line break in INI, where a value ends with its line',
      'use TOML or YAML',
    );
  if (quote === undefined && !/^[\s"'`;#\u2018-\u201e]|\s[;#]|\s$|^$|^[^\\]*\\$|\s\\$/.test(text))
    return text;
  const free = [quote ?? '"', '"', "'", '`'].find((mark) => !text.includes(mark));
  return free === undefined ? `"${text.replace(/["\\]/g, '\\$&')}"` : free + text + free;
}
