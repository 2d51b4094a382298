import { groupBy } from '../../model/objects/group-by';
import { unicodeEscape } from '../../model/issues/printable';
import { mapNode, type ConfigNode, type ListNode, type MapNode, type ScalarNode } from '../../model/node';
import type { Link, Place, Trail } from './place';
import type { Range, Splice } from './splice';

/** A new value, and the keys that lead to it from the map or list that gets it. */
export interface Addition {
  readonly keys: readonly string[];
  readonly value: ConfigNode;
}

/**
 * How to change one text of a format. It splices at the parser's offsets, since the libraries that keep comments print
 * the document anew and change its spacing (yaml), are ESM-only (toml-patch), break under bundlers (jsonc-parser), or
 * read another dialect than a load does. No call may take time in proportion to more than what it changes, except once.
 */
export interface Editor {
  /** It may only remove the old value, if the new one cannot stand there. */
  replace(link: Link, value: ConfigNode, trail: Trail): Splice[];
  /** Adds to the map or list at a place. */
  insert(place: Place, additions: readonly Addition[]): Splice[];
  remove(link: Link, trail: Trail): Splice[];
  /** For each item of a list, the ranges that go with it when it moves. Undefined if its items cannot be edited. */
  piecesOf?(place: Place): Range[][] | undefined;
  /** The lines of a text as a list that can be edited, if each of the new items can be such a line. */
  linesOf?(node: ScalarNode, items: readonly string[]): ListNode | undefined;
  /** Whether the value only names one that is written elsewhere. */
  isAlias?(link: Link): boolean;
  /** Whether the entry is written elsewhere, and only merged in here. */
  isInherited?(link: Link): boolean;
  /** What lets the trail be edited without touching what it shares, if that takes a change. */
  detach?(trail: Trail): Splice[] | undefined;
  /** It has only text, so lists and maps are written as text too. */
  readonly isFlat?: boolean;
  /** It has quotes in which `${` is plain text, so it is given values with no `$${` in the place of that. */
  readonly hasLiterals?: boolean;
}

/** `expands` is whether a load expands the placeholders of the text. */
export type Syntax = (text: string, expands: boolean) => Editor;

/** The additions as one map. For a list, its values are the new items. */
export function nest(additions: readonly Addition[]): MapNode {
  const entries = [...groupBy(additions, ({ keys }) => keys[0] ?? '')].map(([key, group]) => {
    const inner = group.map(({ keys, value }) => ({ keys: keys.slice(1), value }));
    return { key, offset: -1, value: inner[0]?.keys.length === 0 ? inner[0].value : nest(inner) };
  });
  return mapNode(entries, -1);
}

export function escapePlaceholders(text: string): string {
  return text.split('${').join('$${');
}

/** Double quotes that JSON, TOML and YAML all read alike. */
export function doubleQuoted(text: string): string {
  return JSON.stringify(text).replace(/[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g, unicodeEscape);
}

/** A string of JavaScript, in single quotes unless it has one. */
export function singleQuoted(text: string): string {
  const double = doubleQuoted(text);
  if (text.includes("'")) return double;
  return `'${double.slice(1, -1).replace(/\\(.)/g, (escape, character) => (character === '"' ? '"' : escape))}'`;
}

/** Nothing in it needs an escape to be seen or to stay on one line. */
export function isPrintable(text: string): boolean {
  return !/[\p{Cc}\p{Cs}\u2028\u2029\ufeff\ufffe\uffff]/u.test(text);
}
