import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildInto } from '../../scripts/bundles';
import { expectGolden } from '../support/golden';
import { tempDirectory } from '../support/temp-directory';

const checkout = join(__dirname, '../..');
const library = tempDirectory();

beforeAll(async () => {
  await buildInto(library);
  cpSync(join(checkout, 'package.json'), join(library, 'package.json'));
  mkdirSync(join(library, 'node_modules'));
  for (const name of ['js-yaml', 'smol-toml', 'json5', 'reflect-metadata']) link(library, name);
});

function link(project: string, name: string, target = join(checkout, 'node_modules', name)) {
  symlinkSync(target, join(project, 'node_modules', name), 'junction');
}

/** A project with the built library and these packages installed, and a way to run Node in it. */
function project(files: Record<string, string>, ...packages: string[]) {
  const cwd = tempDirectory({ 'node_modules/.keep': '', ...files });
  link(cwd, 'classconf', library);
  for (const name of packages) link(cwd, name);
  const node = (...argv: string[]) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, argv, {
      cwd,
      env: { XDG_CONFIG_HOME: join(cwd, 'home') },
      encoding: 'utf8',
    });
    return { code: status, out: stdout, err: stderr };
  };
  return { cwd, node, classconf: (...argv: string[]) => node(join(library, 'dist/bin.js'), ...argv) };
}

const SHOP_JS = `
  class Shop { host = 'localhost'; port = 3000; token = 'hunter2'; }
  Arg()(Shop.prototype, 'port');
  Secret()(Shop.prototype, 'token');
  Config({ name: 'shop' })(Shop);`;
const REQUIRE = "const { Arg, Config, Secret } = require('classconf');";

describe('loadOrExit', () => {
  const main = (load: string) => `${REQUIRE}${SHOP_JS}
    Promise.resolve(require('classconf/cli').${load}(Shop)).then(({ host, port }) => console.log('started', host, port));`;
  const files = {
    'main.js': main('loadOrExit'),
    'async.js': main('loadOrExitAsync'),
    'shop.ci.toml': 'port = 1',
    'other.yaml': 'host: other',
  };
  const run = (...argv: string[]) => project(files).node(...argv);

  it.each([
    [['main.js', 'serve', '--other'], 'started localhost 3000\n'],
    [['main.js', '--config', 'other.yaml', '--profile=ci'], 'started other 1\n'],
    [['main.js', '--config', 'other.yaml', '--set', 'host=x', '--port', '2'], 'started x 2\n'],
    [['main.js', '--', '--help'], 'started localhost 3000\n'],
    [['async.js', '--profile', 'ci'], 'started localhost 1\n'],
    [['main.js', '--validate-config'], 'Shop is valid\n'],
    [
      ['main.js', '--print-config'],
      `${JSON.stringify({ host: 'localhost', port: 3000, token: '[redacted]' }, null, 2)}\n`,
    ],
    [
      ['main.js', '--explain-config', 'port', '--port=2'],
      'port = 2\n  from argument --port\n\nOverrides\n  3000   default\n',
    ],
  ])('%j', (argv, out) => {
    expect(run(...argv)).toEqual({ code: 0, out, err: '' });
  });

  describe('with singleDash', () => {
    const script = `${REQUIRE}${SHOP_JS}
      const { args, discover } = require('classconf');
      Arg({ short: 'h' })(Shop.prototype, 'host');
      const sources = [discover(), args({ singleDash: true })];
      const { host, port } = require('classconf/cli').loadOrExit(Shop, { sources });
      console.log('started', host, port);`;

    it.each([
      [['-config', 'other.yaml', '-profile=ci'], 'started other 1\n'],
      [['-h', 'x', '-port', '2', '--', '-help'], 'started x 2\n'],
      [['-validate-config'], 'Shop is valid\n'],
      [['-explain-config', 'port', '-set', 'port=2'], expect.stringMatching(/^port = 2\n/)],
      [['-print-config'], expect.stringContaining('"port": 3000')],
      [['-help'], expect.stringMatching(/^Usage: shop/)],
    ])('takes %j', (argv, out) => {
      const { node } = project({ ...files, 'main.js': script });
      expect(node('main.js', ...argv)).toEqual({ code: 0, out, err: '' });
    });

    it('leaves such arguments alone without the option', () => {
      expect(run('main.js', '-config', 'other.yaml').out).toBe('started localhost 3000\n');
    });
  });

  it('takes its arguments from an interceptor, as a load does', () => {
    const script = main('loadOrExit').replace(
      'Promise.resolve',
      "Config.intercept(() => ({ argv: ['--port', '7', '--config', 'other.yaml'] })); $&",
    );
    expect(project({ ...files, 'main.js': script }).node('main.js').out).toBe('started other 7\n');
  });

  it('prints help, even if the configuration is bad', () => {
    const { code, out } = run('main.js', '--port', 'x', '--help');
    expect(code).toBe(0);
    expectGolden(out, 'application-help.txt');
  });

  it.each([['main.js'], ['async.js'], ['main.js', '--validate-config'], ['main.js', '--print-config']])(
    'prints the problems with no stack and exits with 78: %s %s',
    (...argv) => {
      const err = 'Shop has 1 problem\n\n  port   expected a number, got "x"\n         in argument --port\n';
      expect(run(...argv, '--port', 'x')).toEqual({ code: 78, out: '', err });
    },
  );

  it('refuses a missing file, and a flag with no value', () => {
    expect(run('main.js', '--config', 'none.toml')).toMatchObject({
      code: 78,
      err: expect.stringContaining('does not exist'),
    });
    expect(run('main.js', '--config')).toMatchObject({
      code: 64,
      err: expect.stringContaining('needs a value'),
    });
  });
});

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

