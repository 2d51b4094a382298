import { join } from 'node:path';
import { Config, discover, file, text, type Format, type Source, type SourceContext } from 'classconf';
import { tempDirectory } from '../support/temp-directory';
import { loading, Shop } from './shop';

const { load, issues, warned } = loading(Shop);
const own = (read: Source['read']) => ({ sources: [{ name: 'vault', read }] });

describe("a user's source", () => {
  it('can be an instance of a class', () => {
    class Fixed implements Source {
      readonly name = 'fixed';
      readonly #port = 1;
      read() {
        return { port: this.#port };
      }
    }
    expect(load({ sources: [new Fixed()] }).port).toBe(1);
  });

  it('can have nothing', () => {
    expect(load(own(() => undefined)).port).toBe(3000);
  });

  it('is told the inputs of the load', () => {
    const read = jest.fn((_: SourceContext) => undefined);
    const cwd = tempDirectory();
    load({ ...own(read), cwd, argv: ['a'], env: { NODE_ENV: 'eu' } });
    expect(read.mock.calls).toMatchObject([
      [
        {
          name: 'shop',
          envPrefix: 'SHOP',
          profile: 'eu',
          cwd,
          argv: ['a'],
          env: { NODE_ENV: 'eu' },
          async: false,
        },
      ],
    ]);
  });

  it('gets lines and columns by parsing through the context', () => {
    const address = 'https://config.example/shop';
    const found = issues(
      own((context) => context.parse('\nport: x', { file: address, mediaType: 'application/yaml' })),
    );
    expect(found[0]!.origin).toEqual({ source: 'vault', file: address, line: 2, column: 7 });
  });

  it('can read files and directories through the context', () => {
    const read = (context: SourceContext) =>
      context
        .readDirectory(join(context.cwd, 'conf.d'))!
        .sort()
        .flatMap((name) => context.parseFile(join(context.cwd, 'conf.d', name)) as object[]);
    const files = { 'conf.d/1.yaml': 'port: 1\nhost: a', 'conf.d/2.toml': 'port = 2' };
    expect(load({ files, ...own(read) })).toMatchObject({ port: 2, host: 'a' });
  });

  it('has its unknown keys reported', () => {
    expect(issues(own(() => ({ prot: 1 })))).toMatchObject([
      { code: 'unknown-key', origin: { source: 'vault' } },
    ]);
  });

  it('can fail and warn in its own words', () => {
    expect(issues(own((context) => context.fail('is sealed', { hint: 'unseal it' })))).toEqual([
      { code: 'source', path: '', message: 'is sealed', hint: 'unseal it', origin: { source: 'vault' } },
    ]);
    const stale = (context: SourceContext) => {
      context.warn('is stale');
      return {};
    };
    expect(warned(own(stale)).warnings).toEqual(['vault is stale']);
  });

  it.each([
    [new Error('timed out'), 'failed: timed out'],
    ['timed out', 'failed: timed out'],
    [
      new TypeError('fetch failed', { cause: { code: 'ECONNREFUSED' } }),
      'failed: fetch failed (ECONNREFUSED)',
    ],
    [Object.assign(new AggregateError([]), { code: 'ETIMEDOUT' }), 'failed: ETIMEDOUT'],
    [{ message: 503 }, 'failed: Error'],
    [undefined, 'failed: Error'],
  ])('becomes a problem when it throws %p', (thrown: unknown, message) => {
    const read = () => {
      throw thrown;
    };
    expect(issues(own(read))).toMatchObject([{ code: 'source', message, origin: { source: 'vault' } }]);
  });
});

describe("a user's format", () => {
  const parsePairs = (content: string) =>
    Object.fromEntries(content.split(';').map((pair) => pair.split('>') as [string, string]));
  const pairs: Format = { name: 'pairs', extensions: ['.pairs'], parse: parsePairs };
  const files = { 'shop.pairs': 'port>1;db.poolSize>5' };

  it.each([
    file('shop.pairs', { format: pairs }),
    file('shop.pairs', { formats: [pairs] }),
    discover({ formats: [pairs] }),
    text(files['shop.pairs'], pairs),
  ])('is used by $name', (source) => {
    expect(load({ files, sources: [source] })).toMatchObject({ port: 1, db: { poolSize: 5 } });
  });

  it('can give positions', () => {
    const placed: Format = {
      name: 'placed',
      parse: (_, context) =>
        context.tree({
          kind: 'map',
          offset: 0,
          entries: [{ key: 'port', offset: 1, value: { kind: 'scalar', value: 'x', text: 'x', offset: 6 } }],
        }),
    };
    expect(issues({ sources: [text('\nport>x', placed)] })).toMatchObject([
      { origin: { line: 2, column: 6 } },
    ]);
  });

  it('can refuse a text at an offset', () => {
    const strict: Format = { name: 'pairs', parse: (_, context) => context.fail('a > is missing', 2) };
    expect(issues({ sources: [text('a\nb', strict)] })).toMatchObject([
      { message: 'is not valid pairs: a > is missing', origin: { line: 2, column: 1 } },
    ]);
  });

  it('can be async, and then Config.load names the file', async () => {
    const slow: Format = { ...pairs, parse: (content) => Promise.resolve(parsePairs(content)) };
    const options = { cwd: tempDirectory(files), env: {}, sources: [discover({ formats: [slow] })] };
    expect((await Config.loadAsync(Shop, options)).port).toBe(1);
    expect(issues(options)).toMatchObject([
      { code: 'async', origin: { file: join(options.cwd, 'shop.pairs') } },
    ]);
  });
});
