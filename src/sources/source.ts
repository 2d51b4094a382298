import type { DocumentOptions } from '../formats/reading/document';
import type { Eventual } from '../model/async/eventual';
import type { Layer, LayerFacts, UnknownKeys } from '../model/layer';
import type { Limits } from '../model/limits/limits';
import type { MemoryBudget } from '../model/limits/memory-budget';
import type { Origin } from '../model/origin';

/** What every source takes, as its last argument. */
export interface SourceOptions {
  /** A higher number wins over a later place in `sources`. Default 0. */
  readonly priority?: number;
  /** If this source has any value, all below it is hidden. With `'declared'`, only if its document says `$final: true`. */
  readonly final?: boolean | 'declared';
  /** What a key of this source is if no field declares it. Default: the load's option. */
  readonly unknownKeys?: UnknownKeys;
  /** Whether `${…}` in its values is expanded. By default it is in files, `.env` and `text`, and nowhere else. */
  readonly placeholders?: boolean;
  /** Every value that it gives is a secret. */
  readonly secret?: boolean;
}

/**
 * A place that settings come from.
 *
 * @example
 * const vault: Source = { name: 'vault', secret: true, read: async () => ({ db: { url: await fetchUrl() } }) };
 */
export interface Source extends SourceOptions {
  /** Becomes `source` in origins, and is the name that `@From` knows it by. */
  readonly name: string;
  /** `read` returns a promise. `Config.load` then refuses the source without starting it. */
  readonly async?: boolean;
  /** Returns plain data, layers made by the context (the lowest first), or `undefined`; or a promise of one. */
  read(context: SourceContext): Eventual<object | undefined>;
  /**
   * For `Config.watch`: calls `changed` whenever `read` may give something new, and returns the function that stops
   * it. A call too many does no harm. `changed(error)` reports that watching itself has failed. Files that `read`
   * gets from its context are watched without this.
   */
  watch?(changed: (error?: unknown) => void, context: SourceContext): () => unknown;
}

export interface ParseOptions extends DocumentOptions {
  /** The path or address of the document, for origins. Its extension picks the format. */
  readonly file?: string;
  readonly mediaType?: string;
}

/** A hint, and whatever is known of the place. */
export interface Details extends Partial<Omit<Origin, 'reference'>> {
  readonly hint?: string;
}

/** What a source knows of the load, and its means of making layers. */
export interface SourceContext {
  /** The option `name`. */
  readonly name: string | undefined;
  /** The prefix of automatic variable names, without its underscore. */
  readonly envPrefix: string | undefined;
  readonly profile: string | undefined;
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly argv: readonly string[];
  readonly cwd: string;
  readonly limits: Limits;
  /** The load can wait for a promise. */
  readonly async: boolean;
  /** This is a reload under `Config.watch`, so a failure leaves the last good instance in place. */
  readonly reloading: boolean;
  /** @internal Nobody asked for this reload, so a source that has turned empty is held back. */
  readonly keepsValues?: boolean;
  /** @internal What is left of the heap for this load. */
  readonly memory?: MemoryBudget;
  /** Under `Config.watch`, aborted when the handle is closed. */
  readonly signal: AbortSignal | undefined;
  /** A layer for each document in a text. `facts` adds to what the layers say of themselves. */
  parse(content: string | Uint8Array, options?: ParseOptions, facts?: Partial<LayerFacts>): Eventual<Layer[]>;
  /** The same for a file; undefined if there is none at that absolute path. */
  parseFile(
    path: string,
    options?: DocumentOptions,
    facts?: Partial<LayerFacts>,
  ): Eventual<Layer[]> | undefined;
  /** The bytes of a file, within the size limit; undefined if there is none at that absolute path. */
  readFile(path: string): Uint8Array | undefined;
  /** The names in a directory that are `wanted`; undefined if there is none at that absolute path. */
  readDirectory(path: string, wanted?: (name: string) => boolean): string[] | undefined;
  /** A layer from nodes, or one that records that nothing was found. */
  layer(facts: Partial<LayerFacts>): Layer;
  /** Stops with a problem. Neither text may hold a secret. */
  fail(message: string, details?: Details): never;
  /** Adds a warning to the load. */
  warn(message: string, details?: Details): void;
  /** Calls back if the load turns out valid, before it returns. The callback may still `warn`. */
  whenValid(callback: () => void): void;
}

/** Only the common options, so that a source's own do not become its members. */
export function commonOptions({
  priority,
  final,
  placeholders,
  secret,
  unknownKeys,
}: SourceOptions = {}): SourceOptions {
  return { priority, final, placeholders, secret, unknownKeys };
}
