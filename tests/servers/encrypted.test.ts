import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { command, Config, Field, file, t } from 'classconf';
import { setValue } from 'classconf/edit';
import { tempDirectory } from '../support/temp-directory';
import { findBinary } from './server-process';

describe('the real dotenvx', () => {
  const program = join(__dirname, '../../node_modules/.bin/dotenvx');
  const local = ['--no-armor', '--no-native', '--no-1password', '--no-bitwarden'];
  // With no network, so that it reaches no service.
  const dotenvx = (cwd: string, ...args: string[]) =>
    execFileSync(findBinary('unshare', 'util-linux'), ['-rn', program, ...args, ...local], {
      cwd,
      env: { PATH: process.env.PATH, HOME: cwd },
      encoding: 'utf8',
      stdio: 'pipe',
    });

  @Config({ name: 'shop' })
  class Shop {
    @Field(t.map(String)) v!: Record<string, string>;
  }

  const lines = [
    'SHOP_V__WORD=hunter2',
    'SHOP_V__SPACED="a b # c"',
    'SHOP_V__LINES="one\ntwo"',
    'SHOP_V__ESCAPE="one\\ntwo"',
    "SHOP_V__RAW='one\\ntwo'",
    'SHOP_V__WIDE=pä😀',
    `SHOP_V__JSON='{"a":"b"}'`,
    'export SHOP_V__COMMENT=value # note',
    'SHOP_V__DOLLAR="pa\\$word"',
    'SHOP_V__BRACE="a\\${HOME}b"',
    'SHOP_V__COPY="<${SHOP_V__WORD}>"',
  ];

  it.each([undefined, 'production'])(
    'gives the values that it gives itself, with the profile %s',
    (profile) => {
      const name = profile ? `.env.${profile}` : '.env';
      const cwd = tempDirectory({ [name]: lines.join('\n') });
      dotenvx(cwd, 'encrypt', '-f', name);
      expect(readFileSync(join(cwd, name), 'utf8')).not.toContain('hunter2');
      const expected = Object.entries(
        JSON.parse(dotenvx(cwd, 'get', '-f', name)) as Record<string, string>,
      ).flatMap(([variable, value]) =>
        variable.startsWith('SHOP_V__') ? [[variable.slice(8).toLowerCase(), value]] : [],
      );
      const shop = Config.load(Shop, { cwd, env: {}, argv: [], profile, warnings: 'error' });
      expect([expected.length, { ...shop.v }]).toEqual([lines.length, Object.fromEntries(expected)]);
      expect(inspect(shop)).not.toContain('hunter2');
    },
  );
});

describe('the real sops', () => {
  class Shop {
    @Field(t.map(String)) db!: Record<string, string>;
  }

  it.each([
    ['secrets.yaml', 'db:\n  password: hunter2\n'],
    ['secrets.json', '{"db": {"password": "hunter2"}}'],
    ['secrets.ini', '[db]\npassword = hunter2\n'],
    ['secrets.toml', '[db]\npassword = "hunter2"\n'],
    ['secrets.env', 'DB__PASSWORD=hunter2\n'],
  ])('%s is refused as plain text, with a line that reads it', async (name, content) => {
    const cwd = tempDirectory({ [name]: content });
    const keygen = (...args: string[]) =>
      execFileSync(findBinary('age-keygen', 'conda-forge::age'), args, {
        cwd,
        encoding: 'utf8',
        stdio: 'pipe',
      });
    keygen('-o', 'key.txt');
    const sops = findBinary('sops', 'conda-forge::go-sops');
    execFileSync(sops, ['--encrypt', '--in-place', '--age', keygen('-y', 'key.txt').trim(), name], { cwd });
    const options = { cwd, env: { SOPS_AGE_KEY_FILE: 'key.txt', HOME: cwd }, argv: [], envPrefix: '' };

    expect(() => Config.load(Shop, { ...options, sources: [file(name)] })).toThrow(
      `command('sops', ['--decrypt', '${name}'], { secret: true })`,
    );
    await expect(setValue(Shop, 'db.password', 'a', { ...options, file: name })).rejects.toThrow('sops');
    const shop = Config.load(Shop, {
      ...options,
      sources: [command('sops', ['--decrypt', name], { secret: true })],
    });
    expect([shop.db.password, inspect(shop).includes('hunter2')]).toEqual(['hunter2', false]);
  });
});
