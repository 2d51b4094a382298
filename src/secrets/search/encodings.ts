import { unicodeEscape } from '../../model/issues/printable';

/** Shorter text is found in too many places to be told from a secret. */
export const SHORTEST_SECRET = 4;

/** `util.inspect` cuts a longer text short. */
const LONGEST_INSPECTED = 10_000;

/** A secret in each form that a logger, a URL or a header may give it. */
export function formsOf(secret: string): string[] {
  // A switch in a secret section, or a secret that is not set, would take these words out of every line.
  if (secret.length < SHORTEST_SECRET || /^(?:true|false|null)$/i.test(secret)) return [];
  const json = escaped(secret);
  const inspected = json
    .replaceAll('\\"', '"')
    .replace(
      /\\u00([01][\da-f])|[\x7f-\x9f]/g,
      (one, code?: string) => `\\x${(code ?? one.charCodeAt(0).toString(16)).toUpperCase()}`,
    );
  const bytes = utf8(secret);
  const hex = bytes.replace(/[^]/g, (byte) => byte.charCodeAt(0).toString(16).padStart(2, '0'));
  const forms = [
    ...[json, escaped(json), json.replace(/[^ -~]/g, unicodeEscape)],
    // `util.inspect` escapes no double quote, and prints the lines of a long text apart.
    ...[inspected, json.replaceAll('\\', '\\\\')].flatMap((form) => [form, form.replaceAll("'", "\\'")]),
    ...(secret.length > LONGEST_INSPECTED ? (secret.match(/[^]{64}/g) ?? []) : []),
    ...secret.split(/\r?\n/).filter((line) => line.length >= 16 && !line.startsWith('-----')),
    ...urlForms(secret),
    ...base64Forms(bytes),
    // `btoa` takes Latin-1.
    ...(bytes !== secret && !/[^\0-\xff]/.test(secret) ? base64Forms(secret) : []),
    ...[hex, hex.toUpperCase()],
  ];
  return [...new Set([secret, ...forms])];
}

/** The UTF-8 bytes of a text, one character each. */
export function utf8(text: string): string {
  if (!/[^\0-\x7f]/.test(text)) return text;
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join('');
}

function escaped(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}

function urlForms(secret: string): string[] {
  if (/^[\w.-]+$/.test(secret)) return [];
  // This mends a lone surrogate, for which the encoders would throw.
  const text = new TextDecoder().decode(new TextEncoder().encode(secret));
  const url = Object.assign(new URL('http://u@h'), { password: text, search: `=${text}` });
  const forms = [encodeURIComponent(text), encodeURI(text), url.password, url.search.slice(2)];
  forms.push(new URLSearchParams({ '': text }).toString().slice(1));
  return forms
    .flatMap((form) => [form, form.replace(/%[\dA-F]{2}/g, (code) => code.toLowerCase())])
    .filter((form) => form.length >= SHORTEST_SECRET);
}

/** Inside longer data, as in `user:password`, it may start at any of the three places of a group of bytes. */
function base64Forms(bytes: string): string[] {
  const whole = btoa(bytes);
  const inner = [0, 1, 2].map((shift) =>
    btoa('\0'.repeat(shift) + bytes).slice(
      Math.ceil((shift * 4) / 3),
      Math.floor(((shift + bytes.length) * 4) / 3),
    ),
  );
  return [whole, whole.replace(/=+$/, ''), ...inner]
    .flatMap((form) => [form, form.replaceAll('+', '-').replaceAll('/', '_'), encodeURIComponent(form)])
    .filter((form) => form.length >= SHORTEST_SECRET);
}
