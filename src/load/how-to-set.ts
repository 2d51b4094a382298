import type { Layer } from '../model/layer';
import { shortPath } from '../model/origin';
import { formatPath } from '../model/path';
import type { FieldStep } from '../schema/variable-names';

/** `set DATABASE_URL, or db.url in shop.yaml`: the ways that this load's sources offer, each in its own spelling. */
export function howToSet(
  steps: readonly FieldStep[],
  layers: readonly Layer[],
  at: readonly string[],
  cwd: string,
): string | undefined {
  const key = formatPath([...at, ...steps.map(({ segment, field }) => field?.key ?? segment)]);
  const allowed = layers.filter(({ facts: { kinds = [] } }) =>
    steps.every(({ field }) => {
      const { only, except = [] } = field?.from ?? {};
      return (
        !kinds.some((kind) => except.includes(kind)) &&
        (only === undefined || kinds.some((kind) => only.includes(kind)))
      );
    }),
  );
  const names = allowed.flatMap(({ facts }) => facts.spell?.(steps, at) ?? []);
  const advice = allowed
    .flatMap(({ facts }) => facts.advice ?? [])
    .sort((a, b) => a.rank - b.rank)
    .at(-1);
  const ways = [
    ...new Set(names),
    ...(advice === undefined ? [] : [`${key} in ${shortPath(advice.file, cwd)}`]),
  ];
  if (ways.length > 0) return `set ${ways.join(', or ')}`;
  const only = steps.findLast(({ field }) => field?.from?.only)?.field?.from?.only;
  return `set ${key} in ${only === undefined ? 'one of the sources' : only.join(' or ')}`;
}
