import { upperSnake } from '../../model/path';

const SECRET_WORDS =
  /(?:^|_)(?:PASS|PASSWORD|PASSWD|PASSPHRASE|PWD|PW|SECRET|TOKEN|CREDENTIAL|KEY|APIKEY|SALT|PEPPER|DSN|AUTH|AUTHORIZATION|COOKIE|WEBHOOK)S?\d*(?:_(?:BASE|HASH|VALUE|ID|URL|PEM|BASE64))?$|(?:PASSWORD|SECRET|TOKEN|(?:SECRET|ACCESS|PRIVATE|LICEN[CS]E|MASTER|SIGNING|APP)KEY)$/;
/** These tell wherever they stand in a name, but only of text: `PASSWORD_MIN_LENGTH` is a number. */
const SECRET_TEXT_WORDS = /(?:^|_)(?:PASSWORD|PASSWD|PASSPHRASE|SECRET|(?:API|PRIVATE)_KEY)S?_/;
/** These tell only beside a value that looks the part: `KEY_FORMAT` is a word. */
const VAGUE_WORDS = /(?:^|_)(?:PASSWORD|SECRET|TOKEN|PASS|KEY)_/;
const NO_WORD = /^(?=.*\d)(?=.*[a-z])[^\s:]{7,}$/i;
/** `auth` and `cookie` name ordinary sections. */
const SECRET_TABLE_WORDS = /(?:^|_)(?:SECRETS?|CREDENTIALS?|PASSWORDS|TOKENS|KEYS)$/;

/** `DB_POOL_SIZE`, `pool-size` or `PoolSize` as the name of a property. */
export function camelCase(key: string): string {
  const words = upperSnake(key.normalize().replace(/[^\p{ID_Continue}]/gu, '_')).toLowerCase();
  const name = words.replace(/_(.)/g, (_, first: string) => first.toUpperCase());
  return /^\p{ID_Start}/u.test(name) ? name : `key${name}`;
}

export function pascalCase(key: string): string {
  return camelCase(key).replace(/^./, (first) => first.toUpperCase());
}

export function suggestsSecret(name: string): boolean {
  return SECRET_WORDS.test(upperSnake(name));
}

export function suggestsSecretText(name: string, above: string, text: string): boolean {
  return (
    SECRET_TEXT_WORDS.test(upperSnake(name)) ||
    (VAGUE_WORDS.test(upperSnake(`${above}_${name}`)) && NO_WORD.test(text))
  );
}

export function suggestsSecretTable(name: string): boolean {
  return SECRET_TABLE_WORDS.test(upperSnake(name));
}

/** Hands out names that differ from each other, and from some that are taken. */
export class Names {
  readonly #taken: Set<string>;

  constructor(taken: Iterable<string>) {
    this.#taken = new Set(taken);
  }

  /** The first of the `wanted` that is free, or else the last with a number. */
  take(all: readonly string[], suffix = ''): string {
    const wanted = all.find((one) => !this.#taken.has(one + suffix)) ?? all.at(-1) ?? '';
    let name = wanted + suffix;
    for (let number = 2; this.#taken.has(name); number++) name = `${wanted}${number}${suffix}`;
    this.#taken.add(name);
    return name;
  }
}
