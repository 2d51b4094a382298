import { linksOf, type Place } from '../formats/writing/place';
import type { Editor } from '../formats/writing/syntax';
import { groupBy } from '../model/objects/group-by';
import { listNode, type ConfigNode } from '../model/node';
import { foldKey, splitKey } from '../model/path';
import type { Route } from './route';

/** How far a written key, which may be dotted, follows the route from `depth`. */
export function follow(
  written: string | number,
  route: Route,
  depth: number,
  isRest = false,
): Pick<Place, 'depth' | 'beyond'> | undefined {
  const step = route[depth];
  const key = typeof written === 'number' ? String(written + (step?.start ?? 0)) : written;
  if (step === undefined) return { depth, beyond: key };
  if (step.matches(key)) return { depth: depth + 1 };
  if (step.isMapKey && !isRest) return undefined;
  const { head, rest } = splitKey(key);
  if (!step.matches(head)) return undefined;
  if (rest === undefined) return { depth: depth + 1 };
  const isPlainValue = step.isMapKey && step.shape?.kind === 'leaf' && !step.shape.takesData;
  return isPlainValue ? undefined : follow(rest, route, depth + 1, true);
}

/** Every place on the route, the root first. A file may spread one section over several. */
export function placesOn(route: Route, root: ConfigNode): Place[] {
  const visit = (place: Place): Place[] => {
    if (place.depth === route.length) return [place];
    const below = linksOf(place.node).flatMap((link) => {
      const reach = follow(link.key, route, place.depth);
      return reach ? visit({ ...reach, trail: [...place.trail, link], node: link.node }) : [];
    });
    return [place, ...below];
  };
  return visit({ trail: [], node: root, depth: 0 });
}

/** The places that hold the setting itself, or a part of it. */
export function placesOf(route: Route, root: ConfigNode): Place[] {
  return ownPlaces(
    route,
    placesOn(route, root).filter(({ depth }) => depth === route.length),
  );
}

function ownPlaces(route: Route, places: Place[]): Place[] {
  const { field, shape } = route.at(-1) ?? {};
  // In free-form data, `disk.level` beside a value for `disk` is a setting of its own.
  const isPrefix =
    field === undefined &&
    (shape === undefined || shape.kind === 'leaf') &&
    places.some(({ node, beyond }) => beyond === undefined && node.kind === 'scalar');
  return isPrefix ? places.filter(({ beyond }) => beyond === undefined) : places;
}

interface Member {
  readonly member: Place;
  readonly key: string;
  /** The key is what is left of a dotted one. */
  readonly isRest: boolean;
}

/** What the places of a section or map hold, indexed so that finding each of its parts takes no search. */
export class Members {
  /** Those that `placesOf` has not given. */
  readonly unclaimed: Set<Place>;
  readonly #byName: Map<string, Member[]>;

  constructor(places: readonly Place[]) {
    const members = places.flatMap((place): Member | Member[] =>
      place.beyond === undefined
        ? linksOf(place.node).map((link) => ({
            member: { trail: [...place.trail, link], node: link.node, depth: place.depth + 1 },
            key: String(link.key),
            isRest: false,
          }))
        : { member: place, key: place.beyond, isRest: true },
    );
    this.unclaimed = new Set(members.map(({ member }) => member));
    const named = members.flatMap((one) =>
      Array.from(new Set([one.key, splitKey(one.key).head].map(foldKey)), (name) => ({ ...one, name })),
    );
    this.#byName = groupBy(named, ({ name }) => name);
  }

  /** For a route that is one step longer than that of the section or map. */
  placesOf(route: Route): Place[] {
    const { key = '', field } = route.at(-1) ?? {};
    const members = new Map<Place, Place>();
    for (const name of new Set([...(field?.aliases ?? []), key].map(foldKey))) {
      for (const { member, key: written, isRest } of this.#byName.get(name) ?? []) {
        const reach = follow(written, route, route.length - 1, isRest);
        if (reach) members.set({ ...reach, trail: member.trail, node: member.node }, member);
      }
    }
    const places = ownPlaces(route, [...members.keys()]);
    for (const place of places) this.unclaimed.delete(members.get(place) as Place);
    return places;
  }
}

/** The lines of a key that is written more than once, as a list. */
export function asList({ trail, node, depth }: Place): Place {
  const items: ConfigNode[] = [];
  for (let line: ConfigNode | undefined = node; line?.kind === 'scalar'; line = line.earlier)
    items.push(line);
  return { trail, depth, node: listNode(items.reverse(), node.offset) };
}

export function itemsOf({ trail, node, depth }: Place): Place[] {
  return linksOf(node).map((link) => ({ trail: [...trail, link], node: link.node, depth: depth + 1 }));
}

export function isNull(node: ConfigNode): boolean {
  return node.kind === 'scalar' && node.value === null;
}

export function isText({ node }: Place): boolean {
  return node.kind === 'scalar' && node.value !== null;
}

/** It is written at this place, and not merged in from another. */
export function isOwn({ trail }: Place, editor: Editor): boolean {
  return !trail.some((link) => editor.isInherited?.(link));
}
