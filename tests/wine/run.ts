import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { buildSync } from 'esbuild';
import { Consumer } from '../package/install/consumer';
import { packTarball } from '../package/install/distributions';
import { blockWith, recipesModule } from '../servers/recipes/page';
import { fromCondaForge } from '../support/conda-forge';
import { Wine } from './wine';

const workspace = mkdtempSync(join(tmpdir(), 'classconf-wine-'));
process.on('exit', () => rmSync(workspace, { recursive: true, force: true }));

const wine = new Wine(join(workspace, 'prefix'));
after(() => wine.stop());

// Wine has drives and shares as links in this folder.
for (const device of ['d:', 'unc/server/share']) {
  const [link, target] = [join(wine.prefix, 'dosdevices', device), mkdtempSync(join(workspace, 'volume-'))];
  rmSync(link, { force: true });
  mkdirSync(join(link, '..'), { recursive: true });
  symlinkSync(target, link);
}

const project = new Consumer(join(wine.prefix, 'drive_c', 'Shop Project'));
// koffi calls Windows to deny access to a key. Its script would build it for this system.
project.install('--ignore-scripts', packTarball(join(workspace, 'packed')), 'koffi@2.16.4');
const node = join(
  fromCondaForge(project.path('node'), '--platform', 'win-64', '--no-deps', 'nodejs=20'),
  'node.exe',
);
project.write({ 'recipes.js': recipesModule(), 'ask.js': blockWith('ActiveXObject') });

for (const name of ['registry', 'platform']) {
  test(`${name}, in Node for Windows`, (context) => {
    buildSync({
      entryPoints: [join(__dirname, 'inside', `${name}.ts`)],
      outdir: project.directory,
      bundle: true,
      platform: 'node',
      external: ['classconf', 'koffi'],
      keepNames: true,
      tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
    });
    const { status, output } = wine.run([node, '--test-reporter=spec', `${name}.js`], project.directory);
    assert.equal(status, 0, output);
    assert.match(output, /\bpass [1-9][^]*\bskipped 0\b/);
    context.diagnostic(output);
  });
}
