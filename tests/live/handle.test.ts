import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  Config,
  Default,
  Deprecated,
  Derived,
  Field,
  Nested,
  Optional,
  SecretValue,
  Switch,
  t,
  type Source,
} from 'classconf';
import { bundledScript } from '../support/bundled-script';
import { catchConfigErrorAsync } from '../support/catch-config-error';
import { tempDirectory } from '../support/temp-directory';
import { eventually, pause, watching } from '../support/watching';

jest.setTimeout(20_000);

class Log {
  level = 'info';
}

class App {
  port = 1;
  hosts = ['a'];
  @Default('${random.uuid}') id!: string;
  @Field(t.secret()) @Default('old') token!: SecretValue;
  @Field(t.url()) @Default('https://a.example') url!: URL;
  @Switch(String, (prefix) => (text: string) => prefix + text) @Default('>') format!: (
    text: string,
  ) => string;
  @Derived(() => new AbortController()) client!: AbortController;
  @Deprecated('use port') @Optional() @Field(Number) old?: number;
  @Nested(() => Log) log!: Log;
}

/** A source whose data the test changes, and which says so. */
function controlled() {
  const control = {
    data: {} as object,
    notify: (_?: unknown): void => undefined,
    stop: jest.fn(),
    read: (): object | Promise<object> => control.data,
  };
  const source: Source = {
    name: 'controlled',
    read: () => control.read(),
    watch: (changed) => ((control.notify = changed), control.stop),
  };
  return { control, sources: [source] };
}

it('fires change only when a value changed, though functions and clients are made anew', async () => {
  const { live, seen } = await watching(App, { sources: [] });
  expect(await live.reload()).toBe(true);
  expect(seen).toEqual([]);
});

it('gives the new and the old instance, and a redacted diff', async () => {
  const { control, sources } = controlled();
  const { live, diffs } = await watching(App, { sources });
  const before = live.current;
  const listener = jest.fn();
  live.on('change', listener);
  control.data = {
    hosts: ['a', 'b'],
    token: 'new',
    url: 'https://u:pw@b.example',
    format: '<',
    log: { level: 'debug' },
  };
  await live.reload();
  expect(listener.mock.calls).toEqual([[live.current, before, diffs[0]]]);
  expect(
    Object.fromEntries(diffs[0]!.map(({ path, previous, current }) => [path, [previous, current]])),
  ).toEqual({
    'hosts[1]': [undefined, 'b'],
    token: ['[redacted]', '[redacted]'],
    url: [new URL('https://a.example'), 'https://u:[redacted]@b.example/'],
    format: [expect.any(Function), expect.any(Function)],
    'log.level': ['info', 'debug'],
  });
  expect([before.log.level, live.current.id]).toEqual(['info', before.id]);
});

it('has refs that follow, and that fire only for their part', async () => {
  const { control, sources } = controlled();
  const { live } = await watching(App, { sources });
  const log = live.ref((c) => c.log);
  const listener = jest.fn();
  const remove = log.on('change', listener);
  for (const data of [{ port: 2 }, { log: { level: 'warn' } }, { log: { level: 'error' } }]) {
    control.data = data;
    await live.reload();
    if (listener.mock.calls.length > 0) remove();
  }
  expect(listener.mock.calls).toEqual([[{ level: 'warn' }, { level: 'info' }]]);
  expect(log.current.level).toBe('error');
});

it('goes on after a listener that throws or rejects', async () => {
  const { control, sources } = controlled();
  const { live, errors } = await watching(App, { sources });
  const later = jest.fn();
  live.on('change', () => {
    throw new Error('thrown');
  });
  live.on('change', () => Promise.reject(new Error('rejected')));
  live.on('change', later);
  for (const port of [2, 3]) {
    control.data = { port };
    expect(await live.reload()).toBe(true);
  }
  expect(later).toHaveBeenCalledTimes(2);
  expect(errors.map(({ message }) => message)).toEqual(['thrown', 'rejected', 'thrown', 'rejected']);
});

