import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectGolden } from '../../support/golden';
import { checkout, project, REQUIRE, SHOP_JS } from './project';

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
