import { inspect } from 'node:util';
import { Config, Env, Field, Optional, Secret, env, text, t, type LoadOptions } from 'classconf';
import { catchConfigError } from '../support/catch-config-error';

class App {
  @Optional() @Field(t.url()) url?: URL;
  @Optional() @Field(t.list(t.url())) urls?: URL[];
  @Optional() @Field(t.port()) port?: number;
  @Optional() @Field(String) dsn?: string;
  @Optional() @Secret() @Field(String) password?: string;
}

const load = (options: LoadOptions<App>) =>
  Config.load(App, { name: 'a', env: {}, sources: [env()], ...options });
const failure = (options: LoadOptions<App>) =>
  inspect(
    catchConfigError(() => load(options)),
    { showHidden: true, depth: null },
  );

it.each([
  'postgres//u:hunter2@h/db',
  'postgres://u:hunter2',
  'postgres:/u:hunter2@h/db',
  'postgres://u:12/hunter2@h/db',
  'postgres://u:12#hunter2@h/db',
  'u:hunter2@h:5432/db',
  'http://u:hunter2@a.example,http://b.example',
])('refuses the mistyped URL %s without its password', (url) => {
  expect(failure({ env: { A_URL: url } })).not.toContain('hunter2');
});

it('shows neither half of a password that a list split', () => {
  expect(failure({ env: { A_URLS: 'amqp://u:hunt,ter2@h' } })).not.toMatch(/hunt|ter2/);
});

it.each(['https://h:8080/@me', 'mongodb://a:1/db?user=a@b', 'file:///a@b:c', 'mailto:a@b.example'])(
  'takes and shows %s',
  (url) => {
    expect(String(Config.toObject(load({ env: { A_URL: url } })).url)).toBe(url);
  },
);

it.each([
  ['https://h/?a=1&token=hunter2', 'https://h/?a=1&token=[redacted]'],
  [
    'https://h/?api_key=hunter2&access_token=hunter2',
    'https://h/?api_key=[redacted]&access_token=[redacted]',
  ],
  ['u:hunter2@tcp(h:3306)/db', 'u:[redacted]@tcp(h:3306)/db'],
  ['Host=h;Password=hunter2;Pooling=true', 'Host=h;Password=[redacted];Pooling=true'],
  ['host=h password=hunter2', 'host=h password=[redacted]'],
  ['nginx:1.27@sha256:abc', 'nginx:1.27@sha256:abc'],
])('shows %s as %s', (dsn, shown) => {
  expect(JSON.parse(JSON.stringify(load({ env: { A_DSN: dsn } })))).toEqual({ dsn: shown });
});

it.each([
  ['env', 'A_PORT=80A_PASSWORD=hunter2'],
  ['yaml', 'port: 5\n  password:hunter2'],
  ['ini', 'password=abc\nMIIhunter2=='],
] as const)('keeps a secret out of an error when lines of %s run together or apart', (format, content) => {
  expect(failure({ sources: [text(content, format)] })).not.toContain('hunter2');
});

it('keeps the second line of a secret out of a warning', () => {
  const onWarning = jest.fn();
  load({ sources: [text('A_PASSWORD=abc\nMIIhunter2==', 'env')], onWarning });
  expect(onWarning.mock.calls).toMatchObject([
    [{ origin: { line: 2 } }, expect.stringContaining('needs quotes')],
  ]);
  expect(inspect(onWarning.mock.calls, { depth: null })).not.toContain('hunter2');
});

it('hides what shares a YAML anchor with a secret, and no other anchor', () => {
  const config = load({ sources: [text('dsn: &p hunter2\npassword: *p\nport: &n 80', 'yaml')] });
  expect(JSON.parse(JSON.stringify(config))).toEqual({ dsn: '[redacted]', password: '[redacted]', port: 80 });
});

it.each(['hunter2=rest', 'hunter2: rest', 'HUNTER2=rest'])(
  'a secret source that is the password %s shows no part of it',
  (content) => {
    class App {
      port = 1;
    }
    const { message } = catchConfigError(() =>
      Config.load(App, { sources: [text(content, undefined, { secret: true })], warnings: 'error' }),
    );
    expect(message).not.toMatch(/hunter2|rest/i);
  },
);

it.each([
  ['Server=h;Password=${PW};Database=d', 'one;hunter2'],
  ['host=h password=${PW} user=u', 'one hunter2'],
  ['https://h/?token=${PW}&a=b', 'one&hunter2'],
  ['h:6379,password=${PW},ssl=true', 'one,x=hunter2'],
])('hides a variable that runs out of the place of the credential in %s', (dsn, PW) => {
  const config = load({ env: { PW }, sources: [text(JSON.stringify({ dsn }), 'json')] });
  expect(config.dsn).toBe(dsn.replace('${PW}', PW));
  expect(inspect([config, Config.report(config).explain('dsn')], { depth: null })).not.toContain('hunter2');
  expect(Config.redactor(config)(`sent ${PW}`)).toBe('sent [redacted]');
});

it('still shows the rest of a text whose variable stays in the place of the credential', () => {
  const sources = [text('dsn: Server=${HOST};Password=${PW}', 'yaml')];
  expect(JSON.stringify(load({ env: { HOST: 'tcp:h,1433', PW: 'a!b' }, sources }))).toContain(
    'Server=tcp:h,1433;Password=[redacted]',
  );
});

it('hides a variable in every field that reads it, if one of them is secret', () => {
  class Mail {
    @Env('PW') @Field(String) login!: string;
  }
  class Both {
    @Secret() @Env('PW') @Field(String) password!: string;
    @Field(Mail) mail!: Mail;
  }
  const config = Config.load(Both, { env: { PW: 'hunter2' }, sources: [env()] });
  expect([config.mail.login, JSON.stringify(config.mail)]).toEqual(['hunter2', '{"login":"[redacted]"}']);
});

it.each<[Parameters<typeof env>[0], Record<string, string>]>([
  [{ mapValue: (value) => value.trim() }, { A_PASSWORD: 'hunter2\n' }],
  [
    { mapName: (name) => name.replace(/^B/, 'A'), collision: 'last' },
    { A_PASSWORD: 'hunter2', B_PASSWORD: 'other' },
  ],
])("keeps a secret's own variable secret when it is mapped", (options, variables) => {
  const config = load({
    env: variables,
    sources: [text('dsn: -a ${A_PASSWORD}', 'yaml'), env(options)],
    onWarning: () => undefined,
  });
  expect([config.dsn, inspect(config)]).toEqual([
    expect.stringContaining('hunter2'),
    expect.not.stringContaining('hunter2'),
  ]);
});
