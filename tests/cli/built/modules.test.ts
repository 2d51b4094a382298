import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { library, project } from './project';

const APPLICATION = {
  'shop.js': `const { Config, Env, Secret, Field } = require('classconf');
    class Shop { port = 80; }
    for (const decorate of [Env('API_TOKEN'), Secret(), Field(String)]) decorate(Shop.prototype, 'token');
    Config({ name: 'shop' })(Shop);
    module.exports = { Shop };`,
  'mail.js': `class Mail { tries = 1; }
    require('classconf').Config({ at: 'services.mail' })(Mail);
    module.exports = { Mail };`,
  'shop.yaml': 'port: 81\ntoken: hunter2\nservices:\n  mail:\n    tries: 2\n',
};

describe('classconf with several modules', () => {
  it("knows the features' keys, and finds the mistakes in them", () => {
    const { classconf } = project(APPLICATION);
    expect(classconf('check', 'shop.js').code).toBe(78);
    expect(classconf('check', 'shop.js', 'mail.js')).toMatchObject({ code: 0, err: '' });
    const { code, err } = classconf(
      'check',
      'shop.js',
      'mail.js',
      '--set',
      'services.mail.tries=x',
      '--set',
      'prot=1',
    );
    expect([code, err]).toEqual([
      78,
      expect.stringMatching(/2 problems[^]*did you mean port[^]*services\.mail\.tries/),
    ]);
  });

  it('lists, gets, sets and documents the settings of all', () => {
    const { classconf } = project(APPLICATION);
    const both = (name: string, ...rest: string[]) => classconf(name, 'shop.js', 'mail.js', ...rest);
    expect(both('set', 'services.mail.tries', '3')).toMatchObject({ code: 0, err: '' });
    expect(both('get', 'services.mail.tries').out).toBe('3\n');
    expect(both('list').out).toBe('port = 81\ntoken = [redacted]\nservices.mail.tries = 3\n');
    expect(JSON.parse(both('doctor', '--json').out)).toMatchObject({
      name: 'Shop',
      features: [{ name: 'Mail' }],
    });
    expect(both('gen', 'env').out).toMatch(/SHOP_PORT[^]*SHOP_SERVICES_MAIL_TRIES/);
  });
});

it('generates nothing for features of which one is inside the other', () => {
  const moduleOf = (name: string, at: string) =>
    `class ${name} { size = 1; } require('classconf').Config({ at: '${at}' })(${name}); module.exports = { ${name} };`;
  const { classconf } = project({
    ...APPLICATION,
    'a.js': moduleOf('Db', 'db'),
    'b.js': moduleOf('Pool', 'db.pool'),
  });
  expect(classconf('gen', 'shop.js', 'a.js', 'b.js')).toMatchObject({
    out: '',
    err: expect.stringContaining('Pool shares its subtree'),
  });
});

describe('classconf run', () => {
  const run = (...program: string[]) => ['run', 'shop.js', 'mail.js', '--', ...program];

  it('gives a program the settings of all classes, and its exit code back', () => {
    const { classconf } = project(APPLICATION);
    const script =
      'console.log(process.env.API_TOKEN.length, process.env.SHOP_SERVICES_MAIL_TRIES); process.exit(3)';
    expect(classconf(...run(process.execPath, '-e', script))).toEqual({ code: 3, out: '7 2\n', err: '' });
  });

  it('leaves out a variable on which two classes differ, and passes on the other names of .env', () => {
    const moduleOf = (host: string) =>
      `const { Env } = require('classconf'); class ${host} { host = '${host}'; } Env('HOST')(${host}.prototype, 'host'); module.exports = { ${host} };`;
    const { classconf } = project({
      'a.js': moduleOf('One'),
      'b.js': moduleOf('Two'),
      '.env': 'OTHER=1',
    });
    const program = [process.execPath, '-p', '[process.env.HOST, process.env.OTHER].join()'];
    expect(classconf('run', 'a.js', 'b.js', '--', ...program).out).toBe(',1\n');
  });

  it("does not take the program's --json for its own", () => {
    expect(project(APPLICATION).classconf(...run('./missing', '--json'))).toMatchObject({
      code: 127,
      out: '',
    });
  });

  it("gives a feature's setting in its usual spelling, though .env has it", () => {
    const { classconf } = project({ ...APPLICATION, '.env': 'API_TOKEN=a\nSHOP_SERVICES_MAIL_TRIES=0x10' });
    expect(classconf(...run(process.execPath, '-p', 'process.env.SHOP_SERVICES_MAIL_TRIES')).out).toBe(
      '16\n',
    );
  });

  it('starts nothing if the configuration is bad, and says if the program is missing', () => {
    const { classconf } = project({ ...APPLICATION, '.env': 'SHOP_PORT=x' });
    expect(classconf(...run(process.execPath, '-p', '1'))).toMatchObject({ code: 78, out: '' });
    expect(project(APPLICATION).classconf(...run('TOKEN=hunter2', 'x'))).toEqual({
      code: 127,
      out: '',
      err: 'error: TOKEN was not found\n',
    });
    expect(classconf('run', 'shop.js').err).toContain('-- PROGRAM');
  });

  it.each([
    ['process.on("SIGTERM", () => process.exit(9));', 9],
    ['', 143],
  ])('passes a signal on, and the way that the program ended', async (handler, expected) => {
    const { cwd } = project(APPLICATION);
    const program = run(process.execPath, '-e', `${handler} console.log('up'); setInterval(() => {}, 1000)`);
    const child = spawn(process.execPath, [join(library, 'dist/bin.js'), ...program], { cwd, env: {} });
    await once(child.stdout, 'data');
    child.kill('SIGTERM');
    expect((await once(child, 'close'))[0]).toBe(expected);
  });
});
