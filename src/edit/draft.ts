import type { ParsedDocument } from '../formats/reading/document';
import type { Link, Place, Trail } from '../formats/writing/place';
import { EditRefusal } from '../formats/writing/refusal';
import { apart, splice, spliced, type Splice } from '../formats/writing/splice';
import { nest, type Editor, type Syntax } from '../formats/writing/syntax';
import { groupBy } from '../model/objects/group-by';
import type { ConfigNode } from '../model/node';
import { classesOf, factsOf } from '../schema/field-tree';
import { asList, isNull, isOwn, isText, itemsOf, placesOf, placesOn } from './locate';
import { Plan, refuseJoined, withinText, type Manner, type Wanted } from './planning/plan';
import type { Route } from './route';
import { escaped } from './planning/spelling';

/** Far more than any edit takes. One that does not come to an end then fails its proof. */
const MOST_ROUNDS = 200;

/**
 * A document that is being changed. Each round makes all the splices of one kind that do not touch each other, and then
 * parses the text again, so that the next has true offsets.
 */
export class Draft {
  #editor: Editor;

  constructor(
    public document: ParsedDocument,
    private readonly syntax: Syntax,
    private readonly parse: (text: string) => ParsedDocument,
    private readonly manner: Manner,
  ) {
    this.#editor = syntax(document.text, manner.expands);
  }

