import { groupBy } from '../../model/objects/group-by';
import type { LayerFacts } from '../../model/layer';
import { verbatimNode, type ScalarNode } from '../../model/node';
import type { SourceContext } from '../source';
import { settled } from './conflicts';
import { variableFacts } from './layer';
import type { Mapping, Variables, VariableScope } from './variables';

/** The facts of variables under other names, or with other texts. Origins keep the real names, which are the ones to fix. */
export function mappedFacts(
  variables: Variables,
  { mapName = (name) => name, mapValue }: Mapping,
  scope: VariableScope,
  context: SourceContext,
): Partial<LayerFacts> {
  const byName = groupBy(variables.names(), (name) => {
    try {
      return mapName(name) ?? '';
    } catch {
      return context.fail('could not be read, since mapName failed on it', { variable: name });
    }
  });
  byName.delete('');
  const valueOf = (name: string): ScalarNode | undefined => {
    const node = variables.get(name);
    if (node === undefined || mapValue === undefined) return node;
    try {
      const text = mapValue(node.text ?? '', name) as string | number | boolean | null | undefined;
      return text === undefined || text === null
        ? undefined
        : { ...verbatimNode(String(text), name), originals: [node.text ?? ''] };
    } catch {
      // What it threw may quote the text.
      return {
        ...node,
        problem: { code: 'function', message: 'could not be read, since mapValue failed on it' },
      };
    }
  };
  const get = (mapped: string): ScalarNode | undefined => {
    const rivals = (byName.get(mapped) ?? []).flatMap((name) => {
      const node = valueOf(name);
      return node ? { name, node } : [];
    });
    return rivals.length === 0 ? undefined : settled(rivals, scope.collision);
  };
  const facts = variableFacts({ names: () => [...byName.keys()], get }, scope, context);
  return {
    ...facts,
    // Nobody is told to set a variable that would be read as another.
    spell(steps, at) {
      const name = facts.spell?.(steps, at);
      return name !== undefined && nameAsRead(name, { mapName }) === name ? name : undefined;
    },
  };
}

/** The name that a variable would be read under. It need not be set, so `mapName` may never have met its like. */
export function nameAsRead(name: string, { mapName }: Mapping = {}): string | undefined {
  try {
    return mapName ? mapName(name) : name;
  } catch {
    return undefined;
  }
}
