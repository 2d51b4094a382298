import type { Issue } from './issues/issue';
import type { Mark } from './mark';
import type { Origin } from './origin';

/** What a parser makes of a document: scalars, lists and maps that remember where they were written. */
export type ConfigNode = ScalarNode | ListNode | MapNode;

interface Located {
  /** Index of the node's first character in the decoded text, or -1 when that is not known. */
  readonly offset: number;
  /** What the node knows of its origin beyond the layer's, such as its variable. */
  readonly origin?: Partial<Origin>;
  /** The node, and all below it, is never shown. */
  readonly secret?: boolean;
  /** The format writes a list by repeating this, as XML does an element, so a list field takes it as one item. */
  readonly repeatable?: boolean;
  /** @internal What a list field takes from a repeatable node: the node as it is, the values of its keys, or the words of its text. */
  readonly asList?: 'item' | 'values' | 'words';
  /** The name written before the value, as in RON's `S3(bucket: "a")`. It picks the class of a `t.variant` field. */
  readonly variant?: string;
  /** @internal It is not input, but already a value of the property's own type. Absent for all that a source gives. */
  readonly finished?: Finished;
  /** @internal What was noticed about the way that it is written. */
  readonly marks?: readonly Mark[];
}

/** Where a finished value is from. A copy names the function or schema that made its original. */
export type Finished =
  { readonly from: 'initialiser' | 'code' } | { readonly from: 'copy'; readonly by: object };

/** A node that no conversion may be applied to again. */
export type FinishedNode = ConfigNode & { readonly finished: Finished };

export const FROM_INITIALISER: Finished = { from: 'initialiser' };
/** `overrides`, and the result of a computed default. */
export const FROM_CODE: Finished = { from: 'code' };

export function isFinished(node: ConfigNode): node is FinishedNode {
  return node.finished !== undefined;
}

export interface ScalarNode extends Located {
  readonly kind: 'scalar';
  /** The value as the format types it: text, a number, a bigint, a boolean or `null`. From code, any object. */
  readonly value: unknown;
  /** The text as written, less quotes and escapes: `1.10` where `value` is 1.1. Absent when it is not known. */
  readonly text: string | undefined;
  /** Placeholders in the text are not expanded. */
  readonly literal?: boolean;
  /** It may stand in several places, as a YAML anchor does. If one of them is secret, all are. */
  readonly shared?: boolean;
  /** @internal With `shared`: its text, and those that it is joined from. If one of them is secret, so is the whole. */
  readonly pieces?: readonly string[];
  /** @internal The variables' own texts, where it is mapped or chosen from them. They are secret where it is. */
  readonly originals?: readonly string[];
  /** @internal What the same key was given before, in a format where that adds to a list. */
  readonly earlier?: ScalarNode;
  /** @internal Each of its lines is an item of a list, or a pair of a map. */
  readonly multiline?: boolean;
  /** The text is a path with placeholders. Given the expanded path, this gives the node of the file's content. */
  readonly follow?: (path: string) => ScalarNode;
  /** Why the value could not be fetched. It is reported only if this node is the one that is used. */
  readonly problem?: Pick<Issue, 'code' | 'message' | 'hint'>;
}

export interface ListNode extends Located {
  readonly kind: 'list';
  readonly items: readonly ConfigNode[];
}

export interface MapNode extends Located {
  readonly kind: 'map';
  readonly entries: readonly MapEntry[];
  /** Nobody wrote this map: it stands for a level of a dotted key, a variable's name or a flag. */
  readonly implied?: boolean;
}

export interface MapEntry {
  readonly key: string;
  /** Index of the key's first character in the decoded text, or -1 when that is not known. */
  readonly offset: number;
  readonly value: ConfigNode;
  /** The field that a variable or flag was matched to. Another variant's field of the same key passes it by. */
  readonly field?: object;
  /** The key comes from a variable's name, which cannot spell letter case or dashes. */
  readonly loose?: boolean;
}

export function scalarNode(value: unknown, text: string | undefined, offset: number): ScalarNode {
  return { kind: 'scalar', value, text, offset };
}

export function listNode(items: readonly ConfigNode[], offset: number): ListNode {
  return { kind: 'list', items, offset };
}

export function mapNode(entries: readonly MapEntry[], offset: number): MapNode {
  return { kind: 'map', entries, offset };
}

export function impliedMap(entries: readonly MapEntry[], offset = -1): MapNode {
  return { kind: 'map', entries, offset, implied: true };
}

/** What an entry says for the first level of its key. `rest` is what follows that level, if anything does. */
export function valueAtHead({ offset, value }: MapEntry, rest: string | undefined): ConfigNode {
  return rest === undefined ? value : impliedMap([{ key: rest, offset, value }], offset);
}

/** The text as written; for a number or boolean from code, its usual spelling. */
export function scalarText({ text, value }: ScalarNode): string | undefined {
  const isPrimitive = typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint';
  return text ?? (isPrimitive ? String(value) : undefined);
}

/** What a node is, for a message that must not quote it. */
export function describeNode(node: ConfigNode): string {
  if (node.kind !== 'scalar') return node.kind === 'list' ? 'a list' : 'a section';
  if (node.value === null) return 'null';
  if (typeof node.value === 'string') return 'text';
  return typeof node.value === 'object' ? 'an object' : `a ${typeof node.value}`;
}

/** What a stray line of a secret has as its value, when it is read as a key: nothing, or the padding of Base64. */
export function isBareValue(node: ConfigNode | undefined): boolean {
  return node?.kind === 'scalar' && (node.value === null || node.text === '' || node.value === '=');
}

export function isImplied(node: ConfigNode): boolean {
  return node.kind === 'map' && node.implied === true;
}

const VERBATIM: readonly Mark[] = [{ kind: 'verbatim' }];
// A leading zero, and the ways in which tools write ciphertext or a reference to a secret.
const ODD_START =
  /^(?:0\d\d|encrypted:|ENC[[(]|@Microsoft\.|op:\/\/|\$ANSIBLE_VAULT|\{cipher\}|\{\{resolve:|ref\+)/;

/** The value of a variable or flag. */
export function verbatimNode(text: string, variable: string): ScalarNode {
  const marks = /^["'\s]|\s$|\ufffd|\$\{/.test(text) ? VERBATIM : undefined;
  return { kind: 'scalar', value: text, text, offset: -1, origin: { variable }, marks };
}

/** False for nearly every value. It spares a load the closer look of `resolve/problems/suspicions.ts`. */
export function isWorthExamining(node: ScalarNode): boolean {
  const { marks, text } = node;
  return marks !== undefined || (text !== undefined && (ODD_START.test(text) || text.includes('redacted')));
}

/** Adds a mark to a node that is still being read. */
export function addMark(node: ConfigNode, mark: Mark): void {
  Object.assign(node, { marks: [...(node.marks ?? []), mark] });
}
