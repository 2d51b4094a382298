import { builtInKind, isPlainObject, toNode } from '../model/data';
import { ConfigError } from '../model/issues/config-error';
import { defaultsLayer, offerOf } from '../model/layer';
import { defaultLimits } from '../model/limits/limits';
import { addMark } from '../model/node';
import type { FieldFacts, UserFunction } from '../schema/facts';
import {
  type Collection,
  type FieldDefault,
  type FieldSchema,
  type Shape,
  type Transform,
} from '../schema/field-tree';
import { anyLeaf } from '../types/free-form';
import { t } from '../types/t';
import type { Declaration } from './declarations';
import { inferType, sampleOf } from './inference/infer-type';
import { shapeOf } from './shapes/shape';
import type { ShapeContext } from './shapes/context';

const NO_ALIASES: readonly string[] = [];
const NO_FACTS: FieldFacts = { checks: [], foreignDecorators: [], mistakes: [] };

export function compileField(declaration: Declaration, index: number, context: ShapeContext): FieldSchema {
  const { property, facts = NO_FACTS, validator, transformer } = declaration;
  const shape = shapeOfField(declaration, context);
  const fallback = facts.derive ? undefined : defaultOf(declaration, context);
  const key = facts.keys?.[0] ?? transformer?.name ?? property;
  const aliases = facts.keys?.slice(1) ?? NO_ALIASES;
  const isConditional = validator !== undefined && validator.conditions.length > 0;
  const isOptional =
    facts.optional ?? validator?.optional ?? (fallback?.kind !== 'computed' && fallback?.value === null);
  const hasRival = facts.derive && (facts.switchTo ?? facts.default ?? facts.arg ?? facts.env);
  if (facts.mistakes.length > 0 || hasRival || facts.merge === 'append')
    (require('./contradictions') as typeof import('./contradictions')).findContradictions(
      facts,
      shape,
      context,
    );
  const hasFunction =
    (facts.when ?? facts.derive ?? facts.switchTo ?? transformer?.transforms[0]) !== undefined;
  return {
    index,
    property,
    key,
    aliases,
    shape,
    plain: shape.kind === 'leaf' && !shape.takesData && !hasFunction ? shape : undefined,
    optional: isOptional || (isConditional && fallback === undefined),
    secret: facts.secret === true,
    default: fallback,
    derive: facts.derive,
    switchTo: facts.switchTo,
    collection: facts.type ? undefined : collectionFor(declaration, shape),
    emitted: declaration.emitted,
    isObjectLiteral: shape.kind === 'map' && !facts.type && isPlainObject(sampleOf(declaration)),
    when: facts.when,
    merge: facts.merge,
    from: facts.from && {
      ...facts.from,
      only: facts.from.only === undefined ? undefined : [facts.from.only].flat(),
      except: [facts.from.except ?? []].flat(),
    },
    env: facts.env,
    // `@Expose({ name: 'DB_USER' }) user` must not fall back on the shell's USER.
    variableName: transformer?.name === undefined ? property : key,
    arg: facts.arg,
    checks: facts.checks,
    validation: validator && {
      conditions: validator.conditions,
      requiredIfValidated: isConditional && !isOptional,
      rules: validator.rules,
    },
    transform: transformOf(declaration, shape),
    doc: facts.doc,
    deprecated: facts.deprecated,
  };
}

function shapeOfField(declaration: Declaration, context: ShapeContext): Shape {
  const { facts } = declaration;
  if (facts?.type?.isOwnClass) {
    const Class = declaration.emitted ?? (sampleOf(declaration) as object | undefined)?.constructor;
    if (Class !== undefined) return shapeOf(Class, context);
    context.mistake({
      message: 'has @Nested with no class, and the compiler recorded none',
      hint: 'write @Nested(() => ItsClass)',
    });
    return anyLeaf();
  }
  if (facts?.type) return shapeOf(facts.type.given, context);
  if (facts?.derive) return anyLeaf();
  const inferred = inferType(declaration) ?? (facts?.arg?.flag === '' ? t.list(String) : undefined);
  if (inferred !== undefined) return shapeOf(inferred, context);
  const { untypedMistake } =
    require('./inference/type-mistakes') as typeof import('./inference/type-mistakes');
  context.mistake(untypedMistake(declaration, sampleOf(declaration)));
  return anyLeaf();
}

function transformOf({ facts, transformer }: Declaration, shape: Shape): Transform | undefined {
  if (!transformer?.transforms.length) return undefined;
  return {
    functions: transformer.transforms,
    converted: (facts?.type ?? transformer.type) !== undefined,
    parsesText: facts?.type === undefined && shape.kind !== 'leaf',
    runsWhenUnset: transformer.exposed === true,
  };
}

function defaultOf(declaration: Declaration, context: ShapeContext): FieldDefault | undefined {
  const { facts, initialiser } = declaration;
  if (facts?.default === undefined && initialiser)
    return { kind: 'initialiser', value: initialiser.value, Class: initialiser.Class };
  const { value, isInput = false } = facts?.default ?? {
    value: facts?.arg?.flag === '' && !facts.optional ? [] : undefined,
    isInput: true,
  };
  if (value === undefined) return undefined;
  if (typeof value === 'function') return { kind: 'computed', compute: value as UserFunction };
  try {
    const node = toNode(value, defaultLimits, defaultsLayer.origin());
    if (mayNotBeText(declaration, value)) addMark(node, { kind: 'untyped' });
    return { kind: 'value', value, offer: offerOf(node, defaultsLayer, undefined), isInput };
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    context.mistake({
      message: 'has a default that is too deep or holds itself',
      hint: 'give it plain, finite data',
    });
    return undefined;
  }
}

/** `@Default('${DEBUG:false}')` compiles on a boolean too, and without metadata nothing says that it is on one. */
function mayNotBeText(
  { facts, emitted, validator, transformer, initialiser }: Declaration,
  value: unknown,
): boolean {
  const isTold = (facts?.type ?? emitted ?? validator ?? transformer ?? initialiser) !== undefined;
  return (
    !isTold &&
    typeof value === 'string' &&
    /^(?:true|false|\$\{[\w.]+:?-?(?:true|false|(?<=[:-])\d+)\})$/.test(value)
  );
}

/** A property that is declared or initialised as a `Set` or a `Map` is loaded as a list or map, and stored as one. */
function collectionFor(declaration: Declaration, { kind }: Shape): Collection | undefined {
  if (kind !== 'list' && kind !== 'map') return undefined;
  const [Class, sample] = [kind === 'list' ? Set : Map, sampleOf(declaration)];
  if (declaration.emitted !== Class && builtInKind(sample) !== Class.name) return undefined;
  return (require('./shapes/collection') as typeof import('./shapes/collection')).collectionOf(kind, sample);
}
