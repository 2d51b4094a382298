import type { Limits } from '../../model/limits/limits';
import { parsePath } from '../../model/path';
import { readFileAt } from './file-access';
import { dirname, join } from './host';

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
const STRING_LENGTH = 32;

/** The values of `${random.*}` and `${package.*}`. One instance gives the same for one place, load after load. */
export class BuiltInValues {
  readonly #drawn = new Map<string, string | undefined>();
  readonly #manifests = new Map<string, unknown>();

  get(name: string, place: string, cwd: string, limits: Limits): string | undefined {
    const [family, ...path] = parsePath(name);
    if (family === 'package') {
      if (!this.#manifests.has(cwd)) this.#manifests.set(cwd, nearestManifest(cwd, limits));
      return textAt(this.#manifests.get(cwd), path);
    }
    const key = `${name} ${place}`;
    if (!this.#drawn.has(key)) this.#drawn.set(key, draw(path.join('.')));
    return this.#drawn.get(key);
  }
}

function draw(kind: string): string | undefined {
  if (kind === 'uuid') return crypto.randomUUID();
  if (kind === 'string') {
    // With 32 bits for each letter, the remainder favours none of them by more than one part in 69 million.
    const numbers = crypto.getRandomValues(new Uint32Array(STRING_LENGTH));
    return Array.from(numbers, (number) => LETTERS.charAt(number % LETTERS.length)).join('');
  }
  const [, sign, bits] = /^([ui])(8|16|32|64)$/.exec(kind) ?? [];
  if (bits === undefined) return undefined;
  const [number = 0n] = crypto.getRandomValues(new BigUint64Array(1));
  return String(sign === 'u' ? BigInt.asUintN(Number(bits), number) : BigInt.asIntN(Number(bits), number));
}

/** The application's package.json: the nearest one at or above `cwd`. */
function nearestManifest(directory: string, limits: Limits): unknown {
  try {
    const bytes = readFileAt(join(directory, 'package.json'), 'file', limits);
    if (bytes !== undefined) return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    // The placeholder is then reported as not set, at its own line.
    return undefined;
  }
  return dirname(directory) === directory ? undefined : nearestManifest(dirname(directory), limits);
}

function textAt(data: unknown, [key, ...rest]: readonly string[]): string | undefined {
  if (key === undefined)
    return ['string', 'number', 'boolean'].includes(typeof data) ? String(data) : undefined;
  const holds = typeof data === 'object' && data !== null && Object.hasOwn(data, key);
  return holds ? textAt((data as Record<string, unknown>)[key], rest) : undefined;
}
