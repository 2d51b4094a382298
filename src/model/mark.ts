/**
 * Something about the way that a value is written, which may or may not be a slip. Whoever reads the text notes it;
 * the resolver judges it, since that takes the field, and only if the value is used.
 */
export type Mark =
  /** A variable or flag, so that no format has removed quotes or line ends. */
  | { readonly kind: 'verbatim' }
  /** The backslashes of a Windows path were read as escapes. */
  | { readonly kind: 'windows-path' }
  /** A backslash stood before what is no escape, as in a pattern, and is gone. */
  | { readonly kind: 'dropped-backslash' }
  /** A backslash before `${`, which is no escape here. */
  | { readonly kind: 'escaped-placeholder' }
  /** `$NAME`, which is plain text here. */
  | { readonly kind: 'bare-names'; readonly names: readonly string[] }
  /** One word follows that was read as a comment, or an anchor comes first that nothing uses. */
  | { readonly kind: 'comment' | 'anchor' }
  /** The next line may be the rest of it. */
  | { readonly kind: 'continued' }
  /** It goes on in indented lines, and these keys would be set if they stood alone. */
  | { readonly kind: 'joined'; readonly keys: readonly string[] }
  /** Its key is written more than once. */
  | { readonly kind: 'repeated' }
  /** On a map: the lines that are read as the rest of this key's value could be keys of their own. */
  | {
      readonly kind: 'indented';
      readonly key: string;
      readonly first: string;
      readonly lines: readonly IndentedLine[];
    }
  /** A variable that replaces an earlier value of its key if it is set. */
  | { readonly kind: 'over-earlier' }
  /** A key with no value. */
  | { readonly kind: 'bare-key' }
  /** A default whose text is all that told the field's type. */
  | { readonly kind: 'untyped' }
  /** A copy of a setting that was not converted. */
  | { readonly kind: 'plain-copy' };

/** An indented line, as the key and value that it would be by itself. A key alone has no `text`. */
export interface IndentedLine {
  readonly key: string;
  readonly offset: number;
  readonly text: string | undefined;
}
