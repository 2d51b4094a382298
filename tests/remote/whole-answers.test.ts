import { once } from 'node:events';
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import express from 'express';
import { Config, command, dependent, file, type Source } from 'classconf';
import { http, sql } from 'classconf/remote';
import { catchConfigErrorAsync } from '../support/catch-config-error';
import { tempDirectory } from '../support/temp-directory';
import { eventually, watching } from '../support/watching';
import { body, serve, status } from './http-server';

class App {
  port = 1;
  host = 'a';
}

const load = (source: Source, onWarning: (issue: unknown, text: string) => unknown = () => undefined) =>
  Config.loadAsync(App, { sources: [source], onWarning });
const failure = async (source: Source) => (await catchConfigErrorAsync(load(source))).message;
const newCache = () => join(tempDirectory(), 'cache.json');

const handles: { close(): Promise<void> }[] = [];
afterEach(() => Promise.all(handles.splice(0).map((handle) => handle.close())));

async function watch(...sources: Source[]) {
  const live = await Config.watch(App, { sources, onWarning: () => undefined });
  handles.push(live);
  const errors: string[] = [];
  live.on('error', ({ message }) => errors.push(message));
  return { live, errors };
}

it.each([false, true])(
  'warns of a table that is empty at the start, unless optional is %s',
  async (optional) => {
    const onWarning = jest.fn();
    await load(sql({ table: 'settings', query: () => [], optional }), onWarning);
    expect(onWarning).toHaveBeenCalledTimes(optional ? 0 : 1);
  },
);

it("applies a change once another source's failure has passed", async () => {
  const folder = tempDirectory({ a: 'host: b' });
  const server = await serve(body('port: 2'));
  const { live, errors } = await watch(
    command('cat', [join(folder, 'a')], { format: 'yaml' }),
    http(server.url, { pollInterval: 20 }),
  );
  renameSync(join(folder, 'a'), join(folder, 'b'));
  server.handler = body('port: 3');
  await eventually(() => expect(errors).toHaveLength(1));
  renameSync(join(folder, 'b'), join(folder, 'a'));
  await eventually(() => expect(live.current.port).toBe(3));
});

describe('a part of an answer', () => {
  it('is refused if its last chunk is missing', async () => {
    const answer =
      'HTTP/1.1 200 OK\r\nConnection: close\r\nTransfer-Encoding: chunked\r\n\r\n8\r\nport: 12\r\n';
    const server = createServer((socket) => socket.once('data', () => socket.end(answer)));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const source = http(`http://127.0.0.1:${(server.address() as AddressInfo).port}/a.yaml`, { retries: 0 });
    expect(await failure(source).finally(() => server.close())).toContain('cut short');
  });

  it.each([
    ['gzip', gzipSync],
    ['deflate', deflateSync],
    ['br', brotliCompressSync],
  ])('is refused if its %s ends early', async (coding, compress) => {
    let bytes = compress('port: 12345');
    const { url } = await serve((_, response) =>
      response.writeHead(200, { 'content-encoding': coding }).end(bytes),
    );
    expect((await load(http(url))).port).toBe(12345);
    bytes = bytes.subarray(0, -3);
    expect(await failure(http(url, { retries: 0 }))).toContain('cut short');
  });

  it('is refused with the status 206', async () => {
    expect(await failure(http((await serve(status(206))).url))).toContain('only a part');
  });
});

it('sends an ETag only to the resource that gave it, and allows a 304', async () => {
  let version = 2;
  const { url, requests } = await serve((request, response) => {
    if (request.url === '/now') response.writeHead(302, { location: `/${version}` }).end();
    else if (request.headers['if-none-match']) response.writeHead(304).end();
    else response.writeHead(200, { etag: '"1"' }).end(`port: ${request.url?.slice(1)}`);
  });
  const source = http(`${url}/now`);
  await load(source);
  version = 3;
  expect([(await load(source)).port, (await load(source)).port]).toEqual([3, 3]);
  expect(requests.at(-1)?.headers).toMatchObject({ 'if-none-match': '"1"', 'cache-control': 'max-age=0' });
});

it('is answered with 304 when it polls Express, until the document changes', async () => {
  const statuses: number[] = [];
  let port = 2;
  const { url } = await serve(
    express().get('/', (_, response) => {
      statuses.push(response.json({ port }).statusCode);
    }),
  );
  const { live, errors } = await watch(http(url, { pollInterval: 20 }));
  await eventually(() => expect(statuses.slice(0, 3)).toEqual([200, 304, 304]));
  port = 3;
  await eventually(() => expect(live.current.port).toBe(3));
  expect(errors).toEqual([]);
});

it('reads JSON as UTF-8 whatever its charset', async () => {
  const { url } = await serve(body('{"host":"pä"}', 'application/json;charset=ISO-8859-1'));
  expect((await load(http(url))).host).toBe('pä');
});