  /** Returns what must be found in the file afterwards. */
  set(given: readonly Wanted[]): readonly Wanted[] {
    const wanted = this.#editor.isFlat
      ? given
      : given.map(([route, value]): Wanted => [route, this.#inKindOfOld(route, value)]);
    for (let round = 0; round < MOST_ROUNDS;) {
      const { length } = this.document.text;
      if (!this.#apply(this.#firstOf(this.#plan(wanted)))) break;
      // Duplicates go one in each round, since an earlier one shows only once the later one is gone.
      if (this.document.text.length >= length) round++;
    }
    return wanted;
  }

  has(wanted: readonly Wanted[]): boolean {
    return this.#plan(wanted).isEmpty;
  }

  unset(route: Route): void {
    const places = this.#placesOf(route);
    refuseJoined(route, places);
    const found = places.at(-1);
    if (found === undefined) {
      if (this.document.roots.flatMap((root) => placesOn(route, root)).some(isText)) throw withinText();
      return;
    }
    if (this.#apply(this.#detachments([found.trail.slice(0, -1)]))) {
      this.unset(route);
      return;
    }
    // The items after an item move up, and must not go too.
    const isItem = found.trail.at(-1)?.parent.kind === 'list';
    this.#apply(this.#removals([found]));
    if (!isItem) this.#removeAll(route, () => true);
    for (let depth = route.length - 1; depth > 0; depth--) {
      // Left empty, a YAML key would be null and an optional section would count as set.
      const step = route[depth - 1];
      const isOptional = step?.field?.optional === true && classesOf(step.field.shape).length > 0;
      this.#removeAll(
        route.slice(0, depth),
        ({ node, trail }) =>
          trail.at(-1)?.parent.kind === 'map' &&
          (isNull(node) || (isOptional && node.kind === 'map' && node.entries.length === 0)),
      );
    }
  }

  /** Nothing else tells a type inside `t.any()`, so text that replaces a number or a boolean is one too if it reads so. */
  #inKindOfOld(route: Route, value: ConfigNode): ConfigNode {
    const { shape } = route.at(-1) ?? {};
    const old = this.#placesOf(route).at(-1)?.node;
    if (!shape || factsOf(shape)?.name !== 'any' || old?.kind !== 'scalar' || value.kind !== 'scalar')
      return value;
    const text = value.value;
    if (typeof old.value === 'boolean' && (text === 'true' || text === 'false'))
      return { ...value, value: text === 'true' };
    const isNumber =
      typeof old.value === 'number' && Number.isFinite(Number(text)) && String(Number(text)) === text;
    return isNumber ? { ...value, value: Number(text) } : value;
  }

  #plan(wanted: readonly Wanted[]): Plan {
    return new Plan(this.document, this.#editor, this.manner, wanted);
  }

  /** The splices for the first kind of change that is left. Nothing is removed before all is added, or a map would turn null. */
  #firstOf({ rivals, replacements, additions, stale, orders }: Plan): Splice[] {
    const editor = this.#editor;
    if (rivals.length > 0) return this.#removals(rivals);
    const detachments = this.#detachments([
      ...[...replacements.map(({ place }) => place), ...stale].map(({ trail }) => trail.slice(0, -1)),
      ...additions.map(({ holder }) => holder.trail),
    ]);
    if (detachments.length > 0) return detachments;
    const spelled = (value: ConfigNode): ConfigNode =>
      this.manner.expands && !editor.hasLiterals ? escaped(value) : value;
    const replace = ({ trail }: Place, value: ConfigNode): Splice[] =>
      editor.replace(trail.at(-1) as Link, value, trail);
    if (replacements.length > 0)
      return apart(replacements.map(({ place, value }) => replace(place, spelled(value))));
    if (additions.length > 0) {
      const changes = Array.from(groupBy(additions, ({ holder }) => holder.node).values(), (group) => {
        const { holder } = group[0] as (typeof group)[number];
        const added = group.map(({ keys, value }) => ({ keys, value: spelled(value) }));
        const isWrittenNull =
          holder.node.kind === 'scalar' && holder.node.text !== '' && holder.trail.length > 0;
        return isWrittenNull ? replace(holder, nest(added)) : editor.insert(holder, added);
      });
      return apart(changes);
    }
    return stale.length > 0
      ? this.#removals(stale)
      : apart(orders.map(({ list, order }) => this.#moves(list, order)));
  }

  #moves(list: Place, order: readonly number[]): Splice[] {
    const pieces = this.#editor.piecesOf?.(list) ?? [];
    return order.flatMap((from, to) =>
      (pieces[to] ?? []).map(({ start, end }, part) => {
        const source = pieces[from]?.[part];
        return splice(start, end, this.document.text.slice(source?.start, source?.end));
      }),
    );
  }

  /** Removing the first or the last member of a map or list may change its neighbours, so those go alone. */
  #removals(places: readonly Place[]): Splice[] {
    const links = places.map(({ trail }) => ({ link: trail.at(-1) as Link, trail }));
    if (links.some(({ link }) => this.#editor.isInherited?.(link)))
      throw new EditRefusal(
        'conflict',
        'is merged in by <<, so removing it would change other settings',
        'set it here, or edit the file by hand',
      );
    const rank = ({ key, offset }: Link): number => (typeof key === 'number' ? key : offset);
    return [...groupBy(links, ({ link }) => link.parent).values()]
      .map((group) => group.sort((a, b) => rank(a.link) - rank(b.link)))
      .flatMap((group) => (group.length > 2 ? group.slice(1, -1) : group.slice(-1)))
      .flatMap(({ link, trail }) => this.#editor.remove(link, trail));
  }

  #removeAll(route: Route, accepts: (place: Place) => boolean): void {
    const isWanted = (place: Place): boolean => accepts(place) && isOwn(place, this.#editor);
    const lines = (place: Place): Place[] =>
      place.node.kind === 'scalar' && place.node.earlier ? itemsOf(asList(place)) : [place];
    while (this.#apply(this.#removals(this.#placesOf(route).filter(isWanted).flatMap(lines))));
  }

  #detachments(trails: readonly Trail[]): Splice[] {
    return apart(trails.map((trail) => this.#editor.detach?.(trail) ?? []));
  }

  #placesOf(route: Route): Place[] {
    return this.document.roots.flatMap((root) => placesOf(route, root));
  }

  /** False if that changes nothing. */
  #apply(splices: readonly Splice[]): boolean {
    const text = spliced(this.document.text, splices);
    if (text === this.document.text) return false;
    this.document = this.parse(text);
    this.#editor = this.syntax(text, this.manner.expands);
    return true;
  }
}
