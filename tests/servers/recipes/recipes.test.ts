import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { inspect } from 'node:util';
import { buildSync } from 'esbuild';
import { buildInto } from '../../../scripts/bundles';
import { Consumer } from '../../package/install/consumer';
import { fromCondaForge } from '../../support/conda-forge';
import { tempDirectory } from '../../support/temp-directory';
import { eventually } from '../../support/watching';
import { findBinary, freePort, startProcess } from '../server-process';
import { blockWith, recipesModule } from './page';

interface Shop {
  port: number;
  password: string;
  busId: string;
}

const page = join(tempDirectory({ 'recipes.js': recipesModule() }), 'recipes.js');
const load = async (name: string, ...args: string[]) =>
  jest.requireActual<Record<string, (...args: string[]) => Shop | Promise<Shop>>>(page)[name]!(...args);

const run = (binary: string, from: string, args: string[], cwd?: string) =>
  execFileSync(findBinary(binary, from, ['/sbin']), args, {
    cwd,
    env: process.env,
    encoding: 'utf8',
    stdio: 'pipe',
  });

const setVariables = (variables: Record<string, string>) =>
  jest.replaceProperty(process, 'env', { ...process.env, ...variables });

const tools = new Consumer(tempDirectory());

beforeAll(() => tools.install('--ignore-scripts', 'postject@1.0.0-alpha.6'), 300_000);

afterEach(() => jest.restoreAllMocks());

it('a CouchDB document', async () => {
  const port = await freePort();
  // With no name in vm.args, Erlang opens no port of its own.
  const cwd = tempDirectory({ 'vm.args': '+Bd -noinput' });
  const home = fromCondaForge(join(cwd, 'program'), 'couchdb=3');
  const settings = [
    `[couchdb]\ndatabase_dir = ${cwd}/data\nview_index_dir = ${cwd}/data\nsingle_node = true`,
    `[chttpd]\nbind_address = 127.0.0.1\nport = ${port}`,
    '[admins]\nshop = hunter2\n',
  ];
  writeFileSync(join(cwd, 'local.ini'), settings.join('\n'));
  const env = {
    COUCHDB_ARGS_FILE: join(cwd, 'vm.args'),
    COUCHDB_INI_FILES: `${home}/lib/couchdb/etc/default.ini ${cwd}/local.ini`,
  };
  startProcess(join(home, 'bin/couchdb'), [], 'conda-forge::couchdb', { cwd, env });
  const put = async (path: string, body?: string) => {
    const headers = { 'content-type': 'application/json', authorization: `Basic ${btoa('shop:hunter2')}` };
    expect((await fetch(`http://127.0.0.1:${port}${path}`, { method: 'PUT', headers, body })).status).toBe(
      201,
    );
  };
  await eventually(() => put('/settings'), 60_000);
  const server = `http://shop:hunter2@127.0.0.1:${port}`;
  await expect(load('fromCouchDb', server)).rejects.toThrow('does not exist');
  await put('/settings/shop', '{"port": 1}');
  expect((await load('fromCouchDb', server)).port).toBe(1);
}, 300_000);

it('the clipboard', async () => {
  const screen = startProcess('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-noreset'], 'xvfb', {
    stopSignal: 'SIGTERM',
  });
  await eventually(() => expect(screen.output()).toMatch(/^\d+\n/m), 30_000);
  setVariables({ DISPLAY: `:${/^\d+$/m.exec(screen.output())![0]}` });
  await expect(load('fromClipboard')).rejects.toThrow('exited with status 1');
  const cwd = tempDirectory({ copied: 'port: 2' });
  startProcess('xclip', ['-selection', 'clipboard', '-quiet', 'copied'], 'xclip', { cwd });
  await eventually(async () => expect((await load('fromClipboard')).port).toBe(2));
});

it('a PKCS#11 token', async () => {
  const cwd = tempDirectory({ password: 'hunter2' });
  writeFileSync(join(cwd, 'softhsm.conf'), `directories.tokendir = ${tempDirectory()}\n`);
  setVariables({ SOFTHSM2_CONF: join(cwd, 'softhsm.conf'), TOKEN_PIN: '1234' });
  const module = '/usr/lib/softhsm/libsofthsm2.so';
  run('softhsm2-util', 'softhsm2', '--init-token --free --label shop --pin 1234 --so-pin 5678'.split(' '));
  const write =
    '--token-label shop --login --pin 1234 --write-object password --type data --label password --private';
  run('pkcs11-tool', 'opensc', ['--module', module, ...write.split(' ')], cwd);
  const shop = await load('fromToken', module);
  expect([shop.password, inspect(shop).includes('hunter2')]).toEqual(['hunter2', false]);
  process.env.TOKEN_PIN = '4321';
  await expect(load('fromToken', module)).rejects.toThrow('exited with status 1');
});

