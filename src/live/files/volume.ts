import { readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A Kubernetes volume, and what its `..data` link points at. */
export interface Volume {
  readonly root: string;
  readonly version: string;
}

/**
 * The volume that a file is in, also in a subfolder or behind a link. One that is gone is looked for where it was
 * `before`. Undefined for any other file, and for an empty volume.
 */
export function volumeOf(path: string, before: Volume | undefined): Volume | undefined {
  const root = before?.root ?? rootOf(path);
  try {
    const link = join(root, '..data');
    return readdirSync(link).length > 0 ? { root, version: readlinkSync(link) } : undefined;
  } catch {
    return undefined;
  }
}

/** The real files are in a directory whose name starts with two dots. */
function rootOf(path: string): string {
  try {
    return /^(.*)[\\/]\.\.[^\\/]+[\\/]/s.exec(realpathSync.native(path))?.[1] ?? dirname(path);
  } catch {
    return dirname(path);
  }
}
