import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Config, discover, file, type Format } from 'classconf';
import { Shop } from '../../sources/shop';
import { catchConfigError } from '../../support/catch-config-error';
import { tempDirectory } from '../../support/temp-directory';

function project() {
  const cwd = tempDirectory({
    '.git/HEAD': '',
    'shop.count': '{"port":1,"host":"top"}',
    'a/shop.count': '{"port":2}',
    'a/b/x': '',
    'c/x': '',
  });
  const parse = jest.fn((content: string): unknown => JSON.parse(content));
  const counting: Format = { name: 'count', extensions: ['.count'], parse };
  const sources = [discover({ ancestors: '.git', formats: [counting] })];
  return { cwd, parse, resolver: Config.resolver(Shop, { cwd, env: { HOME: cwd }, sources }) };
}

afterEach(() => jest.restoreAllMocks());

describe('a resolver', () => {
  it('reads nothing until it is asked', () => {
    expect(project().parse).not.toHaveBeenCalled();
  });

  it('gives a new instance at each load, from the variables of that moment', async () => {
    const env = { SHOP_PORT: '1' };
    const resolver = Config.resolver(Shop, { cwd: tempDirectory(), env, argv: [] });
    const first = resolver.load();
    env.SHOP_PORT = '2';
    expect([first.port, resolver.load().port, (await resolver.loadAsync()).port]).toEqual([1, 2, 2]);
  });

  it('loads at absolute and relative directories', () => {
    const { cwd, resolver } = project();
    expect(resolver.loadAt(join(cwd, 'a/b'))).toMatchObject({ port: 2, host: 'top' });
    expect(resolver.loadAt('c').port).toBe(1);
    expect(resolver.load().port).toBe(1);
  });

  it('chooses documents anew when the profile changes', () => {
    const env = { NODE_ENV: '0' };
    const sources = [file('a.yaml', { documents: (_, { index, profile }) => String(index) === profile })];
    const resolver = Config.resolver(Shop, {
      cwd: tempDirectory({ 'a.yaml': 'port: 1\n---\nport: 2' }),
      env,
      sources,
    });
    expect(resolver.loadAt('.').port).toBe(1);
    env.NODE_ENV = '1';
    expect(resolver.loadAt('.').port).toBe(2);
  });
});

describe.each([
  ['files that were just written', 0],
  ['old files', 60_000],
])('the cache of a resolver, with %s', (_, age) => {
  beforeEach(() => void jest.spyOn(Date, 'now').mockReturnValue(Date.now() + age));

  it('parses each file once', async () => {
    const { parse, resolver } = project();
    for (const directory of ['a', 'a/b', 'c', '.', 'a']) resolver.loadAt(directory);
    resolver.load();
    await resolver.loadAsync();
    expect(parse).toHaveBeenCalledTimes(2);
  });

  it('sees a file change, break, go and come', () => {
    const { cwd, resolver } = project();
    const path = join(cwd, 'a/shop.count');
    expect(resolver.loadAt('a').port).toBe(2);
    writeFileSync(path, '{"port":33}');
    expect(resolver.loadAt('a').port).toBe(33);
    writeFileSync(path, '{');
    expect(catchConfigError(() => resolver.loadAt('a')).issues).toMatchObject([{ code: 'syntax' }]);
    rmSync(path);
    expect(resolver.loadAt('a').port).toBe(1);
    writeFileSync(path, '{"port":4}');
    expect(resolver.loadAt('a').port).toBe(4);
  });
});

it('sees rewrites of one size that come faster than the clock of the file system', () => {
  const { cwd, resolver } = project();
  const ports = Array.from({ length: 90 }, (_, index) => index + 10);
  const seen = ports.map((port) => {
    writeFileSync(join(cwd, 'shop.count'), `{"port":${port}}`);
    return resolver.loadAt('.').port;
  });
  expect(seen).toEqual(ports);
});
