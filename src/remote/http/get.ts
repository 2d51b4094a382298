// Not `fetch`: it takes a chunked or compressed body that was cut short for a whole one, and takes no certificates.
import { once } from 'node:events';
import { request as plainRequest, type ClientRequest, type IncomingMessage } from 'node:http';
import { request as secureRequest } from 'node:https';
import { isIP, type Socket } from 'node:net';
import { pipeline, type Readable } from 'node:stream';
import { connect } from 'node:tls';
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib';
import { Outage, Refusal } from '../connector';
import { certificatesOf } from '../connection/tls';
import { basicLogin, type Answer, type Route } from './answer';

const DECODERS = new Map([
  ['gzip', createGunzip],
  ['x-gzip', createGunzip],
  ['deflate', createInflate],
  ['br', createBrotliDecompress],
]);

/** One request, with no redirect followed. */
export async function get(url: URL, given: Headers, route: Route, signal: AbortSignal): Promise<Answer> {
  // No pool: requests are rare, and an idle connection may have died unnoticed.
  const headers = {
    'accept-encoding': 'gzip, br',
    'user-agent': 'classconf',
    connection: 'close',
    ...Object.fromEntries(given),
  };
  const request = (await start(url, headers, route, signal)).end();
  const [response] = (await once(request, 'response')) as [IncomingMessage];
  // A body with no length ends with its connection, and Node takes a reset for such an end.
  if ((response.headers['content-length'] ?? response.headers['transfer-encoding']) === undefined)
    request.once('error', (error) => response.destroy(error));
  return {
    status: response.statusCode ?? 0,
    header: (name) => response.headers[name]?.toString(),
    body: () => decoded(response),
  };
}

async function start(
  url: URL,
  headers: Record<string, string>,
  route: Route,
  signal: AbortSignal,
): Promise<ClientRequest> {
  const target = url.origin + url.pathname + url.search;
  const isSecure = url.protocol === 'https:';
  const tls = certificatesOf(route);
  if (route.proxy === undefined)
    return until(signal, (isSecure ? secureRequest : plainRequest)(target, { headers, ...tls }));
  const proxy = new URL(route.proxy);
  const login = basicLogin(proxy);
  const toProxy = { host: url.host, ...(login && { 'proxy-authorization': login }) };
  if (!isSecure)
    return until(signal, plainRequest(proxy.origin, { path: target, headers: { ...toProxy, ...headers } }));
  const path = `${url.hostname}:${url.port || 443}`;
  const tunnel = until(
    signal,
    plainRequest(proxy.origin, { method: 'CONNECT', path, headers: { ...toProxy, host: path } }),
  );
  const [{ statusCode = 0 }, socket] = (await once(tunnel.end(), 'connect')) as [IncomingMessage, Socket];
  until(signal, socket);
  if (statusCode >= 500) throw new Outage(`its proxy answered with status ${statusCode}`);
  if (statusCode >= 300) throw new Refusal(`was refused by its proxy with status ${statusCode}`);
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const createConnection = (): Socket =>
    connect({ socket, host, servername: isIP(host) ? undefined : host, ...tls });
  return until(signal, secureRequest(target, { headers: { host: url.host, ...headers }, createConnection }));
}

/** Whoever waits for it hears of its error; one that comes later is of no interest. */
function until<T extends ClientRequest | Socket>(signal: AbortSignal, connection: T): T {
  connection.on('error', () => undefined);
  if (signal.aborted) connection.destroy();
  else signal.addEventListener('abort', () => connection.destroy(), { once: true });
  return connection;
}

async function* decoded(response: IncomingMessage): AsyncGenerator<Uint8Array> {
  const codings = (response.headers['content-encoding'] ?? '').toLowerCase().match(/[\w-]+/g) ?? [];
  let stream: Readable = response;
  // As in browsers, a name that is no compression is passed over: some servers put the charset there.
  for (const create of codings.reverse().flatMap((name) => DECODERS.get(name) ?? []))
    stream = pipeline(stream, create(), () => undefined);
  try {
    yield* stream as AsyncIterable<Uint8Array>;
  } catch {
    throw new Outage('its answer was cut short or damaged');
  }
}
