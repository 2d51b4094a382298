import { isPlainObject } from '../../model/data';
import type { Mistake } from '../../schema/facts';
import { quote } from '../../secrets/quote';
import type { Declaration } from '../declarations';
import { isThunk, uncalledType } from './thunks';

/** What to tell the author of a field whose type nothing tells. */
export function untypedMistake({ property, facts, emitted }: Declaration, sample: unknown): Mistake {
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

export function notAType(given: unknown): Mistake {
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
