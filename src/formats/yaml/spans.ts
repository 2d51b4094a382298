import { matchAt } from '../../model/text/match-at';
import { Brackets, tokenEnd, type Tokens } from '../writing/brackets';
import { indentAt, lineEnd, lineStart, nextLine } from '../writing/lines';
import type { Link, Trail } from '../writing/place';

const YAML_TOKENS: Tokens = {
  gap: /(?:\s+|#[^\r\n]*)*/y,
  word: /"(?:[^"\\]|\\[^])*"|'(?:[^']|'')*'|:|[&!*][^\s,[\]{}]*|(?:[^\s,[\]{}:]|:(?![\s,[\]{}])|\s+(?=[^\s,[\]{}:#]))+/y,
};
const KEY = /(?:"(?:[^"\\]|\\[^])*"|'(?:[^']|'')*'|[^\r\n]*?(?=[ \t]*:(?:[\s,\]}]|$)))[ \t]*:/y;
const PROPERTIES = /(?:(?:\s|#[^\r\n]*[\r\n])*[&!][^\s,[\]{}]*)*/y;
const PLAIN_LINE = /(?:\S|[ \t]+(?=[^\s#]))*/y;

/** Where an entry or an item is written. A node's own offset will not do: an alias has that of its anchor. */
export interface Span {
  /** Of the key or the dash. */
  readonly start: number;
  /** After the colon or the dash. */
  readonly head: number;
  /** After the value's anchor and tag. */
  readonly properties: number;
  /** Equal to `end` if nothing is written. */
  readonly value: number;
  readonly end: number;
  /** Of `start`; 0 between brackets, where it means nothing. */
  readonly column: number;
}

export function isFlow(text: string, { kind, offset }: Link['node']): boolean {
  return kind !== 'scalar' && text[offset] === (kind === 'map' ? '{' : '[');
}

export function isInFlow(text: string, trail: Trail): boolean {
  return trail.some(({ parent }) => isFlow(text, parent));
}

export function columnOf(text: string, at: number): number {
  return at - lineStart(text, at);
}

/** The spans of a text's entries and items, each found once. */
export class Spans {
  readonly brackets: Brackets;
  readonly #entries = new Map<number, Span>();
  readonly #items = new Map<number, Span[]>();

  constructor(private readonly text: string) {
    this.brackets = new Brackets(text, YAML_TOKENS);
  }

  of(link: Link): Span {
    const { text } = this;
    const { parent, key, offset } = link;
    const member = isFlow(text, parent) ? this.brackets.member(parent.offset, memberOf(link)) : undefined;
    if (typeof key === 'string') {
      const span =
        this.#entries.get(offset) ??
        spanAt(text, offset, offset + matchAt(KEY, text, offset).length, member?.end);
      this.#entries.set(offset, span);
      return span;
    }
    if (member !== undefined) return spanAt(text, member.start, member.start, member.end);
    const items = this.#items.get(parent.offset) ?? [];
    this.#items.set(parent.offset, items);
    while (items.length <= key) {
      const dash = items.length === 0 ? parent.offset : skipGap(text, items.at(-1)?.end ?? 0);
      items.push(spanAt(text, dash, dash + 1));
    }
    return items[key] as Span;
  }
}

/** An item that is an alias has the offset of its anchor, so only its index finds it between brackets. */
export function memberOf({ key, offset }: Link): { offset: number } | { index: number } {
  return typeof key === 'number' ? { index: key } : { offset };
}

/** The end of the last entry or item of a block, which may be a `<<` that the nodes do not show. */
export function blockEnd(text: string, start: number): number {
  const column = columnOf(text, start);
  const isList = isDash(text, start);
  for (let at = start; ;) {
    const { end } = spanAt(text, at, at + (isList ? 1 : matchAt(KEY, text, at).length));
    const next = skipGap(text, end);
    const goesOn =
      next > at && next < text.length && columnOf(text, next) === column && isDash(text, next) === isList;
    if (!goesOn || isMarker(text, next)) return end;
    at = next;
  }
}

function spanAt(text: string, start: number, head: number, flowEnd?: number): Span {
  const column = flowEnd === undefined ? columnOf(text, start) : 0;
  const properties = head + matchAt(PROPERTIES, text, head).length;
  const value = skipGap(text, properties);
  const place = { start, head, properties, column };
  if (flowEnd !== undefined) return { ...place, value: Math.min(value, flowEnd), end: flowEnd };
  const isBelow = value > lineEnd(text, properties);
  // A list may stand at the same indentation as its key.
  const least = isDash(text, value) && !isDash(text, start) ? column : column + 1;
  if (value >= text.length || (isBelow && columnOf(text, value) < least))
    return { ...place, value: properties, end: properties };
  return { ...place, value, end: valueEnd(text, value, column) };
}

function valueEnd(text: string, start: number, column: number): number {
  const first = text.charAt(start);
  if ('[{'.includes(first)) return tokenEnd(text, start, YAML_TOKENS);
  const isText = first === '|' || first === '>';
  const isQuoted = first === '"' || first === "'";
  let end = isQuoted ? tokenEnd(text, start, YAML_TOKENS) : start + matchAt(PLAIN_LINE, text, start).length;
  const isKey = isQuoted ? matchAt(/[ \t]*:/y, text, end) !== '' : /:(?:\s|$)/.test(text.slice(start, end));
  if (isKey || isDash(text, start)) return blockEnd(text, start);
  if (isQuoted) return end;
  const keepsBlankLines = isText && text.slice(start, end).includes('+');
  let least = column + 1;
  let isFirst = !/\d/.test(text.slice(start, end));
  for (let at = nextLine(text, end); at < text.length; at = nextLine(text, at)) {
    const indent = indentAt(text, at).length;
    if (at + indent === lineEnd(text, at)) {
      if (keepsBlankLines) end = at + indent;
      continue;
    }
    if (indent < least || (!isText && text[at + indent] === '#')) break;
    if (isText && isFirst) least = indent;
    isFirst = false;
    end = isText ? lineEnd(text, at) : at + indent + matchAt(PLAIN_LINE, text, at + indent).length;
  }
  return end;
}

function skipGap(text: string, at: number): number {
  return at + matchAt(YAML_TOKENS.gap, text, at).length;
}

function isDash(text: string, at: number): boolean {
  return matchAt(/-(?=\s|$)/y, text, at) !== '';
}

function isMarker(text: string, at: number): boolean {
  return matchAt(/(?:---|\.\.\.)(?=\s|$)/y, text, at) !== '';
}
