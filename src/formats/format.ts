import type { Limits } from '../model/limits/limits';
import type { ConfigNode } from '../model/node';

/** The built-in formats. */
export type FormatName = 'toml' | 'yaml' | 'json' | 'jsonc' | 'json5' | 'ini' | 'properties' | 'env';

/**
 * A file format.
 *
 * @example
 * const plist: Format = { name: 'plist', extensions: ['.plist'], parse: (text) => parsePlist(text) };
 */
export interface Format {
  /** Used in messages and by `@From`. */
  readonly name: string;
  /** What messages call the format, as in "is not valid YAML", if not by its name. */
  readonly title?: string;
  /** With the dot: `.yaml`. */
  readonly extensions?: readonly string[];
  readonly mediaTypes?: readonly string[];
  /** How to read bytes that are not UTF-8, where the format's specification says. Otherwise they are an error. */
  readonly fallbackEncoding?: string;
  /** Its documents may hold the NUL character, which is otherwise taken for a sign of a damaged file. */
  readonly allowsNul?: boolean;
  /** The encoding that a document names for itself. A byte order mark and the option `encoding` outrank it. */
  declaredEncoding?(bytes: Uint8Array): string | undefined;
  /** Claims text that has no known extension or media type. It is asked before any built-in format is tried. */
  recognizes?(text: string): boolean;
  /**
   * Returns plain data, or `context.tree(node)` to give each value its line and its text as written; or a promise
   * of either. The message of an error that it throws is never shown, since it may quote a secret: call
   * `context.fail` to say what is wrong.
   */
  parse(text: string, context: FormatContext): unknown;
}

/**
 * More extensions or media types for a format.
 *
 * @example discover({ formats: [{ format: 'yaml', extensions: ['.conf'] }] })
 */
export interface FormatAlias extends Pick<Format, 'extensions' | 'mediaTypes'> {
  readonly format: FormatName | Format;
}

export interface FormatContext {
  readonly limits: Limits;
  /** Whether a variable is set. Undefined where the source does not expand placeholders, and so must not ask. */
  readonly hasVariable: ((name: string) => boolean) | undefined;
  /**
   * Reads the file that the text names at the offset `at`, relative to the file which that offset is in; undefined
   * if there is no such file. Add its `offset` to each offset in its `text`, and values and errors name that file.
   * The member itself is undefined unless the document is a local file.
   */
  readonly include?: (path: string, at: number) => { text: string; offset: number } | undefined;
  /** Marks nodes as the result of `parse`, one for each document in the text. */
  tree(...documents: ConfigNode[]): unknown;
  /** Stops with a syntax error at an offset or a line. The reason must not quote the text. */
  fail(reason: string, at?: number | { readonly line: number; readonly column?: number }): never;
  /** Stops because a key is written a second time, at an offset. The message shows the key. */
  duplicate(key: string, at: number): never;
  /** Stops early at a limit. The result of `parse` is checked against the limits in any case. */
  exceed(limit: 'depth' | 'nodes', at?: number): never;
  /** Stops because the format cannot run here, as when its parser is not installed. The hint says what to do. */
  unavailable(reason: string, hint: string): never;
}

/** What the built-in formats get besides. */
export interface ReadingContext extends FormatContext {
  /** Other programs read the file too, so a line that is not ours to judge must not stop the load. */
  readonly isShared: boolean;
  /** Reports a line that is passed over. The reason must not quote the text. */
  skip(reason: string, at: number): void;
}
