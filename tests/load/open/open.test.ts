import { Config, file, t, values, type LoadOptions } from 'classconf';
import { Server } from '../../sources/shop';
import { catchConfigError } from '../../support/catch-config-error';
import { tempDirectory } from '../../support/temp-directory';

const cwd = tempDirectory({
  'shop.yaml': `db: { port: 5432, pool_size: 5, host: h }
version: 1.10
debug: false
tags: [a, b]
servers: [{ port: 1 }, { port: 2 }]
sites: { a.example: { port: 3 } }
`,
});
const open = (options: LoadOptions = {}) =>
  Config.open({ name: 'shop', cwd, argv: [], ...options, env: { HOME: cwd, ...options.env } });

describe('Config.open', () => {
  it.each([
    ['db.port', 5432],
    ['db.poolSize', 5],
    ['servers[1].port', 2],
    ['sites["a.example"].port', 3],
  ])('gets %s', (path, value) => {
    expect(open().get(path, t.port())).toBe(value);
  });

  it('gives one value the type that each call asks for', () => {
    const config = open();
    expect([config.get('version', String), config.get('version', Number)]).toEqual(['1.10', 1.1]);
  });

  it('gets lists, items, maps and sections', () => {
    const config = open();
    expect(config.get('tags', t.list(String))).toEqual(['a', 'b']);
    expect(config.get('tags[1]', String)).toBe('b');
    expect(config.get('tags[2]', String, 'none')).toBe('none');
    expect(catchConfigError(() => config.get('tags[2]', String)).issues).toMatchObject([
      { code: 'required', path: 'tags[2]' },
    ]);
    expect(config.get('db', t.map(String))).toEqual({ port: '5432', pool_size: '5', host: 'h' });
    expect(config.get('servers', t.list(Server))[0]).toBeInstanceOf(Server);
  });

  it.each([
    { env: { SHOP_DB_PORT: '1' } },
    { env: { SHOP_DB__PORT: '1' } },
    { argv: ['--set', 'db.port=1'] },
    { overrides: { db: { port: 1 } } },
  ])('has the layers of a load: %j', (options) => {
    expect(open(options).get('db.port', t.port())).toBe(1);
  });

  it('uses a fallback only for a setting that is absent', () => {
    const config = open();
    expect([
      config.get('a.b', Number, 7),
      config.get('a', Number, undefined),
      config.get('debug', Boolean, true),
    ]).toEqual([7, undefined, false]);
    expect(catchConfigError(() => config.get('db.host', t.port(), 80)).issues).toMatchObject([
      { path: 'db.host', origin: { line: 1 } },
    ]);
  });

  it('says how to set what is missing', () => {
    expect(catchConfigError(() => open().get('mail.host', String)).issues).toMatchObject([
      { code: 'required', path: 'mail.host', hint: 'set SHOP_MAIL_HOST, or mail.host in shop.yaml' },
    ]);
  });

  it.each(['constructor', '__proto__', 'toString', 'name'])('treats %s as a key like any other', (key) => {
    expect(open().get(key, String, 'none')).toBe('none');
    expect(open({ sources: [values({ [key]: 'set' })] }).get(key, String)).toBe('set');
  });

  it('starts from the option at', () => {
    expect(open({ at: 'db' }).get('port', Number)).toBe(5432);
  });

  it('reads each source once, and gives each warning once', () => {
    const onWarning = jest.fn();
    const read = jest.fn((context: { warn(message: string): void }) => {
      context.warn('is stale');
      return { a: 1, b: 2 };
    });
    const config = open({ sources: [{ name: 'vault', read }], onWarning });
    expect([config.get('a', Number), config.get('b', Number)]).toEqual([1, 2]);
    expect([read.mock.calls.length, onWarning.mock.calls.length]).toEqual([1, 1]);
  });

  it('fails at once for a source that cannot be read', () => {
    expect(catchConfigError(() => open({ sources: [file('gone.yaml')] })).issues).toMatchObject([
      { code: 'source' },
    ]);
  });
});
