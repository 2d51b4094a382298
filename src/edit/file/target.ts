import { readdir, readlink, realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { EditRefusal } from '../../formats/writing/refusal';
import { listWords } from '../../model/issues/printable';
import {
  baseNameOf,
  filesNamed,
  newFileName,
  userDirectories,
  type Discovering,
} from '../../sources/files/discover';
import { absolutePath } from '../../sources/host/host';
import type { LoadContext } from '../../sources/reading/load-context';

export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

/** For `catch`: a file that is not there gives `undefined`. */
export function ifMissing(error: unknown): undefined {
  if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
  throw error;
}

/** The absolute path of the file that the options name. */
export async function targetFile(
  file: unknown,
  scope: unknown,
  { name, env, cwd }: LoadContext,
  sources: readonly Discovering[] = [],
): Promise<string> {
  const wrong = (message: string, hint?: string): EditRefusal => new EditRefusal('option', message, hint, '');
  if ((file === undefined) === (scope === undefined))
    throw wrong('needs exactly one of the options file and scope');
  if (file !== undefined) {
    if (typeof file !== 'string' || file === '') throw wrong('needs its option file to be a path');
    return absolutePath(file, cwd, env);
  }
  if (scope !== 'user' && scope !== 'local') throw wrong("needs its option scope to be 'user' or 'local'");
  const base = baseNameOf(name);
  if (base === undefined)
    throw wrong('needs a name to have a scope', 'add @Config({ name }), or give a file');
  const directories = scope === 'local' ? [cwd, join(cwd, 'config')] : userDirectories(base, env).reverse();
  if (directories[0] === undefined)
    throw wrong('has no user scope, since there is no home directory', 'set HOME');
  const discovery = sources.findLast((source) => source.discovery)?.discovery ?? {};
  for (const directory of directories) {
    const names = filesNamed(base, (await readdir(directory).catch(ifMissing)) ?? [], discovery);
    if (names.length > 1)
      throw new EditRefusal(
        'source',
        `has both ${listWords(names, 'and')} in ${directory}`,
        'keep only one of them',
        '',
      );
    if (names[0] !== undefined) return join(directory, names[0]);
  }
  return join(directories[0], newFileName(base, discovery, '.toml'));
}

/** Where a path leads through any links, also if nothing is there yet. A loop of links fails in `realpath`. */
export async function realTarget(path: string): Promise<string> {
  const real = await realpath(path).catch(ifMissing);
  if (real !== undefined || dirname(path) === path) return real ?? path;
  const directory = await realTarget(dirname(path));
  const here = join(directory, basename(path));
  const link = await readlink(here).catch(() => undefined);
  if (link === undefined) return here;
  return realTarget(isAbsolute(link) ? link : directory + sep + link);
}