describe('the types that the classconf program sees', () => {
  const METADATA = { target: 'es2022', experimentalDecorators: true, emitDecoratorMetadata: true, types: [] };
  const tsconfig = (compilerOptions: object, rest: object = {}) =>
    JSON.stringify({ compilerOptions: { ...METADATA, lib: ['es2022'], ...compilerOptions }, ...rest });
  const TYPES = {
    alias: 'Port',
    reExported: 'Flag',
    byPaths: 'Names',
    numericEnum: 'Level',
    textEnum: 'Mode',
    constEnum: 'Size',
    global: 'GlobalCount',
    augmented: 'GlobalName',
    fromLib: 'NonNullable<number>',
    libClass: 'Date',
    userClass: 'Db',
    optional: 'Port | undefined',
  };
  const SHOW = `const seen: Record<string, unknown> = {};
    export const Show = (target: object, key: string) => {
      seen[key] = (Reflect as any).getMetadata('design:type', target, key)?.name;
    };
    export const print = () => (globalThis as any).console.error(JSON.stringify(seen));`;
  const sources = {
    'src/show.ts': `import 'reflect-metadata'; ${SHOW}`,
    'src/types.ts': `export type Port = number; export type Flag = boolean; export class Db {}
      export enum Level { Low } export enum Mode { A = 'a' } export const enum Size { Big = 9 }`,
    'src/barrel.ts': "export { Flag, Level } from './types.js';",
    'src/names.ts': 'export type Names = string[];',
    'src/globals.d.ts': 'type GlobalCount = number;',
    'src/unrelated.ts': "import 'ambient'; export const wrong: number = 'a';",
    'src/augments.ts': 'export {}; declare global { type GlobalName = string }',
    'node_modules/ambient/package.json': '{ "types": "index.d.ts" }',
    'node_modules/ambient/index.d.ts': 'type PackageFlag = boolean;',
    'src/late.cts': `import type { Port } from './types.js'; declare const require: any;
      const { Show } = require('./show.js');
      export class Late { @Show late!: Port; @Show ofPackage!: PackageFlag }`,
    'src/app.ts': `import { Db, Mode, Size, type Port } from './types.js';
      import { Level, type Flag } from './barrel.js';
      import type { Names } from '@/names.js';
      import { print, Show } from './show.js';
      class Shown { ${Object.entries(TYPES)
        .map(([key, type]) => `@Show ${key}!: ${type};`)
        .join('\n')} }
      export class App { size: number = Size.Big; wrong: number = 'a' }
      declare const require: any;
      if (typeof require === 'function') require('./late' + '.cjs');
      print();`,
  };
  const paths = { '@/*': ['./src/*'] };

  it.each([
    ['CommonJS', 'commonjs', { module: 'node16' }],
    [
      'isolated modules that are not strict',
      'commonjs',
      { module: 'commonjs', isolatedModules: true, strict: false },
    ],
    ['ES modules', 'module', { module: 'nodenext', target: 'esnext' }],
    ['a bundler', 'module', { module: 'esnext', moduleResolution: 'bundler' }],
  ])(
    'are those that tsc emits for %s',
    (_, type, options) => {
      const unhelpful = {
        noEmitOnError: true,
        declaration: true,
        emitDeclarationOnly: true,
        sourceMap: true,
      };
      const { node, classconf } = project(
        {
          ...sources,
          'package.json': JSON.stringify({ type }),
          'tsconfig.json': tsconfig({ ...options, paths, ...unhelpful, noEmit: true }, { include: ['src'] }),
          'build.json': tsconfig({ ...options, paths, rootDir: 'src', outDir: 'out' }, { include: ['src'] }),
        },
        'typescript',
        'reflect-metadata',
      );
      node('node_modules/typescript/bin/tsc', '-p', 'build.json');
      const emitted = JSON.parse(node('out/app.js').err) as object;
      expect(emitted).toMatchObject({ alias: 'Number', textEnum: 'String', global: 'Number' });
      const { code, out, err } = classconf('get', 'src/app.ts', 'size');
      expect({ code, out }).toEqual({ code: 0, out: '9\n' });
      // An ES module that tsc has built cannot `require`.
      expect(JSON.parse(err)).toEqual({
        ...(type === 'module' && { late: 'Number', ofPackage: 'Boolean' }),
        ...emitted,
      });
    },
    120_000,
  );

  it('follow the tsconfig of each referenced project, built or not', () => {
    const composite = { composite: true, outDir: 'out', module: 'node16' };
    const { classconf } = project(
      {
        'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
        'tsconfig.app.json': tsconfig(composite, { include: ['src'], references: [{ path: './lib' }] }),
        'lib/tsconfig.json': tsconfig({ ...composite, strict: false }),
        'lib/show.ts': `import 'reflect-metadata'; ${SHOW}`,
        'lib/base.ts': `import { Show } from './show'; export type Port = number;
          export class Base { @Show lax: Port | undefined }`,
        'src/app.ts': `import { Base, Port } from '../lib/base'; import { print, Show } from '../lib/show';
          class Shown extends Base { @Show port!: Port }
          export class App { size = 1 }
          print();`,
      },
      'typescript',
      'reflect-metadata',
    );
    expect(classconf('get', 'src/app.ts', 'size')).toEqual({
      code: 0,
      out: '1\n',
      err: '{"lax":"Number","port":"Number"}\n',
    });
  }, 60_000);

  it('are said to be missing where top-level await leaves the module to tsx', () => {
    const files = {
      'package.json': '{ "type": "module" }',
      'tsconfig.json': tsconfig({ module: 'nodenext' }),
      'app.ts': 'await 0; export class App { size = 1 }',
    };
    expect(project(files, 'typescript', 'tsx').classconf('get', 'app.ts', 'size')).toEqual({
      code: 0,
      out: '1\n',
      err: expect.stringContaining('no decorator metadata'),
    });
  }, 60_000);
});

