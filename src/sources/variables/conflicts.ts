import { groupBy } from '../../model/objects/group-by';
import { listWords } from '../../model/issues/printable';
import { pathOfSteps } from '../../model/layer';
import type { ScalarNode } from '../../model/node';
import type { Match } from './matching/matches';
import type { Mapping } from './variables';

interface Named {
  readonly name: string;
  node: ScalarNode;
}

/** A variable, and the setting that it sets. */
export interface Found extends Named {
  readonly match: Match;
}

/** `NAME` beside `NAME_FILE`, or beside another spelling of itself. */
export function markConflicts(found: readonly Found[], collision: Mapping['collision']): void {
  const settingOf = ({ match }: Found): string => `${match.rank} ${pathOfSteps(match.steps)}`;
  for (const rivals of groupBy(found, settingOf).values()) {
    const node = settled(rivals, collision);
    for (const rival of rivals) rival.node = node;
  }
}

/** The one value of variables that meet. There is at least one, and it may be listed twice. */
export function settled(all: readonly Named[], collision: Mapping['collision']): ScalarNode {
  const node = chosen(all, collision);
  if (all.length === 1) return node;
  return {
    ...node,
    originals: all.flatMap(({ node: { text = '', originals = [] } }) => [text, ...originals]),
  };
}

function chosen(all: readonly Named[], collision: Mapping['collision']): ScalarNode {
  // Compose files often define both and leave one empty.
  const given = all.filter(({ node }) => node.text !== '' || node.secret === true);
  const byName = new Map((given.length > 0 ? given : all).map(({ name, node }) => [name, node]));
  const names = [...byName.keys()].sort();
  const nodes = names.map((name) => byName.get(name) as ScalarNode);
  const [first, last] = [nodes[0], nodes.at(-1)] as [ScalarNode, ScalarNode];
  if (collision === 'first') return first;
  if (collision === 'last' || nodes.length === 1) return last;
  if (typeof collision === 'object') {
    const text = nodes.map((node) => node.text).join(collision.join);
    const secret = nodes.some((node) => node.secret);
    const joined = { ...last, value: text, text, secret, origin: { variable: listWords(names, 'and') } };
    return nodes.find(({ problem }) => problem) ?? joined;
  }
  if (nodes.every(({ text, secret }) => text === last.text && secret === last.secret)) return last;
  const message = `is set by ${names.length === 2 ? 'both ' : ''}${listWords(names, 'and')}`;
  // The mistake is in the variable, and not in the file that it may name.
  return {
    ...last,
    origin: { variable: names.at(-1) },
    problem: { code: 'conflict', message, hint: 'unset one of them' },
  };
}
