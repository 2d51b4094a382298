import type { Binding, Layer } from '../../model/layer';
import { impliedMap, scalarNode, type MapEntry, type MapNode, type ScalarNode } from '../../model/node';
import { foldKey, parsePath } from '../../model/path';
import { classesOf, inputShape, type ClassSchema } from '../../schema/field-tree';
import { fieldByName } from '../../schema/find-field';
import { checkPath, statusOf } from '../host/file-access';
import { absolutePath, join } from '../host/host';
import type { SourceContext } from '../source';
import { bindVariables } from '../variables/bind';
import { readValueFile } from './value-file';

const DEEPEST = 8;

/** The layer of a directory that has one file for each setting. */
export function readDirectory(context: SourceContext, path: string, isOptional: boolean): Layer {
  checkPath(context, path);
  const root = absolutePath(path, context.cwd, context.env);
  const names = context.readDirectory(root, isVisible);
  const advice = { file: root, rank: 0 };
  if (names === undefined) {
    if (statusOf(root, 'directory') !== undefined)
      context.fail('is not a directory', { file: root, hint: 'read a single file with file(…)' });
    if (isOptional) return context.layer({ file: root, found: false, advice });
    context.fail('does not exist', {
      file: root,
      hint: `create ${root}, or make the directory optional`,
    });
  }
  const files = new Map(listFiles(context, root, names, ''));
  return context.layer({
    file: root,
    advice,
    keys: () =>
      [...files].flatMap(([key, file]) => (readValueFile(context, file)?.text === undefined ? [] : key)),
    lastWins: true,
    unknownKeys: 'warn',
    root: (binding, layer) => bindFiles(files, binding as Binding<ClassSchema>, layer, context),
  });
}

/** Kubernetes keeps the real files behind `..data`, and links to them. */
function isVisible(name: string): boolean {
  return !name.startsWith('.') && name !== 'lost+found';
}

/** Pairs of dotted name and path. */
function listFiles(
  context: SourceContext,
  parent: string,
  names: string[],
  above: string,
  depth = 1,
): [string, string][] {
  return names.sort().flatMap((name): [string, string][] => {
    const path = join(parent, name);
    const inner = context.readDirectory(path, isVisible);
    // A dangling link stays, so that the setting that it stands for does not fall back in silence.
    if (inner === undefined)
      return statusOf(path, 'directory')?.kind === 'other' ? [] : [[above + name, path]];
    if (depth === DEEPEST)
      context.fail(`is nested more than ${DEEPEST} directories deep, or is a link to itself`, { file: path });
    return listFiles(context, path, inner, `${above}${name}.`, depth + 1);
  });
}

function bindFiles(
  files: ReadonlyMap<string, string>,
  binding: Binding<ClassSchema>,
  layer: Layer,
  context: SourceContext,
): MapNode {
  const get = (name: string): ScalarNode | undefined => {
    const file = files.get(name);
    if (file === undefined) return undefined;
    const problem = { code: 'source', message: 'is a link to a file that does not exist' } as const;
    return (
      readValueFile(context, file) ?? { ...scalarNode(undefined, undefined, -1), origin: { file }, problem }
    );
  };
  const keyed: MapEntry[] = [];
  const others: string[] = [];
  for (const key of files.keys()) {
    const value = isKey(key, binding) ? get(key) : undefined;
    if (value === undefined) others.push(key);
    else keyed.push({ key, offset: -1, value });
  }
  const scope = { prefix: context.envPrefix, dedicated: true };
  const named = bindVariables({ names: () => others, get }, scope, binding, layer, context);
  return impliedMap([...keyed, ...named.entries]);
}

function isKey(name: string, { schema, at }: Binding<ClassSchema>): boolean {
  const path = parsePath(name);
  if (!at.every((segment, index) => foldKey(segment) === foldKey(path[index] ?? ''))) return false;
  const leadsTo = (holder: ClassSchema, depth: number): boolean => {
    const field = fieldByName(holder, path[depth] ?? '');
    if (field === undefined) return false;
    const inner = classesOf(field.shape);
    if (inner.length > 0) return inner.some((next) => leadsTo(next, depth + 1));
    return depth === path.length - 1 || 'item' in inputShape(field.shape);
  };
  return leadsTo(schema, at.length);
}
