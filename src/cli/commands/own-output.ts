const NOTE = /^(?:##|\/\/\/|--)/;
const COMMENT_MARKS = /^(?:(?:#|\/\/)\s*)+/;
/** Brackets, a table's heading, or the key of a section. */
const STRUCTURE = /^(?:\W*|\[+[^=]*\]+|[^:=]+:[\s[{]*)$/;

/**
 * Whether a file is an earlier output of the generator that made `text`, with no value, comment or prose added. It goes
 * by form, so it cannot tell a reworded description from an old one. A stamp would make `--output` differ from what is
 * printed, and JSON has no room for one.
 */
export function isOwnOutput(earlier: string, text: string, isExample: boolean): boolean {
  const [before, now] = [linesOf(earlier), linesOf(text)];
  if (before.length === 0) return true;
  if (titleOf(before) !== titleOf(now)) return false;
  return isExample ? isBlankExample(before, new Set(now)) : isBareDocument(before, now);
}

/** In an example as it was written, each value is the default or the example that the notes above it give. */
function isBlankExample(lines: readonly string[], known: ReadonlySet<string>): boolean {
  let notes = '';
  return lines.every((written) => {
    const line = written.trim();
    const above = notes;
    notes = NOTE.test(line) ? `${notes} ${line}` : '';
    const setting = line.replace(COMMENT_MARKS, '');
    if (notes !== '' || known.has(written) || STRUCTURE.test(setting)) return true;
    const value = /^[^:=\s]+\s*[:=](.*)/.exec(setting)?.[1];
    if (value === undefined || (setting === line && !/\brequired\b/.test(above))) return false;
    const given = new Set(wordsOf(above));
    return wordsOf(value).every((word) => given.has(word));
  });
}

/** Nothing follows its last setting, and no more prose comes before its table than the class gives. */
function isBareDocument(before: readonly string[], now: readonly string[]): boolean {
  if (now[0]?.startsWith('.TH') === true) return true;
  const openingOf = (lines: readonly string[]): string | undefined => /^\W?/.exec(lines.at(-1) ?? '')?.[0];
  const tableAt = (lines: readonly string[]): number => lines.findIndex((line) => line.startsWith('|'));
  return before.length === 1 || (openingOf(before) === openingOf(now) && tableAt(before) <= tableAt(now));
}

function wordsOf(text: string): string[] {
  return text.match(/[\p{L}\d]+/gu) ?? [];
}

function linesOf(text: string): string[] {
  // A link to a schema stands above the title.
  return text
    .replace(/^\ufeff/, '')
    .replace(/^#.*?\bschema[ =].*/, (line) => (line.startsWith('##') ? line : ''))
    .split('\n')
    .flatMap((line) => line.trimEnd() || []);
}

/** The line that names the program or class. JSON has it third, and a man page has a date after it. */
function titleOf(lines: readonly string[]): string {
  return lines[0] === '{' ? lines.slice(0, 3).join() : (lines[0] ?? '').replace(/^(\.TH \S+) .*/, '$1');
}