it('goes through a proxy, with its login', async () => {
  const [origin, proxy] = [await serve(status(500)), await serve(body('port: 2'))];
  const source = http(`${origin.url}/a?b`, { proxy: proxy.url.replace('//', '//u:p%40@') });
  expect((await load(source)).port).toBe(2);
  expect(proxy.requests).toMatchObject([
    { url: `${origin.url}/a?b`, headers: { 'proxy-authorization': `Basic ${btoa('u:p@')}` } },
  ]);
  expect(await failure(http(origin.url, { proxy: 'proxy:3128' }))).toContain('option proxy');
});

describe('the cache', () => {
  async function cached(query = '') {
    const server = await serve(body('port: 2'));
    const cache = newCache();
    const source = (asked = query) =>
      http(`${server.url}/a${asked}`, { cache, retries: 0, optional: asked === '?o' });
    await load(source());
    server.handler = status(503);
    return { cache, source };
  }

  it('tells one query from another without storing it, and outlives a token', async () => {
    const { cache, source } = await cached('?env=staging&token=old');
    expect(readFileSync(cache, 'utf8')).not.toContain('staging');
    expect((await load(source('?token=new&env=staging'))).port).toBe(2);
    expect(await failure(source('?env=prod&token=old'))).toContain('is of another store');
  });

  it('notices values that were changed', async () => {
    const { cache, source } = await cached();
    writeFileSync(cache, readFileSync(cache, 'utf8').replace(btoa('port: 2'), btoa('port: 3')));
    expect(await failure(source())).toContain('is damaged');
  });

  it('keeps its values if the file goes during the outage', async () => {
    const { cache, source } = await cached('?o');
    const { live } = await watch(source());
    rmSync(cache);
    expect([await live.reload(), live.current.port]).toEqual([true, 2]);
  });
});

it('refuses a body with no length that ends in a reset', async () => {
  const server = createServer((socket) =>
    socket.once('data', () => {
      socket.write('HTTP/1.1 200 OK\r\ncontent-type: application/yaml\r\nconnection: close\r\n\r\nport: 12');
      setTimeout(() => socket.resetAndDestroy(), 200);
    }),
  ).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  expect(await failure(http(url, { retries: 0 })).finally(() => server.close())).toContain(
    'cannot be reached',
  );
});

it.each([
  ['/shop.json', {}],
  ['/shop', { format: 'json' } as const],
  ['/shop', {}],
])('reads JSON at %s as UTF-8, though it is served as Latin-1 text', async (path, options) => {
  const { url } = await serve(body('{"host":"büro"}', 'text/plain; charset=ISO-8859-1'));
  expect((await load(http(url + path, options))).host).toBe('büro');
});

it('holds a document back of which only a heading is left', async () => {
  const served = await serve(body('port: 2\nhost: b'));
  const { live, errors } = await watch(http(served.url, { pollInterval: 20 }));
  served.handler = body('port:');
  await eventually(() => expect(errors[0]).toContain('is empty'));
  expect(live.current).toEqual({ port: 2, host: 'b' });
});

describe('a store that dependent chooses anew, for another token', () => {
  class Login extends App {
    token = '';
  }

  it.each([
    ['is empty', body('{}')],
    ['cannot be reached', status(503)],
  ])('keeps its values and its cache while it %s', async (message, handler) => {
    const served = await serve(body('port: 2\nhost: b'));
    const [cwd, cache] = [tempDirectory({ 'a.yaml': 'token: one' }), newCache()];
    const store = dependent(({ token }: Login) =>
      http(served.url, { headers: { authorization: token }, optional: true, retries: 0, cache }),
    );
    const { live, errors } = await watching(Login, { cwd, sources: [file('a.yaml'), store] });
    const saved = readFileSync(cache, 'utf8');
    served.handler = handler;
    writeFileSync(join(cwd, 'a.yaml'), 'token: two');
    await eventually(() => expect(errors[0]?.message).toContain(message));
    expect([live.current.port, readFileSync(cache, 'utf8')]).toEqual([2, saved]);
  });
});

it("takes a stray % in a proxy's password for no outage", async () => {
  const { url } = await serve(body('port: 2'));
  expect(await failure(http(url, { proxy: url.replace('//', '//u:100%x@'), optional: true }))).toContain(
    'stray %',
  );
});

it.each([
  [Buffer.from('{"host":"büro"}', 'latin1'), 'text/plain', 'json'],
  [Buffer.from('{"host":"büro"}'), 'application/json', 'yaml'],
] as const)('reads what is labelled Latin-1 as it is meant, case %#', async (bytes, type, format) => {
  const { url } = await serve(body(bytes, `${type}; charset=ISO-8859-1`));
  expect((await load(http(url, { format }))).host).toBe('büro');
});
