import { matchAt } from '../../model/text/match-at';
import { textOf } from '../writing/flat-text';
import { appendLines, lineEnd, lineStart, removeLines } from '../writing/lines';
import { linksOf, type Link } from '../writing/place';
import { EditRefusal } from '../writing/refusal';
import { splice, type Splice } from '../writing/splice';
import { isPrintable, type Syntax } from '../writing/syntax';

const VALUE = /"(?:[^"\\]|\\[^])*"|'[^']*'|`[^`]*`|(?:(?<!\s)#|[^\s#]|[^\S\r\n]+(?=[^\s#]))*/y;

export const dotenvSyntax: Syntax = (text, expands) => ({
  isFlat: true,
  hasLiterals: true,

  replace(link, value) {
    const { node } = link;
    if (node.kind === 'scalar' && node.problem !== undefined)
      return [rewriteOddLine(text, link, write(textOf(value), expands))];
    const { offset } = node;
    const old = matchAt(VALUE, text, offset);
    // In `A= # note` the space belongs to the comment.
    const start = old === '' && text[offset] === '#' ? text.slice(0, offset).trimEnd().length : offset;
    return [splice(start, start + old.length, write(textOf(value), expands, old[0]))];
  },

  insert({ node }, additions) {
    const last = linksOf(node).at(-1);
    const lead =
      last === undefined ? '' : matchAt(/[ \t]*(?:export[ \t]+)?/y, text, lineStart(text, last.offset));
    const lines = additions.map(({ keys, value }) => `${lead}${keys[0]}=${write(textOf(value), expands)}`);
    return [appendLines(text, lines)];
  },

  remove: ({ offset, node }) => [
    removeLines(text, offset, node.offset + matchAt(VALUE, text, node.offset).length),
  ],
});

/** A shared file may have a line such as `NAME: value`, which names the variable and is no assignment. */
function rewriteOddLine(text: string, { key, offset }: Link, written: string): Splice {
  const start = offset + matchAt(/export[ \t]+/y, text, offset).length;
  if (matchAt(/[\w.-]+/y, text, start) !== key)
    throw new EditRefusal('syntax', 'is on a line that is not valid .env', 'edit the file by hand');
  return splice(start, lineEnd(text, start), `${key}=${written}`);
}

/** Single quotes come first, since a shell and other readers of the file take them literally too. */
function write(value: string, expands: boolean, quote?: string): string {
  if (quote !== '"' && quote !== "'" && /^[\w@%+=:,./-]*$/.test(value)) return value;
  if (quote !== '"' && isPrintable(value) && !value.includes("'")) return `'${value}'`;
  const escaped = value.replace(expands ? /["\\$]/g : /["\\]|\$(?!\{)/g, '\\$&');
  return `"${escaped.replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`;
}
