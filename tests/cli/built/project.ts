import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buildInto } from '../../../scripts/bundles';
import { tempDirectory } from '../../support/temp-directory';

export const checkout = join(__dirname, '../../..');
export const library = tempDirectory();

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
export function project(files: Record<string, string>, ...packages: string[]) {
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

export const SHOP_JS = `
  class Shop { host = 'localhost'; port = 3000; token = 'hunter2'; }
  Arg()(Shop.prototype, 'port');
  Secret()(Shop.prototype, 'token');
  Config({ name: 'shop' })(Shop);`;
export const REQUIRE = "const { Arg, Config, Secret } = require('classconf');";
