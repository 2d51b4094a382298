import { relative } from 'node:path';
import { Arg, Config, env, Field, file, Nested, text, values, type LoadOptions } from 'classconf';
import { loading, Server, Shop } from '../sources/shop';
import { catchConfigError } from '../support/catch-config-error';
import { tempDirectory } from '../support/temp-directory';

const { load, issues, warned } = loading(Shop);

afterEach(() => jest.restoreAllMocks());

describe('options on the class', () => {
  @Config({ name: 'base', sources: [values({ port: 1 }), env()] })
  class Base {
    port = 0;
  }

  it('lose to those of the call, but not to undefined', () => {
    expect(Config.load(Base, { sources: [values({ port: 2 })] }).port).toBe(2);
    expect(Config.load(Base, { sources: undefined, env: {} }).port).toBe(1);
  });

  it('are inherited one by one', () => {
    @Config({ name: 'child' })
    class Child extends Base {}
    expect(Config.load(Child, { env: { BASE_PORT: '2' } }).port).toBe(1);
    expect(Config.load(Child, { env: { CHILD_PORT: '2' } }).port).toBe(2);
  });

  it('do not count when the class is a section', () => {
    class Outer {
      @Nested(() => Base) base!: Base;
    }
    expect(loading(Outer).load().base.port).toBe(0);
  });
});

describe('overrides', () => {
  it('merge into sections and maps, and replace lists', () => {
    const files = { 'shop.yaml': 'db: { url: u }\nheaders: { a: x }\ntags: [x, y]' };
    const config = load({
      files,
      overrides: { db: { poolSize: 5 }, headers: { b: 'y' }, tags: ['z'], port: undefined },
    });
    expect(config).toMatchObject({
      db: { url: 'u', poolSize: 5 },
      headers: { a: 'x', b: 'y' },
      tags: ['z'],
      port: 3000,
    });
  });

  it('are checked like any value', () => {
    expect(issues({ overrides: { port: -1, prot: 1 } as object })).toMatchObject([
      { path: 'port', origin: { source: 'overrides' } },
      { path: 'prot' },
    ]);
  });
});

describe('at', () => {
  class Mail {
    @Arg() host = 'localhost';
    @Field(Number) port!: number;
  }
  const mail = loading(Mail);
  const files = { 'shop.yaml': 'other: 1\nservices:\n  web: { port: 80 }\n  mail: { port: 25 }\n' };
  const setting = { files, name: 'shop', at: 'services.mail' };

  it('lets several classes share a file, each blind to the rest', () => {
    expect(mail.load(setting).port).toBe(25);
    expect(loading(Server).load({ ...setting, at: ['services', 'web'] }).port).toBe(80);
  });

  it.each([
    ['my-mail', 'My_Mail: { port: 1 }'],
    ['a.b', 'a.b.port: 1'],
    ['all[1]', 'all: [{ port: 0 }, { port: 1 }]'],
    ['sites["a.example"]', 'sites: { a.example: { port: 1 } }'],
    ['', 'port: 1'],
  ])('finds %p in %p', (at, content) => {
    expect(mail.load({ at, sources: [text(content, 'yaml')] }).port).toBe(1);
  });

  it('is a part of variable names, and leaves the variables of other classes alone', () => {
    expect(mail.load({ ...setting, env: { SHOP_SERVICES_MAIL_PORT: '1', SHOP_PORT: '2' } }).port).toBe(1);
  });

  it('is not said twice where the name is the same', () => {
    expect(mail.load({ name: 'mail', at: 'mail', env: { MAIL_PORT: '1' } }).port).toBe(1);
  });

  it('is a part of the keys of --set, and not of flags or overrides', () => {
    expect(mail.load({ ...setting, argv: ['--host', 'h', '--set', 'services.mail.port=1'] })).toEqual({
      host: 'h',
      port: 1,
    });
    expect(mail.load({ ...setting, overrides: { port: 2 } }).port).toBe(2);
  });

  it('is a part of paths and hints', () => {
    expect(
      mail.issues({ ...setting, files: { 'shop.yaml': 'services: { mail: { hots: h } }' } }),
    ).toMatchObject([
      { path: 'services.mail.port', hint: 'set SHOP_SERVICES_MAIL_PORT, or services.mail.port in shop.yaml' },
      { path: 'services.mail.hots' },
    ]);
  });

  it('gives the defaults if the subtree is absent, and an error if it is a single value', () => {
    expect(loading(Server).load({ ...setting, at: 'services.none' }).port).toBe(80);
    expect(loading(Server).issues({ ...setting, at: 'other' })).toMatchObject([
      { path: 'other', code: 'type', origin: { line: 1 } },
    ]);
  });

  it('makes a final source count only if it has something in the subtree', () => {
    expect(
      mail.load({
        at: 'mail',
        sources: [values({ mail: { port: 1 } }), values({ web: { port: 2 } }, { final: true })],
      }).port,
    ).toBe(1);
  });
});

