import { shortPath } from '../../model/issues/place';
import type { Layer } from '../../model/layer';
import { formatPath } from '../../model/path';
import { admits } from '../../schema/field-tree';
import type { FieldStep } from '../../schema/slot';

/** `set DATABASE_URL, or db.url in shop.yaml`: the ways that this load's sources offer, each in its own spelling. */
export function howToSet(
  steps: readonly FieldStep[],
  layers: readonly Layer[],
  at: readonly string[],
  cwd: string,
): string | undefined {
  const key = formatPath([...at, ...steps.map(({ segment, field }) => field?.key ?? segment)]);
  const allowed = layers.filter(({ facts: { kinds = [] } }) =>
    steps.every(({ field }) => field === undefined || admits(field, kinds)),
  );
  // A variable that only a file is read for is of no use in the environment, so the file is named.
  const names = new Map<string, string>();
  for (const { facts } of allowed) {
    const name = facts.spell?.(steps, at);
    if (name === undefined) continue;
    if (facts.file === undefined) names.set(name, name === '--' ? 'the arguments after --' : name);
    else if (!names.has(name)) names.set(name, `${name} in ${shortPath(facts.file, cwd)}`);
  }
  const advice = allowed
    .flatMap(({ facts }) => facts.advice ?? [])
    .sort((a, b) => a.rank - b.rank)
    .at(-1);
  const ways = [
    ...names.values(),
    ...(advice === undefined ? [] : [`${key} in ${shortPath(advice.file, cwd)}`]),
  ];
  if (ways.length > 0) return `set ${ways.join(', or ')}`;
  const only = steps.findLast(({ field }) => field?.from?.only)?.field?.from?.only;
  return `set ${key} in ${only === undefined ? 'one of the sources' : only.join(' or ')}`;
}
