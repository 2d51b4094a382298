import { Suggester } from '../../model/issues/suggestion';
import { defaultsLayer, type Layer } from '../../model/layer';
import type { MapEntry } from '../../model/node';
import { foldKey, type Path } from '../../model/path';
import { quote } from '../../secrets/quote';
import type { Cell } from '../cell';

/** Too short a key is near too many others. */
const SHORTEST_MISTYPED = 5;

/** The keys that the layers give one map, lowest layer first. A key that nearly is a lower one was likely meant to set it. */
export class NearKeys {
  /** The first and last layer that has each key. */
  readonly #keys = new Map<string, { first: Layer; last: Layer; entry: MapEntry }>();
  #byLetters: Map<string, string> | undefined;

  /** `at` is for a map inside a value that has no fields. */
  constructor(
    private readonly cell: Cell,
    private readonly at: Path = [],
  ) {}

  add(key: string, layer: Layer, entry: MapEntry): void {
    const known = this.#keys.get(key);
    if (known !== undefined) known.last = layer;
    else {
      this.#keys.set(key, { first: layer, last: layer, entry });
      if (this.#byLetters) indexByLetters(this.#byLetters, key);
    }
  }

  /** A variable's name can spell neither letter case, nor dashes and dots. */
  meantByVariable(name: string): string | undefined {
    if (this.#byLetters === undefined) {
      const index = (this.#byLetters = new Map<string, string>());
      for (const key of this.#keys.keys()) indexByLetters(index, key);
    }
    return this.#byLetters.get(foldKey(name));
  }

  warn(): void {
    const lower = new Map<string, string>();
    const suggester = new Suggester();
    const defaults = isObjectLiteral(this.cell)
      ? [...this.#keys].flatMap(([key, { first }]) => (first === defaultsLayer ? key : []))
      : [];
    for (const [key, { first, entry }] of this.#keys) {
      const folded = foldKey(key.replace(/(?<=\p{L})[. :/](?=\p{L})/gu, ''));
      const alike =
        lower.get(folded) ?? (first === defaultsLayer ? undefined : mistyped(key, defaults, suggester));
      if (/\p{L}/u.test(folded) && !lower.has(folded)) lower.set(folded, key);
      const other = alike === undefined ? undefined : this.#keys.get(alike);
      // A layer that has both means both.
      if (other === undefined || other.first === first || other.last === first) continue;
      const hint = 'for a key of its own, set both in this place';
      this.cell.warn({
        message: `has the new key ${quote(key)} beside ${quote(alike ?? '')}, which keeps its value`,
        hint: `to change that value, spell the key the same; ${hint}`,
        discreet: {
          message: 'has a new key that is much like one of a lower layer',
          hint: `spell it the same; ${hint}`,
        },
        origin: first.origin(entry.value, entry.offset),
        at: this.at,
      });
    }
  }
}

function indexByLetters(index: Map<string, string>, key: string): void {
  const letters = foldKey(key.replace(/[^\p{L}\d]/gu, ''));
  if (!index.has(letters)) index.set(letters, key);
  index.set(foldKey(key), key);
}

/** Only its default says that such a field is a map, and its author may well think of it as a section. */
function isObjectLiteral({ field, parent }: Cell): boolean {
  return field?.isObjectLiteral ?? (parent !== undefined && isObjectLiteral(parent));
}

/** Keys that differ in a number or in their last letter are a series: `host1`, `zoneA`, `https`. */
function mistyped(key: string, known: readonly string[], suggester: Suggester): string | undefined {
  const stem = (name: string): string => name.replace(/\d+|(?<=[a-z])[A-Z]$|(?<=[-_])[a-z]$|(?<=http)s/g, '');
  const nearest = key.length < SHORTEST_MISTYPED ? undefined : suggester.nearest(key, known, key.length - 5);
  return nearest !== undefined && stem(nearest) !== stem(key) ? nearest : undefined;
}
