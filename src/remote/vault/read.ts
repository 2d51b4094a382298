import { jsonNode, memberOf } from '../../formats/json/members';
import { toData } from '../../model/data';
import type { ConfigNode, MapNode } from '../../model/node';
import type { SourceContext } from '../../sources/source';
import { badOption, Outage, Refusal } from '../connector';
import { failureOf, readBody, type Answer, type Route } from '../http/answer';
import { follow, parseUrl } from '../http/follow';
import { storedText } from '../snapshot/stored-text';

/** Where the KV 2 engine is, and how to log in. */
export interface VaultServer extends Route {
  /** Such as `https://vault.example:8200`. */
  readonly address: string | URL;
  /** A function is called for each request, for tokens that are renewed. Behind an agent that adds one, there is none. */
  readonly token?: string | (() => string | Promise<string>);
  /** Where the engine is mounted. Default `secret`. */
  readonly mount?: string;
  readonly namespace?: string;
}

/** The keys of a secret; or that there is none, with a reason if there once was. */
export type Secret = MapNode | { readonly kind: 'missing'; readonly reason?: string };

/** Besides those of any server. */
const OUTAGES: Readonly<Record<number, string>> = {
  412: 'its node has not caught up with the others',
  472: 'it is a secondary for disaster recovery',
  473: 'it is a standby',
  501: 'it is not initialised',
};

/** The URL of a secret. Throws a `Refusal` for a part that is wrong. */
export function urlOf(
  { address, mount = 'secret' }: VaultServer,
  path: string,
  version?: number | string,
): URL {
  const server = parseUrl(address);
  if (server === undefined)
    throw badOption('needs its option address to be a URL that starts with http:// or https://');
  if (version !== undefined && !/^[1-9]\d*$/.test(String(version)))
    throw badOption('needs its version to be a whole number, at least 1');
  const query = version === undefined ? '' : `?version=${version}`;
  return new URL(`${baseOf(server)}/v1/${encoded(mount, 'mount')}/data/${encoded(path, 'path')}${query}`);
}

/** A gateway may have a server under each of several paths. */
export function baseOf({ origin, pathname }: URL): string {
  return origin + pathname.replace(/(?:\/v1)?\/*$/, '');
}

/** A level `..` would lead to another part of the API. */
function encoded(path: unknown, what: string): string {
  const levels = typeof path === 'string' ? path.replace(/^\/|\/$/g, '').split('/') : [''];
  if (levels.some((level) => /^\.{0,2}$|\p{Surrogate}/u.test(level)))
    throw badOption(`needs its ${what} to be names between slashes, none of them empty, . or ..`);
  return levels.map(encodeURIComponent).join('/');
}

export async function readSecret(
  url: URL,
  server: VaultServer,
  signal: AbortSignal,
  context: SourceContext,
): Promise<Secret> {
  const { answer, body } = await request(url, server, signal, context);
  const part = (name: string): unknown => {
    const node = body && memberOf(body, name);
    return node && toData(node);
  };
  const errors = part('errors');
  const said = Array.isArray(errors) ? errors.join() : undefined;
  const data = body && memberOf(body, 'data.data');
  const version = part('data.metadata.version');
  if (answer.status === 200 && data?.kind === 'map' && typeof version === 'number') return data;
  if (answer.status === 404 && typeof version === 'number')
    return {
      kind: 'missing',
      reason: `has version ${version} ${part('data.metadata.destroyed') ? 'destroyed' : 'deleted'}`,
    };
  if (answer.status === 404 && said === '' && !(await isOtherEngine(url, server, signal, context)))
    return { kind: 'missing' };
  if (answer.status === 403 && !server.token)
    throw new Refusal('denied access', 'no token was sent; .env does not reach process.env');
  throw failureIn(answer, said ?? '');
}

/** In KV 1 every path of KV 2 is simply not there. Vault's own client asks this before each read. */
async function isOtherEngine(
  secret: URL,
  server: VaultServer,
  signal: AbortSignal,
  context: SourceContext,
): Promise<boolean> {
  const url = `${baseOf(parseUrl(server.address) ?? secret)}/v1/sys/internal/ui/mounts/${encoded(server.mount ?? 'secret', 'mount')}`;
  const { answer, body } = await request(new URL(url), server, signal, context);
  const [type, version] = ['data.type', 'data.options.version'].map((name) => body && memberOf(body, name));
  return answer.status === 200 && type !== undefined && (version && toData(version)) !== '2';
}

async function request(
  url: URL,
  server: VaultServer,
  signal: AbortSignal,
  context: SourceContext,
): Promise<{ answer: Answer; body: ConfigNode | undefined }> {
  const credentials = await headersOf(server);
  const { answer } = await follow(url, server, signal, {
    // A standby that does not forward sends the same request on to the active node, which needs the token.
    isTrusted: ({ pathname }) => pathname === url.pathname,
    headers: (_, isHome) => (isHome ? credentials : new Headers()),
  });
  const bytes = await readBody(answer.body(), context);
  const isJson = answer.header('content-type')?.includes('json') === true;
  return { answer, body: isJson ? jsonNode(storedText(bytes), context.limits) : undefined };
}

/** Vault's own words are never passed on, since a proxy on the way may have put the request in them. */
function failureIn(answer: Answer, said: string): Outage | Refusal {
  const { status } = answer;
  if (status === 200 || status === 404)
    return badOption('has no KV 2 engine at that mount', 'check the options address, mount and namespace');
  if (status === 403)
    return said.includes('invalid token')
      ? new Refusal('refused the token', 'it is wrong, or has expired')
      : new Refusal(
          'denied access',
          'check the token, the mount, and that a policy lets it read MOUNT/data/PATH',
        );
  const outage = status === 503 && said.includes('sealed') ? 'it is sealed' : OUTAGES[status];
  return outage === undefined ? failureOf(answer) : new Outage(outage);
}

async function headersOf({ token, namespace }: VaultServer): Promise<Headers> {
  let text: string | undefined;
  try {
    text = typeof token === 'function' ? await token() : token;
  } catch {
    throw new Outage('its token function failed');
  }
  try {
    return new Headers({
      // An agent may be set to ask for it.
      'x-vault-request': 'true',
      ...(text && { 'x-vault-token': text.trim() }),
      ...(namespace && { 'x-vault-namespace': namespace }),
    });
  } catch {
    throw badOption('has a token or a namespace that cannot be sent', 'each is one line of text');
  }
}
