import { badOption, Refusal } from '../connector';
import { basicLogin, type Answer, type Route } from './answer';

/** What each request on the way carries. */
export interface Credentials {
  /** Whether a URL that is redirected to may have the credentials and the client's certificate. */
  isTrusted(url: URL): boolean;
  headers(url: URL, isHome: boolean): Headers;
}

const MOST_REDIRECTS = 5;

export function parseUrl(url: string | URL, base?: URL): URL | undefined {
  const parsed = URL.canParse(String(url), base?.href) ? new URL(url, base) : undefined;
  return parsed !== undefined && /^https?:$/.test(parsed.protocol) ? parsed : undefined;
}

/** Follows redirects, and gives the last answer with its URL. */
export async function follow(
  start: URL,
  { proxy, tls }: Route,
  signal: AbortSignal,
  credentials: Credentials,
): Promise<{ answer: Answer; href: string }> {
  if (proxy !== undefined && parseUrl(proxy)?.protocol !== 'http:')
    throw badOption('needs its option proxy to be a URL that starts with http://');
  try {
    if (proxy !== undefined) basicLogin(new URL(proxy));
  } catch {
    throw badOption('has a login for its proxy that cannot be sent', 'look for a stray % in it');
  }
  const { get } = require('./get') as typeof import('./get');
  let url = start;
  let isHome = true;
  for (let count = 0; count <= MOST_REDIRECTS; count++) {
    const headers = credentials.headers(url, isHome);
    const answer = await get(url, headers, { proxy, tls: isHome ? tls : tls && { ca: tls.ca } }, signal);
    const location = [301, 302, 303, 307, 308].includes(answer.status)
      ? answer.header('location')
      : undefined;
    if (location === undefined) return { answer, href: url.href };
    const next = parseUrl(location, url);
    if (next === undefined || (url.protocol === 'https:' && next.protocol === 'http:')) {
      throw new Refusal(
        `redirects to ${next === undefined ? 'something that is not an HTTP URL' : 'a URL without TLS'}`,
      );
    }
    // Another origin must not be able to steer a request with credentials either, so they do not come back.
    isHome &&= credentials.isTrusted(next);
    url = next;
  }
  throw new Refusal(`redirects more than ${MOST_REDIRECTS} times`);
}
