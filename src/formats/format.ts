import type { Limits } from '../model/limits';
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
  /** With the dot: `.yaml`. */
  readonly extensions?: readonly string[];
  readonly mediaTypes?: readonly string[];
  /**
   * Returns plain data, or `context.tree(node)` to give each value its line and its text as written; or a promise
   * of either. The message of an error that it throws is never shown, since it may quote a secret: call
   * `context.fail` to say what is wrong.
   */
  parse(text: string, context: FormatContext): unknown;
}

export interface FormatContext {
  readonly limits: Limits;
  /** Marks nodes as the result of `parse`, one for each document in the text. */
  tree(...documents: ConfigNode[]): unknown;
  /** Stops with a syntax error at an offset or a line. The reason must not quote the text. */
  fail(reason: string, at?: number | { readonly line: number; readonly column?: number }): never;
}
