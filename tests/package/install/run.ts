import assert from 'node:assert/strict';
import { mkdtempSync, realpathSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { peerDependenciesMeta } from '../../../package.json';
import { entryPoints } from '../../../scripts/entry-points';
import { Consumer, lockedVersion } from './consumer';
import { packTarball, publishToGit } from './distributions';
import { testLinting } from './linting';
import { filesLoadedBy, runApp, runFailingApp } from './run-app';
import type { Command } from './run-command';
import { assertShopWorks, good } from './shop-example';
import { buildApp, toolchains } from './toolchains';

const optionalPeers = Object.keys(peerDependenciesMeta);
const app = (name: string) => join(__dirname, 'apps', `${name}.ts`);

const workspace = realpathSync(mkdtempSync(join(tmpdir(), 'classconf-install-')));
after(() => rmSync(workspace, { recursive: true, force: true }));

let tarball: string | undefined;
const distributions = {
  tarball: () => (tarball ??= packTarball(join(workspace, 'packed'))),
  git: () => publishToGit(join(workspace, 'repository')),
};

/** Only the entry point for Nest needs a peer in order to be imported. */
function testEntryPoints(consumer: Consumer, hasPeers: boolean): void {
  for (const { specifier } of entryPoints.filter(
    (each) => hasPeers || each.specifier !== 'classconf/nestjs',
  )) {
    test(`${specifier} gives import the same values as require`, () => {
      const script = `import('${specifier}').then((imported) => {
          const required = require('${specifier}');
          console.log(Object.keys(required).filter((key) => imported[key] !== required[key]).join());
        })`;
      assert.equal(runApp(consumer, [process.execPath, '--eval', script], {}), '');
    });
  }
}

for (const [name, distribute] of Object.entries(distributions)) {
  describe(`installed from ${name}`, () => {
    const consumer = new Consumer(join(workspace, name));
    before(() => consumer.install(distribute(), ...['typescript', 'tsx'].map(lockedVersion)));

    test('brings no optional peer but the one asked for, nor the types of Node', () => {
      assert.deepEqual(
        [...optionalPeers, '@types/node'].filter((each) => consumer.has(each)),
        ['typescript'],
      );
    });

    testEntryPoints(consumer, false);

    for (const toolchain of Object.values(toolchains)) {
      for (const type of ['commonjs', 'module'] as const) {
        test(`the shop example runs under ${toolchain.name}, as ${type}`, () => {
          assertShopWorks(consumer, buildApp(consumer, app('shop'), toolchain, type));
        });
      }
    }
  });
}

describe('installed beside the optional peers', () => {
  const consumer = new Consumer(join(workspace, 'peers'));
  let shop: Command;
  before(() => {
    consumer.install(distributions.tarball(), ...optionalPeers.map(lockedVersion));
    shop = buildApp(consumer, app('shop'), toolchains.tscLegacy, 'commonjs');
  });

  testEntryPoints(consumer, true);

  const loads: [file: string, content: string, parsers: string[]][] = [
    ['.env', 'PORT=80', []],
    ['shop.yaml', 'port: 80', ['js-yaml']],
    ['shop.toml', 'port = 80', []],
    ['shop.toml', 'port = 0x50', ['smol-toml']],
    ['shop.json5', '{ port: 80 }', []],
    ['shop.json5', '{ port: 0x50 }', ['json5']],
  ];
  for (const [file, content, parsers] of loads) {
    test(`reading ${file} imports ${parsers[0] ?? 'no parser'} and no peer`, () => {
      const deployment = { files: { [file]: content }, env: { DATABASE_URL: 'postgres://db.example/shop' } };
      assert.match(runApp(consumer, shop, deployment), /"port":80,/);
      const packages = filesLoadedBy(consumer, shop, deployment).flatMap(
        (path) => /.*node_modules.([^\\/]+)/.exec(path)?.[1] ?? [],
      );
      assert.deepEqual([...new Set(packages)].sort(), ['classconf', 'reflect-metadata', ...parsers].sort());
    });
  }

  test('a load of a YAML file and variables compiles at most 120,000 bytes of the library', (context) => {
    const ours = filesLoadedBy(consumer, shop, good).filter((path) => /node_modules.classconf/.test(path));
    const bytes = ours.reduce((sum, path) => sum + statSync(path).size, 0);
    context.diagnostic(`${bytes} bytes`);
    assert.deepEqual(
      ours.map((path) => basename(path)),
      ['index.js', 'core.js', 'formats-yaml-read.js'],
    );
    assert.ok(bytes <= 120_000, `it compiles ${bytes} bytes`);
  });

  test('an uncaught error shows a short line, and the names of the functions and methods', () => {
    const script = `const { Config, text } = require('${consumer.path('node_modules/classconf')}');
      Config.open({ sources: [text('port: x', 'yaml')] }).get('port', Number);`;
    assert.match(
      runFailingApp(consumer, [process.execPath, '--eval', script], {}),
      /core\.js:\d+\nthrow \w+;\n[^]*at Loader\.conclude .*\n +at load .*load-open-open\.js/,
    );
  });

  test('every entry point, required or imported, has the same registry and the same ConfigError', () => {
    const script = `const { ConfigError, Default } = require('classconf');
      class App {}
      Default(1)(App.prototype, 'port');
      Promise.all([import('classconf/generate'), import('classconf/edit')]).then(async ([{ describe }, { setValue }]) => {
        const error = await setValue(App, 'port', 'x', { file: 'a.yaml' }).catch((error) => error);
        console.log(describe(App).settings[0].key, error instanceof ConfigError, error.constructor.name);
      });`;
    assert.equal(runApp(consumer, [process.execPath, '--eval', script], {}), 'port true ConfigError');
  });

  test("a class that uses them is served by the application's own copies", () => {
    const validated = buildApp(consumer, app('validated'), toolchains.tscLegacy, 'commonjs');
    assert.equal(runApp(consumer, validated, { env: { TEAM: 'core' } }), 'CORE');
    assert.match(
      runApp(consumer, validated, { env: { TEAM: 'qa' } }),
      /3 characters.*\n +in environment variable TEAM/,
    );
  });
});

describe('lint', () => testLinting(join(workspace, 'lint'), distributions.tarball));
