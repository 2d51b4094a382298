/** The type of `self` in a function whose author did not annotate it: a decorator cannot tell its class. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- `unknown` would make `(c) => c.host` an error
export type Unannotated = any;

/**
 * Any value. As a constraint, its literal members keep the compiler from widening `'a'` to `string` and a tuple
 * to an array, at any depth. A `const` type parameter would do that too, but make every array readonly.
 */
export type Literal =
  '' | 0 | boolean | null | undefined | [] | Literal[] | { [key: string]: Literal } | Present;

// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- `unknown` would swallow the other members
type Present = {};

/** Text that may stand for a number: a duration, a size, or anything with a placeholder. */
export type Quantity =
  | `${number}${'' | ' '}${'n' | 'u' | 'µ' | 'm' | 's' | 'h' | 'd' | 'w' | 'b' | 'k' | 'g' | 't' | 'B' | 'K' | 'M' | 'G' | 'T' | 'P'}${string}`
  | `P${'' | 'T'}${number}${string}`;

type WithPlaceholder = `${string}\${${string}`;

/** What code may give for a property of type `P`: in `overrides`, or as a default. Sections may be partial. */
export type Input<P> = unknown extends P
  ? unknown
  : P extends number
    ? P | (number extends P ? Quantity : never)
    : P extends bigint
      ? P | number
      : P extends string | boolean | null | undefined
        ? P
        : P extends { reveal(): infer Inner }
          ? P | Input<Inner>
          : P extends readonly (infer Item)[]
            ? readonly Input<Item>[] | string
            : P extends ReadonlyMap<string, infer Value>
              ? P | Readonly<Record<string, Input<Value>>> | string
              : P extends ReadonlySet<infer Item>
                ? P | readonly Input<Item>[] | string
                : P extends Date | RegExp | { readonly href: string; toJSON(): string }
                  ? P | string
                  : P extends (...parameters: never[]) => unknown
                    ? P
                    : Overrides<P>;

/** A deep partial of a configuration class. `null` hides what the sources say. */
export type Overrides<T> = {
  readonly [Key in keyof T as T[Key] extends (...parameters: never[]) => unknown ? never : Key]?: Input<
    T[Key]
  > | null;
};

/** A default may also be text for any object, and have placeholders at any depth. */
type DefaultInput<P> = unknown extends P
  ? unknown
  : | Input<P>
    | WithPlaceholder
    | (P extends boolean ? `${P}` : never)
    | (P extends number | bigint
        ? number extends P
          ? `${number}`
          : bigint extends P
            ? `${number}`
            : never
        : never)
    | (P extends readonly (infer Item)[]
        ? readonly DefaultInput<Item>[]
        : P extends object
          ? string | { readonly [Key in keyof P]?: DefaultInput<P[Key]> }
          : never);

interface Mismatch<Given, Property> {
  readonly 'does not fit the type of the property': { given: Given; property: Property };
}

/** A `result` is stored in the property, a `default` is converted first, and an `argument` is read from it. */
type Role = 'result' | 'default' | 'argument';

type Fits<Value, Property, R extends Role> = unknown extends Value
  ? unknown
  : (
        R extends 'result'
          ? [Value] extends [Property]
            ? true
            : false
          : R extends 'default'
            ? [Value] extends [DefaultInput<Property> | undefined]
              ? true
              : false
            : [NonNullable<Property>] extends [Value]
              ? true
              : false
      ) extends true
    ? unknown
    : Mismatch<Value, Property>;

/** A property decorator for legacy and standard decorators alike, which compiles only on a property that fits. */
export interface FieldDecorator<Value = unknown, R extends Role = 'result'> {
  <Target extends object, Key extends string>(
    target: Target,
    key: Key & (Key extends keyof Target ? Fits<Value, Target[Key], R> : unknown),
  ): void;
  <This, Property>(
    value: undefined,
    context: ClassFieldDecoratorContext<This, Property> & Fits<Value, Property, R>,
  ): void;
}

/** A class decorator for legacy and standard decorators alike. */
export type ConfigClassDecorator = (
  Class: abstract new (...parameters: never[]) => object,
  context?: ClassDecoratorContext,
) => void;
