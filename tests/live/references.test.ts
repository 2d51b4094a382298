import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Test } from '@nestjs/testing';
import { Config, file, text, type Live, type Lookup } from 'classconf';
import { ClassconfModule, liveToken } from 'classconf/nestjs';
import { tempDirectory } from '../support/temp-directory';
import { eventually, pause, watching } from '../support/watching';

class Db {
  password = '';
}

function setUp(yaml = 'password: ${pass:a}') {
  const stored: Record<string, string | Error | undefined> = { a: 'first-secret', b: 'other-secret' };
  const asked: string[] = [];
  const pass: Lookup = (key) => {
    const value = stored[key];
    asked.push(key);
    return value instanceof Error ? Promise.reject(value) : Promise.resolve(value);
  };
  const cwd = tempDirectory({ 'a.yaml': yaml });
  const write = (content: string) => writeFileSync(join(cwd, 'a.yaml'), content);
  return {
    stored,
    asked,
    write,
    pass,
    options: { cwd, env: {}, sources: [file('a.yaml')], references: { pass } },
  };
}

it('makes a change of a rotation, and of nothing else', async () => {
  const { stored, asked, options } = setUp();
  const { live, diffs } = await watching(Db, { ...options, pollInterval: 5 });
  const redact = Config.redactor(live);
  await eventually(() => expect(asked.length).toBeGreaterThan(3));
  stored.a = 'second-secret';
  await eventually(() => expect(live.current.password).toBe('second-secret'));
  expect(diffs).toMatchObject([
    [{ path: 'password', current: '[redacted]', origin: { reference: 'pass:a' } }],
  ]);
  expect(redact('first-secret second-secret')).toBe('[redacted] [redacted]');
  await live.close();
  asked.length = 0;
  await pause();
  expect(asked).toEqual([]);
});

it.each([
  ['an outage', new Error('down'), 'failed'],
  ['a deletion', undefined, 'does not exist'],
])('keeps the last value through %s, reports it once, and recovers', async (_, trouble, words) => {
  const { stored, options } = setUp();
  const { live, errors } = await watching(Db, { ...options, pollInterval: 5 });
  stored.a = trouble;
  await eventually(() => expect(errors[0]?.message).toContain(words));
  await pause();
  expect([live.current.password, errors.length]).toEqual(['first-secret', 1]);
  stored.a = 'second-secret';
  await eventually(() => expect(live.current.password).toBe('second-secret'));
});

it('follows the references that the file has now, at the interval of the lookup', async () => {
  const { stored, asked, write, pass, options } = setUp('password: plain');
  Object.assign(pass, { pollInterval: 5 });
  const { live } = await watching(Db, options);
  for (const key of ['a', 'b']) {
    write(`password: \${pass:${key}}`);
    await eventually(() => expect(live.current.password).toBe(stored[key]));
    stored[key] = `new ${key}`;
    await eventually(() => expect(live.current.password).toBe(`new ${key}`));
  }
  write('password: plain');
  await eventually(() => expect(live.current.password).toBe('plain'));
  asked.length = 0;
  await pause();
  expect(asked).toEqual([]);
});

it('tries a change of the file again that met an outage, long before the next poll', async () => {
  const { stored, write, options } = setUp();
  const { live, errors } = await watching(Db, options);
  stored.b = new Error('down');
  write('password: ${pass:b}');
  await eventually(() => expect(errors).toHaveLength(1));
  stored.b = 'back';
  await eventually(() => expect(live.current.password).toBe('back'));
});

it('serves the root and the features of a Nest application, and asks nothing for a class that is not watched', async () => {
  class Mail {
    port = 0;
  }
  const { stored, asked, options } = setUp('password: ${pass:a}\nmail:\n  port: ${pass:port}');
  stored.port = '25';
  const root = ClassconfModule.forRoot(Db, { ...options, watch: { pollInterval: 5 } });
  const app = await Test.createTestingModule({
    imports: [root, ClassconfModule.forFeature(Mail, { at: 'mail' })],
  }).compile();
  stored.a = 'second-secret';
  await eventually(() => expect(app.get<Live<Db>>(liveToken(Db)).current.password).toBe('second-secret'));
  await app.close();
  expect([app.get(Mail).port, asked.filter((key) => key === 'port')]).toEqual([25, ['port']]);
});

it('does not let a fallback replace a secret that has gone, until reload() asks', async () => {
  const { stored, options } = setUp('password: ${pass:a:-dev}');
  const { live, errors } = await watching(Db, { ...options, pollInterval: 5 });
  stored.a = undefined;
  await eventually(() => expect(errors[0]?.message).toContain('call reload()'));
  expect(live.current.password).toBe('first-secret');
  await live.reload();
  expect(live.current.password).toBe('dev');
});

it('goes on polling after a lookup that never answers', async () => {
  jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick'] });
  const answers = ['first', new Promise<string>(() => undefined)];
  const references = { pass: () => answers.shift() ?? 'second' };
  try {
    const { live, errors } = await watching(Db, {
      sources: [text('password: ${pass:a}', 'yaml')],
      references,
    });
    await jest.advanceTimersByTimeAsync(200_000);
    await new Promise(setImmediate);
    expect([errors[0]?.message, live.current.password]).toEqual([
      expect.stringContaining('did not answer'),
      'second',
    ]);
    await live.close();
  } finally {
    jest.useRealTimers();
  }
});

it('goes on reloading after onWarning has thrown', async () => {
  const { write, options } = setUp();
  const emitted = jest.spyOn(process, 'emitWarning').mockImplementation();
  const onWarning = () => {
    throw new Error('no logger');
  };
  const live = await Config.watch(Db, { ...options, onWarning });
  write('password: [');
  expect([await live.reload(), emitted.mock.calls.length > 0]).toEqual([false, true]);
  write('password: mended');
  await live.reload();
  await live.close();
  emitted.mockRestore();
  expect(live.current.password).toBe('mended');
});
