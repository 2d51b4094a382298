import { join } from 'node:path';
import { ConfigError } from '../../model/issues/config-error';
import type { Limits } from '../../model/limits/limits';
import { isBlank } from '../../sources/reading/emptied';
import { readDirectoryAt, readFileAt, statusOf } from '../../sources/host/file-access';
import { sameBytes } from '../../sources/host/host';
import type { FileAccess } from '../../sources/reading/load-context';
import { volumeOf, type Volume } from './volume';

/** Bytes, names, nothing, or the message of a failure. */
export type State = Uint8Array | readonly string[] | string | undefined;

/** A file or a directory that a load asked for, and what was really there. */
export interface Observation {
  readonly path: string;
  /** For a directory, the names that matter. */
  readonly wanted: ((name: string) => boolean) | undefined;
  readonly state: State;
  /** Asks the file system again. */
  readonly probe: () => State;
}

/** What the sources were given by the load that is in force. */
export interface Given {
  readonly files: Map<
    string,
    { readonly bytes: Uint8Array; readonly isDocument: boolean; readonly volume: Volume | undefined }
  >;
  readonly directories: Map<string, readonly string[]>;
}

/**
 * The files of one load. It notes all that the sources ask for, found or not, which is what must be watched. With
 * `keeps`, a file that has turned empty or vanished is given as it was: that is how a file looks half-way through
 * being saved or deployed.
 */
export class FileSnapshot implements FileAccess {
  readonly observations: Observation[] = [];
  /** The paths that were given as they used to be. */
  readonly kept: string[] = [];
  readonly given: Given = { files: new Map(), directories: new Map() };

  constructor(
    private readonly limits: Limits,
    private before: Given | undefined,
    private readonly keeps: boolean,
  ) {}

  read(path: string, source: string, isDocument: boolean): Uint8Array | undefined {
    const { bytes: earlier, volume: earlierVolume } = this.before?.files.get(path) ?? {};
    const real = this.#observe(path, undefined, fileProbe(path, source, this.limits, earlier));
    const isEmptied = this.keeps && isBlank(real) && !isBlank(earlier);
    const volume = volumeOf(path, earlierVolume);
    // A swap is whole, so an old file must not stay beside the new ones.
    const isSwapped =
      volume !== undefined && earlierVolume !== undefined && volume.version !== earlierVolume.version;
    if (isEmptied && isSwapped && isDocument) {
      const message = 'is empty or gone, and all last values stay in force';
      const hint = 'if that is intended, call reload() or restart';
      throw new ConfigError([{ code: 'source', path: '', message, hint, origin: { source, file: path } }]);
    }
    const isKept = isEmptied && !isSwapped;
    const bytes = isKept ? earlier : real;
    if (isKept) this.kept.push(path);
    if (bytes !== undefined)
      this.given.files.set(path, { bytes, isDocument, volume: volume ?? earlierVolume });
    return bytes;
  }

  list(path: string, source: string, wanted: (name: string) => boolean): string[] | undefined {
    const real = this.#observe(path, wanted, () => readDirectoryAt(path, source)?.filter(wanted).sort());
    const earlier = this.keeps ? (this.before?.directories.get(path)?.filter(wanted) ?? []) : [];
    // A file of one key that goes while others stay is a deleted key, and one with another extension was renamed.
    const isMissed = (name: string): boolean =>
      !real?.length ||
      (this.before?.files.get(join(path, name))?.isDocument === true &&
        !real.some((other) => stemOf(other) === stemOf(name)));
    const missed = earlier.filter(isMissed);
    const names = missed.length === 0 ? real : [...(real ?? []), ...missed];
    if (names !== undefined)
      this.given.directories.set(path, [...new Set([...(this.given.directories.get(path) ?? []), ...names])]);
    return names && [...names];
  }

  /** Lets go of the earlier load, which would otherwise hold on to the one before it. */
  detach(): void {
    this.before = undefined;
  }

  #observe<T extends State>(path: string, wanted: Observation['wanted'], look: () => T): T {
    const probe = (): State => {
      try {
        return look();
      } catch (error) {
        return failureState(error);
      }
    };
    try {
      const state = look();
      this.observations.push({ path, wanted, state, probe });
      return state;
    } catch (error) {
      this.observations.push({ path, wanted, state: failureState(error), probe });
      throw error;
    }
  }
}

export function isSameState(a: State, b: State): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object') return false;
  return 'byteLength' in a
    ? sameBytes(a, b as Uint8Array)
    : a.join('/') === (b as readonly string[]).join('/');
}

/** Reads a file again only if its times may have changed, and a pipe or a device never. */
function fileProbe(
  path: string,
  source: string,
  limits: Limits,
  earlier: Uint8Array | undefined,
): () => Uint8Array | undefined {
  let last: { stamp: string | undefined; bytes: Uint8Array | undefined } = {
    stamp: undefined,
    bytes: earlier,
  };
  return () => {
    const status = statusOf(path, source);
    if (status === undefined) return undefined;
    const isKnown =
      status.kind === 'other'
        ? last.bytes !== undefined
        : status.stamp !== undefined && status.stamp === last.stamp;
    if (!isKnown) last = { stamp: status.stamp, bytes: readFileAt(path, source, limits, status) };
    return last.bytes;
  };
}

function failureState(error: unknown): string {
  if (error instanceof ConfigError) return error.message;
  throw error;
}

function stemOf(name: string): string {
  return name.replace(/\.[^.]*$/, '');
}
