import { shorten } from '../../model/issues/printable';
import { maskCredentials } from '../../secrets/credentials/mask';
import type { Source } from '../../sources/source';

/** A parser's message quotes what it was parsing, and whatever a secret source says may hold a secret. */
export function sourceFailure(error: unknown, { secret }: Source): string {
  const { name, message, code, cause } = Object(error) as Record<string, unknown>;
  const kind = typeof name === 'string' && /^[A-Za-z]{1,40}$/.test(name) ? name : 'Error';
  // `fetch` says only "fetch failed", and keeps the reason in its cause.
  const reason = [code, (Object(cause) as { code?: unknown }).code].find(
    (candidate): candidate is string => typeof candidate === 'string' && /^E[A-Z_]+$/.test(candidate),
  );
  if (secret === true || /syntax|parse|yaml|toml/i.test(kind))
    return `failed: ${reason ?? kind} (its message may quote a secret, and is withheld)`;
  const said = [message, error].find((text): text is string => typeof text === 'string' && text !== '');
  const words = said === undefined ? (reason ?? kind) : shorten(maskCredentials(said), 300);
  return `failed: ${words}${reason === undefined || words.includes(reason) ? '' : ` (${reason})`}`;
}
