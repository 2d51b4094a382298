import type { ConfigClass } from '../../schema/facts';
import { t } from '../../types/t';

/** A class, given directly or by an arrow function. */
export function classOf(given: unknown): ConfigClass | undefined {
  const Class = isThunk(given) ? resultOf(given) : given;
  return typeof Class === 'function' && Class.prototype !== undefined ? (Class as ConfigClass) : undefined;
}

export function isThunk(given: unknown): given is () => unknown {
  return (
    typeof given === 'function' && given.prototype === undefined && given.length === 0 && !uncalledType(given)
  );
}

/** Undefined for a class that is not defined yet. */
export function resultOf(thunk: () => unknown): unknown {
  try {
    const type = thunk();
    return isThunk(type) ? undefined : type;
  } catch {
    return undefined;
  }
}

export function uncalledType(given: unknown): string | undefined {
  return Object.keys(t)[Object.values(t).indexOf(given as never)];
}
