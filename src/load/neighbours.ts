import type { Issue } from '../model/issue';
import { foldKey, parsePath } from '../model/path';
import type { ClassSchema } from '../schema/field-tree';
import { fieldByName } from '../schema/find-field';
import { prefixAt, prefixOf } from '../schema/variable-names';
import { matchVariable } from '../sources/variable-match';
import { subtreeOf, type LoadOptions } from './options';

/** A class of an application, with its final options. */
export interface Member {
  readonly schema: ClassSchema;
  readonly options: LoadOptions;
}

/** Whether a key or variable that one class does not know belongs to another class that reads the same place. */
export function isClaimed(issue: Issue, own: LoadOptions, neighbours: readonly Member[]): boolean {
  if (issue.code !== 'unknown-key' && issue.code !== 'unused') return false;
  return neighbours.some(
    (neighbour) =>
      readsToo(neighbour.options, own, issue.origin?.source) &&
      (issue.code === 'unused'
        ? hasVariable(neighbour, issue.origin?.variable)
        : hasKey(neighbour, parsePath(issue.path))),
  );
}

function readsToo(other: LoadOptions, own: LoadOptions, source: string | undefined): boolean {
  if (source === 'overrides') return other.overrides === own.overrides;
  if (source === 'env' || source === 'args') return true;
  const isDiscovered = own.sources?.some(({ name }) => name === 'discover') !== false && source === 'file';
  return other.sources === own.sources && other.cwd === own.cwd && (!isDiscovered || other.name === own.name);
}

/** All of a neighbour's subtree is its own: it reports the mistakes in there itself. */
function hasKey({ schema, options }: Member, path: readonly string[]): boolean {
  const at = subtreeOf(options);
  if (at.length > 0)
    return at.every((key, depth) => depth >= path.length || foldKey(key) === foldKey(path[depth] ?? ''));
  return fieldByName(schema, path[0] ?? '') !== undefined && path.length === 1;
}

function hasVariable({ schema, options }: Member, name: string | undefined): boolean {
  const at = subtreeOf(options);
  const prefix = prefixAt(prefixOf(options), at);
  if (name === undefined) return false;
  if (at.length > 0 && prefix && name.replaceAll('__', '_').startsWith(`${prefix}_`)) return true;
  return [name, name.replace(/_FILE$/, '')].some((one) => matchVariable(schema, prefix, one)?.length);
}
