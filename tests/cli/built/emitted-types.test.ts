import { project } from './project';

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
