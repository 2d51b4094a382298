import type { ScalarNode } from '../node';
import { splitItems } from './separated-text';

/** The items of text with one on each line. A line may also list several, unless its commas belong to the item: `a>=1,<2`. */
export function splitLines(text: string, separator: string): string[] {
  return splitItems(text, '\n').flatMap((line) => {
    const isList =
      line
        .split(separator)
        .slice(1)
        .every((piece) => /^(\s|$)/.test(piece)) || /^[\w.:/-]+$/.test(line.replaceAll(separator, ''));
    return isList ? splitItems(line, separator) : line;
  });
}

/** The values of a key that is written more than once, in order. An empty one starts the list anew, as in systemd. */
export function repeatsOf(last: ScalarNode): ScalarNode[] {
  const nodes: ScalarNode[] = [];
  for (let node: ScalarNode | undefined = last; node !== undefined && node.text !== ''; node = node.earlier)
    nodes.push({ ...node, earlier: undefined });
  return nodes.reverse();
}
