import { groupBy } from '../../model/objects/group-by';
import { unicodeEscape } from '../../model/issues/printable';
import { matchAt } from '../../model/text/match-at';
import { formatPath } from '../../model/path';
import { textOf } from '../writing/flat-text';
import { addLinesAfter, appendLines, removeLines } from '../writing/lines';
import { linksOf } from '../writing/place';
import { splice } from '../writing/splice';
import type { Syntax } from '../writing/syntax';

const VALUE = /(?:\\\r\n|\\[^]|[^\s\\]|[^\S\r\n]+(?=\S))*/y;

export const propertiesSyntax: Syntax = (text) => ({
  isFlat: true,

  replace({ node: { offset } }, value) {
    const separator = /[\s=:]/.test(text.charAt(offset - 1)) ? '' : '=';
    return [splice(offset, valueEnd(text, offset), separator + escape(textOf(value)))];
  },

  insert({ node }, additions) {
    const links = linksOf(node);
    const lastOfSection = new Map(
      links.flatMap((link) =>
        Array.from(
          String(link.key).matchAll(/\./g),
          ({ index, input }) => [input.slice(0, index), link] as const,
        ),
      ),
    );
    const groups = groupBy(additions, ({ keys }) => lastOfSection.get(formatPath(keys.slice(0, -1))));
    return Array.from(groups, ([sibling, group]) => {
      const model = sibling ?? links.at(-1);
      const separator = (model && / ?[=:] ?$/.exec(text.slice(model.offset, model.node.offset))?.[0]) ?? '=';
      const lines = group.map(
        ({ keys, value }) =>
          escape(formatPath(keys)).replace(/[ =:#!]/g, '\\$&') + separator + escape(textOf(value)),
      );
      return sibling
        ? addLinesAfter(text, valueEnd(text, sibling.node.offset), lines)
        : appendLines(text, lines);
    });
  },

  remove: ({ offset, node }) => [removeLines(text, offset, valueEnd(text, node.offset))],
});

function valueEnd(text: string, start: number): number {
  return start + matchAt(VALUE, text, start).length;
}

/** ASCII only, since nothing says whether the file's other readers take it for UTF-8 or Latin-1. */
function escape(text: string): string {
  return text
    .replaceAll('\\', '\\\\')
    .replaceAll('\n', '\\n')
    .replace(/[^ -~]|^[ =:]| $/g, unicodeEscape);
}
