import { scalarText } from '../../model/node';
import type { Leaf, LeafFacts } from '../../schema/leaf';
import { mismatch } from '../failure';
import { scalarLeaf, withinRange } from '../scalar-leaf';
import { digitsOf, type Range } from './numbers';

const EXPECTED = 'a size such as 512, 10kB or 10KiB';
const BYTES_TEXT =
  '^\\s*[\\d._]+(?:[eE][-+]?\\d+)?\\s*(?:[kKmMgGtTpP](?:[iI]|[iI]?[bB])|[bB][a-zA-Z]*)?\\s*$';
const PREFIXES = ' kmgtp';

/** The `bytes` package takes kB for 1024 and has no KiB. */
export function bytesLeaf({ min, max }: Range<number | string> = {}): Leaf {
  const facts: LeafFacts = {
    name: 'bytes',
    min: bound(min),
    max: bound(max),
    written: 'amount',
    spell: spellBytes,
    forms: ({ numberRules, text }) => [{ type: 'integer', minimum: 0, ...numberRules }, text(BYTES_TEXT)],
  };
  return scalarLeaf(facts, EXPECTED, (node) => {
    const text = digitsOf(scalarText(node) ?? '');
    // A format may write a number in its own way, as in `#xff`.
    const size =
      readSize(text) ?? (typeof node.value === 'number' && node.value >= 0 ? node.value : undefined);
    if (size !== undefined && Number.isSafeInteger(size)) return withinRange(size, facts, node);
    if (size !== undefined) {
      return mismatch(EXPECTED, node, {
        reason: size > 2 ** 52 ? 'it is too large' : 'it has a fraction of a byte',
      });
    }
    const isAmbiguous = /\d ?[kmgtp]$/i.test(text);
    return mismatch(
      EXPECTED,
      node,
      isAmbiguous ? { reason: 'write MB for powers of 1000, MiB for 1024' } : undefined,
    );
  });
}

/** A size in the largest unit that keeps it whole: `10KiB`. */
function spellBytes(bytes: number | bigint): string {
  const size = Number(bytes);
  for (let power = PREFIXES.length - 1; power > 0 && size > 0; power--) {
    const prefix = PREFIXES.charAt(power).toUpperCase();
    if (size % 1000 ** power === 0) return `${size / 1000 ** power}${power === 1 ? 'k' : prefix}B`;
    if (size % 1024 ** power === 0) return `${size / 1024 ** power}${prefix}iB`;
  }
  return `${size}B`;
}

function readSize(text: string): number | undefined {
  const match = /^(\d+(?:\.\d+)?(?:e[+-]?\d+)?)\s*(?:b|bytes?|([kmgtp])(b|ib?))?$/i.exec(text);
  if (match === null) return undefined;
  const [, amount, prefix, suffix = ''] = match;
  if (prefix === undefined) return Number(amount);
  return Math.round(
    Number(amount) * (/^i/i.test(suffix) ? 1024 : 1000) ** PREFIXES.indexOf(prefix.toLowerCase()),
  );
}

function bound(given: number | string | undefined): number | undefined {
  if (typeof given !== 'string') return given;
  const size = readSize(given);
  if (size === undefined) throw new TypeError(`the bound "${given}" of t.bytes is not ${EXPECTED}`);
  return size;
}
