import { chmodSync } from 'node:fs';
import { Client, Pool } from 'pg';
import { Config, type Source } from 'classconf';
import { sql } from 'classconf/remote';
import { catchConfigErrorAsync } from '../support/catch-config-error';
import { tempDirectory } from '../support/temp-directory';
import { eventually } from '../support/watching';
import { postgresServer } from './postgres-server';
import { silenceableRelay } from './relay';
import { freePort, startProcess } from './server-process';

jest.setTimeout(30_000);

class Shop {
  id = '';
}

const ignore = () => undefined;
const load = (source: Source) => Config.loadAsync(Shop, { sources: [source], onWarning: ignore });
const failure = async (source: Source) => (await catchConfigErrorAsync(load(source))).message;
const urlOf = (port: number, password = 'pw', database = 'postgres') =>
  `postgres://shop:${password}@127.0.0.1:${port}/${database}`;
let server: Awaited<ReturnType<typeof postgresServer>>;
let pool: Pool;

beforeAll(async () => {
  server = await postgresServer('pw');
  await server.start();
  pool = new Pool({ connectionString: urlOf(server.port) }).on('error', ignore);
  await pool.query("CREATE TABLE settings (key text, value text); INSERT INTO settings VALUES ('id', 'a')");
});
afterAll(() => (pool as Pool | undefined)?.end());

it.each([
  ["'9007199254740993'::jsonb", '9007199254740993'],
  ['\'"1 \\" 12345678901234567890"\'::json', '1 " 12345678901234567890'],
  ["'1.10'::jsonb", '1.10'],
  ["'[9007199254740993]'::jsonb", '["9007199254740993"]'],
  ['\'[1.10, {"a": "]"}]\'::jsonb', '[1.10,{"a":"]"}]'],
  ["DATE '2026-03-01'", '2026-03-01'],
  ["ARRAY[DATE '2026-03-01']", '["2026-03-01"]'],
])('keeps %s as it is', async (value, id) => {
  expect(await load(sql({ client: pool, statement: `SELECT 'id' AS key, ${value} AS value` }))).toEqual({
    id,
  });
});

it("goes through a pool's own query", async () => {
  const own = Object.assign(new Pool({ connectionString: urlOf(server.port) }), {
    query: () => Promise.resolve({ rows: [{ setting_key: 'id', setting_value: 'tenant' }] }),
  });
  expect(await load(sql({ client: own, table: 'settings' }))).toEqual({ id: 'tenant' });
});

it('keeps the day of a DATE that comes through a function', async () => {
  const statement = "SELECT 'id' AS key, DATE '2026-03-01' AS value";
  expect(await load(sql({ query: (text) => pool.query(text), statement }))).toEqual({ id: '2026-03-01' });
});

it("gives up a pool's connection that has died in silence", async () => {
  const relay = await silenceableRelay(server.port);
  const own = new Pool({ connectionString: urlOf(relay.port) }).on('error', ignore);
  const source = sql({ client: own, table: 'settings', timeout: 500, retries: 0 });
  await load(source);
  relay.silence();
  expect(await failure(source)).toContain('did not answer');
  await eventually(async () => expect(await load(source)).toEqual({ id: 'a' }));
  await own.end();
  relay.close();
});

describe('while the table is locked', () => {
  const waiting = async () =>
    (await pool.query("SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock'")).rowCount;
  let locker: Client;
  beforeEach(async () => {
    locker = new Client(urlOf(server.port));
    await locker.connect();
    await locker.query('BEGIN; LOCK settings');
  });
  afterEach(() => locker.end());

  it.each(['a Pool', 'a Client'])('the query of %s is cancelled', async (kind) => {
    const client = kind === 'a Pool' ? pool : new Client(urlOf(server.port));
    expect(await failure(sql({ client, table: 'settings', timeout: 500, retries: 1 }))).toContain(
      'did not answer',
    );
    await eventually(async () => expect(await waiting()).toBe(0));
  });

  it("a query whose time ran out in the pool's queue is never sent", async () => {
    const own = new Pool({ connectionString: urlOf(server.port), max: 1 });
    const held = await own.connect();
    await failure(sql({ client: own, table: 'settings', timeout: 200, retries: 0 }));
    held.release();
    expect((await own.query('SELECT 1')).rowCount).toBe(1);
    await own.end();
  });

  it('a function is asked once, and again when that has ended', async () => {
    const query = jest.fn((statement: string) => pool.query(statement));
    const source = sql({ query, table: 'settings', timeout: 500, retries: 2 });
    await failure(source);
    expect(query).toHaveBeenCalledTimes(1);
    await locker.query('COMMIT');
    expect(await load(source)).toEqual({ id: 'a' });
  });
});

it("takes a bug in the user's function for no outage", async () => {
  const query = () => (undefined as unknown as Pool).query('');
  expect(await failure(sql({ query, table: 'settings', optional: true }))).toContain('threw a TypeError');
});

// Last, since it stops the server.
it("tells PgBouncer's refusals from its server being down", async () => {
  const port = await freePort();
  const settings = `listen_addr=127.0.0.1\nlisten_port=${port}\nunix_socket_dir=\nauth_type=scram-sha-256\nauth_file=users\nclient_login_timeout=2\nquery_wait_timeout=1`;
  const cwd = tempDirectory({
    ini: `[databases]\npostgres=host=127.0.0.1 port=${server.port}\n[pgbouncer]\n${settings}\n`,
    users: '"shop" "pw"\n',
  });
  chmodSync(cwd, 0o755);
  const user = process.getuid?.() === 0 ? ['-u', 'nobody'] : [];
  const bouncer = startProcess('pgbouncer', [...user, 'ini'], 'pgbouncer', {
    cwd,
    directories: ['/usr/sbin'],
  });
  await eventually(() => expect(bouncer.output()).toContain('process up'));
  const cache = `${tempDirectory()}/cache.json`;
  const source = (url = urlOf(port)) =>
    sql({ client: new Client(url), table: 'settings', label: 'db', cache, retries: 0 });

  expect(await load(source())).toEqual({ id: 'a' });
  expect(await failure(source(urlOf(port, 'wrong')))).toContain('refused the login');
  expect(await failure(source(urlOf(port, 'pw', 'other')))).toContain('no such database');
  await server.stop();
  const warnings: string[] = [];
  await eventually(async () => {
    const config = await Config.loadAsync(Shop, {
      sources: [source()],
      onWarning: (_, text) => warnings.push(text),
    });
    expect([config.id, warnings.at(-1)]).toEqual(['a', expect.stringContaining('its pooler has no server')]);
  });
});
