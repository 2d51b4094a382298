import type { Limits } from '../../model/limits/limits';
import type { Origin } from '../../model/origin';
import { quote } from '../../secrets/quote';
import { originAt, refusal } from '../scanning/refusal';

type Decoder = InstanceType<typeof TextDecoder>;

export interface Decoding {
  readonly encoding?: string;
  readonly fallbackEncoding?: string;
  readonly allowsNul?: boolean;
  readonly limits: Limits;
  readonly origin: Origin;
}

const WINDOWS_1252_FROM_0X80 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const SNIFFED_BYTES = 4096;

/** Decodes bytes that are not simply UTF-8, or whose encoding is named. */
export function decodeBytes(bytes: Uint8Array, { encoding, fallbackEncoding, origin }: Decoding): string {
  if (isUtf32(bytes)) {
    throw refusal(
      { code: 'encoding', message: 'is in UTF-32, which is not supported', hint: 'save it as UTF-8' },
      { ...origin, line: 1, column: 1 },
    );
  }
  const chosen = encoding === undefined ? undefined : decoderFor(encoding, origin).encoding;
  // A mark outranks the option: an editor that saves the file anew does not change the program.
  const known = markedEncoding(bytes) ?? chosen ?? unmarkedUtf16(bytes);
  if (known !== undefined) return decodeAs(bytes, known, origin);
  // UTF-8 with a NUL in it, which the caller refuses.
  const text = tryDecode(bytes, decoderFor('utf-8', origin));
  if (text !== undefined) return text;
  return decodeAs(
    bytes,
    fallbackEncoding !== undefined && mayBeWestern(bytes) ? fallbackEncoding : 'utf-8',
    origin,
  );
}

function decodeAs(bytes: Uint8Array, encoding: string, origin: Origin): string {
  const decoder = decoderFor(encoding, origin);
  const text = tryDecode(bytes, decoder);
  if (text === undefined) return refuseBytes(bytes, decoder.encoding, origin);
  if (decoder.encoding !== 'windows-1252') return text;
  // Some Node versions leave this range as control characters, where browsers give `€` and its neighbours.
  return text.replace(/[\x80-\x9f]/g, (control) =>
    WINDOWS_1252_FROM_0X80.charAt(control.charCodeAt(0) - 0x80),
  );
}

function tryDecode(bytes: Uint8Array, decoder: Decoder): string | undefined {
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

function decoderFor(encoding: string, origin: Origin): Decoder {
  try {
    const label = encoding.replace(/^utf16/i, 'utf-16').replace(/^latin-1$/i, 'latin1');
    return new TextDecoder(label, { fatal: true, ignoreBOM: true });
  } catch {
    throw refusal(
      {
        code: 'option',
        message: `cannot be read in the unknown encoding ${quote(encoding)}`,
        hint: "use a name such as 'utf-8', 'utf-16le', 'latin1', 'windows-1251' or 'shift_jis'",
      },
      origin,
    );
  }
}

function refuseBytes(bytes: Uint8Array, encoding: string, origin: Origin): never {
  const text = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  const offset = encoding === 'utf-8' ? firstBadUtf8(bytes, text) : text.indexOf('\ufffd');
  const mark = text.charCodeAt(0) === 0xfeff ? 1 : 0;
  throw refusal(
    {
      code: 'encoding',
      message: `is not valid ${encoding.toUpperCase()} text`,
      hint: "save it as UTF-8, or name its encoding with the option encoding, such as 'latin1'",
    },
    originAt(origin, text.slice(mark), offset - mark),
  );
}

/** Passes over replacement characters that the file really holds. */
function firstBadUtf8(bytes: Uint8Array, text: string): number {
  const again = new TextEncoder().encode(text);
  let same = 0;
  while (same < bytes.length && bytes[same] === again[same]) same++;
  // Streaming holds back a character that is cut short.
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(again.subarray(0, same), { stream: true })
    .length;
}

/** A fallback would garble a file that is partly UTF-8, or has whole words outside ASCII, as other scripts do. */
function mayBeWestern(bytes: Uint8Array): boolean {
  return !/[\x80-\ufffc]|\ufffd{4}/.test(new TextDecoder().decode(bytes));
}

function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}

function isUtf32(bytes: Uint8Array): boolean {
  if (bytes.length < 4 || bytes.length % 4 !== 0) return false;
  const [a, b, c, d] = bytes;
  return (a === 0 && b === 0 && d !== 0) || (a !== 0 && c === 0 && d === 0);
}

/** Configuration is largely ASCII, which in UTF-16 has a zero in every other byte. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  if (bytes.length % 2 !== 0) return undefined;
  const length = Math.min(bytes.length, SNIFFED_BYTES);
  let little = 0;
  let big = 0;
  for (let index = 0; index < length; index += 2) {
    if (bytes[index] === 0) big++;
    if (bytes[index + 1] === 0) little++;
  }
  const most = Math.max(little, big);
  if (most < 2 || most < length / 8 || most < 4 * Math.min(little, big)) return undefined;
  // UTF-16 that a shell appended to a UTF-8 file leaves a line feed with no zero beside it at the seam.
  const feed = bytes.indexOf(0x0a);
  if (feed > 0 && bytes.subarray(0, feed + 2).every((byte) => byte !== 0 && byte < 0x80)) return undefined;
  return little > big ? 'utf-16le' : 'utf-16be';
}
