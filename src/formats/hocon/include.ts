import type { MapNode } from '../../model/node';
import type { FormatContext } from '../format';
import { propertiesFormat } from '../properties/format';
import type { Cursor } from '../scanning/cursor';
import { defineAt, type Table } from './syntax';
import { readQuoted, skipBlank } from './words';

export const EXTENSIONS = ['.conf', '.hocon', '.hoconf'];
/** Of the files that a name without an extension stands for, the later ones win. */
const INCLUDABLE = ['.properties', '.json', ...EXTENSIONS];
const EXPECTED = 'expected include "name", include file("name"), or either name in required(…)';

export interface IncludedFile {
  readonly text: string;
  readonly offset: number;
  readonly isProperties: boolean;
}

/** The files of the include at the cursor, if there is one. `base` is the offset of the cursor's text. */
export function readInclude(cursor: Cursor, base: number): IncludedFile[] | undefined {
  const start = cursor.at;
  if (cursor.match(/include\s*(?=")|include\s+(?=[a-z]+\()/y) === undefined) return undefined;
  const refuse = (reason: string): never => cursor.fail(reason, start);
  const { name, isRequired } = readTarget(cursor, refuse);
  const include =
    cursor.context.include ?? refuse('only a local file can include another; add each file as a source');
  const read = (path: string): IncludedFile[] => {
    const file = include(path, base + start);
    return file === undefined ? [] : [{ ...file, isProperties: /\.properties$/i.test(path) }];
  };
  const hasExtension = INCLUDABLE.some((extension) => name.toLowerCase().endsWith(extension));
  const completed = hasExtension ? [] : INCLUDABLE.flatMap((extension) => read(name + extension));
  const files = completed.length > 0 ? completed : read(name);
  if (isRequired && files.length === 0)
    refuse('the file of a required include does not exist; its path is relative to this file');
  return files;
}

/** What cannot be included is refused, since it would otherwise pass for an optional file that is missing. */
function readTarget(
  cursor: Cursor,
  refuse: (reason: string) => never,
): { name: string; isRequired: boolean } {
  const opens = (word: string): boolean => cursor.eat(`${word}(`) && (skipBlank(cursor), true);
  const isRequired = opens('required');
  if (opens('classpath')) refuse('there is no classpath to include from; write include "name" for a file');
  const isUrl = opens('url');
  const isFile = opens('file');
  const name = readQuoted(cursor) ?? refuse(EXPECTED);
  if (isUrl || /^(?:[a-z][a-z\d+.-]+:\/|jar:|file:)/i.test(name))
    refuse('a URL cannot be included; write the path of a file, or add the address as a source');
  if (/^$|[*\p{Cc}]/u.test(name)) refuse('an include names one file, with no * and no control character');
  if (name.includes('${')) refuse('nothing is substituted in the name of an include');
  if (/\.(?:ya?ml|toml|ini|env|xml|hcl)$/i.test(name))
    refuse('only HOCON, JSON and .properties can be included; add this file as a source');
  for (let open = Number(isRequired) + Number(isFile); open > 0; open--) {
    skipBlank(cursor);
    if (!cursor.eat(')')) refuse(EXPECTED);
  }
  return { name, isRequired };
}

/** The context for a parser that counts from the start of one file. */
export function contextAt(context: FormatContext, base: number): FormatContext {
  return {
    ...context,
    fail: (reason, at) => context.fail(reason, typeof at === 'number' ? base + at : at),
    exceed: (limit, at = 0) => context.exceed(limit, base + at),
  };
}

export function addProperties(table: Table, file: IncludedFile, context: FormatContext): void {
  const own: FormatContext = { ...contextAt(context, file.offset), tree: (root) => root };
  const { entries } = propertiesFormat.parse(file.text, own) as MapNode;
  const fields = entries.map((entry) => ({ ...entry, path: entry.key.split('.') }));
  // Where a key has both a value and keys below it, HOCON keeps those, so the longer paths come last.
  for (const { path, offset, value } of fields.sort((a, b) => a.path.length - b.path.length)) {
    if (path.length > context.limits.depth) own.exceed('depth', offset);
    if (value.kind === 'scalar')
      defineAt(table, path, {
        offset: file.offset + offset,
        value: { ...value, offset: file.offset + value.offset },
      });
  }
}
