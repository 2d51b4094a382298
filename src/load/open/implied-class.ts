import { schemaOf } from '../../compile/schema-of';
import { Env } from '../../decorators/input';
import type { AnyDecorator } from '../../decorators/record';
import { Default, Field } from '../../decorators/value';
import { lowestFirst, offerOf, type Offer } from '../../model/layer';
import { impliedMap, scalarNode, valueAtHead, type ConfigNode } from '../../model/node';
import { foldKey, splitKey, upperSnake } from '../../model/path';
import { KeyTree } from '../../resolve/offers/key-tree';
import type { ConfigClass } from '../../schema/facts';
import { prefixAt } from '../../schema/variable-names';
import { matchVariable } from '../../sources/variables/matching/match';
import { t } from '../../types/t';
import type { Stack } from '../layers/stack';

type Property = readonly [name: string, ...decorators: unknown[]];

interface Key {
  readonly name: string;
  readonly nodes: ConfigNode[];
}

/** As properties, these would be the prototype, or be lost to the hook that hides secrets. */
const RESERVED = /^(?:__proto__|toJSON)$/;
const WORD = /^[A-Za-z][\w-]*$/;

/** A class whose instances are plain objects. */
export function classWith(properties: readonly Property[]): ConfigClass {
  function Settings(): object {
    return {};
  }
  for (const [name, ...decorators] of properties)
    for (const decorate of decorators as AnyDecorator[]) decorate(Settings.prototype as object, name);
  return Settings as unknown as ConfigClass;
}

/** The class that has every key of some layers below a path. Undefined if they have none. */
export function classOfStack(
  { offer, layers }: Stack,
  at: readonly string[],
  prefix: string | undefined,
): ConfigClass | undefined {
  const classOf = (top: Offer | undefined): ConfigClass | undefined => {
    const roots = lowestFirst(new KeyTree(top).subtree(at)).map(({ node }) => node);
    return roots.some((root) => root.kind === 'map' && root.entries.length > 0)
      ? classOfKeys(roots)
      : undefined;
  };
  const Documents = classOf(offer);
  // A directory's file is a key of its own, unless its name is the variable of a document's key.
  const isNew = (key: string): boolean =>
    !(
      Documents &&
      ['', prefix].some((one) => matchVariable(schemaOf(Documents), prefixAt(one, at), upperSnake(key)))
    );
  const withFiles = layers.reduce((below, layer) => {
    const entries = (layer.facts.keys?.() ?? [])
      .filter(isNew)
      .map((key) => ({ key, offset: -1, value: scalarNode('', '', -1) }));
    return entries.length === 0 ? below : offerOf(impliedMap(entries), layer, below);
  }, offer);
  return withFiles === offer ? Documents : classOf(withFiles);
}

/** The class that documents imply: a section for each table of words, so that variables can reach into it, and free data for all else. */
function classOfKeys(roots: readonly ConfigNode[]): ConfigClass {
  const variables = new Set<string>();
  const classOf = (keys: readonly Key[], prefix: string): ConfigClass =>
    classWith(
      keys.map(({ name, nodes }) => {
        const variable = `${prefix}_${upperSnake(name)}`;
        const isFree = !variables.has(variable) && variables.add(variable);
        const inner = isTableOfWords(nodes) ? keysOf(nodes, false) : [];
        const type = inner.length > 0 ? [Field(classOf(inner, variable))] : [Field(t.any()), Default(null)];
        return [name, ...type, ...(isFree ? [] : [Env(false)])];
      }),
    );
  return classOf(keysOf(roots, true), '');
}

/** In any other table, keys are data: `example.com` is not split, and `a-b` is not `a_b`. */
function isTableOfWords(nodes: readonly ConfigNode[]): boolean {
  return nodes.every((node) => {
    if (node.kind !== 'map') return false;
    const names = new Set(node.entries.map(({ key }) => (node.implied ? splitKey(key).head : key)));
    return (
      [...names].every((name) => WORD.test(name) && !RESERVED.test(name)) &&
      new Set([...names].map(foldKey)).size === names.size
    );
  });
}

function keysOf(nodes: readonly ConfigNode[], isTop: boolean): Key[] {
  const keys = new Map<string, Key>();
  for (const node of nodes) {
    if (node.kind !== 'map') continue;
    for (const entry of node.entries) {
      const { key } = entry;
      const { head, rest } = isTop || node.implied ? splitKey(key) : { head: key, rest: undefined };
      const known = keys.get(foldKey(head)) ?? { name: head, nodes: [] };
      known.nodes.push(valueAtHead(entry, rest));
      // At the top, one that is reserved gets the warning of an unknown key.
      if (!RESERVED.test(head)) keys.set(foldKey(head), known);
    }
  }
  return [...keys.values()];
}
