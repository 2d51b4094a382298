import { splitItems } from '../model/text/separated-text';
import { inputShape, type ListShape } from './field-tree';

const OPENING = '([{';
const CLOSING = ')]}';

/** The items of a list that is given as separated text. */
export function listItems(
  text: string,
  { item, separator }: Pick<ListShape, 'item' | 'separator'>,
): string[] {
  const shape = inputShape(item);
  return shape.kind === 'leaf' && shape.facts.hasBrackets
    ? outsideBrackets(text, separator)
    : splitItems(text, separator);
}

/** As `splitItems`, but a separator between brackets does not count. Brackets that never close do not either. */
export function outsideBrackets(text: string, separator: string): string[] {
  const items: string[] = [];
  let [start, depth, inClass] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (depth === 0 && separator !== '' && text.startsWith(separator, at)) {
      items.push(text.slice(start, at));
      start = at + separator.length;
      at = start - 1;
    } else if (character === '\\') at += /[()[\]{}\\]/.test(text.charAt(at + 1)) ? 1 : 0;
    else if (inClass ? character === ']' : CLOSING.includes(character))
      [depth, inClass] = [Math.max(0, depth - 1), false];
    else if (!inClass && OPENING.includes(character)) [depth, inClass] = [depth + 1, character === '['];
  }
  const rest = depth > 0 ? text.slice(start).split(separator) : [text.slice(start)];
  return [...items, ...rest].map((one) => one.trim()).filter((one) => one !== '');
}