it('a serial line', async () => {
  const directory = tempDirectory();
  const [ours, theirs] = [join(directory, 'ours'), join(directory, 'theirs')];
  startProcess(
    'socat',
    [ours, theirs].map((link) => `pty,raw,echo=0,link=${link}`),
    'socat',
  );
  await eventually(() => expect([ours, theirs].every(existsSync)).toBe(true));
  startProcess('sh', ['-c', `exec > "$0"; printf '{"port": 3}\\r\\n'; exec sleep 60`, theirs], 'dash');
  expect((await load('fromSerialLine', ours)).port).toBe(3);
});

it('shared memory', async () => {
  const name = basename(tempDirectory());
  await expect(load('fromSharedMemory', name)).rejects.toThrow('exited with status');
  writeFileSync(`/dev/shm/${name}`, 'port: 4\n');
  try {
    truncateSync(`/dev/shm/${name}`, 4096);
    expect((await load('fromSharedMemory', name)).port).toBe(4);
  } finally {
    rmSync(`/dev/shm/${name}`);
  }
});

it('an image of a disk', async () => {
  const imageOf = (files: Record<string, string>) => {
    const image = join(tempDirectory(), 'disk.img');
    run('mke2fs', 'e2fsprogs', ['-q', '-t', 'ext4', '-d', tempDirectory(files), image, '4M']);
    return image;
  };
  expect((await load('fromDisk', imageOf({ 'shop.json': '{"port": 5}' }))).port).toBe(5);
  await expect(load('fromDisk', imageOf({}))).rejects.toThrow('exited with status 1');
});

it('an asset of a single executable', async () => {
  const config = { main: 'main.js', output: 'blob', assets: { 'shop.yaml': 'shop.yaml' } };
  const cwd = tempDirectory({ 'shop.yaml': 'port: 6', 'sea-config.json': JSON.stringify(config) });
  const [checkout, library] = [join(__dirname, '../../..'), join(cwd, 'node_modules/classconf')];
  await buildInto(library);
  copyFileSync(join(checkout, 'package.json'), join(library, 'package.json'));
  buildSync({
    stdin: {
      contents: `process.stdout.write(String(require('${page}').fromExecutable().port))`,
      resolveDir: cwd,
    },
    nodePaths: [cwd, checkout].map((project) => join(project, 'node_modules')),
    bundle: true,
    platform: 'node',
    outfile: join(cwd, 'main.js'),
  });
  const program = join(cwd, 'shop');
  copyFileSync(process.execPath, program);
  const node = (...args: string[]) => run(process.execPath, 'nodejs', args, cwd);
  node('--experimental-sea-config', 'sea-config.json');
  const fuse = ['--sentinel-fuse', 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2'];
  node(tools.path('node_modules/.bin/postject'), program, 'NODE_SEA_BLOB', 'blob', ...fuse);
  expect(run(program, 'nodejs', [], tempDirectory())).toBe('6');
}, 180_000);

it('an encrypted file', async () => {
  const cwd = tempDirectory();
  findBinary('age', 'conda-forge::age');
  run('sh', 'dash', ['-ec', blockWith('age-keygen')], cwd);
  jest.spyOn(process, 'cwd').mockReturnValue(cwd);
  const shop = await load('fromEncryptedFile');
  expect([shop.password, inspect(shop).includes('example')]).toEqual(['example', false]);
});

it('D-Bus', async () => {
  const address = `unix:path=${join(tempDirectory(), 'bus')}`;
  setVariables({ DBUS_SESSION_BUS_ADDRESS: address });
  await expect(load('fromBus')).rejects.toThrow('exited with status 1');
  startProcess('dbus-daemon', ['--session', '--nofork', `--address=${address}`], 'dbus-daemon');
  await eventually(async () => expect((await load('fromBus')).busId).toMatch(/^[\da-f]{32}$/));
});
