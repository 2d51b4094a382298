import { Field, t, text, values } from 'classconf';
import { Database, loading, Shop } from './shop';

const { load, issues } = loading(Shop);

describe('values', () => {
  it('takes the keys of a file, and passes over undefined', () => {
    const sources = [values({ port: 1 }), values({ port: undefined, 'db.pool_size': '5' })];
    expect(load({ sources })).toMatchObject({ port: 1, db: { poolSize: 5 } });
  });

  it('neither freezes nor keeps the object', () => {
    const data = { tags: ['a'] };
    const config = load({ sources: [values(data)] });
    data.tags.push('b');
    expect(config.tags).toEqual(['a']);
  });

  it('takes instances, such as an earlier load', () => {
    const earlier = load({ overrides: { port: 1, servers: [{ port: 2 }] } });
    expect(load({ sources: [values(earlier)] })).toEqual(earlier);
    expect(
      load({ sources: [values({ db: Object.assign(new Database(), { poolSize: 5 }) })] }).db.poolSize,
    ).toBe(5);
  });

  it.each([
    [[1], 'a list'],
    [new Map([['port', 1]]), 'a Map'],
    [Promise.resolve({ port: 1 }), 'a Promise'],
    ['port=1', 'a string'],
    [null, 'null'],
    [undefined, 'undefined'],
  ])('refuses %p', (data, got) => {
    expect(issues({ sources: [values(data as object)] })).toMatchObject([
      { message: `must give an object of settings, got ${got}` },
    ]);
  });

  it('refuses an object that holds itself', () => {
    const data: Record<string, unknown> = {};
    data.db = data;
    expect(issues({ sources: [values(data)] })).toMatchObject([{ code: 'limit' }]);
  });

  it('is code, where a bare number is a duration in milliseconds', () => {
    class Timed {
      @Field(t.duration()) timeout!: number;
    }
    expect(loading(Timed).load({ sources: [values({ timeout: 250 })] }).timeout).toBe(250);
    expect(loading(Timed).issues({ sources: [text('timeout: 250', 'yaml')] })).toMatchObject([
      { path: 'timeout' },
    ]);
  });
});

describe('text', () => {
  it.each([
    text('port = 1', 'toml'),
    text('port: 1'),
    text(Buffer.from('{ port: 1 }'), 'json5'),
    text('SHOP_PORT=1', 'env'),
  ])('reads text or bytes, in a given or a detected format (%#)', (source) => {
    expect(load({ sources: [source] }).port).toBe(1);
  });

  it('gives lines and columns, and no file', () => {
    expect(issues({ sources: [text('\nport: x', 'yaml')] })[0]!.origin).toEqual({
      source: 'text',
      line: 2,
      column: 7,
    });
  });

  it('refuses the undefined of an unset variable', () => {
    expect(issues({ sources: [text(undefined as never, 'json')] })).toMatchObject([
      { message: 'needs text or bytes' },
    ]);
  });
});
