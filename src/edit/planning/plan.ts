import type { ParsedDocument } from '../../formats/reading/document';
import { flatValue, textOf } from '../../formats/writing/flat-text';
import type { Link, Place } from '../../formats/writing/place';
import { EditRefusal } from '../../formats/writing/refusal';
import type { Addition, Editor } from '../../formats/writing/syntax';
import { listNode, type ConfigNode, type ListNode, type MapNode } from '../../model/node';
import { factsOf, inputShape, type Shape } from '../../schema/field-tree';
import { spellKey } from './key-style';
import { asList, isNull, isOwn, isText, itemsOf, Members, placesOf, placesOn } from '../locate';
import { pairItems } from './pair-items';
import { holds } from '../proof';
import { stepsInto, type Route, type Step } from '../route';
import { asText, escaped } from './spelling';

/** The way to a setting in a file, and the value that it is to have. */
export type Wanted = readonly [Route, ConfigNode];

export interface Manner {
  /** A load expands the document's placeholders. */
  readonly expands: boolean;
  /** Lists and aliases that differ are written anew, not changed part by part. */
  readonly isCoarse: boolean;
}

/** What has to change in a document for a setting to have a value. All that has that value already is left alone. */
export class Plan {
  /** Other forms of the setting, which would stay beside the new one or patch it. */
  readonly rivals: Place[] = [];
  readonly replacements: { place: Place; value: ConfigNode }[] = [];
  readonly additions: (Addition & { holder: Place })[] = [];
  /** Keys and items that the new value lacks. */
  readonly stale: Place[] = [];
  /** For each item of a list, the index that it has now. */
  readonly orders: { list: Place; order: readonly number[] }[] = [];

  /** If several settings are wanted, each is a key at the top, as variables are. */
  constructor(
    { roots }: ParsedDocument,
    private readonly editor: Editor,
    private readonly manner: Manner,
    wanted: readonly Wanted[],
  ) {
    const tops = roots.map((node) => ({ trail: [], node, depth: 0 }));
    const members = wanted.length > 1 ? new Members(tops) : undefined;
    for (const [route, value] of wanted) {
      const above = members ? tops : roots.flatMap((root) => placesOn(route, root));
      const holder = above.reduce<Place | undefined>(
        (best, other) => (other.depth < route.length && other.depth >= (best?.depth ?? 0) ? other : best),
        undefined,
      );
      const places = members?.placesOf(route) ?? roots.flatMap((root) => placesOf(route, root));
      this.#compare(route, value, places, holder);
    }
  }

  get isEmpty(): boolean {
    return [this.rivals, this.replacements, this.additions, this.stale, this.orders].every(
      ({ length }) => length === 0,
    );
  }

  /** `holder` is the deepest place on the way to the setting. */
  #compare(route: Route, value: ConfigNode, places: readonly Place[], holder: Place | undefined): void {
    refuseJoined(route, places);
    if (this.#compareByKey(route, value, places, holder)) return;
    const { isFlat = false } = this.editor;
    const isRival = ({ beyond, node }: Place): boolean =>
      beyond !== undefined || (isFlat && node.kind === 'map');
    for (const place of places) if (isRival(place) && isOwn(place, this.editor)) this.rivals.push(place);
    const found = places.findLast((place) => !isRival(place));
    if (found !== undefined && this.#compareByItem(route, value, found)) return;
    const written = isFlat ? asText(route, value) : value;
    if (found === undefined) this.#add(route, written, holder);
    else this.#replace(route, written, found);
  }

  /** Key by key, so that the comments between the keys stay. False if the value cannot be written so. */
  #compareByKey(
    route: Route,
    value: ConfigNode,
    places: readonly Place[],
    holder: Place | undefined,
  ): boolean {
    const shape = route.at(-1)?.shape;
    if (shape === undefined || value.kind !== 'map' || value.entries.length === 0) return false;
    const { isCoarse } = this.manner;
    // A type reads its own JSON, but to `t.any()` that would be text.
    const takesKeys = inputShape(shape).kind !== 'leaf' || (factsOf(shape)?.name === 'any' && !isCoarse);
    if (this.editor.isFlat && !takesKeys) return false;
    const tables = places.filter(({ beyond }) => beyond === undefined);
    if (tables.some(({ node }) => node.kind !== 'map' && !isNull(node))) return false;
    if (isCoarse && tables.some(({ trail }) => this.editor.isAlias?.(trail.at(-1) as Link))) return false;
    const parts = partsOf(route, shape, value);
    if (parts.length < value.entries.length) return false;
    const members = new Members(places);
    for (const [inner, part] of parts)
      this.#compare(inner, part, members.placesOf(inner), tables.at(-1) ?? holder);
    for (const place of members.unclaimed) this.stale.push(place);
    // A null in a later document would hide the keys of an earlier one.
    const first = tables.findIndex(({ node }) => node.kind === 'map');
    if (first >= 0) for (const place of tables.slice(first)) if (isNull(place.node)) this.stale.push(place);
    return true;
  }

