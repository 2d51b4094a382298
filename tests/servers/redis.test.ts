import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { createClient, createCluster } from 'redis';
import { Config, dependent, file, type Source } from 'classconf';
import { redis } from 'classconf/remote';
import { sourceContract } from '../sources/source-contract';
import { storeContract } from '../sources/store-contract';
import { catchConfigErrorAsync } from '../support/catch-config-error';
import { tempDirectory } from '../support/temp-directory';
import { eventually, watching } from '../support/watching';
import { silenceableRelay } from './relay';
import { freePort, startProcess, type ServerProcess } from './server-process';
import { runToItsEnd } from './whole-program';

class Shop {
  url = '';
  size = 0;
}

const PASSWORD = 'right-hunter2';
const ignore = () => undefined;
const dir = tempDirectory();
const closers: (() => unknown)[] = [];
let port: number;
let server: ServerProcess;
let admin: Redis;
let count = 0;
let key: string;

const urlOf = (password = PASSWORD) => `redis://:${password}@127.0.0.1:${port}`;
const load = (source: Source, onWarning: (warning: unknown) => void = ignore) =>
  Config.loadAsync(Shop, { sources: [source], onWarning });
const connections = async () =>
  String(await admin.client('LIST'))
    .trim()
    .split('\n').length;
const subscribed = (channel: string) =>
  eventually(async () => expect(await admin.pubsub('NUMSUB', channel)).toEqual([channel, 1]));

async function start() {
  const settings = { port, dir, bind: '127.0.0.1', requirepass: PASSWORD, 'notify-keyspace-events': 'Kgh$x' };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
  server = startProcess('redis-server', args, 'redis-server');
  await eventually(() => expect(server.output()).toContain('Ready to accept'));
  admin = new Redis(urlOf()).on('error', ignore);
  await admin.ping();
}

async function stop() {
  await admin.save();
  admin.disconnect();
  await server.stop();
}

beforeAll(async () => {
  port = await freePort();
  await start();
});
beforeEach(() => void (key = `shop:${++count}`));
afterEach(() => closers.splice(0).forEach((close) => close()));
afterAll(() => (admin as Redis | undefined)?.disconnect());

const drivers = {
  'node-redis': (url: string, keyPrefix?: string) => {
    const client = createClient({ url, keyPrefix }).on('error', ignore);
    closers.push(() => client.isOpen && client.destroy());
    return client;
  },
  ioredis: (url: string, keyPrefix?: string) => {
    const client = new Redis(url, { lazyConnect: true, keyPrefix }).on('error', ignore);
    closers.push(() => client.disconnect());
    return client;
  },
};

