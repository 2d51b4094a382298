import { ConfigError } from '../core';

/**
 * Readies an error for Nest's logger. Nest 10 logs the message and then the stack, which repeats the message; later
 * versions inspect the error. The frames are no loss, since they are all in Nest's injector and this library.
 */
export function startUpError<E>(error: E): E {
  if (!(error instanceof ConfigError)) return error;
  error.stack = '';
  // Node would put an error that has no stack in brackets.
  return Object.defineProperty(error, Symbol.for('nodejs.util.inspect.custom'), {
    value: () => String(error),
    configurable: true,
  });
}
