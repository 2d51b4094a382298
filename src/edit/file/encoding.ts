import { decode } from '../../formats/reading/decode';
import { EditRefusal } from '../../formats/writing/refusal';
import type { Limits } from '../../model/limits/limits';

type Encoder = (text: string) => Buffer | undefined;

const utf8: Encoder = (text) => Buffer.from(text);
const utf16le: Encoder = (text) => Buffer.from(text, 'utf16le');
const utf16be: Encoder = (text) => Buffer.from(text, 'utf16le').swap16();
const UNICODE = [utf8, utf16le, utf16be];

/** Encodes `edited` in the way that turns `text` into the very bytes that the file has. */
export function encodeLike(
  bytes: Uint8Array,
  text: string,
  edited: string,
  encoding: string | undefined,
  limits: Limits,
): Buffer {
  const marked = UNICODE.map(
    (encode): Encoder =>
      (plain) =>
        encode(`\ufeff${plain}`),
  );
  const candidates = [
    ...marked,
    ...(encoding === undefined ? [] : [named(encoding, limits)]),
    ...UNICODE,
    named('latin1', limits),
  ];
  const result = candidates.find((encode) => encode(text)?.equals(bytes))?.(edited);
  if (result === undefined)
    throw new EditRefusal('encoding', "cannot be written in the file's encoding", 'save the file as UTF-8');
  return result;
}

/** Node only decodes the older encodings, so their tables are found by decoding each byte and pair of bytes. */
function named(encoding: string, limits: Limits): Encoder {
  if (/^utf-?8$/i.test(encoding)) return utf8;
  if (/^utf-?16/i.test(encoding)) return /be$/i.test(encoding) ? utf16be : utf16le;
  let table: Map<string, number[]> | undefined;
  return (text) => {
    const known = (table ??= tableOf(encoding, limits));
    const codes = Array.from(text, (character) =>
      character < '\x80' ? [character.charCodeAt(0)] : known.get(character),
    );
    return codes.every((code) => code !== undefined) ? Buffer.from(codes.flat()) : undefined;
  };
}

function tableOf(encoding: string, limits: Limits): Map<string, number[]> {
  const table = new Map<string, number[]>();
  for (let first = 0x80; first <= 0xff; first++) {
    try {
      table.set(decode(Uint8Array.of(first), { encoding, limits, origin: { source: 'file' } }), [first]);
    } catch {
      const decoder = new TextDecoder(encoding);
      for (let second = 0x40; second <= 0xff; second++) {
        const character = decoder.decode(Uint8Array.of(first, second));
        if (!table.has(character) && !character.includes('\ufffd')) table.set(character, [first, second]);
      }
    }
  }
  return table;
}
