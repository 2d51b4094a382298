import { classesOf, inputShape, type ClassSchema, type Shape } from '../../../schema/field-tree';
import type { FieldStep, Slot } from '../../../schema/slot';
import { variableIndex } from '../../../schema/variable-names';
import { automatic, singled, type Match } from './matches';

// The fields of a list's item or a map's value are indexed under this stand-in for all that comes before them.
const ITEM = 'ITEM';

/** `SHOP_SERVERS_0_PORT` and `SHOP_HEADERS__ACCEPT` start with the name of a list or a map. */
export function matchPart(slots: ReadonlyMap<string, readonly Slot[]>, name: string): Match[] | undefined {
  for (let end = name.indexOf('_', 1); end > 0; end = name.indexOf('_', end + 1)) {
    const base = name.slice(0, end);
    const holders = slots.get(base) ?? (base.includes('__') ? slots.get(singled(base)) : undefined);
    const matches = holders?.flatMap(({ steps, field, rank, exact }) =>
      'item' in inputShape(field.shape)
        ? stepsInto(field.shape, name.slice(end)).map((inner) => ({
            steps: [...steps, ...inner],
            rank,
            exact,
          }))
        : [],
    );
    if (matches?.length) return matches;
  }
  return undefined;
}

/** `rest` is what is left of the name, with its leading underscores. */
function stepsInto(outer: Shape, rest: string): (readonly FieldStep[])[] {
  if (rest === '') return [[]];
  const shape = inputShape(outer);
  if (shape.kind === 'leaf') return [];
  if (shape.kind === 'section' || shape.kind === 'variant') {
    return classesOf(shape)
      .flatMap((schema) => automatic(matchInItem(schema, ITEM + rest)) ?? [])
      .map(({ steps }) => steps);
  }
  const below = (segment: string | number, end: number): FieldStep[][] =>
    stepsInto(shape.item, rest.slice(end)).map((steps) => [{ segment, field: undefined }, ...steps]);
  if (shape.kind === 'list') {
    const match = /^__?(\d+)(?=_|$)/.exec(rest);
    return match === null ? [] : below(Number(match[1]), match[0].length);
  }
  if (!/^__[^_]/.test(rest)) return [];
  const double = rest.indexOf('__', 2);
  const singles =
    classesOf(shape.item).length === 0 ? [] : [...rest.matchAll(/(?<=[^_])_/g)].map(({ index }) => index);
  const ends = inputShape(shape.item).kind === 'leaf' ? [] : double > 0 ? [double] : singles;
  for (const end of [...ends, ...(double > 0 && ends.length > 0 ? [] : [rest.length])]) {
    const key = rest.slice(2, end);
    // Capitals are how variables are written, and say nothing about the key.
    const found = below(key === key.toUpperCase() ? key.toLowerCase() : key, end);
    if (found.length > 0) return found;
  }
  return [];
}

function matchInItem(schema: ClassSchema, name: string): readonly Match[] | undefined {
  const { slots } = variableIndex(schema, ITEM);
  return slots.get(name) ?? matchPart(slots, name) ?? slots.get(singled(name));
}
