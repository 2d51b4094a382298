import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { args, Config, directory, env, text, type LoadOptions } from 'classconf';
import fc from 'fast-check';
import { isolated, variables, type TestLayer } from '../../support/isolated-load';
import { tempDirectory } from '../../support/temp-directory';

const all = (layers: TestLayer[], more: LoadOptions = {}) =>
  Config.open({ ...isolated(...layers), ...more }).all();

it('merges the layers, as plain data with placeholders expanded', () => {
  const tree = all([
    'db: { host: a, poolSize: 1, none: {} }\nlist: [1, 2]\nurl: "x://${db.host}"\nconstructor: 1',
    text('db.host=b\ndb.pool_size=2\nlist[1]=3', 'properties'),
    'hosts: { a.example: 1 }\nheaders: { a-b: 1, a_b: 2 }',
  ]);
  expect(tree).toEqual({
    db: { host: 'b', poolSize: '2', none: {} },
    list: [1, '3'],
    url: 'x://b',
    constructor: 1,
    hosts: { 'a.example': 1 },
    headers: { 'a-b': 1, a_b: 2 },
  });
  expect(Object.getPrototypeOf(tree.db)).toBe(Object.prototype);
});

it('keeps a null, and is empty with no source', () => {
  expect([all(['a: null\nb: { c: null }']), all([])]).toStrictEqual([{ a: null, b: { c: null } }, {}]);
});

it('places variables by the keys, and warns of one that names none', () => {
  const onWarning = jest.fn();
  const layers = [
    'db: { poolSize: "${UNSET}" }\ndb_pool_size: 1',
    variables({ APP_DB_POOL_SIZE: '5', APP_OTHER: '1' }),
    args(),
  ];
  expect(all(layers, { onWarning, argv: ['--set', 'new.key=1'] })).toEqual({
    db: { poolSize: '5' },
    db_pool_size: 1,
    new: { key: '1' },
  });
  expect(onWarning.mock.calls).toMatchObject([[{ origin: { variable: 'APP_OTHER' } }, expect.anything()]]);
});

it('keeps to at and final', () => {
  expect(
    all(['a: { b: 1 }', text('a: { c: 2 }\nd: 3', 'yaml', { final: true }), env()], { at: 'a' }),
  ).toEqual({ c: 2 });
});

it('holds a secret, and does not show it', () => {
  const tree = all(['db: { host: a }', text('db: { password: hunter2 }', 'yaml', { secret: true })]);
  expect(tree).toEqual({ db: { host: 'a', password: 'hunter2' } });
  expect(inspect(tree) + JSON.stringify(tree)).not.toContain('hunter2');
});

it('names the line of a problem, and takes no key for a prototype', () => {
  expect(() => all(['\na: { b: "${UNSET}" }'])).toThrow('text:2');
  const tree = all([text('{"__proto__": {"a": 1}, "b": {"__proto__": {"a": 1}}}', 'json')], {
    onWarning: () => undefined,
  });
  expect([tree.a, (tree.b as typeof tree).a]).toEqual([undefined, undefined]);
});

it('gives any one document back as it is', () => {
  const key = fc.constantFrom('a', 'b', 'c_d', 'toString', 'toJSON', '1', 'x-y', 'é', '$schema', 'e f');
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('', ' ', 'a,b', '{}', 0, -1.5, true, null),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(key, tie('value'), { maxKeys: 3, noNullPrototype: true }),
    ),
  }));
  fc.assert(
    fc.property(
      fc.dictionary(
        key.filter((name) => name !== 'toJSON'),
        value,
        { noNullPrototype: true },
      ),
      (data) => {
        expect(all([text(JSON.stringify(data), 'json')], { warnings: 'error' })).toEqual(data);
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

it.each(['db: { port: 1 }', 'broken: ['])('hides %s below a final source from get and all alike', (lower) => {
  const config = Config.open(isolated(lower, text('host: a', 'yaml', { final: true })));
  expect([config.get('db.port', Number, 0), config.all()]).toEqual([0, { host: 'a' }]);
});

it("keeps to a source's own unknownKeys", () => {
  const options = { env: { APP_OTHER: '1' }, warnings: 'error' } as const;
  expect(all(['a: 1', env({ unknownKeys: 'ignore' })], options)).toEqual({ a: 1 });
});

it('refuses a $final that is neither true nor false', () => {
  expect(() => all([text('a: 1\n$final: maybe', 'yaml', { final: 'declared' })])).toThrow('text:2:9');
});

it('has the files of a directory, as keys or as the variables of keys', () => {
  const cwd = tempDirectory({ 'd/db/url': 'u', 'd/DB_HOST': 'b', 'd/token': 't' });
  const other = tempDirectory({ 'd/APP_DB_HOST': 'c' });
  writeFileSync(join(other, 'd/keystore'), Buffer.from([0xc3, 0x28, 0xff]));
  expect(all(['db: { host: a }', directory('d')], { cwd: other, onWarning: () => undefined })).toEqual({
    db: { host: 'c' },
  });
  expect(all([directory('d')], { cwd })).toEqual({ db: { url: 'u' }, DB_HOST: 'b', token: 't' });
  expect(all(['db: { host: a }', directory('d')], { cwd })).toEqual({
    db: { host: 'b', url: 'u' },
    token: 't',
  });
});
