import { constants, type Stats } from 'node:fs';
import { access, mkdir, open, readFile, rename, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { EditRefusal } from '../../formats/writing/refusal';
import { limitProblem, type Limits } from '../../model/limits/limits';
import { withLock } from './lock';
import { ifMissing, realTarget } from './target';

export interface Replacement {
  readonly bytes: Buffer;
  readonly hasSecret: boolean;
}

/** Gives the new content for the old, or `undefined` to leave the file alone. A missing file is empty. */
export type Change = (bytes: Buffer) => Promise<Replacement | undefined>;

/** Changes a file in one step. Returns whether there was anything to change. */
export async function replaceFile(path: string, limits: Limits, change: Change): Promise<boolean> {
  const file = await realTarget(path);
  // Once without the lock, so that an edit that is refused or changes nothing creates nothing.
  const seen = await read(file, limits);
  const planned = await change(seen.bytes);
  if (planned === undefined) return false;
  if (seen.status !== undefined) await access(file, constants.W_OK);
  await mkdir(dirname(file), { recursive: true });
  const mode = seen.status !== undefined || planned.hasSecret ? 0o600 : 0o666;
  return withLock(file, mode, async (temporary) => {
    const { bytes, status } = await read(file, limits);
    const replacement = bytes.equals(seen.bytes) ? planned : await change(bytes);
    if (replacement === undefined) return false;
    await write(temporary, replacement.bytes, status);
    await rename(temporary, file);
    await syncDirectory(dirname(file));
    return true;
  });
}

async function read(file: string, limits: Limits): Promise<{ bytes: Buffer; status?: Stats }> {
  const status = await stat(file).catch(ifMissing);
  if (status === undefined) return { bytes: Buffer.alloc(0) };
  if (!status.isFile()) throw new EditRefusal('source', 'is not a regular file', undefined, '');
  if (status.size > limits.sourceBytes) {
    const { code, message, hint } = limitProblem('sourceBytes', limits);
    throw new EditRefusal(code, message, hint, '');
  }
  return { bytes: await readFile(file), status };
}

async function write(temporary: string, bytes: Buffer, old: Stats | undefined): Promise<void> {
  const handle = await open(temporary, 'r+');
  try {
    if (old !== undefined) {
      // Only root may give a file away, but a member of its group may keep that.
      await handle
        .chown(old.uid, old.gid)
        .catch(() => handle.chown(-1, old.gid))
        .catch(() => undefined);
      await handle.chmod(old.mode & 0o7777);
    }
    await handle.writeFile(bytes);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Makes the rename survive a power cut, on the systems that can open a directory. */
async function syncDirectory(directory: string): Promise<void> {
  const handle = await open(directory, 'r').catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}
