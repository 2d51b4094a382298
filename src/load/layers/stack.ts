import type { Issue } from '../../model/issues/issue';
import { Layer, offerOf, type Binding, type Offer } from '../../model/layer';
import { FROM_CODE } from '../../model/node';
import type { SourceStatus } from '../../report/record';
import type { ClassSchema } from '../../schema/field-tree';
import { rootAt } from '../../sources/reading/entry-chain';
import type { LoadContext } from '../../sources/reading/load-context';
import { rootOf } from '../../sources/memory';
import type { Source } from '../../sources/source';
import type { Bound } from './bound-source';
import type { Fetched } from './read-sources';

/** The layers of a load, in their order and matched to a class. */
export interface Stack {
  /** The root of each layer that counts, the highest first. */
  readonly offer: Offer | undefined;
  /** The lowest first. */
  readonly layers: readonly Layer[];
  /** The lowest source that no `final` one hides. */
  readonly lowest: Source | undefined;
  /** A source could not be read, so what is missing may well be in it. */
  readonly isIncomplete: boolean;
  readonly problems: readonly Issue[];
  readonly warnings: readonly Issue[];
  readonly statuses: () => SourceStatus[];
}

export function stackLayers(fetched: readonly Fetched[], schema: ClassSchema, at: readonly string[]): Stack {
  const bind = (one: Fetched): Bound => {
    const problems = [...one.problems];
    const warnings = [...one.warnings];
    const binding: Binding = {
      schema,
      at,
      problem: (issue) => problems.push(issue),
      warn: (issue) => warnings.push(issue),
    };
    return {
      source: one.source,
      layers: one.layers,
      isFinal: one.isFinal,
      roots: one.layers.map((layer) => layer.root(binding)),
      isBroken: one.problems.length > 0,
      problems,
      warnings,
    };
  };
  const bound = fetched
    .flatMap((one) =>
      one.source.final === 'declared'
        ? (require('./declared-final') as typeof import('./declared-final')).splitAtFinal(one)
        : one,
    )
    .map(bind);
  const lowest = Math.max(
    0,
    bound.findLastIndex(
      (one) =>
        one.isFinal ??
        (one.source.final === true &&
          one.layers.some((_, index) =>
            (require('./bound-source') as typeof import('./bound-source')).hasValues(one, index, at),
          )),
    ),
  );
  const visible = bound.slice(lowest);
  let offer: Offer | undefined;
  for (const { layers, roots } of visible) {
    layers.forEach((layer, index) => {
      const root = roots[index];
      if (root !== undefined && root.entries.length > 0) offer = offerOf(root, layer, offer);
    });
  }
  return {
    offer,
    layers: visible.flatMap(({ layers }) => layers),
    lowest: visible[0]?.source,
    isIncomplete: visible.some(({ isBroken }) => isBroken),
    problems: visible.flatMap(({ problems }) => problems),
    warnings: visible.flatMap(({ warnings }) => warnings),
    statuses: () =>
      bound.flatMap((one, position) =>
        (require('./bound-source') as typeof import('./bound-source')).statusesOf(one, position < lowest, at),
      ),
  };
}

/** The option `overrides` as the highest source. It has no kinds, so `@From` does not stop it. */
export function fetchedOverrides(overrides: object, at: readonly string[], context: LoadContext): Fetched {
  const root = rootAt(at, rootOf(overrides, 'overrides', context, FROM_CODE).entries);
  const layers = [new Layer({ source: 'overrides', root, fromCode: true })];
  return { source: { name: 'overrides', read: () => layers }, layers, problems: [], warnings: [] };
}
