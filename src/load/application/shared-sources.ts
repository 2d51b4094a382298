import type { Issue } from '../../model/issues/issue';
import { foldKey, parsePath } from '../../model/path';
import type { ClassSchema } from '../../schema/field-tree';
import { fieldByName } from '../../schema/find-field';
import { prefixAt, prefixOf } from '../../schema/variable-names';
import { namingOf } from '../../sources/reading/naming';
import { nameAsRead } from '../../sources/variables/mapped';
import { matchVariable } from '../../sources/variables/matching/match';
import { defaultSources, subtreeOf, type LoadOptions } from '../options';

/** A class of an application, with its final options. */
export interface AppClass {
  readonly schema: ClassSchema;
  readonly options: LoadOptions;
}

/** Whether a key or variable that one class does not know belongs to another class that reads the same place. */
export function belongsToAnother(issue: Issue, own: LoadOptions, others: readonly AppClass[]): boolean {
  if (issue.code !== 'unknown-key' && issue.code !== 'unused') return false;
  return others.some(
    (other) =>
      readsToo(other.options, own, issue.origin?.source) &&
      (isAboutVariable(issue)
        ? hasVariable(other, issue.origin?.variable)
        : hasKey(other, parsePath(issue.path))),
  );
}

/** Whether it says that a variable sets nothing: as a warning, or as a problem where its source is strict. */
export function isAboutVariable({ code, path }: Issue): boolean {
  return code === 'unused' || (code === 'unknown-key' && path === '');
}

function readsToo(other: LoadOptions, own: LoadOptions, source: string | undefined): boolean {
  if (source === 'overrides') return other.overrides === own.overrides;
  if (source === 'env' || source === 'args') return true;
  const { sources = defaultSources } = own;
  const named = sources.filter(({ name }) => name === source || (name === 'discover' && source === 'file'));
  const isDiscovered = named.some(({ name }) => name === 'discover');
  // Not the lists themselves: `onlySources` and interceptors give each class its own.
  const isShared = (named.length > 0 ? named : sources).every((one) =>
    (other.sources ?? defaultSources).includes(one),
  );
  return isShared && other.cwd === own.cwd && (!isDiscovered || other.name === own.name);
}

/** All of another class's subtree is its own: it reports the mistakes in there itself. */
function hasKey({ schema, options }: AppClass, path: readonly string[]): boolean {
  const at = subtreeOf(options);
  if (at.length > 0)
    return at.every((key, depth) => depth >= path.length || foldKey(key) === foldKey(path[depth] ?? ''));
  return fieldByName(schema, path[0] ?? '') !== undefined && path.length === 1;
}

/** Each source of variables may have a prefix of its own, and read a variable under another name. */
function hasVariable({ schema, options }: AppClass, written: string | undefined): boolean {
  if (written === undefined) return false;
  const at = subtreeOf(options);
  const namings = options.sources?.map(namingOf).filter((naming) => naming?.by === 'variable') ?? [];
  return [undefined, ...namings].some((naming) => {
    const prefix = prefixAt(prefixOf({ envPrefix: naming?.prefix }) ?? prefixOf(options), at);
    const name = nameAsRead(written, naming?.mapping);
    if (name === undefined) return false;
    if (at.length > 0 && prefix && name.replaceAll('__', '_').startsWith(`${prefix}_`)) return true;
    return [name, name.replace(/_FILE$/, '')].some((one) => matchVariable(schema, prefix, one)?.length);
  });
}
