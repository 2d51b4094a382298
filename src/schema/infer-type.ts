import { builtInKind, isPlainObject } from '../model/data';
import { SecretValue } from '../model/secret-value';
import { t } from '../types/t';
import type { ConfigClass, TypeLike } from '../types/type';
import type { ValidatorFacts } from './class-validator';
import { hasDecoratedFields, type Declaration } from './declarations';
import type { Mistake } from './facts';
import type { Rule } from './field-tree';

const BY_KIND: Readonly<Record<string, TypeLike | undefined>> = {
  String,
  Number,
  Boolean,
  BigInt,
  Date,
  URL,
  RegExp,
};
const NUMBER_RULES = /^(isInt|isNumber|min|max|isPositive|isNegative|isDivisibleBy)$/;
const TEXT_RULES =
  /^(is(String|Length|Url|Email|Ip|Port|Fqdn|Uuid|Json|Jwt|Base\d+|Hex\w+|Alpha\w*|Ascii|Lowercase|Uppercase|SemVer|Iso\w+|Locale|TimeZone|MongoId|Hash|StrongPassword|PhoneNumber|MimeType|MacAddress|\w+String)|matches|contains|notContains|minLength|maxLength)$/i;

/** The type of a field that has no `@Field`, from whatever else tells it. It is never assumed to be text. */
export function inferType(declaration: Declaration): TypeLike | undefined {
  const { facts, initialiser, emitted, validator, transformer } = declaration;
  const rules = validator?.rules ?? [];
  const sample = facts?.default ? facts.default.value : initialiser?.value;
  const declared = declaredType(declaration);
  const itemRules = rules.filter(({ each }) => each);
  if (isList(emitted, validator, sample)) {
    const item =
      declared ??
      typeOfRules(itemRules, undefined) ??
      (Array.isArray(sample) ? commonType(sample) : undefined);
    if (item !== undefined) return t.list(item);
    return facts === undefined && (validator ?? transformer) ? t.list(t.any()) : undefined;
  }
  if (emitted === Map && declared !== undefined) return t.map(declared);
  const plain = declared ?? knownType(emitted);
  const known = typeOfRules(rules, plain) ?? plain ?? typeOfValue(sample);
  if (known !== undefined) return known;
  // These judge the value as it was written, which is what they get from class-transformer too.
  return transformer?.transforms.length || (facts === undefined && rules.length > 0) ? t.any() : undefined;
}

/** What to tell the author of a field whose type nothing tells. */
export function untypedMistake({ property, facts, initialiser, emitted }: Declaration): Mistake {
  const sample = facts?.default ? facts.default.value : initialiser?.value;
  const Class = typeof sample === 'object' && sample !== null ? (sample.constructor as unknown) : emitted;
  const name = typeof Class === 'function' ? Class.name : '';
  const mends: Readonly<Record<string, string | undefined>> = {
    '': '@Field(String), or whichever type it has: Number, Boolean, t.port(), …',
    Array: '@Field(t.list(String)), with the type of its items',
    Object: '@Field(t.map(String)), with the type of its values, or @Nested(() => ItsClass)',
    Set: '@Switch(t.list(String), (items) => new Set(items))',
    Map: '@Switch(t.map(String), (entries) => new Map(Object.entries(entries)))',
    SecretValue: '@Field(t.secret(String))',
  };
  const mend = mends[name] ?? `@Nested(() => ${name}) or @Field(t.custom(parse))`;
  const ignore = facts === undefined ? `; or @Ignore() if ${property} is not a setting` : '';
  return { message: 'has no known type', hint: `add ${mend}${ignore}` };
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
  if (emitted === Array || Array.isArray(sample)) return true;
  if (validator?.rules.some(({ name, each }) => !each && /^(isArray$|array)/.test(name))) return true;
  return validator?.each === true && (emitted === undefined || emitted === Set);
}

/** The type that class-validator rules imply; where `plain` is known, only one that narrows it. */
function typeOfRules(rules: readonly Rule[], plain: TypeLike | undefined): TypeLike | undefined {
  const has = (pattern: RegExp): Rule | undefined => rules.find(({ name }) => pattern.test(name));
  const choices = has(/^(isEnum|isIn)$/)?.constraints[0];
  if (typeof choices === 'object' && choices !== null) {
    const values: unknown[] = Object.values(choices);
    const isSimple =
      values.length > 0 && values.every((value) => typeof value === 'string' || typeof value === 'number');
    if (isSimple) return t.enum(choices as string[]);
    if (plain === undefined) return commonType(values);
  }
  if (plain !== undefined) return undefined;
  if (has(NUMBER_RULES)) return Number;
  if (has(/^isBoolean$/)) return Boolean;
  if (has(/^(isDate|minDate|maxDate)$/)) return Date;
  return has(TEXT_RULES) ? String : undefined;
}

function knownType(Class: unknown): TypeLike | undefined {
  if (typeof Class !== 'function') return undefined;
  if (BY_KIND[Class.name] === Class) return BY_KIND[Class.name];
  return hasDecoratedFields(Class as ConfigClass) ? (Class as ConfigClass) : undefined;
}

function typeOfValue(value: unknown): TypeLike | undefined {
  if (value === null || value === undefined || typeof value === 'function') return undefined;
  const builtIn = BY_KIND[builtInKind(value)];
  if (builtIn !== undefined) return builtIn;
  if (value instanceof SecretValue) return t.secret(typeOfValue(value.reveal()));
  if (!Array.isArray(value) && !isPlainObject(value)) return knownType(value.constructor);
  const item = commonType(Object.values(value));
  if (item === undefined) return undefined;
  return Array.isArray(value) ? t.list(item) : t.map(item);
}

function commonType(values: readonly unknown[]): TypeLike | undefined {
  const types = new Set(values.map(typeOfValue));
  return types.size === 1 ? [...types][0] : undefined;
}
