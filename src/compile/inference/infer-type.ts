import { builtInKind, isPlainObject } from '../../model/data';
import type { ConfigClass } from '../../schema/facts';
import type { Rule } from '../../schema/field-tree';
import { SecretValue } from '../../secrets/secret-value';
import { isChoices, type EnumSource } from '../../types/scalars/enum';
import { t } from '../../types/t';
import { Type, type TypeLike } from '../../types/type';
import type { ValidatorFacts } from '../bridges/class-validator';
import { hasDecoratedFields, instantiate, type Declaration } from '../declarations';
import { lineage } from '../registry';

const BY_KIND: Readonly<Record<string, TypeLike | undefined>> = {
  String,
  Number,
  Boolean,
  BigInt,
  Date,
  URL,
  RegExp,
};
/** The type of a field that has no `@Field`, from whatever else tells it. It is never assumed to be text. */
export function inferType(declaration: Declaration): TypeLike | undefined {
  const { facts, emitted, validator, transformer } = declaration;
  if (
    (validator ?? transformer) === undefined &&
    (emitted === String || emitted === Number || emitted === Boolean)
  )
    return emitted as TypeLike;
  const rules = validator?.rules ?? [];
  const sample = sampleOf(declaration);
  const declared = declaredType(declaration);
  const itemRules = rules.filter(({ each }) => each);
  const ofClass =
    isArrayClass(emitted) &&
    !transformer &&
    (require('./array-class') as typeof import('./array-class')).typeOfArrayClass(emitted);
  if (ofClass) return ofClass;
  const isMap = emitted === Map || builtInKind(sample) === 'Map';
  if (isMap && declared !== undefined) return t.map(declared);
  if (isList(emitted, validator, sample)) {
    const item =
      declared ??
      typeOfRules(itemRules, undefined) ??
      (/^(Array|Set)$/.test(builtInKind(sample)) ? commonType([...(sample as unknown[])]) : undefined);
    if (item !== undefined) return t.list(item);
    return facts === undefined && (validator ?? transformer) ? t.list(t.any()) : undefined;
  }
  const plain = declared ?? knownType(emitted);
  const byRules = typeOfRules(rules, plain);
  // `@IsPort() PORT = 3000` is a number, though the rule is for text.
  const known =
    (byRules === String ? typeOfValue(sample) : undefined) ?? byRules ?? plain ?? typeOfValue(sample);
  if (known !== undefined) return known;
  // These judge the value as it was written, which is what they get from class-transformer too.
  return transformer?.transforms.length || (facts === undefined && rules.length > 0) ? t.any() : undefined;
}

/**
 * The default that tells most about the type. Text may stand for anything, and a computed default or an empty
 * list for nothing, so a default that they overrule still counts: `port = 80` under `@Default('${PORT}')`.
 */
export function sampleOf({ samples }: Declaration): unknown {
  if (samples.length < 2) return samples[0];
  const typed = samples.filter((sample) => typeOfValue(sample) !== undefined);
  return typed.findLast((sample) => typeof sample !== 'string') ?? typed.at(-1) ?? samples.at(-1);
}

function isArrayClass(emitted: unknown): emitted is new (text: string) => unknown[] {
  return typeof emitted === 'function' && emitted.prototype instanceof Array;
}

/** What `@Type` says. */
function declaredType({ transformer }: Declaration): TypeLike | undefined {
  const { discriminator, type } = transformer ?? {};
  if (discriminator !== undefined) {
    const cases = discriminator.subTypes.map(({ name, value }) => [name, value as ConfigClass] as const);
    return t.variant(discriminator.property, Object.fromEntries(cases));
  }
  const given = type?.();
  return given === Object ? t.any() : (given as TypeLike | undefined);
}

function isList(emitted: unknown, validator: ValidatorFacts | undefined, sample: unknown): boolean {
  if (emitted === Array || emitted === Set || Array.isArray(sample)) return true;
  if (validator?.rules.some(({ name, each }) => !each && /^(isArray$|array)/.test(name))) return true;
  return validator?.each === true && emitted === undefined;
}

function knownType(Class: unknown): TypeLike | undefined {
  // swc records a TypeScript enum as itself.
  if (isPlainObject(Class)) return isChoices(Object.values(Class)) ? t.enum(Class as EnumSource) : undefined;
  if (typeof Class !== 'function') return undefined;
  if (BY_KIND[Class.name] === Class) return BY_KIND[Class.name];
  const candidate = Class as ConfigClass;
  return hasDecoratedFields(candidate) || isDataClass(candidate) ? candidate : undefined;
}

/** With no decorator to say so, only a class that holds values and does nothing is taken for a section. */
function isDataClass(Class: ConfigClass): boolean {
  const hasBehaviour = (Level: ConfigClass): boolean =>
    Level.length > 0 ||
    Object.entries(Object.getOwnPropertyDescriptors(Level.prototype)).some(
      ([name, { value }]) => name !== 'constructor' && typeof value === 'function',
    );
  if (lineage(Class).some(hasBehaviour)) return false;
  return Object.values(instantiate(Class) ?? {}).some((value) => value !== undefined);
}

function typeOfValue(value: unknown, depth = 0): TypeLike | undefined {
  // The depth ends the search in a default that holds itself.
  if (value === null || value === undefined || typeof value === 'function' || depth > 20) return undefined;
  const kind = builtInKind(value);
  if (BY_KIND[kind] !== undefined) return BY_KIND[kind];
  if (value instanceof SecretValue) return t.secret(typeOfValue(value.reveal()));
  // Only the field itself is turned back into a `Set` or a `Map`.
  const isCollection = kind === 'Array' || (depth === 0 && (kind === 'Set' || kind === 'Map'));
  if (!isCollection && !isPlainObject(value)) return knownType(value.constructor);
  const item = commonType(isCollection ? [...(value as unknown[]).values()] : Object.values(value), depth);
  if (item === undefined) return undefined;
  return kind === 'Array' || kind === 'Set' ? t.list(item) : t.map(item);
}

function commonType(values: readonly unknown[], depth = 0): TypeLike | undefined {
  const [first, ...others] = values.map((value) => typeOfValue(value, depth + 1));
  return others.every((other) => isSameType(first, other)) ? first : undefined;
}

function isSameType(a: unknown, b: unknown): boolean {
  if (!(a instanceof Type && b instanceof Type && 'item' in a.spec && 'item' in b.spec)) return a === b;
  return a.spec.kind === b.spec.kind && isSameType(a.spec.item, b.spec.item);
}

function typeOfRules(rules: readonly Rule[], plain: TypeLike | undefined): TypeLike | undefined {
  if (rules.length === 0) return undefined;
  return (require('../bridges/class-validator') as typeof import('../bridges/class-validator')).typeOfRules(
    rules,
    plain,
    commonType,
  );
}