it('the sample embeds the commands with commander, in both scopes', () => {
  const { cwd, node } = project({}, 'commander', 'tsx');
  cpSync(join(checkout, 'samples/cli'), cwd, { recursive: true });
  writeFileSync(join(cwd, 'tsconfig.json'), '{ "compilerOptions": { "target": "es2022" } }');
  const notes = (...argv: string[]) => node('--import', 'tsx', 'main.ts', ...argv);
  expect(notes('config', 'set', 'pageSize', '5', '--user')).toMatchObject({ code: 0, err: '' });
  expect(notes('config', 'set', 'folder', '/n', '--local')).toMatchObject({ code: 0, err: '' });
  expect(readFileSync(join(cwd, 'notes.toml'), 'utf8')).toBe('folder = "/n"\n');
  expect(notes('recent').out).toBe('The last 5 notes in /n\n');
  expect(notes('config', '--help').out).toContain('notes config COMMAND');
}, 60_000);

const APPLICATION = {
  'shop.js': `const { Config, Env, Secret, Field } = require('classconf');
    class Shop { port = 80; }
    for (const decorate of [Env('API_TOKEN'), Secret(), Field(String)]) decorate(Shop.prototype, 'token');
    Config({ name: 'shop' })(Shop);
    module.exports = { Shop };`,
  'mail.js': `class Mail { tries = 1; }
    require('classconf').Config({ at: 'services.mail' })(Mail);
    module.exports = { Mail };`,
  'shop.yaml': 'port: 81\ntoken: hunter2\nservices:\n  mail:\n    tries: 2\n',
};

