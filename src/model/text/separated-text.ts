/** The items of `a, b`, or the first `most` of them. A trailing or doubled separator adds none. */
export function splitItems(text: string, separator: string, most = Infinity): string[] {
  const items: string[] = [];
  for (let start = 0; start < text.length && items.length < most;) {
    // An empty separator parts each character from the next.
    const found = separator === '' ? start + 1 : text.indexOf(separator, start);
    const end = found < 0 ? text.length : found;
    const item = text.slice(start, end).trim();
    if (item !== '') items.push(item);
    start = end + separator.length;
  }
  return items;
}

/** The keys and values of `a=1, b=2`. Undefined if an item is no pair. */
export function splitPairs(text: string, separator: string): [key: string, value: string][] | undefined {
  const items = splitItems(text, separator);
  if (items.some((item) => item.indexOf('=') < 1)) return undefined;
  return items.map((item) => [
    item.slice(0, item.indexOf('=')).trim(),
    item.slice(item.indexOf('=') + 1).trim(),
  ]);
}

/** `[::1]:80` starts with a bracket too. */
export function startsAsJsonList(text: string): boolean {
  return text.startsWith('[') && !/^\[[\da-f.]*:[\da-f.]*:[\w:.%]*\]/i.test(text);
}
