import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setValue, unsetValue } from 'classconf/edit';
import { catchConfigErrorAsync } from '../support/catch-config-error';
import { tempDirectory } from '../support/temp-directory';
import { Shop } from './shop';

const modeOf = (file: string): number => statSync(file).mode & 0o777;

describe('the edited file', () => {
  it.each<[string, (text: string) => Buffer, string | undefined]>([
    ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`), undefined],
    ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le'), undefined],
    ['UTF-16BE with no mark', (text) => Buffer.from(text, 'utf16le').swap16(), undefined],
    ['Latin-1', (text) => Buffer.from(text, 'latin1'), 'latin1'],
  ])('stays in %s', async (_, encode, encoding) => {
    const cwd = tempDirectory({ 'a.yaml': encode('# é\r\nport: 1\r\n') });
    await setValue(Shop, 'host', 'ü', { file: 'a.yaml', cwd, encoding });
    expect(readFileSync(join(cwd, 'a.yaml'))).toEqual(encode('# é\r\nport: 1\r\nhost: ü\r\n'));
  });

  it('is not given text that its encoding lacks', async () => {
    const options = { file: 'a.yaml', cwd: tempDirectory({ 'a.yaml': 'port: 1\n' }), encoding: 'latin1' };
    expect((await catchConfigErrorAsync(setValue(Shop, 'host', '店', options))).issues[0]?.code).toBe(
      'encoding',
    );
  });

  it('keeps its mode and its link, with nothing left beside it', async () => {
    const cwd = tempDirectory({ 'real.toml': 'port = 1\n' });
    chmodSync(join(cwd, 'real.toml'), 0o664);
    symlinkSync('real.toml', join(cwd, 'a.toml'));
    expect(await setValue(Shop, 'port', 2, { file: 'a.toml', cwd })).toEqual({
      file: join(cwd, 'a.toml'),
      changed: true,
    });
    expect(readFileSync(join(cwd, 'real.toml'), 'utf8')).toBe('port = 2\n');
    expect(lstatSync(join(cwd, 'a.toml')).isSymbolicLink()).toBe(true);
    expect([modeOf(join(cwd, 'real.toml')), readdirSync(cwd).sort()]).toEqual([
      0o664,
      ['a.toml', 'real.toml'],
    ]);
  });

  it('is created behind a dangling link, for its owner only if it gets a secret', async () => {
    const cwd = tempDirectory();
    symlinkSync('deep/real.toml', join(cwd, 'a.toml'));
    await setValue(Shop, 'db', { url: 'postgres://a/b' }, { file: 'a.toml', cwd });
    expect(modeOf(join(cwd, 'deep/real.toml'))).toBe(0o600);
  });

  it('is left alone when it is as asked already', async () => {
    const cwd = tempDirectory({ 'a.toml': 'port = 0x50\n' });
    const set = await setValue(Shop, 'port', 80, { file: 'a.toml', cwd });
    const unset = await unsetValue(Shop, 'port', { file: 'new/b.toml', cwd });
    expect([set.changed, unset.changed, readdirSync(cwd)]).toEqual([false, false, ['a.toml']]);
  });

  it('must be a regular file', async () => {
    const error = await catchConfigErrorAsync(setValue(Shop, 'port', 1, { file: tempDirectory() }));
    expect(error.message).toContain('not a regular file');
  });
});

describe('a scope', () => {
  it.each<['user' | 'local', string[], string]>([
    ['user', [], 'xdg/shop/shop.toml'],
    ['user', ['xdg/shop/shop.yml'], 'xdg/shop/shop.yml'],
    ['local', ['shop.env'], 'shop.toml'],
    ['local', ['config/shop.json'], 'config/shop.json'],
    ['local', ['config/shop.json', 'shop.ini'], 'shop.ini'],
  ])('%s with the files %j is %s', async (scope, names, expected) => {
    const cwd = tempDirectory(Object.fromEntries(names.map((name) => [name, ''])));
    const { file } = await setValue(Shop, 'port', 1, {
      scope,
      cwd,
      env: { HOME: cwd, XDG_CONFIG_HOME: join(cwd, 'xdg') },
    });
    expect(file).toBe(join(cwd, expected));
  });
});
