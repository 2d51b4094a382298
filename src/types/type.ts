import type { Eventual } from '../model/eventual';
import type { Layer } from '../model/layer';
import type { ConfigNode } from '../model/node';
import type { StandardSchema } from './standard-schema';

/** A configuration class. */
export type ConfigClass<T extends object = object> = new () => T;

/** What the `t` functions return: how input becomes a value of type `T`. */
export class Type<T = unknown> {
  /** Never set: it carries `T` for the compiler. */
  declare readonly output?: T;

  constructor(readonly spec: TypeSpec) {}
}

/** Whatever can stand for a type: a `t` type, a built-in constructor, a configuration class or a Standard Schema. */
export type TypeLike =
  | Type
  | StandardSchema
  | BigIntConstructor
  | (abstract new (...parameters: never[]) => object)
  | (() => ConfigClass);

/** The value that a `TypeLike` loads as. */
export type Output<L> = L extends { readonly spec: TypeSpec; readonly output?: infer T }
  ? T
  : L extends StandardSchema<infer T>
    ? T
    : L extends StringConstructor
      ? string
      : L extends NumberConstructor
        ? number
        : L extends BooleanConstructor
          ? boolean
          : L extends BigIntConstructor
            ? bigint
            : L extends abstract new (...parameters: never[]) => infer T
              ? T
              : L extends () => ConfigClass<infer T>
                ? T
                : never;

export type TypeSpec =
  | Leaf
  | { readonly kind: 'list'; readonly item: unknown; readonly separator: string }
  | { readonly kind: 'map'; readonly item: unknown }
  | { readonly kind: 'variant'; readonly tagKey: string; readonly cases: Readonly<Record<string, unknown>> }
  | { readonly kind: 'secret'; readonly item: unknown };

/** A type that turns one node into one value. */
export interface Leaf {
  readonly kind: 'leaf';
  readonly facts: LeafFacts;
  /** It takes lists and maps too, so the resolver merges and expands them first. */
  readonly takesData: boolean;
  /** Empty text is a value, and not a way to leave the setting unset. */
  readonly keepsEmpty: boolean;
  /** Returns the value or a `Failure`. Only a Standard Schema may return a promise. */
  parse(node: ConfigNode, layer: Layer, paths: PathResolver): unknown;
  /** The value when no layer gives one, for a Standard Schema that has a default or is optional. */
  readonly whenMissing?: () => Eventual<{ value: unknown } | undefined>;
}

/** How a leaf describes itself, to messages and generators. */
export interface LeafFacts {
  readonly name:
    | 'string'
    | 'int'
    | 'number'
    | 'boolean'
    | 'bigint'
    | 'port'
    | 'url'
    | 'email'
    | 'ip'
    | 'date'
    | 'duration'
    | 'bytes'
    | 'path'
    | 'regexp'
    | 'enum'
    | 'any'
    | 'custom'
    | 'schema';
  readonly min?: number | bigint;
  readonly max?: number | bigint;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: RegExp;
  readonly protocols?: readonly string[];
  readonly version?: 4 | 6;
  readonly unit?: string;
  readonly choices?: readonly (string | number)[];
  readonly schema?: StandardSchema;
}

/** Makes a path absolute, against `directory` or else the load's `cwd`, with `~` expanded. */
export type PathResolver = (path: string, directory: string | undefined) => string;
