import { Config, Default, Field, Secret, t, text } from 'classconf';
import type { FormatName } from '../../../src/formats/format';
import { catchConfigError } from '../../support/catch-config-error';
import { isolated, loadWithWarnings, variables } from '../../support/isolated-load';
import { tempDirectory } from '../../support/temp-directory';
import { classWith, outcome, quiet, refusal, variable, warned } from '../../types/one-field';

describe('a real variable', () => {
  it.each([
    ['"ash"', /^APP_VALUE: has quotes around it/],
    ["'ash oak'", /^APP_VALUE: has quotes around it/],
    ['ash\n', /^APP_VALUE: has a line end/],
    ['ash\r', /^APP_VALUE: has a line end/],
  ])('%j stays as it is, with a warning', (value, warning) => {
    expect(outcome(String, variable(value))).toEqual(warned(value, warning));
    expect(outcome(String, 'value: <${X}>', variables({ X: value })).warnings).toHaveLength(1);
    expect(outcome(String, `value: ${JSON.stringify(value)}`)).toEqual(quiet(value));
  });

  it.each(["'self'", '"Shop" <a@shop.example>', "it's", '-----BEGIN\nQUJD\n-----END\n', '> '])(
    '%j is ordinary',
    (value) => {
      expect(outcome(String, variable(value))).toEqual(quiet(value));
    },
  );

  it('is noticed in a list, and not where its type drops the line end', () => {
    expect(outcome(t.list(String), variable('"a,b"')).warnings).toHaveLength(1);
    expect(outcome(Number, variable('80\n'))).toEqual(quiet(80));
    expect(outcome(Number, 'value: ${X}', variables({ X: '80\n' }))).toEqual(quiet(80));
    expect(
      outcome(
        t.custom((given) => given.trim()),
        variable('a\n'),
      ),
    ).toEqual(quiet('a'));
  });

  it('is refused if its bytes were not UTF-8', () => {
    expect(refusal(String, variable(Buffer.from('caf\xe9', 'latin1').toString()))).toContain('not UTF-8');
  });
});

describe('a Windows path', () => {
  it.each<[FormatName, string]>([
    ['env', 'APP_VALUE="D:\\tiles\\new"'],
    ['json', '{ "value": "D:\\tiles\\new" }'],
    ['yaml', 'value: "D:\\tiles\\new"'],
    ['toml', 'value = "D:\\tiles\\new"'],
    ['properties', 'value = D:\\tiles\\new'],
  ])('whose backslashes are escapes in %s is warned of', (format, content) => {
    expect(outcome(String, text(content, format))).toEqual(warned('D:\tiles\new', /^1: .*Windows path/));
    const doubled = text(content.replaceAll('\\', '\\\\'), format);
    expect(outcome(String, doubled)).toEqual(quiet('D:\\tiles\\new'));
  });

  it.each(['Usage:\tshop\n', 'Hi {name}.\nBye', 'Plan B:\nwait', 'Q:\n{q}\nA:\n', '%d%n%m%\n'])(
    'is not seen in %j',
    (prose) => {
      expect(outcome(String, `value: ${JSON.stringify(prose)}`)).toEqual(quiet(prose));
    },
  );

  it('is noticed in .properties if it is relative', () => {
    expect(outcome(String, text('value=logs\\app.log', 'properties'))).toEqual(
      warned('logsapp.log', /Windows/),
    );
  });

  it('shows by its control character in a path', () => {
    expect(outcome(t.path(), 'value: "/srv\\temp"').warnings).toEqual([expect.stringMatching(/control/)]);
  });
});

describe('a secret that its format cuts short', () => {
  class App {
    @Secret() @Field(String) @Default('dev') key!: string;
  }

  it.each<[FormatName, string, string, RegExp]>([
    ['yaml', 'key: #k9Lp', 'dev', /^1: .*comment/],
    ['yaml', 'key: abc #k9Lp', 'abc', /^1: .*comment/],
    ['yaml', 'key: &k9Lp', 'dev', /^1: .*anchor/],
    ['env', 'APP_KEY=abc #k9Lp', 'abc', /^1: .*comment/],
    ['ini', 'key = abc ;k9Lp', 'abc', /^1: .*comment/],
  ])('in %s: %s', (format, content, key, warning) => {
    const { config, warnings } = loadWithWarnings(App, text(content, format));
    expect({ value: config.key, warnings }).toEqual(warned(key, warning));
    expect(warnings.join()).not.toContain('k9Lp');
  });

  it.each(['key: abc # rotated yearly', 'key: "#k9Lp"', 'key: &a abc\nx-b: *a'])('but not %j', (content) => {
    expect(loadWithWarnings(App, content).warnings).toEqual([]);
  });
});

