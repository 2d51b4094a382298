import type { DocumentOptions } from '../formats/reading/document';
import { ConfigError } from '../model/issues/config-error';
import type { IssueCode } from '../model/issues/issue';
import type { SourceContext } from '../sources/source';

/** What a store held at one moment. */
export type Snapshot =
  | {
      readonly kind: 'document';
      readonly bytes: Uint8Array;
      readonly mediaType?: string;
      readonly key?: string;
    }
  | { readonly kind: 'pairs'; readonly pairs: readonly Pair[] }
  /** The document is not there, maybe for a `reason` such as `is deleted`. No pairs are an empty layer, and not this. */
  | { readonly kind: 'missing'; readonly key?: string; readonly reason?: string };

export interface Pair {
  /** As the store spells it, for origins. */
  readonly key: string;
  /** The levels of the setting. Each may be a dotted key, which the class then splits. */
  readonly path: readonly string[];
  /** `null` hides the layers below. */
  readonly text: string | null;
  /** The text is JSON for a value that is no text. */
  readonly json?: true;
  readonly secret?: true;
}

/** What tells one store from another. */
export interface StoreName {
  readonly name: string;
  /** Where the store is, for origins and the cache. It holds no credential. */
  readonly address: string | undefined;
  /** What else picks the values, and may not be shown or stored. The cache holds a digest of it. */
  readonly selector?: string | undefined;
}

/** The part of a remote source that knows its store. Time limit, retries, cache and polling are added around it. */
export interface Connector extends StoreName {
  /** How to parse a document. */
  readonly documentOptions?: DocumentOptions;
  /** One attempt. It rejects with an `Outage` or a `Refusal`, and should give up when `signal` aborts. `progressed` gives the next page its own time. */
  fetch(signal: AbortSignal, context: SourceContext, progressed: () => void): Promise<Snapshot>;
  /** As `Source.watch`, for a store that can announce changes. It reconnects by itself. */
  subscribe?(changed: (failure?: Refusal) => void, context: SourceContext): () => unknown;
}

/**
 * The store cannot be reached just now, so retries, the cache and `optional` apply. The message completes
 * "cannot be reached: …". It is ours, since a driver's own may quote a credential.
 */
export class Outage extends Error {
  /** `retryAfter` is how many milliseconds the store asked to be left alone. */
  constructor(
    message: string,
    readonly retryAfter = 0,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** The store answered, and said no. Asking again will not help, and old values must not hide it. */
export class Refusal extends Error {
  /** The message reads on from the address: `refused the login`. */
  constructor(
    message: string,
    readonly hint?: string,
    readonly code: IssueCode = 'source',
  ) {
    super(message);
  }
}

/** The source was given options that it cannot work with. */
export function badOption(message: string, hint?: string): Refusal {
  return new Refusal(message, hint, 'option');
}

export function errorOf(failure: Outage | Refusal, { name: source, address: file }: StoreName): ConfigError {
  const origin = file === undefined ? { source } : { source, file };
  const { code, message } =
    failure instanceof Refusal
      ? failure
      : { code: 'source' as const, message: `cannot be reached: ${failure.message}` };
  return new ConfigError([{ code, message, hint: failure.hint, path: '', origin }]);
}

const NETWORK_CAUSES: Readonly<Record<string, string | undefined>> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was lost',
  EPIPE: 'the connection was lost',
  UND_ERR_SOCKET: 'the connection was lost',
  ENOTFOUND: 'its host name is not known',
  EAI_AGAIN: 'its host name could not be looked up',
  ETIMEDOUT: 'the connection timed out',
};

/** What a failed connection means, told from its code alone. */
export function connectionFailure(error: unknown): Outage | Refusal {
  if (error instanceof Outage || error instanceof Refusal) return error;
  const code = codeOf(error, 0);
  if (code !== undefined && /CERT|^UNABLE_TO_|^ERR_(SSL|TLS|OSSL)_|^EPROTO$/.test(code)) {
    return new Refusal(
      `failed the TLS handshake: ${code}`,
      'check the certificates, and the authority that signed them',
    );
  }
  return new Outage(code === undefined ? 'the connection failed' : (NETWORK_CAUSES[code] ?? code));
}

function codeOf(error: unknown, depth: number): string | undefined {
  const { code, cause, errors } = Object(error) as { code?: unknown; cause?: unknown; errors?: unknown[] };
  if (typeof code === 'string' && /^[A-Z][A-Z\d_]+$/.test(code)) return code;
  const inner = cause ?? errors?.[0];
  return inner === undefined || depth > 5 ? undefined : codeOf(inner, depth + 1);
}
