import { execFile, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { setValue } from 'classconf/edit';
import { buildSync } from 'esbuild';
import { tempDirectory } from '../support/temp-directory';
import { Shop } from './shop';

const program = join(tempDirectory(), 'edit.js');

beforeAll(() => {
  const contents = `
    const promises = require('node:fs/promises');
    const [name, count, killAt] = process.argv.slice(2);
    if (killAt) {
      const real = promises[killAt];
      promises[killAt] = (...given) =>
        given[0].includes('.lock') ? process.kill(process.pid, 'SIGKILL') : real(...given);
    }
    const { Field, t } = require('./index');
    const { setValue } = require('./edit');
    class App {}
    Field(t.map(String))(App.prototype, 'headers');
    (async () => {
      for (let n = 0; n < count; n++) await setValue(App, 'headers.' + name + n, 'x', { file: 'a.yaml' });
    })();`;
  buildSync({
    stdin: { contents, resolveDir: join(__dirname, '../../src') },
    bundle: true,
    platform: 'node',
    outfile: program,
  });
});

it('lands every edit of processes that run at once', async () => {
  const cwd = tempDirectory();
  await Promise.all(
    ['a', 'b', 'c', 'd'].map((name) => promisify(execFile)(process.execPath, [program, name, '10'], { cwd })),
  );
  expect(new Set(readFileSync(join(cwd, 'a.yaml'), 'utf8').match(/[a-d]\d: x/g)).size).toBe(40);
  expect(readdirSync(cwd)).toEqual(['a.yaml']);
}, 60_000);

it.each([
  ['open', 'port: 1\n'],
  ['rename', 'port: 1\n'],
  ['rmdir', 'port: 1\nheaders:\n  a0: x\n'],
])(
  'leaves a whole file when killed at %s, and the next edit clears the lock',
  async (call, content) => {
    const cwd = tempDirectory({ 'a.yaml': 'port: 1\n' });
    expect(spawnSync(process.execPath, [program, 'a', '1', call], { cwd }).signal).toBe('SIGKILL');
    expect(readFileSync(join(cwd, 'a.yaml'), 'utf8')).toBe(content);
    expect(readdirSync(cwd)).toContain('.a.yaml.lock');
    await setValue(Shop, 'port', 2, { file: 'a.yaml', cwd });
    expect(readdirSync(cwd)).toEqual(['a.yaml']);
  },
  15_000,
);
