import { limitProblem } from '../../model/limits/limits';
import { originAt, refusal } from '../scanning/refusal';
import type { Decoding } from './encodings';

let utf8: InstanceType<typeof TextDecoder> | undefined;

/** The text of a document, without its byte order mark. Nothing is ever replaced or guessed from a code page. */
export function decode(content: Uint8Array | string, decoding: Decoding): string {
  const { limits, origin } = decoding;
  if (isLargerThan(content, limits.sourceBytes)) throw refusal(limitProblem('sourceBytes', limits), origin);
  const decoded =
    typeof content === 'string'
      ? content
      : (plainUtf8(content, decoding) ??
        (require('./encodings') as typeof import('./encodings')).decodeBytes(content, decoding));
  const text = decoded.charCodeAt(0) === 0xfeff ? decoded.slice(1) : decoded;
  if (text.charCodeAt(0) === 0xfeff) {
    const message = 'starts with two byte order marks';
    throw refusal({ code: 'encoding', message, hint: 'save it as UTF-8' }, originAt(origin, text, 0));
  }
  const nul = text.indexOf('\0');
  if (nul < 0 || decoding.allowsNul) return text;
  throw refusal(
    {
      code: 'encoding',
      message: 'has a NUL character, so it is binary, damaged, or partly in UTF-16',
      hint: "save it as UTF-8, or name its encoding with the option encoding, such as 'utf-16le'",
    },
    originAt(origin, text, nul),
  );
}

function isLargerThan(content: Uint8Array | string, bytes: number): boolean {
  if (content.length > bytes) return true;
  if (typeof content !== 'string' || content.length * 3 <= bytes) return false;
  return new TextEncoder().encode(content).length > bytes;
}

function plainUtf8(bytes: Uint8Array, { encoding }: Decoding): string | undefined {
  if (encoding !== undefined) return undefined;
  try {
    const text = (utf8 ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })).decode(bytes);
    return text.includes('\0') ? undefined : text;
  } catch {
    return undefined;
  }
}
