export const REDACTED = '[redacted]';

// Besides C0 and C1: line separators, and the marks that hide text or turn its direction.
// eslint-disable-next-line no-control-regex
const UNPRINTABLE = /[\u0000-\u001f\u007f-\u009f\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/g;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const PASSWORD_PARAMETER =
  /(?<=[?&;\s](?:password|passwd|pwd)=|[?&](?:[a-z]{1,12}[-_]?)?(?:token|secret)=|[?&]api[-_]?key=)[^&;\s]+/gi;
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
  return printable(JSON.stringify(shorten(maskLikelyPasswords(text))));
}

export function shorten(text: string, length = LONGEST_QUOTE): string {
  return text.length > length ? `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

/** False for most texts, which then need no closer look. */
export function mayHoldPassword(text: string): boolean {
  return text.includes('@') || text.includes('=');
}

/**
 * Replaces the password of each URL or connection string in a text. `URL` is no help here: the texts that reach an
 * error message are the ones that it refuses, often for a `/`, `#` or `@` in the password.
 */
export function maskUrlPasswords(text: string, mask: (password: string) => string = () => REDACTED): string {
  if (!mayHoldPassword(text)) return text;
  const parts = text.split(/(?<=:\/\/|^\/\/)/);
  const masked = parts.map((part, index) =>
    index === 0
      ? part.replace(/(?<=^[^\s:/]*:)\S+(?=@(?:tcp|unix)\()|(?<=^\w+:\/[^\s:/]*:)\S+(?=@)/, mask)
      : maskAfterScheme(part, /(^|\b(https?|wss?):)\/\/$/i.test(parts[index - 1] ?? ''), mask),
  );
  return masked.join('').replace(PASSWORD_PARAMETER, mask);
}

function maskAfterScheme(rest: string, isWeb: boolean, mask: (password: string) => string): string {
  const colon = rest.indexOf(':');
  const at = rest.lastIndexOf('@');
  // `https://host:8080/@me` is a port and a path.
  const port = isWeb ? /^\d{1,5}(\s|[/?](?![^/?=]+@[^/]*[.:]))/ : /^\d{1,5}(\s|[/?][^@]*=)/;
  const hasPassword =
    colon >= 0 && at > colon + 1 && !/[/?#[]/.test(rest.slice(0, colon)) && !port.test(rest.slice(colon + 1));
  return hasPassword ? rest.slice(0, colon + 1) + mask(rest.slice(colon + 1, at)) + rest.slice(at) : rest;
}

/** Input that was refused may be a URL with a slip in it, so whatever stands where a password would is hidden. */
function maskLikelyPasswords(text: string): string {
  const masked = maskUrlPasswords(text);
  if (masked !== text) return masked;
  const [colon, at] = [text.search(/:(?!\/)/), text.lastIndexOf('@')];
  if (colon > 0 && at > colon + 1) return text.slice(0, colon + 1) + REDACTED + text.slice(at);
  return text.replace(/(?<=^\w+:\/\/[^\s:/@[]*:)(?!\d*(?:[/?#]|$)).*/s, REDACTED);
}

/** `a, b or c`. */
export function listWords(words: readonly string[], conjunction: 'and' | 'or'): string {
  return words.length < 2
    ? words.join('')
    : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}
