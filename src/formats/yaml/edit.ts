import { matchAt } from '../../model/text/match-at';
import type { ConfigNode } from '../../model/node';
import {
  addLinesAfter,
  appendLines,
  lineBreakOf,
  lineEnd,
  removeLines,
  startsLine,
  withComments,
} from '../writing/lines';
import { linksOf, type Link } from '../writing/place';
import { EditRefusal } from '../writing/refusal';
import { splice } from '../writing/splice';
import { doubleQuoted, isPrintable, nest, type Syntax } from '../writing/syntax';
import { plainValue } from './scalar';
import { blockEnd, columnOf, isFlow, isInFlow, memberOf, Spans } from './spans';

// Programs that read YAML 1.1 would take these for booleans, and `1:30` or `1_000` for numbers.
const AMBIGUOUS = /^(?:y|n|yes|no|on|off|<<|=|\d[\d_]*(?::\d+)*)$/i;

export const yamlSyntax: Syntax = (text) => {
  const spans = new Spans(text);
  const unit = unitOf(text);
  const isAlias = (link: Link): boolean => text[spans.of(link).value] === '*';
  return {
    replace(link, value, trail) {
      const span = spans.of(link);
      const anchor = /&\S+/.exec(text.slice(span.head, span.properties))?.[0];
      const old = text.slice(span.value, span.end);
      const isBlock = link.node.kind !== 'scalar' && !isFlow(text, link.node) && !old.startsWith('*');
      if (isBlock && linksOf(value).length > 0) {
        const lineBreak = lineBreakOf(text) + ' '.repeat(columnOf(text, span.value));
        return [splice(span.value, span.end, block(value, unit).join(lineBreak))];
      }
      const written = inline(value, isInFlow(text, trail), old[0]);
      const labelled = `${anchor ? ` ${anchor}` : ''} ${written}`;
      if (isBlock && span.value > lineEnd(text, span.head))
        return [splice(span.head, span.properties, labelled), removeLines(text, span.value, span.end)];
      // The comment after `|` is not part of the text.
      const comment = /^[|>]\S*([ \t]+#[^\r\n]*)/.exec(old)?.[1] ?? '';
      const hasTag = /(?:^|\s)!/.test(text.slice(span.head, span.properties));
      return [
        hasTag
          ? splice(span.head, span.end, labelled + comment)
          : splice(span.value, span.end, (old === '' ? ' ' : '') + written + comment),
      ];
    },

    insert({ node, trail }, additions) {
      const link = trail.at(-1);
      const added = nest(additions);
      if (isFlow(text, node)) {
        return spans.brackets.add(node.offset, () =>
          added.entries.map(
            ({ key, value }) => (node.kind === 'list' ? '' : `${scalar(key, true)}: `) + inline(value, true),
          ),
        );
      }
      const lines = block(
        node.kind === 'list' ? { ...node, items: added.entries.map(({ value }) => value) } : added,
        unit,
      );
      const indented = (column: number): string[] => lines.map((line) => ' '.repeat(column) + line);
      if (linksOf(node).length > 0)
        return [addLinesAfter(text, blockEnd(text, node.offset), indented(columnOf(text, node.offset)))];
      if (link === undefined) return [appendLines(text, lines)];
      const span = spans.of(link);
      if (span.value < span.end || isInFlow(text, trail)) return this.replace(link, added, trail);
      return [addLinesAfter(text, span.end, indented(span.column + unit))];
    },

    remove(link, trail) {
      const { parent } = link;
      if (isFlow(text, parent)) return spans.brackets.remove(parent.offset, memberOf(link));
      const { start, end } = spans.of(link);
      const holder = trail.at(-2);
      const isOnly = start === parent.offset && end === blockEnd(text, start);
      // What is left would be null, which hides lower layers.
      if (isOnly && holder !== undefined) {
        if (parent.kind === 'list') return this.replace(holder, { ...parent, items: [] }, trail.slice(0, -1));
        const span = spans.of(holder);
        if (holder.parent.kind === 'list' || span.properties > span.head)
          return this.replace(holder, { ...parent, entries: [] }, trail.slice(0, -1));
      }
      if (startsLine(text, start)) return [removeLines(text, start, end)];
      // It shares its line with a dash, which the next entry moves up to.
      return [splice(start, lineEnd(text, end) + matchAt(/\s*/y, text, lineEnd(text, end)).length)];
    },

    piecesOf({ node, trail }) {
      if (trail.some((link) => isInherited(link) || isAlias(link))) return undefined;
      if (isFlow(text, node)) return spans.brackets.pieces(node.offset);
      const items = linksOf(node).map((link) => spans.of(link));
      return startsLine(text, node.offset)
        ? withComments(text, items)
        : items.map(({ start, end }) => [{ start, end: lineEnd(text, end) }]);
    },

    isAlias,
    isInherited,

    detach(trail) {
      for (const link of trail) {
        if (isInherited(link)) throw shared('is in a section that << merges in from elsewhere');
        const { head, value, end, column } = spans.of(link);
        if (text[value] !== '*') continue;
        if (link.node.kind !== 'map') throw shared('is in a list that is an alias');
        const merge = `<<: ${text.slice(value, end)}`;
        if (isFlow(text, link.parent)) return [splice(value, end, `{ ${merge} }`)];
        if (link.parent.kind === 'list') return [splice(value, end, merge)];
        return [splice(head, end), addLinesAfter(text, end, [' '.repeat(column + unit) + merge])];
      }
      return undefined;
    },
  };
};

/** An anchor comes before its aliases. */
function isInherited({ parent, offset }: Link): boolean {
  return parent.kind === 'map' && offset < parent.offset;
}

function shared(message: string): EditRefusal {
  return new EditRefusal(
    'conflict',
    `${message}, so changing it would change other settings`,
    'edit the file by hand',
  );
}

function unitOf(text: string): number {
  const [, outer = '', inner = '  '] = /^( *)[^\s#-].*:[ \t]*\r?\n(\1 +)[^\s#-]/m.exec(text) ?? [];
  return inner.length - outer.length;
}

function block(node: ConfigNode, unit: number): string[] {
  return linksOf(node).flatMap(({ key, node: value }) => {
    const label = typeof key === 'number' ? '-' : `${scalar(key, false)}:`;
    const lines = block(value, unit);
    if (lines.length === 0) return `${label} ${inline(value, false)}`;
    if (typeof key === 'number') return lines.map((line, index) => (index === 0 ? '- ' : '  ') + line);
    return [label, ...lines.map((line) => ' '.repeat(unit) + line)];
  });
}

function inline(node: ConfigNode, inFlow: boolean, quote?: string): string {
  if (node.kind === 'list') return `[${node.items.map((item) => inline(item, true)).join(', ')}]`;
  if (node.kind === 'map') {
    const pairs = node.entries.map(({ key, value }) => `${scalar(key, true)}: ${inline(value, true)}`);
    return pairs.length === 0 ? '{}' : `{ ${pairs.join(', ')} }`;
  }
  if (typeof node.value === 'string') return scalar(node.value, inFlow, quote);
  return (node.text ?? 'null').replace('Infinity', '.inf').replace('NaN', '.nan');
}

function scalar(text: string, inFlow: boolean, quote?: string): string {
  if (quote === '"' || !isPrintable(text)) return doubleQuoted(text);
  if (quote === "'") return `'${text.replaceAll("'", "''")}'`;
  const isPlain =
    /^(?:[\p{L}\p{N}_/$]|[.~][\w/])/u.test(text) &&
    !/: | #|[: ]$|[^\S ]|[\u2018-\u201e]/.test(text) &&
    !(inFlow && /[,[\]{}]/.test(text)) &&
    !AMBIGUOUS.test(text) &&
    plainValue(text) === text;
  return isPlain ? text : doubleQuoted(text);
}
