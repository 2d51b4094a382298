import { ConfigError } from '../../model/issues/config-error';
import { limitError, type Limits } from '../../model/limits/limits';
import type { Origin } from '../../model/origin';
import type { SourceContext } from '../source';
import { directoryNames, fileStatus, readBytes, type FileStatus } from './host';

const CAUSES: Readonly<Record<string, string | undefined>> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a directory',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'its name is too long',
  EMFILE: 'the process has too many open files',
  ENOENT: 'it vanished while it was read',
};

/** A path is often taken from a variable, and an unset one must not come to mean `cwd`. */
export function checkPath(context: SourceContext, path: unknown): void {
  if (typeof path === 'string' && path !== '') return;
  const got =
    path === '' ? 'empty text' : path === undefined || path === null ? String(path) : 'something else';
  context.fail(`needs a path as text, got ${got}`);
}

/** Each function below gives undefined for what does not exist, and throws a `ConfigError` for what is unreadable. */
export function statusOf(path: string, source: string): FileStatus | undefined {
  return orUnreadable({ source, file: path }, () => fileStatus(path));
}

export function readFileAt(
  path: string,
  source: string,
  limits: Limits,
  status = statusOf(path, source),
): Uint8Array | undefined {
  if (status === undefined) return undefined;
  const origin = { source, file: path };
  if (status.kind === 'directory') throw unreadable(origin, 'EISDIR');
  const bytes = orUnreadable(origin, () => readBytes(path, status, limits.sourceBytes));
  if (bytes === undefined) throw limitError('sourceBytes', limits, origin);
  return bytes;
}

export function readDirectoryAt(path: string, source: string): string[] | undefined {
  if (statusOf(path, source)?.kind !== 'directory') return undefined;
  return orUnreadable({ source, file: path }, () => directoryNames(path));
}

function orUnreadable<T>(origin: Origin, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw unreadable(origin, (error as { code?: string }).code ?? 'unknown error');
  }
}

function unreadable(origin: Origin, code: string): ConfigError {
  return new ConfigError([
    { code: 'source', path: '', message: `cannot be read: ${CAUSES[code] ?? code}`, origin },
  ]);
}
