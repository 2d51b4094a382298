import type { Issue } from '../../model/issues/issue';
import type { Layer } from '../../model/layer';
import { Cell } from '../../resolve/cell';
import { expand } from '../../resolve/placeholders/expansion';
import { issueOf } from '../../resolve/problems/issues';
import { prefixAt, prefixOf } from '../../schema/variable-names';
import { namingOf } from '../../sources/reading/naming';
import { nameAsRead } from '../../sources/variables/mapped';
import type { Mapping } from '../../sources/variables/variables';
import { stringLeaf } from '../../types/scalars/string';
import type { Attempt } from '../loader';
import { subtreeOf } from '../options';

const NOT_AWAITED = {
  code: 'async',
  message: 'has a reference that no setting uses, so the load did not fetch it',
  hint: 'declare it as a setting',
} as const;

/** The prefix under which a load read the automatic names of its class. */
export function variablePrefix({ fetched, options }: Attempt): string | undefined {
  const naming = fetched.map(({ source }) => namingOf(source)).findLast((one) => one?.by === 'variable');
  return prefixAt(prefixOf({ envPrefix: naming?.prefix }) ?? prefixOf(options), subtreeOf(options));
}

/** How the `env` sources of a load change variables, the lowest first. */
export function mappingsOf({ fetched }: Attempt): Mapping[] {
  return fetched.flatMap(({ source }) => namingOf(source)?.mapping ?? []);
}

/** For settings that are written to the environment which the load read: those that `mapValue` would change again. */
export function misreadings(record: Attempt, written: ReadonlyMap<string, string>): Issue[] {
  const mappings = mappingsOf(record);
  const isChanged = (name: string, text: string): boolean =>
    mappings.some(({ mapValue }) => {
      try {
        return (mapValue?.(text, name) ?? text) !== text;
      } catch {
        return true;
      }
    });
  return [...written]
    .filter(([name, text]) => isChanged(name, text))
    .map(([variable]) => ({
      code: 'suspicious',
      path: '',
      message: 'is written as the value of its setting, which a later load would put through mapValue',
      hint: 'export to another target, or give the load a copy of the environment in the option env',
      origin: { source: 'env', variable },
    }));
}

/** For settings that are written under names which `mapName` would drop or change. */
export function renamings(record: Attempt, written: ReadonlyMap<string, string>): Issue[] {
  const mappings = mappingsOf(record);
  const isLost = (name: string): boolean =>
    mappings.length > 0 && mappings.every((one) => nameAsRead(name, one) !== name);
  return [...written.keys()].filter(isLost).map((variable) => ({
    code: 'suspicious',
    path: '',
    message: 'is written under a name that a later load would not read, for its mapName',
    hint: 'let mapName leave such a name as it is',
    origin: { source: 'env', variable },
  }));
}

/** The variables of the `.env` files that a load read. */
export function fileVariables(
  { fetched, root }: Attempt,
  warnings: Issue[],
  isWanted: (name: string) => boolean,
): Map<string, string | undefined> {
  const texts = new Map<string, string | undefined>();
  const files = fetched.flatMap(({ layers }) => layers).filter(({ facts }) => facts.source === 'dotenv');
  for (const layer of files.reverse())
    for (const name of layer.facts.names?.() ?? [])
      if (isWanted(name) && !texts.has(name)) texts.set(name, textInFile(root, layer, name, warnings));
  return texts;
}

/** Fetches the references of those variables. A load fetches only what its settings use. */
export async function fetchFileReferences(
  record: Attempt,
  isWanted: (name: string) => boolean,
): Promise<void> {
  const { pending } = record.root.context;
  do {
    await Promise.all(pending.splice(0));
    fileVariables(record, [], isWanted);
  } while (pending.length > 0);
}

/** With its placeholders expanded. One that cannot be is left out, with a warning. */
function textInFile(root: Cell, layer: Layer, name: string, warnings: Issue[]): string | undefined {
  const node = layer.facts.lookUp?.(name);
  // The load has warned of a line that cannot be read.
  if (node === undefined || node.problem?.code === 'syntax') return undefined;
  const cell = new Cell(root.context, root, name, stringLeaf(), undefined);
  if (node.problem !== undefined) cell.report({ ...node.problem, origin: layer.origin(node) });
  const expanded = node.problem ? undefined : expand(cell, node, layer);
  if (expanded?.kind === 'scalar') return expanded.text;
  // Nothing says that it is no secret.
  cell.secretInput = true;
  for (const problem of cell.problems ?? [{ ...NOT_AWAITED, origin: layer.origin(node) }])
    warnings.push({ ...issueOf(cell, problem), path: name });
  return undefined;
}
