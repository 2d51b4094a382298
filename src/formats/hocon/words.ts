import { scalarNode, type ScalarNode } from '../../model/node';
import type { Cursor } from '../scanning/cursor';
import { CURLY_QUOTES, isInCurlyQuotes } from '../scanning/typography';
import { plainValue } from '../yaml/scalar';

export const SPACE = /[^\S\n]+/y;
const UNQUOTED = /[^\s$"{}[\]:=,+#`^?!@*&\\/]+|\/(?!\/)/y;
const UNQUOTED_KEY = /[^\s$"{}[\]:=,+#`^?!@*&\\/.]+|\/(?!\/)/y;
const NUMBER = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const TYPED = new RegExp(`^(?:${NUMBER.source}|true|false|null)$`);

/** Moves past spaces, comments and line ends, and returns whether a line ended. */
export function skipBlank(cursor: Cursor): boolean {
  const start = cursor.at;
  while (cursor.match(/\s+|(?:#|\/\/)[^\n]*/y) !== undefined);
  return cursor.text.slice(start, cursor.at).includes('\n');
}

/** The keys of `a."b.c".d`. */
export function readPath(cursor: Cursor): string[] {
  const keys: string[] = [];
  do keys.push(readWords(cursor, () => cursor.match(UNQUOTED_KEY)) ?? cursor.fail('expected a key'));
  while (cursor.eat('.'));
  return keys;
}

/** `base` is the offset of the cursor's text in the document. */
export function readScalar(cursor: Cursor, base: number): ScalarNode {
  const start = cursor.at;
  const text =
    readWords(cursor, () => cursor.match(NUMBER) ?? cursor.match(UNQUOTED)) ??
    cursor.fail('a value with this character needs quotes');
  const written = cursor.text.slice(start, cursor.at);
  if (isInCurlyQuotes(written)) cursor.fail(CURLY_QUOTES, start);
  const node = scalarNode(TYPED.test(written) ? plainValue(text) : text, text, base + start);
  // A comment needs no space before it.
  const isCut = !written.endsWith('"') && cursor.lookAt(/(?:#|\/\/)\S/y) !== undefined;
  return isCut ? { ...node, marks: [{ kind: 'comment' }] } : node;
}

/** Quoted and unquoted text that stands side by side, with the spaces between. */
function readWords(cursor: Cursor, readUnquoted: () => string | undefined): string | undefined {
  let text = readQuoted(cursor) ?? readUnquoted();
  while (text !== undefined) {
    const end = cursor.at;
    const space = cursor.match(SPACE) ?? '';
    const word = readQuoted(cursor) ?? readUnquoted();
    if (word === undefined) {
      cursor.at = end;
      break;
    }
    text += space + word;
  }
  return text;
}

/** The string in one or three double quotes at the cursor, if there is one. */
export function readQuoted(cursor: Cursor): string | undefined {
  const start = cursor.at;
  if (cursor.eat('"""')) {
    const text = cursor.through('"""', 'a string', start) + cursor.take(/"+/y);
    return text.replaceAll('\r\n', '\n');
  }
  if (!cursor.eat('"')) return undefined;
  while (cursor.match(/[^"\\\n]+|\\./y) !== undefined);
  if (!cursor.eat('"')) cursor.fail('a string is not closed', start);
  try {
    return JSON.parse(cursor.text.slice(start, cursor.at)) as string;
  } catch {
    return cursor.fail('a string has a control character, or a backslash that starts no escape', start);
  }
}