describe.each(Object.entries(drivers))('%s', (name, create) => {
  const connected = async (keyPrefix?: string) => {
    const client = create(urlOf(), keyPrefix);
    await client.connect();
    return client;
  };

  sourceContract({
    origin: 'redis',
    async given(settings, options) {
      const key = `contract:${++count}`;
      if (Object.keys(settings).length > 0) await admin.hset(key, settings);
      return { source: redis({ client: await connected(), key, optional: true, ...options }) };
    },
  });

  storeContract({
    vanishes: true,
    async given(settings, options) {
      await admin.hset(key, settings);
      await admin.config('RESETSTAT');
      return {
        source: redis({ client: await connected(), key, ...options }),
        empty: () => admin.del(key),
        reads: async () => Number(/cmdstat_type:calls=(\d+)/.exec(await admin.info('commandstats'))?.[1]),
      };
    },
  });

  it('reads a document, in the format of its key or its option', async () => {
    const client = await connected();
    await admin.mset({ 'shop.yaml': 'size: 1', [key]: Buffer.from('url = "é"', 'latin1') });
    expect((await load(redis({ client, key: 'shop.yaml' }))).size).toBe(1);
    expect((await load(redis({ client, key, format: 'toml', encoding: 'latin1' }))).url).toBe('é');
  });

  it('refuses a missing key, and one of another type even when optional', async () => {
    const client = await connected();
    await expect(load(redis({ client, key }))).rejects.toThrow('does not exist');
    await admin.rpush(key, 'x');
    await expect(load(redis({ client, key, optional: true }))).rejects.toThrow('is a list');
  });

  it("follows keyspace events, under the client's key prefix", async () => {
    await admin.hset(`app:${key}`, 'size', 1);
    const { live } = await watching(Shop, {
      sources: [redis({ client: await connected('app:'), key, keyspaceEvents: true })],
    });
    await subscribed(`__keyspace@0__:app:${key}`);
    await admin.hset(`app:${key}`, 'size', 2);
    await eventually(() => expect(live.current.size).toBe(2));
  });

  it('polls, and leaves the client usable after close', async () => {
    const client = await connected();
    await admin.hset(key, 'size', 1);
    const { live } = await watching(Shop, { sources: [redis({ client, key, pollInterval: 20 })] });
    await admin.hset(key, 'size', 2);
    await eventually(() => expect(live.current.size).toBe(2));
    await live.close();
    const usable: { ping(): Promise<unknown> } = client;
    expect(await usable.ping()).toBe('PONG');
  });

  it('starts from the cache in an outage, catches up after the restart, and subscribes again', async () => {
    const options = {
      client: await connected(),
      key,
      channel: key,
      retries: 0,
      cache: join(tempDirectory(), 'c'),
    };
    await admin.hset(key, 'size', 1);
    const { live } = await watching(Shop, { sources: [redis(options)] });
    await subscribed(key);
    await stop();
    try {
      const warn = jest.fn();
      expect((await load(redis(options), warn)).size).toBe(1);
      expect(JSON.stringify(warn.mock.calls)).toContain('using the values cached');
      await expect(load(redis({ ...options, key: 'other' }))).rejects.toThrow('is of another store');
    } finally {
      await start();
    }
    await subscribed(key);
    await admin.multi().hset(key, 'size', 2).publish(key, '').exec();
    await eventually(() => expect(live.current.size).toBe(2));
    await admin.multi().call('client', 'kill', 'type', 'pubsub').hset(key, 'size', 3).exec();
    await eventually(() => expect(live.current.size).toBe(3));
  });

  it.each(['wrong-hunter2', ''])(
    'does not hide a login refused for %j behind the cache',
    async (password) => {
      const cache = join(tempDirectory(), 'c');
      await admin.hset(key, 'size', 1);
      await load(redis({ client: create(urlOf()), key, cache }));
      const client = create(urlOf(password));
      client.connect().catch(ignore);
      const error = await catchConfigErrorAsync(load(redis({ client, key, cache, optional: true })));
      expect(error.message).toContain('refused the login');
      expect(JSON.stringify(error) + error.message).not.toContain('hunter2');
    },
  );

  it('holds one connection for a URL that a file changes, and none after close', async () => {
    const cwd = tempDirectory({ 'a.toml': `url = "${urlOf()}/0"` });
    await admin.hset(key, 'size', 1);
    await admin.multi().select(1).hset(key, 'size', 2).select(0).exec();
    const chosen = dependent((c: Shop) =>
      c.url ? redis({ client: create(c.url), key, channel: key }) : undefined,
    );
    const { live } = await watching(Shop, { cwd, sources: [file('a.toml'), chosen] });
    expect(live.current.size).toBe(1);
    writeFileSync(join(cwd, 'a.toml'), `url = "${urlOf()}/1"`);
    await eventually(() => expect(live.current.size).toBe(2));
    await eventually(async () => expect(await connections()).toBe(2));
    await live.close();
    await eventually(async () => expect(await connections()).toBe(1));
  });

  it('lets the process end after close', async () => {
    await admin.hset(key, 'size', 7);
    const client =
      name === 'ioredis'
        ? `new (require('ioredis').Redis)('${urlOf()}', { lazyConnect: true })`
        : `require('redis').createClient({ url: '${urlOf()}' })`;
    expect(await runToItsEnd(`remote.redis({ client: ${client}, key: '${key}', channel: 'c' })`)).toBe('7');
  });
});

it('says what it needs when it is given no client, or that of a cluster', async () => {
  const cluster = createCluster({ rootNodes: [{ url: urlOf() }] });
  await expect(load(redis({ client: cluster as never, key }))).rejects.toThrow('not of a cluster');
  await expect(load(redis({ client: {} as never, key }))).rejects.toThrow('node-redis or ioredis');
});

it("sends no further command on the application's client while one is unanswered", async () => {
  const relay = await silenceableRelay(port);
  const client = new Redis(`redis://:${PASSWORD}@127.0.0.1:${relay.port}`).on('error', ignore);
  closers.push(
    () => client.disconnect(),
    () => relay.close(),
  );
  await client.ping();
  relay.silence();
  const source = redis({ client, key, timeout: 100, retries: 3 });
  await expect(load(source)).rejects.toThrow('did not answer');
  expect(relay.unanswered().match(/type/gi)).toHaveLength(1);
  const later = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 60_000);
  await expect(load(source).finally(() => later.mockRestore())).rejects.toThrow('did not answer');
  expect(relay.unanswered().match(/type/gi)).toHaveLength(2);
});
