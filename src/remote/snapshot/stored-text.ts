import { Refusal } from '../connector';

/** A key or value that a driver gave as bytes. */
export function storedText(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new Refusal('holds a key or a value that is not UTF-8', undefined, 'encoding');
  }
}
