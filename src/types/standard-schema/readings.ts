import { builtInKind, setOwn, toNode } from '../../model/data';
import { defaultsLayer } from '../../model/layer';
import { defaultLimits } from '../../model/limits/limits';
import { listNode, scalarNode, scalarText, type ConfigNode, type ScalarNode } from '../../model/node';
import { repeatsOf, splitLines } from '../../model/text/separated-lines';
import { splitItems } from '../../model/text/separated-text';
import type { Leaf } from '../../schema/leaf';
import { Failure } from '../failure';
import { ownCopy } from '../own-data';
import { booleanLeaf, readBoolean } from '../scalars/boolean';
import { bigintLeaf, numberLeaf } from '../scalars/numbers';
import { casesOf, isAboutKind, pathOf, type Refusal } from './refusals';

interface Choice {
  /** Absent once the scalar is back at what its format made of it. */
  reading: ConfigNode | undefined;
  readonly untried: ConfigNode[];
}

/**
 * A schema cannot be asked what it wants, and a variable is always text. So it is shown each scalar as its format
 * typed it, and where it wants another kind of value, the other readings: `"8080"` as 8080, `1.10` as `"1.10"`.
 */
export class Readings {
  readonly #choices = new Map<ScalarNode, Choice>();
  /** For a list or map that a union refused, the case that its scalars are being read for. */
  readonly #cases = new Map<ConfigNode, number>();
  readonly #tables = new Map<ConfigNode, Map<string, ConfigNode>>();

  constructor(readonly root: ConfigNode) {}

  /** Fresh data, with each scalar in its present reading. */
  data(node = this.root): unknown {
    const shown = this.#shown(node);
    if (shown.kind === 'scalar') return ownCopy(shown);
    if (shown.kind === 'list') return shown.items.map((item) => this.data(item));
    const data: Record<string, unknown> = {};
    for (const { key, value } of shown.entries) setOwn(data, key, this.data(value));
    return data;
  }

