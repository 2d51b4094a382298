import type { Place } from '../../formats/writing/place';
import type { ConfigNode } from '../../model/node';
import { upperSnake } from '../../model/path';
import type { Step } from '../route';

const STYLES: readonly (readonly [RegExp, (words: string) => string])[] = [
  [/^[a-z][a-z\d]*(_[a-z\d]+)+$/, (words) => words.toLowerCase()],
  [/^[a-z][a-z\d]*(-[a-z\d]+)+$/, (words) => words.toLowerCase().replaceAll('_', '-')],
  [/^[A-Z][A-Z\d]+(_[A-Z\d]+)+$/, (words) => words],
  [
    /^([A-Z][a-z\d]+)+$/,
    (words) =>
      words.replace(/_?([^_])([^_]*)/g, (_, first: string, rest: string) => first + rest.toLowerCase()),
  ],
];
const CAMEL_CASE = /^[a-z][a-z\d]*[A-Z]/;

/** A style that so many keys do not show is none. */
const MOST_KEYS = 500;

/** Spells a new key as the nearest keys are that show a style. */
export function spellKey(step: Step, place: Place): string {
  // Whoever wrote `@Key` chose the spelling.
  if (step.field?.property !== step.key) return step.key;
  let count = 0;
  for (const key of keysAround(place)) {
    if (CAMEL_CASE.test(key) || ++count > MOST_KEYS) break;
    const spelled = STYLES.find(([pattern]) => pattern.test(key))?.[1](upperSnake(step.key));
    if (spelled !== undefined) return step.matches(spelled) ? spelled : step.key;
  }
  return step.key;
}

function* keysAround({ trail, node }: Place): Generator<string> {
  const tables = [node, ...trail.map(({ parent }) => parent).reverse()];
  for (const table of tables) yield* keysOf(table);
  for (const table of tables)
    if (table.kind === 'map') for (const { value } of table.entries) yield* keysOf(value);
}

function* keysOf(node: ConfigNode): Generator<string> {
  if (node.kind === 'map') for (const { key } of node.entries) if (!/^x-/i.test(key)) yield* key.split('.');
}
