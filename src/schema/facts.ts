import type { Eventual } from '../model/async/eventual';

/** A configuration class. */
export type ConfigClass<T extends object = object> = new () => T;

/** A function written by the user. Its parameters are whatever they declared. */
export type UserFunction = (...parameters: unknown[]) => unknown;

export type MergeMode = 'replace' | 'append' | 'merge';

/** Kinds of source (`file`, `env`, `dotenv`, `args`, …) or names of formats (`yaml`, …). */
export interface FromOptions {
  readonly only?: string | readonly string[];
  readonly except?: string | readonly string[];
  /** What a value from another source is. Default `'error'`. */
  readonly otherwise?: 'error' | 'skip';
}

export interface ListBounds {
  readonly minItems?: number;
  readonly maxItems?: number;
}

export interface DocOptions {
  /** A value to show in example files, help and docs. */
  readonly example?: unknown;
  /** Text for one kind of output, in place of the general text. */
  readonly targets?: Readonly<
    Partial<Record<'help' | 'markdown' | 'asciidoc' | 'text' | 'man' | 'schema' | 'example', string>>
  >;
}

export interface Documentation extends DocOptions {
  readonly text: string;
}

/** What the decorators of one class said about one property. */
export interface FieldFacts {
  /** `isOwnClass` is for `@Nested()`, which takes the class that the property is declared with. */
  type?: { readonly given: unknown; readonly isOwnClass?: true };
  switchTo?: UserFunction;
  derive?: UserFunction;
  default?: { readonly value: unknown; readonly isInput?: true };
  optional?: true;
  secret?: true;
  ignore?: true;
  env?: false | readonly string[];
  /** The flag of `@Arg.rest()` is empty, which gives `--`. */
  arg?: { readonly flag: string | undefined; readonly short: string | undefined };
  keys?: readonly string[];
  merge?: MergeMode;
  from?: FromOptions;
  when?: UserFunction;
  doc?: Documentation;
  deprecated?: string;
  readonly checks: UserFunction[];
  /** Decorators from `@Rules` that are still to be applied. */
  readonly foreignDecorators: UserFunction[];
  /** It has `@Rules`, which unlike bare class-validator decorators add to those of a parent. */
  hasRules?: true;
  readonly mistakes: Mistake[];
}

/** What the decorators said about one class, without its parents. */
export interface ClassFacts {
  readonly fields: Map<string, FieldFacts>;
  readonly checks: ClassCheck[];
  options?: object;
  doc?: Documentation;
}

export interface ClassCheck {
  readonly test: (self: object) => Eventual<unknown>;
  /** The properties that it names, which must be fields. */
  readonly mentions?: readonly string[];
  /** The property that its problem is shown at, in place of the class. */
  readonly at?: string;
}

/** A mistake in a class. The message reads on from `Class.property`, and the hint shows the mend. */
export interface Mistake {
  readonly message: string;
  readonly hint: string;
}
