import { foldKey } from '../model/path';
import { credentialsIn } from '../secrets/credentials/mask';
import { formsOf } from '../secrets/search/encodings';
import { REDACTED } from '../secrets/secret-value';

const SECRET_NAME = /pass|pwd?(?![a-z])|secret|token|key|credential|auth|dsn/i;
const PASSWORD_NAME = /(?:pass(?:word|wd)?|secret|token)$/i;
/** What a test database is given, and what is therefore in many a constant. */
const STOCK_PASSWORD = /^(?:password|changeme|postgres(?:ql)?|rabbitmq|keycloak|minioadmin|disabled)$/i;
/** A value this long is not the same by chance, unless it is a usual one. */
const LONG = 8;
/** A word, a round number or a well-known port is what many a constant and many a variable hold, and tells nothing. */
const USUAL =
  /^(?:[a-z]{1,12}|127\.0\.0\.1|0\.0\.0\.0|\d{1,2}|\d{1,3}0{2,}|443|8080|8443|5432|3306|6379|27017|5672)$/;

/** The result of `work` while `process.env` gives `value` for every name; undefined if it throws. */
export function withEnvironment(value: string | undefined, work: () => unknown): unknown {
  const real = process.env;
  process.env = new Proxy({}, { get: (_, name) => (typeof name === 'string' ? value : undefined) });
  try {
    return work();
  } catch {
    return undefined;
  } finally {
    process.env = real;
  }
}

/**
 * What the environment of this process holds. A decorator's argument or a module's constant was computed before any
 * generator ran, so only its value can tell that it came from there.
 */
export class Environment {
  readonly #variables = Object.entries(process.env).flatMap(([name, value = '']) =>
    value.trim() === '' || (/^npm_/i.test(name) && !SECRET_NAME.test(name)) ? [] : [{ name, value }],
  );

  readonly #secrets = this.#longParts((name) => SECRET_NAME.test(name) && !name.endsWith('PWD'));
  readonly #telltales = [
    ...this.#longParts(() => true),
    ...this.#secrets.flatMap(formsOf),
    ...this.#variables.flatMap(({ name, value }) => piecesOf(name, value)).flatMap(formsOf),
  ].filter((part) => part.length >= LONG);

  /** Whether a default or example of the field `key` seems to come from a variable. */
  gave(text: string, key: string): boolean {
    const isNamedSo = (name: string): boolean =>
      USUAL.test(text)
        ? text.length >= 4 && SECRET_NAME.test(name) && SECRET_NAME.test(key)
        : foldKey(name).endsWith(foldKey(key)) || (text.length >= 4 && SECRET_NAME.test(`${name} ${key}`));
    return (
      this.#telltales.some((part) => text.includes(part)) ||
      this.#variables.some(
        ({ name, value }) =>
          value.includes(text) &&
          [value, ...value.split(',')].some((part) => part.trim() === text) &&
          isNamedSo(name),
      )
    );
  }

  /** Prose without the values of the variables whose names suggest a secret, and without any variable's credentials. */
  scrub(prose: string): string {
    return this.#secrets.reduce((rest, part) => rest.replaceAll(part, REDACTED), prose);
  }

  #longParts(counts: (name: string) => boolean): string[] {
    return this.#variables
      .flatMap(({ name, value }) => [
        ...(counts(name) ? [value] : []),
        ...credentialsIn(value).flatMap(({ readings }) => readings),
      ])
      .filter((part) => part.length >= LONG && !USUAL.test(part));
  }
}

/** What code takes out of a variable: a password that is a word, the lines of a key, the secret members of JSON. */
function piecesOf(name: string, value: string): string[] {
  const members = Array.from(
    value.matchAll(/"([^"\\]*)"\s*:\s*"((?:[^"\\]|\\.)*)"/g),
    ([, key = '', text = '']) => (SECRET_NAME.test(key) ? [text, ...piecesOf(key, text)] : []),
  );
  const lines = SECRET_NAME.test(name) ? value.split(/\\n|\r?\n/) : [];
  return [
    ...(PASSWORD_NAME.test(name) && !STOCK_PASSWORD.test(value) ? [value] : []),
    ...[...members.flat(), ...lines].filter((part) => !USUAL.test(part) && !part.startsWith('-----')),
  ].filter((part) => part.length >= LONG);
}
