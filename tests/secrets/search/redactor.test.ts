import { inspect } from 'node:util';
import { Config, Derived, Field, Optional, Secret, SecretValue, Switch, t } from 'classconf';
import fc from 'fast-check';
import { load, variables } from '../../support/isolated-load';

class App {
  @Secret() @Optional() @Field(String) password?: string;
  @Optional() @Field(t.secret(t.list(Number))) pins?: unknown;
  url = '';
}

const redactorFor = (password: string) =>
  Config.redactor(Config.load(App, { sources: [], overrides: { password } }));

it('replaces a secret in each of its encodings', () => {
  const encodings: ((secret: string) => string)[] = [
    (secret) => secret,
    (secret) => JSON.stringify(secret),
    (secret) => JSON.stringify(JSON.stringify(secret)),
    (secret) => inspect(secret),
    (secret) => encodeURIComponent(secret),
    (secret) => new URLSearchParams({ a: secret }).toString(),
    (secret) => Object.assign(new URL('http://u@h'), { password: secret }).href,
    (secret) => Buffer.from(secret).toString('hex'),
    ...['', 'u:', 'me:', 'you:'].flatMap((lead) =>
      (['base64', 'base64url'] as const).map(
        (kind) => (secret: string) => Buffer.from(`${lead}${secret}!`).toString(kind),
      ),
    ),
  ];
  const secrets = fc.string({
    unit: fc.constantFrom(...'Zq7 "\'`\\/+&=%?é€~>\x1b\x7f'.split('')),
    minLength: 6,
    maxLength: 20,
  });
  fc.assert(
    fc.property(secrets, (middle) => {
      const redact = redactorFor(`K${middle}x`);
      for (const encode of encodings) {
        const line = redact(`<${encode(`K${middle}x`)}>`);
        expect(line.replace('[redacted]', '')).toMatch(/^<(?:http:\/\/u:@h\/|.{0,10})>$/);
        expect(line).toContain('[redacted]');
      }
    }),
    { seed: 20261220, numRuns: 100 },
  );
});

it('knows the values that lost and the passwords of URLs, and leaves the rest', () => {
  const config = load(
    App,
    'password: former\nurl: pg://u:p%40ss1@h/db',
    variables({ APP_PASSWORD: 'current' }),
  );
  expect(Config.redactor(config)('former current p@ss1 pg://u:p%40ss1@h/db')).toBe(
    '[redacted] [redacted] [redacted] pg://u:[redacted]@h/db',
  );
});

it('joins secrets that overlap, and finds the lines of a key', () => {
  expect(redactorFor('abab')('xabababx')).toBe('x[redacted]x');
  const pem = `-----BEGIN KEY-----\n${'QUJD'.repeat(16)}\n${'REVG'.repeat(16)}\n-----END KEY-----\n`;
  expect(redactorFor(pem)(inspect({ pem }))).not.toMatch(/QUJD|REVG/);
});

it('takes a number only as a whole, keeps JSON valid, and leaves what is too short', () => {
  const redact = Config.redactor(load(App, 'pins: [4711, 471]'));
  expect(redact('{"time":1747110,"pin":4711,"a":"4711","b":471,"c":4711.5}')).toBe(
    '{"time":1747110,"pin":"[redacted]","a":"[redacted]","b":471,"c":4711.5}',
  );
});

it('follows a live handle, also for an earlier listener, and remembers', async () => {
  let password = 'first';
  const live = await Config.watch(App, { sources: [{ name: 'own', read: () => ({ password }) }] });
  const heard: string[] = [];
  live.on('change', (current) => heard.push(current.password === 'third' ? redact(current.password) : ''));
  const redact = Config.redactor(live);
  for (password of ['second', 'third']) await live.reload();
  await live.close();
  expect(heard).toEqual(['', '[redacted]']);
  expect(redact('first second third')).toBe('[redacted] [redacted] [redacted]');
});

it('refuses what it cannot redact', () => {
  expect(() => Config.redactor({ ...load(App) })).toThrow('needs an instance, section or live handle');
  expect(() => redactorFor('hunter2')({} as string)).toThrow('takes text');
});

it('leaves the ordinary members of an object that is made from a secret', () => {
  class Pool extends App {
    host = 'db.internal';
    @Derived((c: Pool) => ({ host: c.host, ssl: 'require', key: c.password?.toUpperCase() }))
    options!: object;
  }
  const redact = Config.redactor(load(Pool, 'password: hunter2'));
  expect(redact('required on db.internal: HUNTER2')).toBe('required on db.internal: [redacted]');
});

it('keeps a line of JSON valid whose secret is a number in a list', () => {
  const line = JSON.stringify({ pins: [1, 86420, 86420], message: 'got "[86420]"' });
  expect(JSON.parse(redactorFor('86420')(line))).toEqual({
    pins: [1, '[redacted]', '[redacted]'],
    message: 'got "[[redacted]]"',
  });
});

it('finds JSON text that is printed inside an object', () => {
  const password = `Zq7"Kx'91`;
  expect(redactorFor(password)(inspect({ body: JSON.stringify({ password }) }))).not.toContain('Kx');
});

it('leaves true, false and null, also where a secret section has them', () => {
  class Part {
    tls = false;
    @Optional() @Field(String) key?: string;
  }
  class Holder {
    @Secret() @Field(Part) part!: Part;
  }
  const line = '{"cached":true,"user":null}';
  expect(Config.redactor(load(Holder, 'part: { tls: true, key: null }'))(line)).toBe(line);
});

it('finds a secret that became an instance, bytes or a SecretValue', () => {
  class Login {
    constructor(readonly key: string) {}
  }
  class Made {
    @Secret() @Field(t.custom((text) => new Login(text.slice(4)))) login!: Login;
    @Secret() @Switch(String, (text: string) => Buffer.from(text, 'hex')) bytes!: Buffer;
    @Switch(String, (text: string) => new SecretValue(text)) wrapped!: SecretValue;
  }
  const config = load(
    Made,
    'wrapped: Zq7Former',
    'login: id1:Zq7Kx91Wp\nbytes: c9cacbcccdcecfd0d1\nwrapped: Zq7Current',
  );
  const copy = { ...config, wrapped: config.wrapped.reveal() };
  const lines = [JSON.stringify(copy), inspect(copy), config.bytes.toString('base64')];
  expect(Config.redactor(config)(lines.join())).not.toMatch(/Zq7|201,202|c9 ca|ycrL/);
  expect(JSON.parse(Config.redactor(config)(lines[0]!))).toMatchObject({ bytes: { data: ['[redacted]'] } });
  expect(inspect(Config.report(config).explain('wrapped'), { depth: null })).not.toContain('Zq7');
});

it('finds what btoa makes of a secret that is not ASCII', () => {
  expect(redactorFor('Geheim-für-uns')(btoa('shop:Geheim-für-uns'))).toContain('[redacted]');
});
