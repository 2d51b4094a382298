import { Config } from 'classconf';
import { vault } from 'classconf/remote';
import { referenced, refusals } from '../remote/references';
import { sourceContract } from '../sources/source-contract';
import { vaultServer } from './vault-server';

let server: Awaited<ReturnType<typeof vaultServer>>;
beforeAll(async () => {
  server = await vaultServer();
});
const access = () => ({ address: server.address, token: 'root', retries: 0 });

let count = 0;
sourceContract({
  origin: 'vault',
  async given(settings, options) {
    const path = `contract/${count++}`;
    await server.put(path, settings);
    return { source: vault({ ...access(), path, ...options }) };
  },
});

it('gives members, versions and paths with odd characters', async () => {
  await server.put('shop/db', { password: 'old' });
  await server.put('shop/db', { password: 'new', port: 5432 });
  await server.put('my%20app/%C3%BC', { a: 'b' });
  const keys = ['shop/db#password', 'shop/db?version=1#password', 'shop/db#port', 'my app/ü'];
  expect(await referenced(vault.lookup(access()), keys)).toEqual(['new', 'old', '5432', '{"a":"b"}']);
});

it('tells missing, deleted and destroyed apart', async () => {
  for (const path of ['deleted', 'destroyed']) await server.put(path, { a: '1' });
  await server.call('secret/data/deleted', undefined, 'DELETE');
  await server.call('secret/destroy/destroyed', { versions: [1] });
  expect(await refusals(vault.lookup(access()), ['none#a', 'deleted#a', 'destroyed#a'])).toEqual([
    'placeholder: which does not exist',
    'placeholder: but store has version 1 deleted',
    'placeholder: but store has version 1 destroyed',
  ]);
});

it('tells a policy, a wrong token and a wrong mount apart', async () => {
  await server.call('sys/policies/acl/shop', {
    policy: 'path "secret/data/shop/*" { capabilities = ["read"] }',
  });
  const token = (await server.call('auth/token/create', { policies: ['shop'] })).auth?.client_token;
  const tried = async (options: object, key: string) =>
    (await refusals(vault.lookup({ ...access(), ...options }), [key]))[0];
  expect([
    await tried({ token }, 'shop/none'),
    await tried({ token }, 'other'),
    await tried({ token: 'hunter2' }, 'shop/db'),
    await tried({ mount: 'none' }, 'shop/db'),
  ]).toEqual([
    'placeholder: which does not exist',
    'refused: but store denied access',
    'refused: but store refused the token',
    'option: but store has no KV 2 engine at that mount',
  ]);
});

it('is out while it is sealed', async () => {
  class App {
    port = 1;
  }
  const { address, call } = await vaultServer();
  await call('sys/seal');
  const sources = [vault({ ...access(), address, path: 'shop' })];
  await expect(Config.loadAsync(App, { sources })).rejects.toThrow('cannot be reached: it is sealed');
});

it('does not take a secret of a KV 1 mount for a missing one', async () => {
  await server.call('sys/mounts/old', { type: 'kv' });
  await server.call('old/shop', { a: '1' });
  expect(await refusals(vault.lookup({ ...access(), mount: 'old' }), ['shop#a'])).toEqual([
    'option: but store has no KV 2 engine at that mount',
  ]);
});

it('says that a path has no mount in it, and that no token was sent', async () => {
  await expect(referenced(vault.lookup(access()), ['secret/shop/db#password'])).rejects.toThrow(
    'leaves out secret/',
  );
  await expect(referenced(vault.lookup({ ...access(), token: undefined }), ['shop/db'])).rejects.toThrow(
    'no token was sent',
  );
});
