import type { Issue } from './issues/issue';
import { isFinished, mapNode, type ConfigNode, type MapNode, type ScalarNode } from './node';
import type { Origin } from './origin';
import { formatPath } from './path';
import { LineIndex } from './text/position';

export type UnknownKeys = 'error' | 'warn' | 'ignore';

/** One step on the way to a setting: a field, a list's index or a map's key. */
export interface Step {
  readonly segment: string | number;
  readonly field: object | undefined;
}

/** The dotted path of a setting, in a class that is loaded from the subtree `at`. */
export function pathOfSteps(steps: readonly Step[], at: readonly string[] = []): string {
  return formatPath([...at, ...steps.map(({ segment }) => segment)]);
}

/** What variables, flags and file names are matched against. `schema` is the compiled class. */
export interface Binding<Schema extends object = object> {
  readonly schema: Schema;
  /** The subtree that the class is loaded from. */
  readonly at: readonly string[];
  problem(issue: Issue): void;
  warn(issue: Issue): void;
}

/** A file together with those that it includes. */
export interface Includes {
  /** Their texts, one after the other, so that an offset tells the file too. */
  readonly text: string;
  read(path: string, at: number): { text: string; offset: number } | undefined;
  originAt(offset?: number): Origin;
  directoryAt(offset: number): string;
}

export interface LayerFacts {
  /** Becomes `source` in the origin of each value. */
  readonly source: string;
  /** The names by which `@From` knows it: its kinds of source, and its format. */
  readonly kinds?: readonly string[];
  /** Its values; or, where names mean nothing without the class, the way to get them. */
  readonly root?: MapNode | ((binding: Binding, layer: Layer) => MapNode);
  readonly file?: string;
  /** What relative paths in it are relative to, if not `cwd`. */
  readonly directory?: string;
  /** The variable or remote key that holds the whole layer. */
  readonly variable?: string;
  /** The text that the offsets of its nodes index. */
  readonly text?: string;
  /** @internal Present if its format asked for other files. */
  readonly includes?: Includes;
  /** False for a place that was looked at and had nothing. */
  readonly found?: boolean;
  /** Why it could not be read. Unlike a thrown error, this leaves the source's other layers to be checked. */
  readonly problems?: readonly Issue[];
  /** It was written in code: keys are property names, and a number is a duration in milliseconds. */
  readonly fromCode?: boolean;
  /** A setting may be given twice in it. */
  readonly lastWins?: boolean;
  readonly placeholders?: boolean;
  readonly secret?: boolean;
  /** Milder than the load's own policy, for a place that other programs share. */
  readonly unknownKeys?: 'warn';
  /** @internal The option `unknownKeys` of its source, which wins over the load's. */
  readonly ownUnknownKeys?: UnknownKeys;
  /** The prefix of its variables, if it has its own. */
  readonly prefix?: string;
  /** Its variables, for placeholders to use. */
  readonly lookUp?: (name: string) => ScalarNode | undefined;
  /** @internal The names of its files of text, each of which is a key or a variable. */
  readonly keys?: () => readonly string[];
  /** @internal The names that `lookUp` knows. */
  readonly names?: () => readonly string[];
  /** How an operator would give a setting here: `SHOP_PORT`, `--port`. */
  readonly spell?: (steps: readonly Step[], at: readonly string[]) => string | undefined;
  /** The file to name when a setting is missing. The highest rank is chosen. */
  readonly advice?: { readonly file: string; readonly rank: number };
}

const EMPTY = mapNode([], -1);

/** What one file, or one set of variables or arguments, says. */
export class Layer {
  #lines: LineIndex | undefined;

  constructor(readonly facts: LayerFacts) {}

  root(binding: Binding): MapNode {
    const { root = EMPTY } = this.facts;
    return typeof root === 'function' ? root(binding, this) : root;
  }

  /** The origin of a node of this layer, or of its key when that offset is given; with no node, of the layer. */
  origin(node?: ConfigNode, keyOffset = -1): Origin {
    const { source, file, variable, text } = this.facts;
    let written = node;
    while (
      written?.kind === 'map' &&
      written.implied &&
      !written.origin &&
      written.offset < 0 &&
      written.entries[0]
    ) {
      written = written.entries[0].value;
    }
    const offset = keyOffset >= 0 ? keyOffset : (written?.offset ?? -1);
    return {
      source,
      ...(file !== undefined && { file }),
      ...(text !== undefined &&
        offset >= 0 &&
        (this.facts.includes?.originAt(offset) ?? (this.#lines ??= new LineIndex(text)).at(offset))),
      ...(variable !== undefined && { variable }),
      ...written?.origin,
    };
  }
}

/** What one layer says for one setting. Offers form a chain from the highest layer down. */
export interface Offer {
  readonly node: ConfigNode;
  readonly layer: Layer;
  readonly keyOffset: number;
  /** The map that holds it, to tell a key written twice from a section that is continued. */
  readonly table: MapNode | undefined;
  readonly below: Offer | undefined;
}

export function offerOf(node: ConfigNode, layer: Layer, below: Offer | undefined): Offer {
  return { node, layer, keyOffset: -1, table: undefined, below };
}

/** A chain as an array, lowest layer first. */
export function lowestFirst(top: Offer | undefined): Offer[] {
  const offers: Offer[] = [];
  for (let offer = top; offer !== undefined; offer = offer.below) offers.push(offer);
  return offers.reverse();
}

/** The reverse of `lowestFirst`: a new chain of just these offers. */
export function chainOf(offers: readonly Offer[], base?: Offer): Offer | undefined {
  return offers.reduce<Offer | undefined>((below, offer) => ({ ...offer, below }), base);
}

/** Holds the defaults of every class. */
export const defaultsLayer = new Layer({
  source: 'default',
  fromCode: true,
  lastWins: true,
  placeholders: true,
});

export function hasPlaceholders(node: ScalarNode, layer: Layer): boolean {
  return layer.facts.placeholders === true && node.literal !== true && node.text?.includes('${') === true;
}

/** Whether an offer is a computed default that has not been computed. */
export function isComputed({ node, layer }: Offer): boolean {
  return (
    layer === defaultsLayer && node.kind === 'scalar' && typeof node.value === 'function' && !isFinished(node)
  );
}
