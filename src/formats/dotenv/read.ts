import { addMark, mapNode, scalarNode, type MapEntry, type ScalarNode } from '../../model/node';
import type { FormatContext, ReadingContext } from '../format';
import { EntryTable } from '../scanning/entry-table';
import { LineReader } from '../scanning/line-reader';
import { plainOpening } from '../scanning/plain-opening';

const EXPORT = /export[^\S\r\n]+(?=[^\s=])/y;
const NAME = /[^\s="'`#\u200b\u2018-\u201e\u2060]*/y;
const ESCAPED: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

// A line of Base64, which a name is not: it has letters of both cases, and no underscore.
const BASE64_LINE =
  /^(?=\S*[a-z])(?=\S*[A-Z])[A-Za-z\d+/]{16,}={0,2}\s*$|^[A-Za-z\d+/]*[+/][A-Za-z\d+/]*={0,2}\s*$|^[A-Za-z\d+/]+==\s*$/;
const LOOSE_NAME = /^(?:(?:export|set|setx|declare -x)\s+|\$env:)?([A-Za-z_][\w.-]*)/;

/** Why a line is not an assignment. */
class OddLine extends Error {
  constructor(
    reason: string,
    readonly at: number,
  ) {
    super(reason);
  }
}

export function parse(text: string, given: FormatContext): unknown {
  const shared = (given as Partial<ReadingContext>).isShared ? (given as ReadingContext) : undefined;
  const fail = (reason: string, at?: unknown): never => {
    throw new OddLine(reason, at as number);
  };
  const context = shared ? { ...given, fail } : given;
  const reader = new LineReader(text, context);
  const table = new EntryTable();
  let previous: MapEntry | undefined;
  let end = 0;
  while (reader.findLine('#')) {
    const start = reader.at;
    const line = reader.restOfLine();
    const lineEnd = reader.at;
    // The value before it, if that has no quotes and no blank line or comment is between them.
    const open =
      previous &&
      /^(?:\r\n?|\n)[ \t]*$/.test(text.slice(end, start)) &&
      !/["'`]/.test(text.charAt(previous.value.offset))
        ? previous
        : undefined;
    const isIndented = /[ \t]/.test(text.charAt(start - 1));
    try {
      reader.at = start;
      previous = readAssignment(reader);
      table.set(previous);
      // In a file of the class's own, a name that sets nothing has a warning already.
      if (open && ((shared && isBase64Tail(textOf(open), line)) || /\s\\$/.test(textOf(open))))
        addMark(open.value, { kind: 'continued' });
    } catch (error) {
      if (!(error instanceof OddLine)) throw error;
      reader.at = lineEnd;
      const isRest =
        open !== undefined &&
        !/^(?:export\s+)?[A-Z_][A-Z\d_]*=./.test(line) &&
        (isIndented || BASE64_LINE.test(line) || /^-----|^[[{](?!.*[\]}]$)|[\\,]$/.test(textOf(open)));
      const key = isRest ? open.key : LOOSE_NAME.exec(line)?.[1];
      // Whoever uses the variable still gets the error.
      const problem = {
        code: 'syntax',
        message: `is on a line that is not valid .env: ${error.message}`,
      } as const;
      if (key !== undefined)
        table.set({ key, offset: start, value: { ...scalarNode(undefined, undefined, error.at), problem } });
      shared?.skip(error.message, error.at);
      previous = undefined;
    }
    end = reader.at;
  }
  return context.tree(mapNode(table.entries, 0));
}

/** The padding of a last line of Base64 makes it look like an assignment. */
function isBase64Tail(above: string, line: string): boolean {
  const isTail = /^(?=.*[a-z]|.*==)[A-Za-z\d]+==?$/.test(line.trim()) && line.trim().length % 4 === 0;
  return isTail && /[A-Za-z\d+/]{16}$/.test(above.slice(-16));
}

function textOf({ value }: MapEntry): string {
  return (value as ScalarNode).text ?? '';
}

function readAssignment(reader: LineReader): MapEntry {
  reader.take(EXPORT);
  const offset = reader.at;
  const key = reader.take(NAME);
  reader.skipSpace();
  if (key === '' || reader.next !== '=') {
    reader.fail('expected NAME=value; a value over several lines needs quotes', offset);
  }
  reader.at++;
  reader.skipSpace();
  const start = reader.at;
  const value = readValue(reader);
  const written =
    value.literal || !value.text?.includes('$')
      ? ''
      : reader.text.slice(start, reader.at).replace(/^(?!["`])(.*?)\s#.*$/, '$1');
  const names = bareNamesIn(written);
  if (names !== null) addMark(value, { kind: 'bare-names', names });
  return { key, offset, value };
}

/** The names of `$NAME`, which other readers of `.env` expand. */
export function bareNamesIn(written: string): string[] | null {
  return written.match(/(?<=(?<![\\$])\$)[A-Za-z_]\w*/g);
}

function readValue(reader: LineReader): ScalarNode {
  const { at: start, next: quote } = reader;
  if (quote !== '"' && quote !== "'" && quote !== '`') {
    const value = reader.unquotedValue(/\s#/);
    return scalarNode(value, value, start);
  }
  const end = closingQuote(reader.text, start);
  if (end < 0) reader.fail('a quote is never closed', start);
  const written = reader.text.slice(start + 1, end).replace(/\r\n?/g, '\n');
  reader.at = end + 1;
  if (!/^(?:\s*$|\s+#)/.test(reader.restOfLine())) {
    if (written.includes('\n'))
      reader.fail('a quote is not closed, or text follows its closing quote', start);
    reader.fail('text follows the closing quote; put the whole value in another kind of quotes', end + 1);
  }
  const value = quote === '"' ? unescape(written, reader.context) : written;
  return quote === "'"
    ? { ...scalarNode(value, value, start), literal: true }
    : scalarNode(value, value, start);
}

function closingQuote(text: string, start: number): number {
  if (text[start] !== '"') return text.indexOf(text.charAt(start), start + 1);
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '"') return at;
    if (text[at] === '\\') at++;
  }
  return -1;
}

/** Any other backslash stays, as in a shell. */
function unescape(written: string, context: FormatContext): string {
  return written.replace(/\\(\$\{|[nrt"\\$])/g, (_, escape: string) =>
    escape === '${' ? plainOpening(context) : (ESCAPED[escape] ?? escape),
  );
}
