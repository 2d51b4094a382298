import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromCondaForge } from '../../support/conda-forge';
import { Consumer, lockedVersion } from '../install/consumer';
import { packTarball } from '../install/distributions';

export const workspace = realpathSync(mkdtempSync(join(tmpdir(), 'classconf-matrix-')));
process.on('exit', () => rmSync(workspace, { recursive: true, force: true }));

/** Made when a case first asks, so that a filtered run installs only what it uses. A failure is not repeated. */
function once<T>(make: () => T): () => T {
  let result: { value: T } | { error: unknown } | undefined;
  return () => {
    try {
      result ??= { value: make() };
    } catch (error) {
      result = { error };
    }
    if ('error' in result) throw result.error;
    return result.value;
  };
}

export const tarball = once(() => packTarball(join(workspace, 'packed')));

function project(name: string, packages: () => string[]): () => Consumer {
  return once(() => {
    const consumer = new Consumer(join(workspace, name));
    consumer.install(...packages());
    return consumer;
  });
}

/** A program in a folder of its own, since its versions share one name. */
const alone = (specifier: string) => project(specifier.replace('@', '-'), () => [specifier]);

const node = (major: number) =>
  once(() => join(fromCondaForge(join(workspace, `node-${major}`), `nodejs=${major}`), 'bin/node'));

const nest = (major: number, ...more: string[]) =>
  project(['nest', major, ...more].join(' ').replace(/\W+/g, '-'), () => [
    ...more,
    tarball(),
    `@nestjs/common@${major}`,
    `@nestjs/core@${major}`,
    ...['rxjs', '@types/node'].map(lockedVersion),
  ]);

const tools = ['typescript', 'tsx', 'esbuild', '@swc/core', '@swc/jest', 'jest'];

export const projects = {
  bare: project('bare', () => [tarball()]),
  tools: project('tools', () => [
    tarball(),
    ...['class-transformer', 'class-validator', ...tools].map(lockedVersion),
    // Vitest 5 does not run on Node 20.
    'vitest@4',
  ]),
  nest10: nest(10, '@nestjs/config@3', '@nestjs/jwt@10'),
  nest11: nest(11, '@nestjs/config@4', '@nestjs/jwt@11'),
  nest11Config12: nest(11, '@nestjs/config@12', '@nestjs/jwt@11'),
  nest12: nest(12, '@nestjs/config@12', '@nestjs/jwt@12'),
  // It has no @nestjs/config, which a bundler must forgive.
  nestCli: nest(
    11,
    '@nestjs/cli@11',
    'typescript@5.9',
    'ts-loader@9',
    ...['class-transformer', 'class-validator'].map(lockedVersion),
  ),
  typescript5: alone('typescript@5.9'),
  typescript6: alone('typescript@6'),
  typescript7: alone('typescript@7'),
  node20: node(20),
  node22: node(22),
  node24: node(24),
  bun: alone('bun@1'),
  deno: alone('deno@2.9.6'),
  workerd: alone('workerd@1.20261211.1'),
};
