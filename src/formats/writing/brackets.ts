import { matchAt } from '../../model/text/match-at';
import { indentAt, lineBreakOf, lineEnd, removeLines, startsLine } from './lines';
import { splice, type Range, type Splice } from './splice';

/** The sticky patterns that tell a format's tokens apart. */
export interface Tokens {
  /** White space and comments. */
  readonly gap: RegExp;
  /** A string or a bare word. */
  readonly word: RegExp;
}

const BLOCK_COMMENTS = /(?:[ \t]*\/\*[^]*?\*\/)*/y;
/** Nothing but comments, up to the line's end. */
const REST_OF_LINE = /(?:[ \t]*\/\*.*?\*\/)*[ \t]*(?:[\r\n#]|\/\/)/y;
const TO_LAST_LINE = /[^]*\n/y;
/** Block comments are passed whole, since a blank line in one parts nothing. */
const TO_LAST_BLANK_LINE = /(?:\/\*(?:(?!\*\/)[^])*\*\/|(?!\/\*)[^])*\n[ \t]*\r?\n/y;

interface Member {
  readonly start: number;
  end: number;
  comma?: number;
}

/** What stands between the commas of the brackets that open at an offset. */
function membersAt(text: string, open: number, tokens: Tokens): { members: Member[]; close: number } {
  const members: Member[] = [];
  let current: Member | undefined;
  let at = open + 1;
  for (;;) {
    at += matchAt(tokens.gap, text, at).length;
    if (at >= text.length || text[at] === ']' || text[at] === '}') return { members, close: at };
    if (text[at] === ',') {
      if (current !== undefined) current.comma = at;
      current = undefined;
      at++;
    } else {
      if (current === undefined) members.push((current = { start: at, end: at }));
      current.end = at = tokenEnd(text, at, tokens);
    }
  }
}

/** The end of a word, or of brackets with all that they hold. */
export function tokenEnd(text: string, at: number, tokens: Tokens): number {
  if (text[at] === '[' || text[at] === '{') return membersAt(text, at, tokens).close + 1;
  return at + (matchAt(tokens.word, text, at).length || 1);
}

/** The members of each pair of brackets in a text, read once. */
export class Brackets {
  readonly #known = new Map<number, ReturnType<typeof membersAt>>();

  constructor(
    private readonly text: string,
    private readonly tokens: Tokens,
  ) {}

  /** The member that holds an offset, or the one with this index. */
  member(open: number, place: { offset: number } | { index: number }): Member | undefined {
    const { members } = this.#at(open);
    if ('index' in place) return members[place.index];
    let [low, high] = [0, members.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((members[middle]?.end ?? 0) <= place.offset) low = middle + 1;
      else high = middle;
    }
    return (members[low]?.start ?? Infinity) <= place.offset ? members[low] : undefined;
  }

  /** Adds last members, laid out like the others. `write` gets the indentation if each has its own line. */
  add(open: number, write: (indent?: string) => string[], unit?: string): Splice[] {
    const { text } = this;
    const { members, close } = this.#at(open);
    const lines = (indent: string): string => {
      const lead = lineBreakOf(text) + indent;
      return lead + write(indent).join(`,${lead}`);
    };
    const last = members.at(-1);
    if (last === undefined) {
      const start = text.slice(0, close).trimEnd().length;
      const isTall = startsLine(text, close);
      if (!isTall && unit === undefined)
        return [splice(start, close, text[open] === '{' ? ` ${write().join(', ')} ` : write().join(', '))];
      const outer = indentAt(text, open);
      const added = lines(outer + (unit ?? '  '));
      return [
        isTall
          ? splice(lineEnd(text, start), lineEnd(text, start), added)
          : splice(start, close, added + lineBreakOf(text) + outer),
      ];
    }
    const end = endOf(last);
    const [before, after] = last.comma === undefined ? [',', ''] : ['', ','];
    if (!startsLine(text, last.start)) return [splice(end, end, `${before} ${write().join(', ')}${after}`)];
    // A comment on the last member's line stays with that member.
    const at = this.#commentsEnd(end) > close ? end : this.#commentsEnd(end);
    return [splice(end, end, before), splice(at, at, lines(indentAt(text, last.start)) + after)];
  }

  /** Removes a member, with one comma. */
  remove(open: number, place: Parameters<Brackets['member']>[1]): Splice[] {
    const { text } = this;
    const { members, close } = this.#at(open);
    const member = this.member(open, place);
    if (member === undefined) return [];
    const end = endOf(member);
    const comma = member.comma === undefined ? members.at(-2)?.comma : undefined;
    const spare = comma === undefined ? [] : [splice(comma, comma + 1)];
    if (this.#ownsLines(member)) return [...spare, removeLines(text, member.start, end)];
    if (members.length === 1 && (text.slice(open + 1, member.start) + text.slice(end, close)).trim() === '')
      return [splice(open + 1, close)];
    if (member === members.at(-1) && !startsLine(text, member.start))
      return [...spare, splice(text.slice(0, member.start).trimEnd().length, end)];
    return [...spare, splice(member.start, end + matchAt(/[ \t]*/y, text, end).length)];
  }

  /** Each member with the comments before and after it, and without its comma. */
  pieces(open: number): Range[][] {
    const { text } = this;
    const { members } = this.#at(open);
    const ends = [open + 1, ...members.map(endOf)];
    const areApart = ends.slice(0, -1).every((end) => this.#endsLine(end));
    // A comment that runs to the end of its line can only move to the end of another.
    const endLines = ends.slice(1).every((end) => this.#endsLine(end));
    return members.map((member, index) => {
      const previous = ends[index] ?? 0;
      let from = this.#endsLine(previous) ? this.#commentsEnd(previous) : previous;
      const gap = text.slice(from, member.start);
      from += matchAt(areApart ? TO_LAST_BLANK_LINE : TO_LAST_LINE, gap, 0).length;
      const lead = text.slice(from, member.start).trimStart();
      const start = areApart || /^\/\*.*\*\/\s*$/.test(lead) ? member.start - lead.length : member.start;
      const end = member.end + matchAt(BLOCK_COMMENTS, text, member.end).length;
      const after = Math.max(end, endOf(member));
      return [
        { start, end },
        { start: after, end: endLines ? this.#commentsEnd(after) : after },
      ];
    });
  }

  #endsLine(at: number): boolean {
    return matchAt(REST_OF_LINE, this.text, at) !== '';
  }

  #ownsLines(member: Member): boolean {
    return startsLine(this.text, member.start) && this.#endsLine(endOf(member));
  }

  #commentsEnd(at: number): number {
    return lineEnd(this.text, at + matchAt(BLOCK_COMMENTS, this.text, at).length);
  }

  #at(open: number): ReturnType<typeof membersAt> {
    const known = this.#known.get(open) ?? membersAt(this.text, open, this.tokens);
    this.#known.set(open, known);
    return known;
  }
}

function endOf({ end, comma }: Member): number {
  return comma === undefined ? end : comma + 1;
}
