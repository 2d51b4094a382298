import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  Check,
  Config,
  Default,
  Derived,
  Env,
  Field,
  Nested,
  Optional,
  Secret,
  directory,
  discover,
  env,
  t,
  type ConfigClass,
  type LoadOptions,
} from 'classconf';
import { runConfigCommand } from 'classconf/cli';
import { exampleFile } from 'classconf/generate';
import { tempDirectory } from '../support/temp-directory';

class Db {
  @Env('DB_PASSWORD') @Secret() @Field(t.string({ minLength: 7 })) password!: string;
  @Default('postgres://db') url!: string;
  @Field(t.int({ max: 100 })) @Default(10) poolSize!: number;
  @Derived((db: Db) => db.password.length) length!: number;
}

@Config({ name: 'shop' })
class Shop {
  @Field(t.map(Number)) @Default({}) limits!: Record<string, number>;
  @Nested(() => Db) db!: Db;
}

async function run(
  files: Record<string, string>,
  line: string,
  options: LoadOptions = {},
  Class: ConfigClass = Shop,
) {
  const output = { out: '', err: '' };
  const stream = (name: 'out' | 'err') => ({ write: (text: string) => (output[name] += text) });
  const all = {
    cwd: tempDirectory(files),
    env: {},
    ...options,
    stdout: stream('out'),
    stderr: stream('err'),
  };
  return { code: await runConfigCommand(Class, line.split(' '), all), ...output };
}

const withPassword = { env: { DB_PASSWORD: 'hunter2' } };

it('fails on a warning with --strict', async () => {
  const options = { env: { ...withPassword.env, SHOP_DB_POOLSIZE: '1' } };
  expect((await run({}, 'check', options)).code).toBe(0);
  const { code, out } = await run({}, 'check --strict --json', options);
  expect([code, JSON.parse(out)]).toMatchObject([78, { valid: false, problems: [{ code: 'unused' }] }]);
});

describe('check --no-secrets', () => {
  const files = { 'shop.production.yaml': 'db:\n  url: postgres://shop:${PG_PASSWORD}@db\n' };
  const line = 'check --profile production --no-secrets --strict';

  it('passes over what is missing of the secrets, and lists it', async () => {
    const { code, out } = await run(files, `${line} --json`, {
      sources: [discover(), directory('secrets', { secret: true }), env()],
    });
    expect([code, JSON.parse(out)]).toMatchObject([
      0,
      {
        valid: true,
        passedOver: [{ origin: { source: 'directory' } }, { path: 'db.password' }, { path: 'db.url' }],
      },
    ]);
    expect(await run({}, line, { env: { DB_PASSWORD_FILE: '/run/secrets/none' } })).toMatchObject({
      code: 0,
      out: 'Shop is valid, apart from what was passed over\n',
      err: expect.stringMatching(/^passed over: db.password is to be read from a file/),
    });
  });

  it.each([
    ['db: { poolSize: 500 }', 'at most 100'],
    ['db: { password: short }', 'at least 7'],
    ['db: { url: "${HOST}" }', '${HOST}'],
  ])('still fails for %s', async (text, words) => {
    expect(await run({ 'shop.yaml': text }, line)).toMatchObject({
      code: 78,
      err: expect.stringContaining(words),
    });
  });
});

