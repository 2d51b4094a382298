/** A result that is a promise only when the work behind it is asynchronous, so `load` and `loadAsync` share code. */
export type Eventual<T> = T | Promise<T>;

export function isPromise(value: unknown): value is Promise<unknown> {
  return typeof (value as { then?: unknown } | null | undefined)?.then === 'function';
}

export function andThen<T, R>(value: Eventual<T>, next: (value: T) => Eventual<R>): Eventual<R> {
  return isPromise(value) ? Promise.resolve(value).then(next) : next(value);
}

export function allOf<T>(values: readonly Eventual<T>[]): Eventual<T[]> {
  return values.some(isPromise) ? Promise.all(values) : (values as T[]);
}

/** `try` and `catch` for work that may throw now or reject later. */
export function attempt<T>(work: () => Eventual<T>, recover: (error: unknown) => T): Eventual<T> {
  try {
    const value = work();
    return isPromise(value) ? Promise.resolve(value).catch(recover) : value;
  } catch (error) {
    return recover(error);
  }
}

/** Lets go of a promise that a synchronous load cannot wait for, without an unhandled rejection. */
export function abandon(promise: Promise<unknown>): void {
  promise.then(undefined, () => undefined);
}

/** The hint for whatever a synchronous load cannot wait for. */
export const USE_LOAD_ASYNC = 'load with await Config.loadAsync(…)';
