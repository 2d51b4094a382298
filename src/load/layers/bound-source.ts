import type { Issue } from '../../model/issues/issue';
import { offerOf } from '../../model/layer';
import type { MapNode } from '../../model/node';
import type { SourceStatus } from '../../report/record';
import { KeyTree } from '../../resolve/offers/key-tree';
import type { Fetched } from './read-sources';

/** A source that was read, with its layers matched to a class. */
export interface Bound extends Fetched {
  readonly roots: readonly MapNode[];
  readonly isBroken: boolean;
}

/** Whether one of its layers has something for the subtree `at`. */
export function hasValues({ layers, roots }: Bound, index: number, at: readonly string[]): boolean {
  const [layer, root] = [layers[index], roots[index]];
  const node = layer && root && new KeyTree(offerOf(root, layer, undefined)).at(at)?.node;
  return node?.kind === 'map' && node.entries.length > 0;
}

/** What came of each layer, for reports. `isHidden` is for a source below a `final` one. */
export function statusesOf(one: Bound, isHidden: boolean, at: readonly string[]): SourceStatus[] {
  const failed = ([problem]: readonly Issue[]): SourceStatus =>
    statusOf(problem?.origin ?? { source: one.source.name }, isHidden ? 'hidden' : 'failed');
  if (one.isBroken && one.layers.length === 0) return [failed(one.problems)];
  return one.layers.map((layer, index) => {
    if (layer.facts.problems !== undefined) return failed(layer.facts.problems);
    if (layer.facts.found === false) return statusOf(layer.origin(), 'not found');
    return statusOf(layer.origin(), isHidden ? 'hidden' : hasValues(one, index, at) ? 'loaded' : 'empty');
  });
}

function statusOf(
  { source, file, variable }: Omit<SourceStatus, 'status'>,
  status: SourceStatus['status'],
): SourceStatus {
  return { source, ...(file !== undefined && { file }), ...(variable !== undefined && { variable }), status };
}