it('warns if nobody listens for errors, and of each warning once', async () => {
  const { control, sources } = controlled();
  const texts: string[] = [];
  const live = await Config.watch(App, { sources, onWarning: (_, text) => texts.push(text) });
  live.on('change', (c) => JSON.parse(c.token.reveal()));
  for (const data of [{ old: 1 }, { old: 1 }, { port: 'x' }]) {
    control.data = data;
    await live.reload();
  }
  await live.close();
  expect(texts).toEqual([
    expect.stringContaining('old is deprecated'),
    "App has a listener that threw SyntaxError; add an 'error' listener to see it",
    expect.stringMatching(/^App keeps its last good values: App has 1 problem/),
  ]);
});

it('never lets reloads overlap or land out of order', async () => {
  const { control, sources } = controlled();
  const { live, seen } = await watching(App, { sources });
  const counts = { version: 1, running: 0, most: 0 };
  control.read = async () => {
    const port = counts.version;
    counts.most = Math.max(counts.most, ++counts.running);
    await sleep(port % 3 === 0 ? 15 : 1);
    counts.running--;
    return { port };
  };
  while (counts.version < 40) {
    await sleep(1);
    counts.version++;
    if (counts.version % 2 === 0) control.notify();
    else void live.reload();
  }
  await eventually(() => expect(live.current.port).toBe(40));
  expect(counts.most).toBe(1);
  expect(seen.map(({ port }) => port)).toEqual(seen.map(({ port }) => port).sort((a, b) => a - b));
});

it('asks again by itself when a source that announced a change cannot be read, and reports that once', async () => {
  const { control, sources } = controlled();
  const { live, errors } = await watching(App, { sources });
  let tries = 0;
  control.read = () => (++tries < 3 ? Promise.reject(new Error('down')) : { port: 2 });
  control.notify();
  await eventually(() => expect(live.current.port).toBe(2));
  expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining('failed: down')]);
});

it("passes on the failure of a source's watch", async () => {
  const { control, sources } = controlled();
  const { errors } = await watching(App, { sources });
  control.notify(new Error('lost'));
  await eventually(() => expect(errors[0]?.message).toContain('cannot be watched; it failed: lost'));
});

it('applies nothing after close(), not even a reload that had begun', async () => {
  const { control, sources } = controlled();
  const { live, seen } = await watching(App, { sources });
  control.read = () => sleep(30, { port: 2 });
  const reload = live.reload();
  await sleep(5);
  await Promise.all([live.close(), live.close()]);
  expect(await reload).toBe(false);
  await pause();
  expect([seen, control.stop.mock.calls.length]).toEqual([[], 1]);
});

it('rejects if the first load fails, or an option is wrong', async () => {
  expect(
    (
      await catchConfigErrorAsync(
        Config.watch(App, { sources: [{ name: 'bad', read: () => ({ port: 'x' }) }] }),
      )
    ).issues,
  ).toHaveLength(1);
  expect((await catchConfigErrorAsync(Config.watch(App, { pollInterval: 0 }))).message).toContain(
    'pollInterval',
  );
});

it('reloads on SIGHUP when asked, and lets the process exit after close()', async () => {
  const cwd = tempDirectory({ 'app.json': '{"port": 2}' });
  const contents = `
    const { Config } = require('./index');
    class App { port = 1 }
    const env = {};
    Config.watch(App, { name: 'app', env, reloadOn: 'SIGHUP' }).then((live) => {
      live.on('change', ({ port }) => (console.log(port), live.close()));
      env.APP_PORT = '3';
      console.log(live.current.port);
    });`;
  const child = spawn(process.execPath, [bundledScript(contents)], { cwd, timeout: 15_000 });
  let output = '';
  child.stdout.on('data', (chunk) => (output += String(chunk)));
  await once(child.stdout, 'data');
  child.kill('SIGHUP');
  expect([await once(child, 'close'), output]).toEqual([[0, null], '2\n3\n']);
});