describe('diff', () => {
  const files = {
    'shop.yaml': 'db: { password: hunter1 }',
    'shop.a.yaml': 'db:\n  poolSize: 20\nlimits: { x: 1 }',
    'shop.b.yaml': 'db:\n  password: hunter2\n  url: postgres://u:hunter3@db',
  };

  it('shows each difference with both origins, and no secret', async () => {
    const { code, out } = await run(files, 'diff --profile a --against b');
    expect(code).toBe(1);
    expect(out).toMatch(/db.poolSize\n {2}a +20 +shop.a.yaml:2:13\n {2}b +10 +default/);
    expect(out.match(/^\S+/gm)).toEqual(['limits.x', 'db.password', 'db.url', 'db.poolSize']);
    const json = (await run(files, 'diff --profile a --against b --json')).out;
    expect(JSON.parse(json)).toMatchObject({
      profile: 'a',
      against: 'b',
      differences: expect.arrayContaining([
        {
          path: 'limits.x',
          profile: { value: 1, origin: expect.anything() },
          against: { value: null, origin: null },
        },
      ]),
    });
    expect(out + json).not.toContain('hunter');
  });

  it('exits with 0 if nothing differs, and with 78 if a profile does not load', async () => {
    expect(await run(files, 'diff --profile a --against a')).toMatchObject({
      code: 0,
      out: 'a and a have the same values\n',
    });
    const { 'shop.yaml': _, ...rest } = files;
    expect(await run(rest, 'diff --profile b --against a')).toMatchObject({
      code: 78,
      err: expect.stringContaining('profile a does not load'),
    });
    expect((await run(rest, 'diff --profile b --against a --no-secrets')).out.match(/^\S+/gm)).toEqual([
      'limits.x',
      'db.url',
      'db.poolSize',
    ]);
    expect((await run(rest, 'diff --profile b')).code).toBe(64);
  });

  it('names the profile that does not load with --json too', async () => {
    const { code, out, err } = await run(
      { ...files, 'shop.b.yaml': 'limits: 1' },
      'diff --profile a --against b --json',
    );
    expect([code, JSON.parse(out), err]).toMatchObject([
      78,
      { valid: false },
      'error: the profile b does not load\n',
    ]);
  });

  it('lists once a secret that both profiles lack', async () => {
    const both = { 'shop.a.yaml': 'limits: { x: 1 }', 'shop.b.yaml': 'limits: { x: 2 }' };
    const { err } = await run(both, 'diff --profile a --against b --no-secrets');
    expect(err).toBe('passed over: db.password is required\n');
  });
});

