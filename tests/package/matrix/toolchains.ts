import assert from 'node:assert/strict';
import { mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { runCommand, type Command } from '../install/run-command';
import type { Toolchain } from '../install/toolchains';
import { projects, workspace } from './projects';

type Build = Toolchain['build'];

const swcOptions = {
  jsc: {
    target: 'es2022',
    parser: { syntax: 'typescript', decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true },
  },
  module: { type: 'commonjs' },
};

export const swc: Build = (_, directory, main) => {
  const script = `const { code } = require('@swc/core').transformFileSync('${main}', ${JSON.stringify(swcOptions)});
    require('node:fs').writeFileSync('main.js', code);`;
  runCommand([process.execPath, '--eval', script], directory);
  return [process.execPath, join(directory, 'main.js')];
};

/** No `transformIgnorePatterns`, module mapping or Node flag: the library must load as it was installed. */
export const jest: Build = (consumer, directory, main) => {
  const config = join(directory, 'jest.config.json');
  writeFileSync(
    config,
    JSON.stringify({
      cache: false,
      cacheDirectory: 'cache',
      transform: { '\\.ts$': ['@swc/jest', swcOptions] },
    }),
  );
  writeFileSync(join(directory, 'main.test.js'), `test('runs', () => { require('./${main}'); });`);
  return [process.execPath, consumer.path('node_modules/jest/bin/jest.js'), '--config', config];
};

export const vitest: Build = (consumer, directory, main) => {
  writeFileSync(
    join(directory, 'main.test.js'),
    `import { test } from 'vitest';\ntest('runs', () => import('./${main}'), 60_000);`,
  );
  const flags = ['--root', directory, '--reporter=default', '--disable-console-intercept'];
  return [process.execPath, consumer.path('node_modules/vitest/vitest.mjs'), 'run', ...flags];
};

export const bun: Build = (_, directory, main) => [
  projects.bun().path('node_modules/.bin/bun'),
  '--no-install',
  // Bun looks for tsconfig.json in the working directory, which here is the deployment's.
  `--tsconfig-override=${join(directory, 'tsconfig.json')}`,
  join(directory, main),
];

/** With no check for updates and no downloads. It reaches only the addresses that a further flag allows. */
export const denoRun = (...args: string[]): Command => [
  'env',
  'DENO_NO_UPDATE_CHECK=1',
  'NO_COLOR=1',
  `DENO_DIR=${join(workspace, 'deno-cache')}`,
  projects.deno().path('node_modules/.bin/deno'),
  ...['run', '--cached-only', '--no-prompt', '--allow-read', '--allow-env'],
  ...args,
];

export const deno: Build = (_, directory, main) => denoRun(join(directory, main));

/** Bundles into a folder from which no package can be found. */
export const esbuild =
  (extension: 'cjs' | 'mjs', ...flags: string[]): Build =>
  (_, directory, main) => {
    const bundle = join(mkdtempSync(join(workspace, 'bundle-')), `main.${extension}`);
    const program = projects.tools().path('node_modules/.bin/esbuild');
    const common = ['--bundle', '--platform=node', '--target=node20', `--outfile=${bundle}`];
    runCommand([program, main, ...common, ...flags], directory);
    for (const name of ['classconf', 'js-yaml', 'class-transformer']) {
      assert.throws(() => createRequire(bundle).resolve(name), `${name} is within reach of ${bundle}`);
    }
    return [process.execPath, bundle];
  };

/** Bundles what `compile` made, since Nest needs the types that esbuild does not emit. */
export const esbuildNest =
  (compile: Build): Build =>
  (consumer, directory, main) => {
    const [, compiled] = compile(consumer, directory, main);
    // Nest's own optional packages, which it does not require in a way that a bundler forgives.
    const absent = ['microservices', 'websockets', 'platform-express'];
    const flags = absent.map((name) => `--external:@nestjs/${name}`);
    return esbuild('cjs', '--keep-names', ...flags)(consumer, directory, compiled!);
  };

/** `nest build --webpack`. By default it leaves packages outside; with `bundlesAll` it runs where none can be found. */
export const nestWebpack =
  (bundlesAll: boolean): Build =>
  (consumer, directory) => {
    const path = bundlesAll ? mkdtempSync(join(workspace, 'bundle-')) : join(directory, 'dist');
    const changes = JSON.stringify({
      output: { path, filename: 'main.js' },
      ...(bundlesAll && { externals: [] }),
    });
    writeFileSync(join(directory, 'nest-cli.json'), '{ "sourceRoot": "." }');
    writeFileSync(
      join(directory, 'webpack.config.js'),
      `module.exports = (defaults) => ({ ...defaults, ...${changes} });`,
    );
    // The default for externals is whatever this folder has.
    symlinkSync(consumer.path('node_modules'), join(directory, 'node_modules'));
    assert.match(
      runCommand([consumer.path('node_modules/.bin/nest'), 'build', '--webpack'], directory),
      /compiled .*successfully/,
    );
    return [process.execPath, join(path, 'main.js')];
  };

/** Runs what `build` made on another Node. */
export const onNode =
  (major: 20 | 22 | 24, build: Build): Build =>
  (consumer, directory, main) => {
    const node = projects[`node${major}`]();
    assert.match(runCommand([node, '--version'], directory), new RegExp(`^v${major}\\.`));
    const [, ...args] = build(consumer, directory, main);
    return [node, ...args];
  };
