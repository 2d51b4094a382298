import { foldKey } from '../../model/path';
import type { ClassSchema, VariantShape } from '../../schema/field-tree';
import type { Leaf } from '../../schema/leaf';
import { anyLeaf } from '../../types/free-form';
import { enumLeaf } from '../../types/scalars/enum';
import { Type } from '../../types/type';
import { newDeclaration, type Declaration } from '../declarations';
import type { ShapeContext, Tag } from './context';
import { classOf } from '../inference/thunks';

export function variantShape(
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
    if (Class === undefined)
      context.mistake(
        (require('../inference/type-mistakes') as typeof import('../inference/type-mistakes')).notAType(type),
      );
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

/** Gives a variant's class the field for its tag, keeping what the class says about that field's names. */
export function declareTag(declarations: Declaration[], { key, leaf }: Tag): void {
  let declaration = declarations.find(
    ({ property, facts }) => property === key || foldKey(facts?.keys?.[0] ?? property) === foldKey(key),
  );
  if (declaration === undefined) declarations.unshift((declaration = newDeclaration(key)));
  const { facts = { checks: [], foreignDecorators: [], mistakes: [] } } = declaration;
  declaration.facts = { ...facts, type: { given: new Type(leaf) } };
}
