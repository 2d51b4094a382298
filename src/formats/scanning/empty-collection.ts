import { mapNode, type MapNode } from '../../model/node';

/** For a format that writes an empty list and an empty map alike. It suits a field of either kind. */
export function emptyCollection(offset: number): MapNode {
  return { ...mapNode([], offset), repeatable: true, asList: 'values' };
}
