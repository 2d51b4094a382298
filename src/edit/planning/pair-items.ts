import { groupBy } from '../../model/objects/group-by';
import type { ConfigNode } from '../../model/node';
import { foldKey } from '../../model/path';

/**
 * For each new item of a list, the index of the old one that it is, if any: an equal one, or else the only one that has
 * a certain trait, such as a key with the same value. Earlier keys count first, since a name tends to come first.
 */
export function pairItems(old: readonly ConfigNode[], wanted: readonly ConfigNode[]): (number | undefined)[] {
  const equal = groupBy([...old.keys()].reverse(), (index) => contentOf(old[index] as ConfigNode));
  const pairs = wanted.map((item) => equal.get(contentOf(item))?.pop());
  const left = [...equal.values()].flat();
  const byTrait = groupBy(
    left.flatMap((index) =>
      traitsOf(old[index] as ConfigNode).map((trait, rank) => ({ trait, index, rank })),
    ),
    ({ trait }) => trait,
  );
  const candidates = wanted.flatMap((item, position) =>
    (pairs[position] === undefined ? traitsOf(item) : []).flatMap((trait) => {
      const [only, other] = byTrait.get(trait) ?? [];
      return only !== undefined && other === undefined ? { ...only, position } : [];
    }),
  );
  const free = new Set(left);
  for (const { index, position } of candidates.sort((a, b) => a.rank - b.rank))
    if (pairs[position] === undefined && free.delete(index)) pairs[position] = index;
  return pairs;
}

/** The same for `80` and `"80"`, and whatever the order and spelling of keys. */
function contentOf(node: ConfigNode): string {
  if (node.kind === 'scalar') return JSON.stringify(String(node.value));
  return node.kind === 'list' ? `[${node.items.map(contentOf).join()}]` : `{${traitsOf(node).sort().join()}}`;
}

function traitsOf(node: ConfigNode): string[] {
  // The text `1.10` is what a file has as the number 1.10.
  if (node.kind === 'scalar') return node.text === undefined ? [] : [`=${node.text}`];
  return node.kind === 'list'
    ? node.items.map(contentOf)
    : node.entries.map(({ key, value }) => `${foldKey(key)}:${contentOf(value)}`);
}
