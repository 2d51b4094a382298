import type { SourceContext } from '../../sources/source';
import { Outage, Refusal } from '../connector';
import { overLimit } from '../snapshot/layers';
import type { TlsOptions } from '../connection/tls';

/** How a request reaches its server. Only Node has a use for these. */
export interface Route extends TlsOptions {
  /** The `http://` URL of a proxy, with its login if it needs one. */
  readonly proxy?: string | URL;
}

/** The answer to one request. What is left of it is dropped when the request's signal aborts. */
export interface Answer {
  readonly status: number;
  header(name: string): string | undefined;
  /** Decompressed. It throws if the body is cut short. */
  body(): AsyncIterable<Uint8Array>;
}

/** Undefined if the URL has no login. Throws for a stray `%` in it. */
export function basicLogin({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  const login = new TextEncoder().encode(`${decodeURIComponent(username)}:${decodeURIComponent(password)}`);
  return `Basic ${btoa(String.fromCharCode(...login))}`;
}

export function failureOf(answer: Answer): Outage | Refusal {
  const { status } = answer;
  if (status === 206)
    return new Refusal('answered with only a part of the document', 'remove any Range header');
  if (status === 401 || status === 403)
    return new Refusal(`refused the login with status ${status}`, 'check the credentials');
  // A browser hides a redirect that it was told not to follow.
  if (status === 0)
    return new Refusal('redirects, and this runtime does not say where to', 'give the final URL');
  if (status < 500 && status !== 408 && status !== 429) return new Refusal(`answered with status ${status}`);
  const after = answer.header('retry-after')?.trim() ?? '';
  const milliseconds = /^\d+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now();
  return new Outage(`it answered with status ${status}`, milliseconds > 0 ? milliseconds : 0);
}

/** Counts the bytes as they come, after any decompression: the length that a server declares proves nothing. */
export async function readBody(body: AsyncIterable<Uint8Array>, context: SourceContext): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > context.limits.sourceBytes) throw overLimit('sourceBytes', context);
    chunks.push(chunk);
  }
  const bytes = new Uint8Array(size);
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}
