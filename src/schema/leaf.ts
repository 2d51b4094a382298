import type { Eventual } from '../model/async/eventual';
import type { Doubt } from '../model/issues/issue';
import type { Layer } from '../model/layer';
import type { ConfigNode, ScalarNode } from '../model/node';

/** A type that turns one node into one value. */
export interface Leaf {
  readonly kind: 'leaf';
  readonly facts: LeafFacts;
  /** It takes lists and maps too, so the resolver merges and expands them first. */
  readonly takesData: boolean;
  /** Empty text is a value, and not a way to leave the setting unset. */
  readonly keepsEmpty: boolean;
  /** @internal The user's own code makes its value, of the `whole` input or of `parts` of it. */
  readonly converts?: { readonly scope: 'whole' | 'parts'; readonly by: object } | undefined;
  /** Returns the value or a `Failure`. Only a Standard Schema may return a promise. */
  parse(node: ConfigNode, layer: Layer, paths: PathResolver): unknown;
  /** @internal Why a scalar that `parse` takes may not be what its writer meant. */
  readonly doubt?: (node: ScalarNode) => Doubt | undefined;
  /** The value when no layer gives one, for a Standard Schema that has a default or is optional. */
  readonly whenMissing?: () => Eventual<{ value: unknown } | undefined>;
}

/** How a leaf describes itself, to messages, generators and the editor. */
export interface LeafFacts {
  /** What generated documents call it: the name of its `t` function. */
  readonly name: string;
  readonly min?: number | bigint;
  readonly max?: number | bigint;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: RegExp;
  readonly choices?: readonly (string | number)[];
  /** @internal Its other rules, in words. */
  readonly rules?: readonly string[];
  readonly schema?: StandardSchema;
  /**
   * @internal What the editor puts in a file: always `text`, the parsed `value`, or for an `amount` a number only if it was
   * given digits alone. By default, what it was given.
   */
  readonly written?: 'text' | 'value' | 'amount';
  /** @internal An amount as a person writes it: `90s`. */
  readonly spell?: (amount: number | bigint) => string;
  /** @internal A number in a file does not mean what it does in code, so it is always written with `spell`. */
  readonly needsUnit?: boolean;
  /** @internal A separator between brackets is a part of the value, and does not end an item of a list. */
  readonly hasBrackets?: boolean;
  /** @internal The JSON Schema of each form in which a file may write it, the usual one first. By default, any form. */
  readonly forms?: (parts: FormParts) => JsonSchema[];
}

export type JsonSchema = Record<string, unknown>;

/** What the generator hands to `LeafFacts.forms`, so that a load need not carry it. */
export interface FormParts {
  /** The keywords that the field's bounds and rules give a number, and those for text. */
  readonly numberRules: JsonSchema;
  readonly textRules: JsonSchema;
  /** A number written as text. */
  readonly digits: JsonSchema;
  readonly text: (pattern: string) => JsonSchema;
  /** A pattern for any of these words, in any letter case. */
  readonly anyCase: (words: readonly string[]) => string;
  /** Text with these keywords, and the numbers and booleans that load as the text that was written. */
  readonly asWritten: (keywords?: JsonSchema) => JsonSchema[];
}

/** Makes a path absolute, against `directory` or else the load's `cwd`, with `~` expanded. */
export type PathResolver = (path: string, directory: string | undefined) => string;

/** The part of the Standard Schema interface that a field needs; zod, valibot and ArkType have it. */
export interface StandardSchema<T = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Eventual<SchemaVerdict<T>>;
    readonly types?: { readonly output: T } | undefined;
  };
}

export type SchemaVerdict<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };

export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export function isStandardSchema(value: unknown): value is StandardSchema {
  return typeof (value as Partial<StandardSchema> | null | undefined)?.['~standard']?.validate === 'function';
}
