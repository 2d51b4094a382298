import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Check, Config, Field, Key, Nested, Optional, discover, t } from 'classconf';
import { runConfigCommand, type ConfigCommandOptions } from 'classconf/cli';
import { setValue } from 'classconf/edit';
import { tempDirectory } from '../support/temp-directory';

class Db {
  @Key('timeZone') tz = 'UTC';
  host = 'localhost';
}

@Check((c: Shop) => c.low <= c.high || 'needs low to be at most high')
@Config({ name: 'shop' })
class Shop {
  low = 0;
  high = 5;
  @Nested(() => Db) db!: Db;
  @Optional() @Field(t.any()) free: unknown;
}

function shop(files: Record<string, string>, options: ConfigCommandOptions<Shop> = {}, folder = '') {
  const cwd = join(tempDirectory(files), folder);
  const run = async (...argv: string[]) => {
    const output = { out: '', err: '' };
    const stream = (name: 'out' | 'err') => ({ write: (text: string) => (output[name] += text) });
    const streams = { stdout: stream('out'), stderr: stream('err') };
    const code = await runConfigCommand(Shop, argv, { cwd, env: {}, ...options, ...streams });
    return { code, ...output };
  };
  return { cwd, run, read: () => readFileSync(join(cwd, 'shop.yaml'), 'utf8') };
}

it.each(['db.tz', 'db.timeZone', 'db.time_zone', 'mail.db.timeZone'])(
  'set, get and explain all take %s',
  async (path) => {
    const { run } = shop({ 'shop.yaml': 'mail: {}\n' }, { at: 'mail' });
    expect((await run('set', path, 'CET')).code).toBe(0);
    expect((await run('get', path)).out).toBe('CET\n');
    expect((await run('explain', path)).out).toContain('shop.yaml');
  },
);

it('does not get a default past a key that may be its own', async () => {
  const { run } = shop({ 'shop.yaml': 'db:\n  timeZome: CET\n' });
  expect([(await run('get', 'db.tz')).code, (await run('get', 'db.host')).code]).toEqual([78, 0]);
});

it('warns of an edit that fails the next load', async () => {
  expect(await shop({ 'shop.yaml': '' }).run('set', 'low', '9')).toMatchObject({
    code: 0,
    err: expect.stringMatching(/the next load would fail: .*at most high/),
  });
});

it('warns of a new file that hides the one in use', async () => {
  const sources = [discover({ ancestors: '.git', firstMatch: true })];
  const { run } = shop({ '.git/HEAD': '', 'shop.yaml': 'high: 9\n', 'sub/x': '' }, { sources }, 'sub');
  expect((await run('set', 'low', '1')).err).toContain('shop.yaml is no longer read');
});

it('keeps the kind of a value inside t.any()', async () => {
  const { run, read } = shop({ 'shop.yaml': 'free:\n  ssl: true\n  size: 1\n  pin: "1"\n' });
  await run('set', 'free.ssl', 'false');
  await run('set', 'free.size', '2');
  await run('set', 'free.pin', '2');
  expect(read()).toBe('free:\n  ssl: false\n  size: 2\n  pin: "2"\n');
});

it('applies the edits of one process in order', async () => {
  const { cwd, read } = shop({ 'shop.yaml': 'low: 1\n' });
  await Promise.all([2, 3, 1].map((low) => setValue(Shop, 'low', low, { cwd, file: 'shop.yaml' })));
  expect(read()).toBe('low: 1\n');
});

it.each<[Record<string, string>, ConfigCommandOptions<Shop>]>([
  [{}, { env: { SHOP_HIHG: '9' } }],
  [{ 'shop.yaml': 'hihg: 9' }, { unknownKeys: 'warn' }],
])('get fails for a mistyped name that a load only warns of: %j %j', async (files, options) => {
  const { run } = shop(files, options);
  expect(await run('get', 'high')).toMatchObject({
    code: 78,
    out: '',
    err: expect.stringContaining('did you mean'),
  });
  expect(await run('get', 'low')).toMatchObject({ code: 0, out: '0\n' });
});
