import { isPlainObject } from '../model/data';
import { quote } from '../model/printable';
import { urlLeaf } from '../types/addresses';
import { booleanLeaf } from '../types/boolean';
import { dateLeaf } from '../types/date';
import { enumLeaf } from '../types/enum';
import { anyLeaf } from '../types/free-form';
import { bigintLeaf, numberLeaf } from '../types/numbers';
import { isStandardSchema, standardSchemaLeaf } from '../types/standard-schema';
import { t } from '../types/t';
import { regExpLeaf, stringLeaf } from '../types/text';
import { Type, type ConfigClass, type Leaf, type TypeSpec } from '../types/type';
import type { Mistake } from './facts';
import type { ClassSchema, Shape, VariantShape } from './field-tree';

export interface ShapeContext {
  /** Compiles a class; for a case of a variant, with a field for its tag. */
  compile(Class: ConfigClass, tag?: { key: string; leaf: Leaf }): ClassSchema;
  mistake(mistake: Mistake): void;
}

const BUILT_IN: Readonly<Record<string, (() => Leaf) | undefined>> = {
  String: stringLeaf,
  Number: numberLeaf,
  Boolean: booleanLeaf,
  BigInt: bigintLeaf,
  Date: dateLeaf,
  URL: urlLeaf,
  RegExp: regExpLeaf,
};

/** The shape for whatever was given as a type. After a mistake it is `any`, so that the rest can be checked. */
export function shapeOf(given: unknown, context: ShapeContext): Shape {
  if (given instanceof Type) return shapeOfSpec(given.spec, context);
  if (isStandardSchema(given)) return standardSchemaLeaf(given);
  if (isThunk(given)) return shapeOf(resultOf(given), context);
  const isGlobal =
    typeof given === 'function' && (globalThis as Record<string, unknown>)[given.name] === given;
  const builtIn = isGlobal ? BUILT_IN[given.name] : undefined;
  if (builtIn !== undefined) return builtIn();
  const Class = isGlobal ? undefined : classOf(given);
  if (Class === undefined) {
    context.mistake(notAType(given));
    return anyLeaf();
  }
  let schema: ClassSchema | undefined;
  return {
    kind: 'section',
    get schema() {
      return (schema ??= context.compile(Class));
    },
  };
}

function shapeOfSpec(spec: TypeSpec, context: ShapeContext): Shape {
  if (spec.kind === 'leaf') return spec;
  if (spec.kind === 'variant') return variantShape(spec.tagKey, spec.cases, context);
  return { ...spec, item: shapeOf(spec.item, context) };
}

function variantShape(
  tagKey: string,
  given: Readonly<Record<string, unknown>>,
  context: ShapeContext,
): VariantShape | Leaf {
  if (Object.keys(given).length === 0) {
    context.mistake({
      message: 'has a t.variant with no classes',
      hint: `name one for each tag: t.variant('${tagKey}', { disk: DiskStorage })`,
    });
    return anyLeaf();
  }
  const tag = enumLeaf(Object.keys(given));
  const classes = Object.entries(given).flatMap(([name, type]) => {
    const Class = classOf(type);
    if (Class === undefined) context.mistake(notAType(type));
    return Class === undefined ? [] : [{ name, Class }];
  });
  let cases: Map<string, ClassSchema> | undefined;
  return {
    kind: 'variant',
    tagKey,
    tag,
    get cases() {
      return (cases ??= new Map(
        classes.map(({ name, Class }) => [name, context.compile(Class, { key: tagKey, leaf: tag })]),
      ));
    },
  };
}

/** A class, given directly or by an arrow function. */
function classOf(given: unknown): ConfigClass | undefined {
  const Class = isThunk(given) ? resultOf(given) : given;
  return typeof Class === 'function' && Class.prototype !== undefined ? (Class as ConfigClass) : undefined;
}

function isThunk(given: unknown): given is () => unknown {
  return (
    typeof given === 'function' && given.prototype === undefined && given.length === 0 && !uncalledType(given)
  );
}

/** Undefined for a class that is not defined yet. */
function resultOf(thunk: () => unknown): unknown {
  try {
    const type = thunk();
    return isThunk(type) ? undefined : type;
  } catch {
    return undefined;
  }
}

function uncalledType(given: unknown): string | undefined {
  return Object.entries(t).find(([, make]) => make === given)?.[0];
}

function notAType(given: unknown): Mistake {
  const uncalled = uncalledType(given);
  if (uncalled !== undefined)
    return { message: `has the type t.${uncalled}, not called`, hint: `write t.${uncalled}()` };
  if (typeof given === 'function' && given.prototype === undefined && given.length > 0)
    return { message: 'has a function as its type', hint: 'write t.custom(parse)' };
  if (isPlainObject(given))
    return {
      message: 'has an object as its type',
      hint: 'write t.enum(ItsEnum), t.map(String) or @Nested(() => ItsClass)',
    };
  if (given === undefined || isThunk(given)) {
    return {
      message: 'has a type that is not defined',
      hint: 'name a class as () => ItsClass, and load only after all classes are defined and imported',
    };
  }
  const name = typeof given === 'function' ? given.name : describeValue(given);
  return {
    message: `has ${name} as its type, which cannot be loaded`,
    hint: 'use a t type such as t.list(String) or t.map(String), a configuration class, or a Standard Schema',
  };
}

function describeValue(given: unknown): string {
  if (Array.isArray(given)) return 'an array';
  return typeof given === 'string'
    ? quote(given)
    : given === null
      ? 'null'
      : `a value of type ${typeof given}`;
}
