import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Config } from 'classconf';
import { http, type RemoteOptions } from 'classconf/remote';
import { catchConfigErrorAsync } from '../support/catch-config-error';
import { tempDirectory } from '../support/temp-directory';
import { eventually, pause, watching } from '../support/watching';
import { body, serve, status } from './http-server';

class App {
  port = 1;
}

async function store(handler = body('port: 2'), files = {}) {
  const server = await serve(handler);
  const cwd = tempDirectory(files);
  const warnings: string[] = [];
  const options = (remote: RemoteOptions) => ({
    cwd,
    sources: [http(server.url, { retries: 0, ...remote })],
    onWarning: (_: unknown, text: string) => warnings.push(text),
  });
  const load = (remote: RemoteOptions = {}) => Config.loadAsync(App, options(remote));
  const failure = async (remote?: RemoteOptions) => (await catchConfigErrorAsync(load(remote))).message;
  return { server, cwd, warnings, options, load, failure, cache: join(cwd, 'state/cache.json') };
}

it('retries an outage, and gives up after the last retry', async () => {
  const { server, load, failure } = await store(status(500));
  expect(await failure({ retries: 2 })).toContain('cannot be reached: it answered with status 500');
  expect(server.requests).toHaveLength(3);
  server.handler = (request, response) =>
    server.requests.length < 5 ? request.socket.destroy() : body('port: 2')(request, response);
  expect((await load({ retries: 1 })).port).toBe(2);
});

it('gives up on a store that does not answer, or stops half-way', async () => {
  expect(await (await store(() => undefined)).failure({ timeout: 30 })).toContain(
    'did not answer within 30ms',
  );
  expect(await (await store((_, response) => response.write('port: '))).failure({ timeout: 30 })).toContain(
    'did not answer',
  );
});

it('goes on without an optional store, with a warning', async () => {
  const { server, load, warnings } = await store();
  server.stop();
  expect((await load({ optional: true })).port).toBe(1);
  expect(warnings).toEqual([
    `${server.url}/ cannot be reached: the connection was refused; going on without it`,
  ]);
});

it('refuses a wrong option', async () => {
  expect(await (await store()).failure({ timeout: '5s' as never })).toContain('option timeout');
});

describe('the cache', () => {
  it('is private and versioned, and starts a service during an outage with a warning of its age', async () => {
    const { server, load, cache, warnings, cwd } = await store();
    await load({ cache });
    expect([statSync(cache).mode & 0o777, readdirSync(join(cwd, 'state'))]).toEqual([0o600, ['cache.json']]);
    const stored = JSON.parse(readFileSync(cache, 'utf8')) as object;
    writeFileSync(cache, JSON.stringify({ ...stored, savedAt: new Date(Date.now() - 3.5 * 3_600_000) }));
    server.stop();
    expect((await load({ cache })).port).toBe(2);
    expect(warnings).toEqual([
      expect.stringContaining('using the values cached 3 hours ago in state/cache.json'),
    ]);
  });

  it.each([
    ['a document', { document: { base64: 'cG9ydCA9IDc=', mediaType: 'application/toml' } }],
    ['pairs', { pairs: [{ key: '/app/port', path: ['port'], text: '7' }] }],
  ])('of format 1 is read: %s', async (_, content) => {
    const { server, load, cwd } = await store(status(503));
    writeFileSync(
      join(cwd, 'c'),
      JSON.stringify({
        formatVersion: 1,
        store: `http ${server.url}/`,
        savedAt: '2026-12-20T00:00:00.000Z',
        ...content,
      }),
    );
    expect((await load({ cache: 'c' })).port).toBe(7);
  });

  it('holds only values that loaded well', async () => {
    const { server, load, failure, cache } = await store(body('port: x'));
    await failure({ cache });
    expect(existsSync(cache)).toBe(false);
    for (const content of ['port: 2', 'port: x']) {
      server.handler = body(content);
      await load({ cache }).catch(() => undefined);
    }
    server.stop();
    expect((await load({ cache })).port).toBe(2);
  });

  it('does not hide a refused login, and neither does optional', async () => {
    const { server, load, failure, cache } = await store();
    await load({ cache });
    server.handler = status(401);
    expect(await failure({ cache, optional: true, retries: 3 })).toContain('refused the login');
    expect(server.requests).toHaveLength(2);
  });

  it.each([
    [undefined, 'does not exist yet'],
    ['{"formatV', 'is damaged'],
    ['{"formatVersion": 2}', 'was written by a later release'],
    [
      '{"formatVersion": 1, "savedAt": "2026-01-01", "store": "http other", "pairs": []}',
      'is of another store',
    ],
  ])('%s is not used: it %s', async (content, words) => {
    const { failure } = await store(status(503), content === undefined ? {} : { c: content });
    expect(await failure({ cache: 'c' })).toContain(`the cache c ${words}`);
  });

  it('that cannot be written is a warning', async () => {
    const { load, warnings } = await store(undefined, { state: 'a file' });
    expect((await load({ cache: 'state/c' })).port).toBe(2);
    expect(warnings).toEqual([expect.stringContaining('cannot be written as the cache')]);
  });
});

describe('under watch', () => {
  it.each([503, 404])(
    'status %d takes no values away, even from an optional source, and is reported once',
    async (code) => {
      const { server, options } = await store();
      const { live, seen, errors } = await watching(App, options({ optional: true, pollInterval: 5 }));
      server.handler = status(code);
      await eventually(() => expect(errors).toHaveLength(1));
      await pause();
      server.handler = body('port: 3');
      await eventually(() => expect(live.current.port).toBe(3));
      expect([seen.length, errors.length]).toEqual([1, 1]);
    },
  );

  it('a start from the cache gives way to the store when it is back', async () => {
    const { server, options, load, cache, warnings } = await store();
    await load({ cache });
    server.handler = status(503);
    const { live } = await watching(App, options({ cache, pollInterval: 5 }));
    expect(live.current.port).toBe(2);
    await pause();
    server.handler = body('port: 3');
    await eventually(() => expect(live.current.port).toBe(3));
    expect([warnings.length, Config.report(live.current).warnings]).toEqual([1, []]);
  });
});