describe('annotations', () => {
  const onGitHub = { env: { ...withPassword.env, GITHUB_ACTIONS: 'true' } };
  const files = { 'shop.yaml': 'db:\n  poolSize: 500\n' };
  const line =
    '::error file=shop.yaml,line=2,col=13::db.poolSize must be at most 100, got 500 (in shop.yaml:2:13)\n';

  it('are printed under GitHub Actions or when asked for, beside the usual output', async () => {
    expect(await run(files, 'check', onGitHub)).toMatchObject({
      out: line,
      err: expect.stringContaining('1 problem'),
    });
    expect((await run(files, 'check --format github', withPassword)).out).toBe(line);
    expect((await run(files, 'check --format text', onGitHub)).out).toBe('');
    expect(await run(files, 'get db.poolSize', onGitHub)).toMatchObject({
      out: '',
      err: expect.stringContaining(line),
    });
  });

  it.each(['', ' --json'])('cannot be forged by a key, a value or the name of a file%s', async (flag) => {
    const name = '::notice,line=9::%0A.yaml';
    const forged = {
      'shop.yaml': 'limits: { "\\n::notice::a": "%0A\\n::notice::b ##[error]c" }',
      [name]: '[',
    };
    const { out, err } = await run(forged, `check --config ${name}${flag}`, onGitHub);
    const commands = (out + err).split('\n').filter((one) => /^\s*::|##\[/.test(one));
    expect(commands).toEqual([
      expect.stringMatching(/^::error file=%3A%3Anotice%2Cline=9%3A%3A%250A\.yaml,line=1,/),
      expect.stringMatching(/^::error file=shop\.yaml,.*%250A/),
    ]);
    expect(out + err).not.toContain('##[');
  });
});

it('links the schema in an example file, which gen may then replace', async () => {
  expect(exampleFile(Shop, 'toml', { schema: './s.json' })).toMatch(/^#:schema \.\/s\.json\n## shop/);
  const { out } = await run({}, 'gen yaml --schema s.json');
  expect(out).toMatch(/^# yaml-language-server: \$schema=s\.json\n/);
  expect((await run({ 'a.yaml': out }, 'gen --output a.yaml')).code).toBe(0);
  expect(() => exampleFile(Shop, 'yaml', { schema: 'a\nb: 1' })).toThrow('path or URL');
  expect(() => exampleFile(Shop, 'env', { schema: 'a' })).toThrow('only in YAML and TOML');
});

describe('without secrets', () => {
  it('passes over the secrets that a ready-made check or a list demands, and nothing else', async () => {
    @Check.requiredIf('key', () => true)
    @Check.exactlyOne('token', 'tokenFile')
    @Check.requiredIf('region', () => true)
    class Mail {
      @Optional() @Secret() @Field(String) key?: string;
      @Optional() @Secret() @Field(String) token?: string;
      @Optional() @Field(String) tokenFile?: string;
      @Optional() @Field(String) region?: string;
    }
    class App {
      @Nested(() => Mail) mail!: Mail;
      @Field(t.list(t.secret())) keys!: unknown;
      @Default('${MAX_TOKENS}') @Field(Number) most!: number;
    }
    const { out } = await run({}, 'check --no-secrets --json', {}, App);
    const { problems } = JSON.parse(out) as { problems: { path: string }[] };
    expect(problems.map(({ path }) => path).sort()).toEqual(['mail.region', 'most']);
  });

  it('tells of a placeholder that follows a secret one', async () => {
    const files = { 'shop.yaml': 'db:\n  url: postgres://u:${PG_PASSWORD}@${PG_HOTS}/x' };
    expect(await run(files, 'check --no-secrets')).toMatchObject({
      code: 78,
      err: expect.stringContaining('PG_HOTS'),
    });
  });

  it('diff does not show the text of a section that has a secret', async () => {
    const files = { 'shop.a.yaml': `db: '{"password":"hunter22"}'`, 'shop.b.yaml': 'db: ${ssm:/db}' };
    const options = { references: { ssm: String } };
    const { out } = await run(files, 'diff --profile a --against b --no-secrets', options);
    expect([out.includes('[redacted]'), out.includes('hunter')]).toEqual([true, false]);
  });

  it('diff compares what is written', async () => {
    const fileOf = (host: string) => `db:\n  url: postgres://u:\${PG_PASSWORD}@${host}/x`;
    const files = {
      'shop.a.yaml': fileOf('one'),
      'shop.b.yaml': fileOf('two'),
      'shop.c.yaml': fileOf('two'),
    };
    expect(await run(files, 'diff --profile a --against b --no-secrets')).toMatchObject({
      code: 1,
      out: expect.stringMatching(/@one\/x.*shop\.a\.yaml:2[^]*@two\/x.*shop\.b\.yaml:2/),
    });
    expect((await run(files, 'diff --profile c --against b --no-secrets')).code).toBe(0);
  });
});

it('does not let a mistyped profile pass, and takes one that has no file', async () => {
  const files = { 'shop.production.yaml': '', 'shop.eu-west-1.yaml': '' };
  expect(await run(files, 'check --strict --profile prodution', withPassword)).toMatchObject({
    code: 78,
    err: expect.stringContaining('did you mean production?'),
  });
  expect((await run(files, 'doctor --profile prod', withPassword)).out).toContain('did you mean production?');
  expect((await run(files, 'diff --profile test --against prodution', withPassword)).err).toContain(
    'did you mean',
  );
  for (const profile of ['production', 'staging', 'preproduction', 'eu-west-2'])
    expect(await run(files, `check --strict --profile ${profile}`, withPassword)).toMatchObject({
      code: 0,
      err: '',
    });
});

it('links a schema from the directory of the example', async () => {
  const cwd = tempDirectory({ 'schemas/shop.json': '{}' });
  await run({}, 'gen --output config/shop.yaml --schema schemas/shop.json', { cwd });
  expect(readFileSync(join(cwd, 'config/shop.yaml'), 'utf8')).toContain('$schema=../schemas/shop.json');
});
