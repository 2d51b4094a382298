import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { project, REQUIRE, SHOP_JS } from './project';

describe('the classconf program', () => {
  it.each([
    ['shop.cjs', `${REQUIRE}${SHOP_JS} module.exports = { Shop, other() {} };`],
    [
      'shop.cjs',
      `${REQUIRE}${SHOP_JS} console.log('noise'); setInterval(() => {}, 1000); module.exports = Shop;`,
    ],
    ['shop.mjs', `import { Arg, Config, Secret } from 'classconf';${SHOP_JS} await 0; export default Shop;`],
    [
      'shop.mjs',
      `import { Arg, Config, Secret } from 'classconf';${SHOP_JS} export const config = Config.load(Shop);`,
    ],
  ])('finds the class of %s', (name, code) => {
    expect(project({ [name]: code, 'shop.toml': 'port = 1' }).classconf('get', name, 'port')).toMatchObject({
      code: 0,
      out: '1\n',
    });
  });

  it('diagnoses a module that loads as it runs, with the options of that load', () => {
    const code = `${REQUIRE}${SHOP_JS} exports.config = Config.load(Shop, { name: 'other' });`;
    const { classconf } = project({ 'shop.js': code, 'other.toml': 'port = "x"' });
    expect(classconf('doctor', 'shop.js')).toMatchObject({
      code: 78,
      out: expect.stringContaining('other.toml:1:8'),
    });
    expect(classconf('set', 'shop.js', 'port', '1')).toMatchObject({
      code: 0,
      out: 'port set in other.toml\n',
    });
  });

  it('asks which of several classes is meant', () => {
    const { classconf } = project({
      'two.js': 'exports.A = class A { a = 1 }; exports.B = class B { b = 2 };',
      'none.js': '',
      'bad.js': 'oops()',
    });
    expect(classconf('list', 'two.js')).toMatchObject({
      code: 64,
      err: expect.stringContaining('two.js#A, two.js#B'),
    });
    expect(classconf('list', 'two.js#B')).toMatchObject({ code: 0, out: 'b = 2\n' });
    expect(classconf('list', 'none.js')).toMatchObject({
      code: 66,
      err: 'error: none.js exports no configuration class\n',
    });
    expect(classconf('list', 'bad.js')).toMatchObject({
      code: 66,
      err: 'error: bad.js could not be run: oops is not defined\n',
    });
    expect(classconf('list', 'gone.js')).toMatchObject({ code: 66 });
  });

  const typescript = (compilerOptions: object) => ({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        target: 'es2022',
        module: 'nodenext',
        paths: { '@/*': ['./src/*'] },
        ...compilerOptions,
      },
    }),
    'src/base.ts': 'export class Base {\n  /** From the parent. */\n  here = typeof import.meta.url;\n}',
    'src/db.ts': `import { Field } from 'classconf';
      export class Db {
        @Field(Number)
        /** After the decorator. */
        size = 1;
      }`,
    'src/shop.ts': `import { Config, Doc, Field, Nested } from 'classconf';
      import { Base } from './base.js';
      import { Db } from '@/db.js';
      export { Db };
      /** The shop itself. */
      @Config({ name: 'shop' })
      export class Shop extends Base {
        /**
         * Where it
         * listens.
         * @see elsewhere
         */
        @Field(${'emitDecoratorMetadata' in compilerOptions ? '' : 'Number'}) port!: number;
        /** Loses. */
        @Doc('Wins.') host = '';
        @Nested(() => Db) db!: Db;
      }`,
  });

  it.each([
    ['legacy decorators and metadata', { experimentalDecorators: true, emitDecoratorMetadata: true }],
    ['standard decorators', {}],
  ])(
    'runs TypeScript with %s, and reads its JSDoc',
    (_, options) => {
      const { classconf } = project(typescript(options), 'typescript');
      const { code, out, err } = classconf('docs', 'src/shop.ts', 'text');
      expect({ code, err }).toEqual({ code: 0, err: '' });
      for (const words of [
        'The shop itself.',
        'Where it listens.',
        'From the parent.',
        'After the decorator.',
        'Wins.',
      ])
        expect(out).toContain(words);
      expect(out).not.toMatch(/Loses|elsewhere/);
    },
    60_000,
  );

  it('runs TypeScript with tsx alone, and says what to install with neither', () => {
    const listed = project(typescript({}), 'tsx').classconf('get', 'src/shop.ts', 'port', '--set', 'port=1');
    expect(listed).toMatchObject({ code: 0, out: '1\n', err: '' });
    expect(project(typescript({})).classconf('list', 'src/shop.ts')).toMatchObject({
      code: 66,
      err: expect.stringContaining('npm install'),
    });
  }, 60_000);
});

it('refuses to print a class for a .env whose key lacks its quotes', () => {
  const { classconf } = project({
    '.env': 'KEY=-----BEGIN PRIVATE KEY-----\nQUJD/hunter2\n7hunter2QUJD==\n',
  });
  const { code, out, err } = classconf('init', '.env');
  expect([code, out, err]).toEqual([78, '', expect.stringMatching(/needs quotes[^]*\.env:2/)]);
  expect(err).not.toContain('hunter2');
});

it('prints a class with classconf init, which check then takes', () => {
  const { classconf, cwd } = project({ 'shop.toml': 'port = 80\n' }, 'typescript');
  writeFileSync(join(cwd, 'config.ts'), classconf('init', 'shop.toml').out);
  expect(classconf('get', 'config.ts', 'port').out).toBe('80\n');
  expect([classconf('init').code, classconf('init', 'none.toml').code]).toEqual([64, 66]);
});
