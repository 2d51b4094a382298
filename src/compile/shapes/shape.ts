import type { Mistake } from '../../schema/facts';
import type { ClassSchema, Shape } from '../../schema/field-tree';
import { isStandardSchema, type Leaf } from '../../schema/leaf';
import { anyLeaf } from '../../types/free-form';
import { booleanLeaf } from '../../types/scalars/boolean';
import { bigintLeaf, numberLeaf } from '../../types/scalars/numbers';
import { stringLeaf } from '../../types/scalars/string';
import { t } from '../../types/t';
import { Type, type TypeSpec } from '../../types/type';
import type { ShapeContext } from './context';
import { classOf, isThunk, resultOf } from '../inference/thunks';

const BUILT_IN: Readonly<Record<string, (() => Leaf) | undefined>> = {
  String: stringLeaf,
  Number: numberLeaf,
  Boolean: booleanLeaf,
  BigInt: bigintLeaf,
  Date: () => t.date().spec as Leaf,
  URL: () => t.url().spec as Leaf,
  RegExp: () =>
    (require('../../types/scalars/regexp') as typeof import('../../types/scalars/regexp')).regExpLeaf(),
};

/** Leaves have no state, so each of these is made once. */
const made = new Map<unknown, Leaf>();

/** The shape for whatever was given as a type. After a mistake it is `any`, so that the rest can be checked. */
export function shapeOf(given: unknown, context: ShapeContext): Shape {
  const known = made.get(given);
  if (known !== undefined) return known;
  if (given instanceof Type) return shapeOfSpec(given.spec, context);
  if (isStandardSchema(given))
    return (
      require('../../types/standard-schema/leaf') as typeof import('../../types/standard-schema/leaf')
    ).standardSchemaLeaf(given);
  if (isThunk(given)) return shapeOf(resultOf(given), context);
  const isGlobal =
    typeof given === 'function' && (globalThis as Record<string, unknown>)[given.name] === given;
  const builtIn = isGlobal ? BUILT_IN[given.name] : undefined;
  if (builtIn !== undefined) return made.set(given, builtIn()).get(given) as Leaf;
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
  if (spec.kind === 'variant')
    return (require('./variant') as typeof import('./variant')).variantShape(
      spec.tagKey,
      spec.cases,
      context,
    );
  return { ...spec, item: shapeOf(spec.item, context) };
}

function notAType(given: unknown): Mistake {
  return (require('../inference/type-mistakes') as typeof import('../inference/type-mistakes')).notAType(
    given,
  );
}
