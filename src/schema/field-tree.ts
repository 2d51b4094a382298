import type { Eventual } from '../model/async/eventual';
import type { Layer, Offer } from '../model/layer';
import type {
  ClassCheck,
  ConfigClass,
  Documentation,
  FromOptions,
  ListBounds,
  MergeMode,
  Mistake,
  UserFunction,
} from './facts';
import type { Leaf, LeafFacts } from './leaf';

/** A class, compiled. It is all that the resolver, the sources and the generators know of it. */
export interface ClassSchema {
  readonly Class: ConfigClass;
  readonly name: string;
  readonly fields: readonly FieldSchema[];
  /** By key and former key, both as declared and folded. */
  readonly byKey: ReadonlyMap<string, FieldSchema>;
  readonly byProperty: ReadonlyMap<string, FieldSchema>;
  readonly checks: readonly ClassCheck[];
  /** It or one of its fields has a `@Check` or a class-validator rule. */
  readonly hasChecks: boolean;
  /** From `@Config`, on the class and its ancestors. */
  readonly options: object;
  readonly doc: Documentation | undefined;
  /** An instance with every field defined. See `specimenOf`. */
  readonly specimen: object;
  readonly mistakes: readonly (Mistake & { readonly property: string })[];
}

export interface FieldSchema {
  /** Its place in `ClassSchema.fields`. */
  readonly index: number;
  readonly property: string;
  /** Its name in files. */
  readonly key: string;
  readonly aliases: readonly string[];
  readonly shape: Shape;
  /** Its shape, if that is a built-in leaf and no function of the user's has a say in the value. */
  readonly plain: Leaf | undefined;
  readonly optional: boolean;
  readonly secret: boolean;
  readonly default: FieldDefault | undefined;
  readonly derive: UserFunction | undefined;
  readonly switchTo: UserFunction | undefined;
  /** It is loaded as a list or map, and stored as the `Set` or `Map` that its property is. */
  readonly collection: Collection | undefined;
  /** Nothing but a plain object as its default tells its type. */
  readonly isObjectLiteral: boolean;
  /** The type that the compiler recorded for it. */
  readonly emitted: unknown;
  readonly when: UserFunction | undefined;
  readonly merge: MergeMode | undefined;
  readonly from:
    | {
        readonly only: readonly string[] | undefined;
        readonly except: readonly string[];
        readonly otherwise?: FromOptions['otherwise'];
      }
    | undefined;
  /** Its exact variables; none for `@Env()`, and false for `@Env(false)`. */
  readonly env: false | readonly string[] | undefined;
  /** What its own part of the automatic variable name is made from. Its key and former keys work too. */
  readonly variableName: string;
  readonly arg: { readonly flag: string | undefined; readonly short: string | undefined } | undefined;
  readonly checks: readonly UserFunction[];
  readonly validation: Validation | undefined;
  readonly transform: Transform | undefined;
  readonly doc: Documentation | undefined;
  readonly deprecated: string | undefined;
}

export interface Collection {
  /** From a list's items, or a map's pairs. */
  readonly build: (parts: readonly unknown[]) => object;
  readonly hasNumberKeys: boolean;
}

export type FieldDefault =
  /** `isInput` is for `@Default.input`, whose author knows that it will be converted. */
  | { readonly kind: 'value'; readonly value: unknown; readonly offer: Offer; readonly isInput: boolean }
  | { readonly kind: 'computed'; readonly compute: UserFunction }
  /** Read anew from an instance of `Class` at each load; `value` is what it was when the class was compiled. */
  | { readonly kind: 'initialiser'; readonly value: unknown; readonly Class: ConfigClass };

export type Shape = Leaf | SectionShape | VariantShape | ListShape | MapShape | SecretShape;

export interface SectionShape {
  readonly kind: 'section';
  /** Compiled at first use, since a class may hold itself. */
  readonly schema: ClassSchema;
}

export interface VariantShape {
  readonly kind: 'variant';
  readonly tagKey: string;
  /** Takes the tags. */
  readonly tag: Leaf;
  /** Each has a field for the tag, whether or not its class declares one. */
  readonly cases: ReadonlyMap<string, ClassSchema>;
}

export interface ListShape extends ListBounds {
  readonly kind: 'list';
  readonly item: Shape;
  readonly separator: string;
}

export interface MapShape {
  readonly kind: 'map';
  readonly item: Shape;
}

export interface SecretShape {
  readonly kind: 'secret';
  readonly item: Shape;
}

/** The class-validator decorators of a field. */
export interface Validation {
  /** From `@ValidateIf` and `@IsOptional`: the rules run if all of these hold. */
  readonly conditions: readonly UserFunction[];
  /** It is required whenever its conditions hold. */
  readonly requiredIfValidated: boolean;
  readonly rules: readonly Rule[];
}

export interface Rule {
  /** `min`, `isEmail`, or the name of a custom constraint. */
  readonly name: string;
  readonly constraints: readonly unknown[];
  readonly each: boolean;
  /** It judges text, as `@IsPort` does, so a field of another type shows it the text that was written. */
  readonly takesText: boolean;
  /** Whether it is sure to give a promise. One that is only marked async may well answer at once. */
  readonly isAsync: () => boolean;
  /** Gives `true`, or the message if the value breaks the rule. With `hide`, `$value` is not filled in. */
  readonly test: (value: unknown, object: object, hide: boolean) => Eventual<true | string>;
}

/** The `@Transform` decorators of a field. */
export interface Transform {
  readonly functions: readonly UserFunction[];
  /** They get the value converted to the field's type, and not as it was written. */
  readonly converted: boolean;
  /** `@Type` does not make text into a list or a section, so the functions expect to do that themselves. */
  readonly parsesText: boolean;
  /** With `@Expose`, they also run when nothing gives a value, and may supply one. */
  readonly runsWhenUnset: boolean;
}

/** The shape that input must have, which `t.secret` does not change. */
export function inputShape(shape: Shape): Exclude<Shape, SecretShape> {
  return shape.kind === 'secret' ? inputShape(shape.item) : shape;
}

/** The classes that a value of this shape may itself be an instance of. */
export function classesOf(shape: Shape): readonly ClassSchema[] {
  const input = inputShape(shape);
  if (input.kind === 'section') return [input.schema];
  return input.kind === 'variant' ? [...input.cases.values()] : [];
}

/** The shape at the bottom of any lists and maps. */
export function innermost(shape: Shape): Leaf | SectionShape | VariantShape {
  return 'item' in shape ? innermost(shape.item) : shape;
}

/** Whether `@From` lets a source of these kinds set a field. */
export function admits({ from }: FieldSchema, kinds: readonly string[]): boolean {
  return (
    !kinds.some((kind) => from?.except.includes(kind)) &&
    (from?.only?.some((kind) => kinds.includes(kind)) ?? true)
  );
}

/** Whether `@From` has a field pass over what a layer says. Defaults and overrides have no kinds, and always count. */
export function skips(field: FieldSchema, { facts: { kinds } }: Layer): boolean {
  return field.from?.otherwise === 'skip' && kinds !== undefined && !admits(field, kinds);
}

/** A section or a variant: its value is an instance of a class. */
export function isSection(shape: Shape): boolean {
  const { kind } = inputShape(shape);
  return kind === 'section' || kind === 'variant';
}

/** How the leaf describes itself, if the shape is one. */
export function factsOf(shape: Shape): LeafFacts | undefined {
  const input = inputShape(shape);
  return input.kind === 'leaf' ? input.facts : undefined;
}
