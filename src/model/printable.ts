export const REDACTED = '[redacted]';

// Besides C0 and C1: line separators, and the marks that hide text or turn its direction.
// eslint-disable-next-line no-control-regex
const UNPRINTABLE = /[\u0000-\u001f\u007f-\u009f\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/g;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const LONGEST_QUOTE = 80;

/** Text that cannot move a terminal's cursor or forge a line of a log. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (character) => SHORT_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Input as a message shows it: in quotes, cut short, and without the password of a URL. */
export function quote(text: string): string {
  return printable(JSON.stringify(shorten(maskUrlPasswords(text))));
}

export function shorten(text: string, length = LONGEST_QUOTE): string {
  return text.length > length ? `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

/**
 * Replaces the password of each URL in a text. `URL` is no help here: the texts that reach an error message are
 * the ones that it refuses, often for a `/`, `#` or `@` in the password.
 */
export function maskUrlPasswords(text: string, mask: (password: string) => string = () => REDACTED): string {
  if (!text.includes('//')) return text;
  return text
    .split(/(?<=:\/\/|^\/\/)/)
    .map((part, index) => (index === 0 ? part : maskAfterScheme(part, mask)))
    .join('');
}

function maskAfterScheme(rest: string, mask: (password: string) => string): string {
  const colon = rest.indexOf(':');
  const at = rest.lastIndexOf('@');
  const hasPassword =
    colon >= 0 &&
    at > colon + 1 &&
    !/[/?#[]/.test(rest.slice(0, colon)) &&
    // `host:8080/@me` is a port and a path.
    !/^\d{1,5}(\s|[/?](?![^/?=]+@[^/]*[.:]))/.test(rest.slice(colon + 1));
  const masked = hasPassword
    ? rest.slice(0, colon + 1) + mask(rest.slice(colon + 1, at)) + rest.slice(at)
    : rest;
  return masked.replace(/(?<=[?&;](?:password|passwd|pwd)=)[^&;\s]+/gi, mask);
}

/** `a, b or c`. */
export function listWords(words: readonly string[], conjunction: 'and' | 'or'): string {
  return words.length < 2
    ? words.join('')
    : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}