describe('classconf with several modules', () => {
  it("knows the features' keys, and finds the mistakes in them", () => {
    const { classconf } = project(APPLICATION);
    expect(classconf('check', 'shop.js').code).toBe(78);
    expect(classconf('check', 'shop.js', 'mail.js')).toMatchObject({ code: 0, err: '' });
    const { code, err } = classconf(
      'check',
      'shop.js',
      'mail.js',
      '--set',
      'services.mail.tries=x',
      '--set',
      'prot=1',
    );
    expect([code, err]).toEqual([
      78,
      expect.stringMatching(/2 problems[^]*did you mean port[^]*services\.mail\.tries/),
    ]);
  });

  it('lists, gets, sets and documents the settings of all', () => {
    const { classconf } = project(APPLICATION);
    const both = (name: string, ...rest: string[]) => classconf(name, 'shop.js', 'mail.js', ...rest);
    expect(both('set', 'services.mail.tries', '3')).toMatchObject({ code: 0, err: '' });
    expect(both('get', 'services.mail.tries').out).toBe('3\n');
    expect(both('list').out).toBe('port = 81\ntoken = [redacted]\nservices.mail.tries = 3\n');
    expect(JSON.parse(both('doctor', '--json').out)).toMatchObject({
      name: 'Shop',
      features: [{ name: 'Mail' }],
    });
    expect(both('gen', 'env').out).toMatch(/SHOP_PORT[^]*SHOP_SERVICES_MAIL_TRIES/);
  });
});

it('generates nothing for features of which one is inside the other', () => {
  const moduleOf = (name: string, at: string) =>
    `class ${name} { size = 1; } require('classconf').Config({ at: '${at}' })(${name}); module.exports = { ${name} };`;
  const { classconf } = project({
    ...APPLICATION,
    'a.js': moduleOf('Db', 'db'),
    'b.js': moduleOf('Pool', 'db.pool'),
  });
  expect(classconf('gen', 'shop.js', 'a.js', 'b.js')).toMatchObject({
    out: '',
    err: expect.stringContaining('Pool shares its subtree'),
  });
});

describe('classconf run', () => {
  const run = (...program: string[]) => ['run', 'shop.js', 'mail.js', '--', ...program];

  it('gives a program the settings of all classes, and its exit code back', () => {
    const { classconf } = project(APPLICATION);
    const script =
      'console.log(process.env.API_TOKEN.length, process.env.SHOP_SERVICES_MAIL_TRIES); process.exit(3)';
    expect(classconf(...run(process.execPath, '-e', script))).toEqual({ code: 3, out: '7 2\n', err: '' });
  });

  it('leaves out a variable on which two classes differ, and passes on the other names of .env', () => {
    const moduleOf = (host: string) =>
      `const { Env } = require('classconf'); class ${host} { host = '${host}'; } Env('HOST')(${host}.prototype, 'host'); module.exports = { ${host} };`;
    const { classconf } = project({
      'a.js': moduleOf('One'),
      'b.js': moduleOf('Two'),
      '.env': 'OTHER=1',
    });
    const program = [process.execPath, '-p', '[process.env.HOST, process.env.OTHER].join()'];
    expect(classconf('run', 'a.js', 'b.js', '--', ...program).out).toBe(',1\n');
  });

  it("does not take the program's --json for its own", () => {
    expect(project(APPLICATION).classconf(...run('./missing', '--json'))).toMatchObject({
      code: 127,
      out: '',
    });
  });

  it("gives a feature's setting in its usual spelling, though .env has it", () => {
    const { classconf } = project({ ...APPLICATION, '.env': 'API_TOKEN=a\nSHOP_SERVICES_MAIL_TRIES=0x10' });
    expect(classconf(...run(process.execPath, '-p', 'process.env.SHOP_SERVICES_MAIL_TRIES')).out).toBe(
      '16\n',
    );
  });

  it('starts nothing if the configuration is bad, and says if the program is missing', () => {
    const { classconf } = project({ ...APPLICATION, '.env': 'SHOP_PORT=x' });
    expect(classconf(...run(process.execPath, '-p', '1'))).toMatchObject({ code: 78, out: '' });
    expect(project(APPLICATION).classconf(...run('TOKEN=hunter2', 'x'))).toEqual({
      code: 127,
      out: '',
      err: 'error: TOKEN was not found\n',
    });
    expect(classconf('run', 'shop.js').err).toContain('-- PROGRAM');
  });

  it.each([
    ['process.on("SIGTERM", () => process.exit(9));', 9],
    ['', 143],
  ])('passes a signal on, and the way that the program ended', async (handler, expected) => {
    const { cwd } = project(APPLICATION);
    const program = run(process.execPath, '-e', `${handler} console.log('up'); setInterval(() => {}, 1000)`);
    const child = spawn(process.execPath, [join(library, 'dist/bin.js'), ...program], { cwd, env: {} });
    await once(child.stdout, 'data');
    child.kill('SIGTERM');
    expect((await once(child, 'close'))[0]).toBe(expected);
  });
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
