import { Config, env, Field, file, values, type Source } from 'classconf';
import { Database, loading, Shop } from '../sources/shop';
import { catchConfigError, catchConfigErrorAsync } from '../support/catch-config-error';
import { tempDirectory } from '../support/temp-directory';

const { load, issues } = loading(Shop);

afterEach(() => jest.restoreAllMocks());

describe('Config.load', () => {
  it('gives a deeply frozen instance with plain data properties', () => {
    const config = load({ overrides: { servers: [{ port: 1 }] } });
    expect(config).toBeInstanceOf(Shop);
    expect(config.db).toBeInstanceOf(Database);
    expect(
      [config, config.db, config.headers, config.servers, config.servers[0]].every(Object.isFrozen),
    ).toBe(true);
    expect(Object.getOwnPropertyDescriptor(config, 'port')).toMatchObject({ value: 3000, enumerable: true });
  });

  it("reads the process's variables, arguments and directory by default, at each load", () => {
    jest.spyOn(process, 'cwd').mockReturnValue(tempDirectory({ 'shop.yaml': 'host: h' }));
    jest.replaceProperty(process, 'argv', ['node', '--debug', '--port', '1']);
    jest.replaceProperty(process, 'env', { HOME: tempDirectory(), SHOP_TAGS: 'a' });
    expect(Config.load(Shop)).toMatchObject({ host: 'h', port: 1, debug: false, tags: ['a'] });
    process.env.SHOP_TAGS = 'b';
    expect(Config.load(Shop).tags).toEqual(['b']);
  });

  it('does not look at process.env when it is given variables', () => {
    jest.replaceProperty(process, 'env', { SHOP_PORT: '1', NODE_ENV: 'eu' });
    expect(load({ files: { 'shop.eu.yaml': 'port: 2' } }).port).toBe(3000);
  });

  it('never writes process.env, and keeps nothing for the next load', () => {
    const before = { ...process.env };
    const cwd = tempDirectory({ '.env': 'SHOP_PORT=1\nOTHER=2' });
    expect(Config.load(Shop, { cwd, argv: [] }).port).toBe(1);
    expect({ ...process.env }).toEqual(before);
    expect(load().port).toBe(3000);
  });

  it('refuses an async source, and points to loadAsync', () => {
    const sources = [{ name: 'vault', read: () => Promise.reject(new Error('late')) }];
    expect(issues({ sources })).toMatchObject([
      { code: 'async', hint: expect.stringContaining('loadAsync'), origin: { source: 'vault' } },
    ]);
  });

  it('does not start a source that says it is async', () => {
    const read = jest.fn();
    expect(issues({ sources: [{ name: 'vault', async: true, read }] })).toMatchObject([{ code: 'async' }]);
    expect(read).not.toHaveBeenCalled();
  });

  it('reports every broken source, then the bad values of the others', () => {
    const found = issues({ env: { SHOP_PORT: 'x' }, sources: [env(), file('a.yaml'), file('b.yaml')] });
    expect(found.map(({ code }) => code)).toEqual(['source', 'source', 'type']);
  });

  it.each([new Shop(), undefined, () => Shop])('refuses %p, which is not a class', (given) => {
    expect(catchConfigError(() => Config.load(given as never)).issues).toMatchObject([
      { code: 'definition' },
    ]);
  });
});

describe('Config.loadAsync', () => {
  function waiting(name: string) {
    let answer!: (data: object) => void;
    const promise = new Promise<object>((resolve) => (answer = resolve));
    const read = jest.fn(() => promise);
    return { name, read, answer };
  }

  it('starts all sources before any has answered, and layers them by position', async () => {
    const [low, high] = [waiting('low'), waiting('high')];
    const pending = Config.loadAsync(Shop, { sources: [low, values({ debug: true }), high] });
    expect([low, high].map(({ read }) => read.mock.calls.length)).toEqual([1, 1]);
    high.answer({ port: 2 });
    await new Promise(setImmediate);
    low.answer({ port: 1, host: 'low' });
    expect(await pending).toMatchObject({ port: 2, host: 'low', debug: true });
  });

  it('keeps overlapping loads of one class apart', async () => {
    const sources = [waiting('a'), waiting('b')];
    const pending = sources.map((source) => Config.loadAsync(Shop, { sources: [source] }));
    sources[1]!.answer({ port: 2 });
    sources[0]!.answer({ port: 1 });
    expect((await Promise.all(pending)).map(({ port }) => port)).toEqual([1, 2]);
  });

  it('rejects with the failures of all sources', async () => {
    const failing = (name: string): Source => ({ name, read: () => Promise.reject(new Error('down')) });
    const error = await catchConfigErrorAsync(
      Config.loadAsync(Shop, { sources: [failing('a'), failing('b')] }),
    );
    expect(error.issues.map(({ origin }) => origin?.source)).toEqual(['a', 'b']);
  });

  it('rejects, and never throws, for a wrong class, option or value', async () => {
    class Needs {
      @Field(String) url!: string;
    }
    const loads = [
      Config.loadAsync(class Empty {}),
      Config.loadAsync(Shop, { profile: '..' }),
      Config.loadAsync(Needs, { sources: [] }),
    ];
    const errors = await Promise.all(loads.map(catchConfigErrorAsync));
    expect(errors.map((error) => error.issues[0]?.code)).toEqual(['definition', 'option', 'required']);
  });
});
