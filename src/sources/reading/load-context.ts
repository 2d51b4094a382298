import type { DocumentOptions, ParsedDocument } from '../../formats/reading/document';
import type { MemoryBudget } from '../../model/limits/memory-budget';
import type { Source, SourceContext } from '../source';

/** What all the sources of one load share. */
export interface LoadContext extends Pick<
  SourceContext,
  'name' | 'envPrefix' | 'profile' | 'env' | 'argv' | 'cwd' | 'limits' | 'async'
> {
  readonly memory: MemoryBudget;
  /** Whether a class has a variable of the environment as one of its settings. */
  readonly declared?: (variable: string) => boolean;
  /** Parsed files to use again while they are unchanged, by source and path. */
  readonly cache?: WeakMap<Source, Map<string, ParsedFile>>;
  readonly reloading?: boolean;
  readonly keepsValues?: boolean;
  readonly signal?: AbortSignal;
  /** That option of `Config.watch`. */
  readonly pollInterval?: number;
  /** Stands between the sources and the file system, for a watcher to learn what they read. */
  readonly files?: FileAccess;
  /** A source that it accepts is not read, and gives nothing. */
  readonly skips?: (source: Source) => boolean;
}

/** `source` is for the origin of a failure. */
export interface FileAccess {
  /** A document comes with the `options` that it is parsed with. */
  read(path: string, source: string, isDocument: boolean, options?: DocumentOptions): Uint8Array | undefined;
  list(path: string, source: string, wanted: (name: string) => boolean): string[] | undefined;
}

export interface ParsedFile {
  readonly stamp: string | undefined;
  readonly bytes: Uint8Array;
  /** The option `documents` may choose by it. */
  readonly profile: string | undefined;
  readonly document: ParsedDocument;
}
