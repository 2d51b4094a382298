import { printable } from '../core';
import type { Assignment, Item } from './example-items';
import type { Json } from './shown-value';
import { wrapped } from './wording';

/** Prose has a doubled mark in the formats with `#`, so that a commented-out setting stands out from it. */
export function comments(texts: readonly string[], mark: string): string[] {
  return texts.flatMap((text) => wrapped(text, 76)).map((line) => `${mark} ${line}`.trimEnd());
}

export function toml(items: readonly Item[], path: readonly string[] = []): string[] {
  // A value after a table's header would belong to that table.
  const ordered = [
    ...items.filter(({ kind }) => kind === 'value'),
    ...items.filter(({ kind }) => kind !== 'value'),
  ];
  return ordered.flatMap((item) => {
    const key = tomlKey(item.key);
    const head = ['', ...comments(item.comments, '##')];
    if (item.kind === 'value')
      return [...head, line(item, '#', `${key} = ${item.value === undefined ? '' : tomlValue(item.value)}`)];
    const name = [...path, key].join('.');
    return [
      ...head,
      line(item, '#', item.kind === 'list' ? `[[${name}]]` : `[${name}]`),
      ...toml(item.items, [...path, key]),
    ];
  });
}

export function yaml(items: readonly Item[]): string[] {
  return items.flatMap((item) => {
    const isPlain =
      /^[a-z_][\w-]*$/i.test(item.key) && !/^(?:true|false|null|yes|no|on|off|y|n)$/i.test(item.key);
    const key = isPlain ? item.key : json(item.key);
    const head = ['', ...comments(item.comments, '##')];
    if (item.kind === 'value')
      return [...head, line(item, '#', `${key}: ${item.value === undefined ? '' : json(item.value)}`)];
    const inner = yaml(item.items).slice(1);
    return [
      ...head,
      line(item, '#', `${key}:`),
      ...indent(item.kind === 'list' ? ['# -', ...indent(inner)] : inner),
    ];
  });
}

export function json5(items: readonly Item[]): string[] {
  const lines = items.flatMap((item) => {
    const key = /^[a-z_$][\w$]*$/i.test(item.key) ? item.key : json(item.key);
    const head = ['', ...comments(item.comments, '///')];
    if (item.kind === 'value')
      return [...head, line(item, '//', `${key}: ${item.value === undefined ? '' : json(item.value)},`)];
    const [open, close] = item.kind === 'list' ? ['[{', '}],'] : ['{', '},'];
    return [...head, line(item, '//', `${key}: ${open}`), ...json5(item.items), line(item, '//', close)];
  });
  return indent(lines.slice(1));
}

export function dotenv(items: readonly Item[]): string[] {
  return items.flatMap((item) => {
    if (item.kind !== 'value') {
      const inner = dotenv(item.items);
      return inner.length > 0 && item.comments.length > 0
        ? ['', ...comments([`${item.key}:`, ...item.comments], '##'), ...inner]
        : inner;
    }
    const [variable] = item.entry.variables;
    return variable === undefined
      ? []
      : ['', ...comments(item.comments, '##'), line(item, '#', `${variable}=${envValue(item)}`)];
  });
}

function line({ live }: Item, mark: string, text: string): string {
  return (live ? text : `${mark} ${text}`).trimEnd();
}

function indent(lines: readonly string[]): string[] {
  return lines.map((text) => text && `  ${text}`);
}

/** JSON is YAML and JSON5 too, and its text is TOML's. */
function json(value: Json): string {
  return printable(JSON.stringify(value));
}

function tomlKey(key: string): string {
  return /^[\w-]+$/.test(key) ? key : json(key);
}

function tomlValue(value: Json): string {
  // TOML has no null, and empty text is the nearest thing: it leaves most types unset.
  if (value === null) return '""';
  if (typeof value !== 'object') return json(value);
  if (Array.isArray(value)) return `[${(value as Json[]).map(tomlValue).join(', ')}]`;
  const pairs = Object.entries(value).flatMap(([key, item]) =>
    item === null ? [] : [`${tomlKey(key)} = ${tomlValue(item)}`],
  );
  return pairs.length === 0 ? '{}' : `{ ${pairs.join(', ')} }`;
}

function envValue({ value, entry: { body } }: Assignment): string {
  if (value === undefined) return '';
  const isWord = (item: Json): boolean =>
    typeof item === 'number' || (typeof item === 'string' && /^[\w.:/@-]+$/.test(item));
  const words =
    Array.isArray(value) && value.length > 0 && (value as Json[]).every(isWord)
      ? (value as string[])
      : undefined;
  const joined =
    body.kind === 'list' && !words?.join('').includes(body.separator)
      ? words?.join(body.separator)
      : undefined;
  const text = joined ?? (typeof value === 'string' ? value : json(value));
  if (/^[\w.,:/@+=-]+$/.test(text)) return text;
  // Single quotes would turn a placeholder into plain text.
  if (!/['\n\r]|\$\{/.test(text)) return `'${text}'`;
  return `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`;
}