  /** Moves on the scalars that the schema refused for their kind. False if nothing is left to try. */
  refuse(issues: readonly Refusal[], from = this.root): boolean {
    const refused = new Map<ConfigNode, Refusal>();
    for (const issue of issues) {
      const node = pathOf(issue).reduce<ConfigNode | undefined>((at, key) => at && this.#part(at, key), from);
      if (node === undefined || refused.has(node)) continue;
      // A hand-written test may be about the kind too, but not once another reading has got that far.
      const isFirstTest = issue.code === 'custom' && node.kind === 'scalar' && !this.#choices.has(node);
      if (isAboutKind(issue) || isFirstTest) refused.set(node, issue);
    }
    return [...refused].map(([node, issue]) => this.#moveOn(node, issue)).includes(true);
  }

  /** Moves on the scalars that the schema coerced wrongly: `"false"` into true, and 1.10 into `"1.1"`. */
  correct(result: unknown, node = this.root): boolean {
    const shown = this.#shown(node);
    if (shown.kind === 'scalar') {
      if (this.#choices.has(shown) || shown !== node) return false;
      const { value, text } = shown;
      if (typeof value === 'string')
        return result === true && readBoolean(value) === false && this.#advance(shown, 'boolean');
      return typeof result === 'string' && result !== text && result === String(value)
        ? this.#advance(shown, 'string')
        : false;
    }
    if (typeof result !== 'object' || result === null) return false;
    const parts = shown.kind === 'list' ? shown.items.map((value, key) => ({ key, value })) : shown.entries;
    return parts
      .map(({ key, value }) => this.correct((result as Record<string, unknown>)[key], value))
      .includes(true);
  }

  #shown(node: ConfigNode): ConfigNode {
    return (node.kind === 'scalar' ? this.#choices.get(node)?.reading : undefined) ?? node;
  }

  #part(node: ConfigNode, key: string | number): ConfigNode | undefined {
    const shown = this.#shown(node);
    if (shown.kind !== 'map') return shown.kind === 'list' ? shown.items[Number(key)] : undefined;
    if (!this.#tables.has(shown))
      this.#tables.set(shown, new Map(shown.entries.map((entry) => [entry.key, entry.value])));
    return this.#tables.get(shown)?.get(String(key));
  }

  #moveOn(node: ConfigNode, issue: Refusal): boolean {
    const shown = this.#shown(node);
    if (shown.kind !== 'scalar' && this.#tryCases(shown, casesOf(issue))) return true;
    // `null` is the lack of a value, however it is spelled.
    return node.kind === 'scalar' && node.value !== null && this.#advance(node, issue.expected);
  }

  /** One case at a time, each from the value as it is written, since two may want different kinds at one place. */
  #tryCases(node: ConfigNode, cases: readonly Refusal[][]): boolean {
    for (let index = this.#cases.get(node) ?? 0; index < cases.length; index++) {
      if (this.refuse(cases[index] ?? [], node)) return true;
      this.#cases.set(node, index + 1);
      // What the next case said was about readings that are now gone.
      if (this.#forgetParts(node)) return true;
    }
    return false;
  }

  /** True if a part was in another reading. */
  #forgetParts(node: ConfigNode): boolean {
    if (node.kind === 'scalar') {
      const wasOther = this.#shown(node) !== node;
      this.#choices.delete(node);
      return wasOther;
    }
    const parts = node.kind === 'list' ? node.items : node.entries.map(({ value }) => value);
    for (const part of parts) this.#cases.delete(part);
    return parts.map((part) => this.#forgetParts(part)).includes(true);
  }

  #advance(node: ScalarNode, expected: unknown): boolean {
    const choice = this.#choices.get(node) ?? { reading: undefined, untried: readingsOf(node, expected) };
    this.#choices.set(node, choice);
    const before = choice.reading;
    choice.reading = choice.untried.shift();
    return choice.reading !== before;
  }
}

function readingsOf(node: ScalarNode, expected: unknown): ConfigNode[] {
  const wanted = typeof expected === 'string' ? expected.toLowerCase() : '';
  const kinds = Object.hasOwn(READERS, wanted) ? [wanted] : ['string', 'number', 'boolean', 'object'];
  return kinds
    .filter((kind) => kind !== builtInKind(node.value).toLowerCase())
    .flatMap((kind) => READERS[kind]?.(node) ?? []);
}

const READERS: Readonly<Record<string, (node: ScalarNode) => ConfigNode | undefined>> = {
  string: ({ text }) => (text === undefined ? undefined : scalarNode(text, text, -1)),
  number: (node) => readAs(numberLeaf(), node),
  boolean: (node) => readAs(booleanLeaf(), node),
  bigint: (node) => readAs(bigintLeaf(), node),
  date: (node) => readAs((require('../scalars/date') as typeof import('../scalars/date')).dateLeaf(), node),
  object: readJson,
  array: (node) => readJson(node) ?? readSeparated(node),
};

/** They are not read as lists in their turn, or a recursive schema would never end. */
const splitOff = new WeakSet<ScalarNode>();

function readSeparated(node: ScalarNode): ConfigNode | undefined {
  const text = scalarText(node);
  if (text === undefined || splitOff.has(node) || /^\s*[[{]/.test(text)) return undefined;
  const lines = node.earlier ? repeatsOf(node) : [node];
  // Only the last line has had its placeholders expanded.
  if (lines.slice(0, -1).some((line) => line.text?.includes('${'))) return undefined;
  const texts = lines.flatMap((line) =>
    (line.multiline ? splitLines : splitItems)(scalarText(line) ?? '', ','),
  );
  const items = texts.map((item) => scalarNode(item, item, -1));
  for (const item of items) splitOff.add(item);
  return listNode(items, -1);
}

function readAs(leaf: Leaf, node: ScalarNode): ConfigNode | undefined {
  const value = leaf.parse(node, defaultsLayer, String);
  return value instanceof Failure ? undefined : scalarNode(value, undefined, -1);
}

const JSON_SCALAR = /"[^"\\]*(?:\\.[^"\\]*)*"|[\w.+-]+/g;

function readJson({ value }: ScalarNode): ConfigNode | undefined {
  if (typeof value !== 'string' || !/^\s*[[{]/.test(value)) return undefined;
  try {
    const data: unknown = JSON.parse(value, (_key, part: unknown) => {
      if (typeof part === 'number' && Math.abs(part) > Number.MAX_SAFE_INTEGER) throw new RangeError();
      return part;
    });
    const quoted = value.replace(JSON_SCALAR, (one) => (one.startsWith('"') ? one : `"${one}"`));
    return withTexts(toNode(data, defaultLimits, defaultsLayer.origin()), JSON.parse(quoted));
  } catch {
    // It is not JSON, or its numbers have lost digits, so the schema's word on the text stands.
    return undefined;
  }
}

/** `texts` is the same data with each scalar as it was written, which `JSON.parse` does not keep. */
function withTexts(node: ConfigNode, texts: unknown): ConfigNode {
  if (node.kind === 'scalar') return { ...node, text: texts as string };
  const parts = texts as Record<string, unknown>;
  return node.kind === 'list'
    ? { ...node, items: node.items.map((item, index) => withTexts(item, parts[index])) }
    : {
        ...node,
        entries: node.entries.map((one) => ({ ...one, value: withTexts(one.value, parts[one.key]) })),
      };
}
