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
