import { scalarNode, type ScalarNode } from '../../model/node';
import type { Cursor } from '../scanning/cursor';
import { plainOpening } from '../scanning/plain-opening';
import { plainValue } from '../yaml/scalar';

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', '"': '"', '\\': '\\' };
const TEMPLATE_MARK = /\$\$\{|%%\{|\$\{[\p{L}_][\p{L}\d_.[\]-]*(?::[^"{}]*)?\}|[$%]\{/gu;

/** The string, heredoc, number, boolean or `null` at the cursor, if there is one. */
export function readScalar(cursor: Cursor): ScalarNode | undefined {
  const start = cursor.at;
  const text = readQuoted(cursor) ?? readHeredoc(cursor);
  if (text !== undefined) return scalarNode(text, text, start);
  const word = cursor.match(/-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|(?:true|false|null)(?![\w-])/y);
  if (word === undefined) return undefined;
  if (/\de[+-]?\d{4}/i.test(word)) cursor.fail('a number is out of range', start);
  return scalarNode(plainValue(word), word, start);
}

/** The string in double quotes at the cursor, if there is one. */
export function readQuoted(cursor: Cursor): string | undefined {
  const start = cursor.at;
  if (cursor.match(/"/y) === undefined) return undefined;
  while (cursor.match(/[^"\\\n]+|\\./y) !== undefined);
  const written = templateText(cursor.text.slice(start + 1, cursor.at), start + 1, cursor);
  if (cursor.match(/"/y) === undefined) cursor.fail('a string is not closed', start);
  // Half of a surrogate pair is no character, and so no escape.
  return written.replace(
    /\\((?:u|U0000)(?![dD][89a-fA-F])[\da-fA-F]{4}|U00(?:0[1-9a-fA-F]|10)[\da-fA-F]{4}|.)/g,
    (_, code: string) =>
      code.length > 1
        ? String.fromCodePoint(parseInt(code.slice(1), 16))
        : (ESCAPES[code] ?? cursor.fail('a backslash starts no escape; write two for one', start)),
  );
}

function readHeredoc(cursor: Cursor): string | undefined {
  const start = cursor.at;
  if (cursor.lookAt(/<<-?[\p{L}\d_-]+[ \t]/uy) !== undefined)
    cursor.fail('the line must end right after the name of a heredoc, with no space');
  const opening = cursor.match(/<<-?[\p{L}_][\p{L}\d_-]*\r?\n/uy);
  if (opening === undefined) return undefined;
  const marker = opening.replace(/^<<-?/, '').trim();
  const lines: string[] = [];
  for (;;) {
    const lineStart = cursor.at;
    const line = cursor.match(/[^\n]*/y) ?? '';
    if (line.trim() === marker) break;
    if (cursor.match(/\n/y) === undefined) cursor.fail('a heredoc is not closed', start);
    lines.push(templateText(line.replace(/\r$/, ''), lineStart, cursor));
  }
  const indents = lines.map((line) => line.search(/\S/)).filter((width) => width >= 0);
  const indent = opening.startsWith('<<-') ? indents.reduce((a, b) => Math.min(a, b), Infinity) : 0;
  return lines.map((line) => `${line.trim() === '' ? line : line.slice(indent)}\n`).join('');
}

/** `${name}` means as a placeholder what it means in HCL, so it stays, as does `${name:…}`, which means nothing there. No expression can be worked out. */
function templateText(written: string, offset: number, cursor: Cursor): string {
  return written.replace(TEMPLATE_MARK, (mark, index: number) => {
    if (mark.length === 2)
      cursor.fail('a template may hold only plain names, as in ${db.host}', offset + index);
    if (mark === '$${') return plainOpening(cursor.context);
    return mark === '%%{' ? '%{' : mark;
  });
}