  /** Item by item, so that those that remain keep their comments. False if none does. */
  #compareByItem(route: Route, value: ConfigNode, found: Place): boolean {
    const shape = route.at(-1)?.shape;
    if (shape === undefined || value.kind !== 'list' || stepsInto(shape, '0').length === 0) return false;
    const list = this.manner.isCoarse ? undefined : this.#listAt(route, value, found);
    if (list?.node.kind !== 'list') return false;
    const routeTo = (index: number): Route => [...route, ...stepsInto(shape, String(index))];
    const items = this.editor.isFlat
      ? value.items.map((item) => flatValue(item, routeTo(0).at(-1)?.shape))
      : value.items;
    const order = pairItems(list.node.items, this.manner.expands ? items.map(escaped) : items);
    const kept = order.filter((index) => index !== undefined);
    if (kept.length === 0 || this.editor.piecesOf?.(list) === undefined) return false;

    const old = itemsOf(list);
    items.forEach((item, index) => {
      const place = old[order[index] ?? -1];
      if (place === undefined) this.additions.push({ holder: list, keys: [String(index)], value: item });
      else this.#compare(routeTo(index), item, [place], undefined);
    });
    const isKept = new Set(kept);
    for (const [index, place] of old.entries()) if (!isKept.has(index)) this.stale.push(place);
    if (kept.some((index, position) => index !== position)) this.orders.push({ list, order: kept });
    return true;
  }

  /** What the file has, as a list if its lines can stand for the items. */
  #listAt(route: Route, value: ListNode, found: Place): Place | undefined {
    if (found.node.kind !== 'scalar') return found;
    if (!this.editor.isFlat) return undefined;
    // Each line is read as a list of its own.
    const isOneItem = (item: ConfigNode): boolean =>
      !isNull(item) && textOf(flatValue(listNode([item], -1), route.at(-1)?.shape)) === textOf(item);
    if (!value.items.every(isOneItem)) return undefined;
    if (isRepeatedKey(route, found)) return asList(found);
    const lines = this.editor.linesOf?.(found.node, value.items.map(textOf));
    return lines && { ...found, node: lines };
  }

  #replace(route: Route, value: ConfigNode, found: Place): void {
    const { node, trail } = found;
    const link = trail.at(-1) as Link;
    if (isRepeatedKey(route, found) && link.parent.kind === 'map')
      for (const line of itemsOf(asList(found)).slice(1)) this.rivals.push(line);
    if (holds(node, value, this.manner.expands)) return;
    if (this.editor.isInherited?.(link)) {
      const holder = { trail: trail.slice(0, -1), node: link.parent, depth: 0 };
      this.additions.push({ holder, keys: [String(link.key)], value });
    } else this.replacements.push({ place: found, value });
  }

  #add(route: Route, value: ConfigNode, holder: Place | undefined): void {
    if (holder === undefined)
      throw new EditRefusal('option', 'has no place in a file of which the option documents chooses nothing');
    if (isText(holder)) throw withinText();
    const steps = route.slice(holder.depth);
    if (holder.node.kind === 'list') {
      const { segment, start = 0 } = steps[0] as Step;
      const next = start + holder.node.items.length;
      if (Number(segment) < start) {
        const hint = `set it there; this file appends to that list, from the index ${start} on`;
        throw new EditRefusal('conflict', 'is in an item that the default or a lower layer gives', hint);
      }
      if (Number(segment) !== next)
        throw new EditRefusal(
          'limit',
          'is past the end of its list',
          `indexes count from 0, and the next free one is ${next}`,
        );
    }
    this.additions.push({ holder, keys: steps.map((step) => spellKey(step, holder)), value });
  }
}

/** The entries of a value for a section or map, less those that its shape has no place for. */
export function partsOf(route: Route, shape: Shape, { entries }: MapNode): Wanted[] {
  return entries.flatMap(({ key, value }) =>
    stepsInto(shape, key)
      .slice(0, 1)
      .map((step): Wanted => [[...route, step], value]),
  );
}

/** Each line of a repeated key adds to a list or map. */
function isRepeatedKey(route: Route, { node }: Place): boolean {
  return node.kind === 'scalar' && node.earlier !== undefined && isCollection(route);
}

function isCollection(route: Route): boolean {
  const shape = route.at(-1)?.shape;
  return shape !== undefined && 'item' in inputShape(shape);
}

/** Lines that a load may read as settings must not go with the value above them. */
export function refuseJoined(route: Route, places: readonly Place[]): void {
  if (!isCollection(route) && places.some(({ node }) => node.marks?.some(({ kind }) => kind === 'joined')))
    throw new EditRefusal(
      'conflict',
      'goes on in indented lines that may be settings of their own',
      'start those in the same column as its key, or edit the file by hand',
    );
}

export function withinText(): EditRefusal {
  return new EditRefusal(
    'conflict',
    'is part of a value that the file has as one piece of text',
    'set the whole value',
  );
}
