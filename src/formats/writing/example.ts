import type { Json } from '../../model/data';
import { printable } from '../../model/issues/printable';
import { wrapped } from '../../model/text/wrap';

/** One thing in an example file. What is not `live` is commented out. */
export type ExampleItem = Assignment | Group;

interface Common {
  readonly key: string;
  readonly comments: readonly string[];
  readonly live: boolean;
}

export interface Assignment extends Common {
  readonly kind: 'value';
  /** Undefined where the reader must supply it. */
  readonly value: Json | undefined;
  /** The variable that sets it, if one does. */
  readonly variable: string | undefined;
  /** For a list: what parts its items in text. */
  readonly separator: string | undefined;
}

export interface Group extends Common {
  /** A `list` holds one sample item. */
  readonly kind: 'table' | 'list';
  readonly items: readonly ExampleItem[];
}

/** Prose has a doubled mark in the formats with `#`, so that a commented-out setting stands out from it. */
export function comments(texts: readonly string[], mark: string): string[] {
  return texts.flatMap((text) => wrapped(text, 76)).map((line) => `${mark} ${line}`.trimEnd());
}

export function settingLine({ live }: ExampleItem, mark: string, text: string): string {
  return (live ? text : `${mark} ${text}`).trimEnd();
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((text) => text && `  ${text}`);
}

/** JSON is YAML and JSON5 too, and its text is TOML's. */
export function jsonText(value: Json): string {
  return printable(JSON.stringify(value));
}
