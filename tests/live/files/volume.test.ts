import { renameSync, symlinkSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { directory, file, type Source } from 'classconf';
import { tempDirectory } from '../../support/temp-directory';
import { eventually, pause, watching } from '../../support/watching';

class Login {
  user = 'none';
  password = 'none';
}

/** Watches a Kubernetes volume with the files `before`, and swaps it for those of `after`. */
async function swapped(before: Record<string, string>, after: Record<string, string>, sources: Source[]) {
  const inVersion = (version: string, files: Record<string, string>) =>
    Object.entries(files).map(([name, content]) => [`${version}/${name}`, content] as const);
  const cwd = tempDirectory(Object.fromEntries([...inVersion('..0', before), ...inVersion('..1', after)]));
  symlinkSync('..0', join(cwd, '..data'));
  const topsOf = (files: object) => new Set(Object.keys(files).map((name) => name.split('/')[0]!));
  for (const name of topsOf(before)) symlinkSync(`..data/${name}`, join(cwd, name));
  const watched = await watching(Login, { cwd, sources, pollInterval: 50 });
  symlinkSync('..1', join(cwd, '..tmp'));
  renameSync(join(cwd, '..tmp'), join(cwd, '..data'));
  // The kubelet removes the link of a deleted key only afterwards.
  await pause();
  for (const name of topsOf(before)) if (!topsOf(after).has(name)) unlinkSync(join(cwd, name));
  return watched;
}

it.each([
  [{ user: 'guest', password: '' }, ''],
  [{ user: 'guest' }, 'none'],
])('never gives the new user with the old password: %j', async (after, password) => {
  const { seen } = await swapped({ user: 'admin', password: 'old' }, after, [directory('.')]);
  await eventually(() => expect(seen).toEqual([{ user: 'guest', password }]));
});

it.each([
  [{ 'db/user': 'guest', 'db/password': '' }, ''],
  [{ 'db/user': 'guest' }, 'none'],
])('nor from a subfolder of the volume: %j', async (after, password) => {
  const { seen } = await swapped({ 'db/user': 'admin', 'db/password': 'old' }, after, [directory('db')]);
  await eventually(() => expect(seen).toEqual([{ user: 'guest', password }]));
});

it('holds all of a swap back if it empties a document', async () => {
  const { live, seen, errors } = await swapped(
    { 'a.yaml': 'user: admin', 'b.yaml': 'password: old' },
    { 'a.yaml': 'user: guest', 'b.yaml': '' },
    [file('a.yaml'), file('b.yaml')],
  );
  await eventually(() => expect(errors[0]?.message).toContain('is empty or gone'));
  expect(seen).toEqual([]);
  await live.reload();
  expect(seen).toEqual([{ user: 'guest', password: 'none' }]);
});
