import type { Issue } from '../../model/issues/issue';
import { Layer } from '../../model/layer';
import type { Fetched } from './read-sources';

const KEY = '$final';

/** A source with `final: 'declared'`, without that key, and cut in two below the highest document that says so. */
export function splitAtFinal(fetched: Fetched): Fetched[] {
  const problems: Issue[] = [];
  let start = -1;
  const layers = fetched.layers.map((layer, index) => {
    const { root } = layer.facts;
    const value =
      typeof root === 'object' ? root.entries.findLast(({ key }) => key === KEY)?.value : undefined;
    if (typeof root !== 'object' || value === undefined) return layer;
    const word = value.kind === 'scalar' ? String(value.value).trim().toLowerCase() : '';
    if (word === 'true') start = index;
    else if (word !== 'false')
      problems.push({
        code: 'type',
        path: KEY,
        message: 'expected true or false',
        origin: layer.origin(value),
      });
    return new Layer({
      ...layer.facts,
      root: { ...root, entries: root.entries.filter(({ key }) => key !== KEY) },
    });
  });
  if (start < 0) return [{ ...fetched, layers, problems: [...fetched.problems, ...problems] }];
  const part = (own: Layer[]): Fetched => ({
    ...fetched,
    layers: own,
    problems: own.flatMap(({ facts }) => facts.problems ?? []),
  });
  const upper = part(layers.slice(start));
  return [
    part(layers.slice(0, start)),
    { ...upper, problems: [...upper.problems, ...problems], isFinal: true },
  ];
}