it.each([
  ['0640', t.int(), warned(640, /^1: .*write 0o640/)],
  ['0640', t.any(), warned(640, /^1: .*write 0o640/)],
  ['0o640', t.int(), quiet(0o640)],
  ['0640', String, quiet('0640')],
  ['0080', Number, quiet(80)],
  ['/assets/img', RegExp, warned(/assets/gim, /^1: looks like a path/)],
  ['\\/assets/img', RegExp, quiet(/\/assets\/img/)],
  ['/^a+$/i', RegExp, quiet(/^a+$/i)],
  ['/api/users', RegExp, quiet(/\/api\/users/)],
  ['^k{2,4}$, [a,b]', t.list(RegExp), quiet([/^k{2,4}$/, /[a,b]/])],
  ['"*.{js,ts}"', t.list(String), warned(['*.{js', 'ts}'], /^1: .*between brackets/)],
  ['2.097152e+06', t.bytes(), quiet(2_097_152)],
  ['1.5e+03', t.duration({ unit: 'ms' }), quiet(1500)],
  ['00:00:30', t.duration(), quiet(30_000)],
  ['1.12:00:00.5', t.duration(), quiet(129_600_500)],
])('value: %s', (written, type, expected) => {
  expect(outcome(type, `value: ${written}`)).toEqual(expected);
});

it.each([
  ['01:30', 'hours or minutes'],
  ['24:00:00', 'ends at 23:59:59'],
])('refuses the duration %s', (written, words) => {
  expect(refusal(t.duration(), variable(written))).toContain(words);
});

it('notices two URLs in one, and names several hosts', () => {
  for (const separator of [' ', ',', ';'])
    expect(outcome(URL, variable(`https://a.example/${separator}https://b.example/`)).warnings).toEqual([
      expect.stringMatching(/^APP_VALUE: .*more than one URL/),
    ]);
  expect(outcome(URL, variable('https://a.example/?next=https://b.example/')).warnings).toEqual([]);
  expect(refusal(URL, variable('mongodb://a:27017,b:27017/shop'))).toContain('several hosts');
});

describe("a map's key", () => {
  const lower = 'value: { Shop.Orders: info }';

  it.each([t.map(String), t.any()])('that nearly is a lower one is warned of', (type) => {
    expect(outcome(type, lower, 'value: { shop.orders: trace }')).toEqual(
      warned({ 'Shop.Orders': 'info', 'shop.orders': 'trace' }, /^1: has the new key/),
    );
  });

  it('is found by a variable, which cannot spell it', () => {
    expect(outcome(t.map(String), lower, variables({ APP_VALUE__SHOP_ORDERS: 'trace' }))).toEqual(
      quiet({ 'Shop.Orders': 'trace' }),
    );
  });

  it('is its own if one layer has both', () => {
    expect(outcome(t.map(Number), 'value: { a: 1, A: 2 }', 'value: { A: 3 }')).toEqual(quiet({ a: 1, A: 3 }));
  });
});

it("makes problems of the warnings with warnings: 'error'", () => {
  const onWarning = jest.fn();
  const load = (...layers: Parameters<typeof isolated>) =>
    Config.load(classWith(t.int()), { ...isolated(...layers), warnings: 'error', onWarning });
  const { issues } = catchConfigError(() => load('value: 0640', variables({ APP_VALEU: '1' })));
  expect(issues.map(({ code }) => code).sort()).toEqual(['suspicious', 'unused']);
  expect(load('value: 640').value).toBe(640);
  expect(onWarning).not.toHaveBeenCalled();
});

it('warns of a default that is text only because nothing says otherwise', () => {
  class App {}
  Default('${PORT:80}')(App.prototype, 'port');
  Default('${HOST:localhost}')(App.prototype, 'host');
  const { config, warnings } = loadWithWarnings(App);
  expect({ value: config, warnings }).toEqual(warned({ port: '80', host: 'localhost' }, /@Field\(Number\)/));
});

it('warns of a backslash that .properties drops', () => {
  const read = (value: string) => outcome(String, text(`value=${value}`, 'properties'));
  expect(read('^\\d+$')).toEqual(warned('^d+$', /^1: has a backslash that this format drops/));
  expect(read('^\\\\d+$')).toEqual(quiet('^\\d+$'));
  expect(read('a\\:b\\tc\\u00e9')).toEqual(quiet('a:b\tcé'));
});

it('warns of a secret that goes on in a comment of two words, unless that is prose', () => {
  expect(outcome(t.secret(), 'value: ash #k9 Lp').warnings).toHaveLength(1);
  expect(outcome(t.secret(), 'value: ash #S3 access key').warnings).toEqual([]);
});

it('refuses a URL with two schemes', () => {
  expect(refusal(URL, variable('https://https://shop.example'))).toContain('it has two schemes');
});

it('takes https beside http for a key of its own', () => {
  class App {
    proxy = { http: 'a' };
  }
  expect(loadWithWarnings(App, 'proxy: { https: b }').warnings).toEqual([]);
});

it("does not miss the system's variable where .env sets that name", () => {
  class App {
    user = '';
  }
  const cwd = tempDirectory({ '.env': 'USER=shop' });
  expect(Config.load(App, { cwd, envPrefix: '', env: { USER: 'root' }, warnings: 'error' }).user).toBe(
    'shop',
  );
});
