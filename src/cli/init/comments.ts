import type { ParsedDocument } from '../../formats/reading/document';
import { lineEnd, lineStart, startsLine } from '../../formats/writing/lines';
import type { ConfigNode, MapEntry, ScalarNode } from '../../model/node';
import { suggestsSecret } from './names';

const COMMENT_MARK = /^(?:[#;!]+|\/\/+|\/\*+)/;
/** A setting that is commented out, which may hold any value. */
const SETTING = /^(?:export\s+|-\s+)?["']?[\w.-]+["']?(?:\s*=|:(?:\s|$))|^\[.*\]$/;
/** A long word of letters and digits is no prose. */
const TOKEN = /^(?=.*\d[a-z]).{10,}$/i;
const BEFORE_KEY = /(?:^|[\r\n])[^\S\r\n]*(?:\[{1,2}|export[ \t]+|["'])?$/;
const LONGEST_INDENT = 200;

/** The comments of a file, less those that may hold a secret. */
export class Comments {
  readonly #text: string;
  /** The keys that follow a value of several lines, whose last ones may look like comments. */
  readonly #afterLongValue = new Set<number>();

  constructor({ text, roots }: ParsedDocument) {
    this.#text = text;
    let isLong = false;
    for (const part of roots.flatMap(partsOf).sort((a, b) => a.offset - b.offset)) {
      if ('key' in part && isLong) this.#afterLongValue.add(part.offset);
      isLong = !('key' in part) && !this.#isOnLineOfKey(part);
    }
  }

  /** What the comments directly above a key say, or else the one after its value. */
  of({ offset, value }: MapEntry): string | undefined {
    const before = this.#text.slice(Math.max(0, offset - LONGEST_INDENT), offset);
    if (offset < 0 || !BEFORE_KEY.test(before)) return undefined;
    const said = (this.#afterLongValue.has(offset) ? '' : this.#above(offset)) || this.#after(value);
    // One that speaks of a password may well quote it.
    return said === undefined ||
      SETTING.test(said) ||
      said.split(/\W+/).some((word) => suggestsSecret(word) || TOKEN.test(word))
      ? undefined
      : said;
  }

  #isOnLineOfKey({ text = '', offset }: ScalarNode): boolean {
    const written = this.#text.slice(offset, offset + text.length + 1);
    const isLikeComment = COMMENT_MARK.test(text) && startsLine(this.#text, offset);
    return written.includes(text) && !/[\r\n]/.test(text) && !isLikeComment;
  }

  #above(offset: number): string {
    const text = this.#text;
    const lines: string[] = [];
    for (let start = lineStart(text, offset); start > 0;) {
      start = lineStart(text, start - (text.startsWith('\r\n', start - 2) ? 2 : 1));
      const line = text.slice(start, lineEnd(text, start)).trim();
      const words = line.replace(COMMENT_MARK, '').replace(/\*\/$/, '').trim();
      // What stands above a setting that is commented out is about that one.
      if (!COMMENT_MARK.test(line) || SETTING.test(words)) break;
      if (/\p{L}/u.test(words)) lines.push(words);
    }
    return lines.reverse().join(' ');
  }

  #after(value: ConfigNode): string | undefined {
    if (value.kind !== 'scalar' || value.text === undefined || value.offset < 0) return undefined;
    const line = this.#text.slice(value.offset, lineEnd(this.#text, value.offset));
    const start = line.indexOf(value.text);
    // A single word with no space before it may be the rest of a value that lacks its quotes.
    return start < 0 || start > 1
      ? undefined
      : /^["']?,?\s+(?:[#;]|\/\/)\s+(.*\S)/.exec(line.slice(start + value.text.length))?.[1];
  }
}

function partsOf(node: ConfigNode): (MapEntry | ScalarNode)[] {
  if (node.kind === 'scalar') return [node];
  if (node.kind === 'list') return node.items.flatMap(partsOf);
  return node.entries.flatMap((entry) => [entry, ...partsOf(entry.value)]);
}