describe('cwd', () => {
  it("can be relative to the process's, and end in a slash", () => {
    const cwd = `${relative(process.cwd(), tempDirectory({ 'a.yaml': 'port: x' }))}/`;
    expect(loading(Shop).error({ cwd, sources: [file('a.yaml')] }).message).toContain('in a.yaml:1:7');
  });
});

describe('unknownKeys', () => {
  const files = { 'shop.yaml': 'prot: 1\nhost: h' };

  it("is 'error' by default", () => {
    expect(issues({ files })).toMatchObject([{ code: 'unknown-key' }]);
  });

  it.each([
    ['warn', ['prot is not a setting; did you mean port? (in shop.yaml:1:1)']],
    ['ignore', []],
  ] as const)('loads with %p, and leaves the key out', (unknownKeys, expected) => {
    const { config, warnings } = warned({ files, unknownKeys });
    expect(warnings).toEqual(expected);
    expect(config).toEqual(load({ overrides: { host: 'h' } }));
  });
});

describe('onWarning', () => {
  it('gets the issue and its text, also before an error', () => {
    const onWarning = jest.fn();
    expect(issues({ env: { SHOP_PROT: '1', SHOP_DEBUG: 'x' }, onWarning })).toHaveLength(1);
    expect(onWarning.mock.calls).toMatchObject([
      [
        { code: 'unused', origin: { source: 'env', variable: 'SHOP_PROT' } },
        expect.stringContaining('SHOP_PROT'),
      ],
    ]);
  });

  it('is process.emitWarning by default', () => {
    const emit = jest.spyOn(process, 'emitWarning').mockReturnValue();
    load({ env: { SHOP_PROT: '1' }, onWarning: undefined });
    expect(emit.mock.calls).toEqual([
      ['SHOP_PROT is not a setting; did you mean SHOP_PORT?', { type: 'ConfigWarning', code: 'unused' }],
    ]);
  });

  it('can stop the load by throwing', () => {
    expect(() => load({ env: { SHOP_PROT: '1' } })).toThrow('Unexpected warning');
  });
});

describe('limits', () => {
  it('are changed one by one', () => {
    const sources = [text('db: { url: u }', 'yaml')];
    expect(issues({ sources, limits: { depth: 1 } })).toMatchObject([
      { code: 'limit', hint: expect.stringContaining('limits.depth') },
    ]);
    expect(load({ sources, limits: { depth: 2, nodes: undefined } }).db.url).toBe('u');
  });
});

describe('a wrong option', () => {
  const refusal = (options: unknown) =>
    catchConfigError(() => Config.load(Shop, options as LoadOptions<Shop>)).issues;

  it.each([
    ['name', ''],
    ['envPrefix', false],
    ['sources', [env]],
    ['sources', env()],
    ['sources', ['shop.yaml']],
    ['sources', [{ name: 'vault', read: {} }]],
    ['overrides', []],
    ['profile', 1],
    ['at', [1]],
    ['env', 'production'],
    ['argv', '--port 1'],
    ['cwd', null],
    ['unknownKeys', 'strict'],
    ['onWarning', true],
    ['limits', { depth: 0 }],
    ['limits', { size: 1 }],
  ])('is named: %s as %j', (name, value) => {
    expect(refusal({ [name]: value })).toMatchObject([
      { code: 'option', message: expect.stringContaining(`option ${name} to be`) },
    ]);
  });

  it('comes with the nearest one, and with all the others', () => {
    expect(refusal({ source: [], cwd: 1 })).toMatchObject([
      { message: 'has no option source; did you mean sources?' },
      { code: 'option' },
    ]);
  });

  it.each([['shop.yaml'], [[env()]]])('includes %j in the place of the options', (options) => {
    expect(refusal(options)).toMatchObject([{ message: 'needs its options to be an object' }]);
  });
});
