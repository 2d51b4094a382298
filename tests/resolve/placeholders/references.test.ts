import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import {
  Config,
  Default,
  Derived,
  dependent,
  dotenv,
  Env,
  Field,
  file,
  Nested,
  Optional,
  Secret,
  Switch,
  t,
  text,
  values,
  type ConfigClass,
  type LoadOptions,
  type Lookup,
} from 'classconf';
import { z } from 'zod';
import { catchConfigError, catchConfigErrorAsync } from '../../support/catch-config-error';
import { isolated, variables, type TestLayer } from '../../support/isolated-load';
import { tempDirectory } from '../../support/temp-directory';

const STORED: Record<string, unknown> = {
  '/pw': 'hunter2',
  '/port': '5432',
  '/empty': '',
  '/tricky': '${HOME} $${x} ${pass:/pw}',
  '/pointer': '/pw',
  '/prod/pw': 'prod-secret',
  '/kind': 'disk',
  '/db':
    '{"user":"ada","port":5433,"id":12345678901234567890,"rate":1.10,"a.b":"flat","a":{"b":"deep","c":[1,2.50]},"no":null}',
  '/section': '{"user":"ada","password":"hunter2"}',
  '/bytes': Buffer.from('hunter2'),
  '/nil': null,
  '/denied': Object.assign(new Error('token hunter2 may not'), { status: 403 }),
  '/out': Object.assign(new Error('connect with hunter2'), { code: 'ECONNREFUSED' }),
};

class One {
  value = 'default';
}

class Db {
  user = '';
  password = '';
}

describe.each(['sync', 'async'])('a %s lookup', (mode) => {
  const asked: string[] = [];
  const warnings: string[] = [];
  let rounds = 0;
  let running = 0;
  const read = (key: string) => {
    if (STORED[key] instanceof Error) throw STORED[key];
    return STORED[key] as string | undefined;
  };
  const pass: Lookup = (key) => {
    asked.push(key);
    if (mode === 'sync') return read(key);
    if (running++ === 0) rounds++;
    return sleep(1).then(() => (running--, read(key)));
  };
  beforeEach(() => {
    asked.length = warnings.length = rounds = 0;
  });
  const load = async <T extends object>(
    Class: ConfigClass<T>,
    layers: TestLayer[],
    more: LoadOptions = {},
  ) => {
    const onWarning = (_: unknown, line: string) => warnings.push(line);
    const options = { ...isolated(...layers), references: { pass }, onWarning, ...more } as LoadOptions<T>;
    return mode === 'sync' ? Config.load(Class, options) : Config.loadAsync(Class, options);
  };
  const valueOf = async (written: string, env = {}) =>
    (await load(One, [`value: ${JSON.stringify(written)}`], { env })).value;
  const failure = (Class: ConfigClass, ...layers: TestLayer[]) => catchConfigErrorAsync(load(Class, layers));
  const inOneRound = () => expect(rounds).toBe(mode === 'sync' ? 0 : 1);

  it.each([
    ['${pass:/pw}', 'hunter2'],
    ['a:${pass:/pw}@b:${pass:/port}', 'a:hunter2@b:5432'],
    ['${pass:/none:-other}', 'other'],
    ['${pass:/nil:-other}', 'other'],
    ['${pass:/empty:-other}', 'other'],
    ['<${pass:/empty}>', '<>'],
    ['${pass:/none:-#a:-b}', '#a:-b'],
    ['${pass:/none:-${pass:/pw}}', 'hunter2'],
    ['${UNSET:-${pass:/pw}}', 'hunter2'],
    ['${pass:/tricky}', STORED['/tricky']],
    ['${pass:/${STAGE}/pw}', 'prod-secret'],
    ['${pass:${pass:/pointer}}', 'hunter2'],
    ['${pass:/db#user}', 'ada'],
    ['${pass:/db#id} ${pass:/db#rate}', '12345678901234567890 1.10'],
    ['${pass:/db#a.b} ${pass:/db#a.c[1]}', 'flat 2.50'],
    ['${pass:/db#a}', '{"b":"deep","c":[1,2.50]}'],
    ['${pass:/db#no:-x} ${pass:/db#toString:-y}', 'x y'],
    ['${pass:${MARKS}:-kept}', 'kept'],
    ['${other:fallback} ${pass:-x} ${constructor:y} $${pass:/pw}', 'fallback x y ${pass:/pw}'],
  ])('makes of %s %j', async (written, expected) => {
    expect(await valueOf(written, { STAGE: 'prod', MARKS: '/db#user' })).toBe(expected);
    expect(warnings).toEqual([]);
  });

  it('warns of a store that is misspelled, whose key would be the value', async () => {
    expect([await valueOf('${psas:/pw}'), await valueOf('${PASS:a}'), await valueOf('${zone:b}')]).toEqual([
      '/pw',
      'a',
      'b',
    ]);
    expect(warnings).toEqual([expect.stringContaining('to read the store, write pass;')]);
  });

  it('works in a default, a section, a list, a map, free-form data, a schema, a variant and a conversion', async () => {
    class Disk {
      root = '${pass:/pw}';
    }
    class App {
      @Default('${pass:/port}') @Field(t.port()) port!: number;
      @Nested(() => Db) db!: Db;
      @Field(t.list(Number)) list!: number[];
      @Field(t.map(String)) map!: Record<string, string>;
      @Field(t.any()) any!: unknown;
      @Field(z.object({ n: z.number() })) schema!: { n: number };
      @Field(t.variant('kind', { disk: Disk })) storage!: Disk;
      @Default('${pass:/pw}') @Switch(String, (input) => input.length) length!: number;
      @Derived((app: App) => app.port + 1) next!: number;
    }
    const yaml = `db: \${pass:/section}\nlist: [1, "\${pass:/port}"]\nmap: { a: "\${pass:/pw}" }
any: { a: ["\${pass:/db#user}"] }\nschema: { n: "\${pass:/db#port}" }\nstorage: { kind: "\${pass:/kind}" }`;
    const app = await load(App, [yaml]);
    expect(Config.toObject(app, { reveal: true })).toMatchObject({
      port: 5432,
      db: { user: 'ada', password: 'hunter2' },
      list: [1, 5432],
      map: { a: 'hunter2' },
      any: { a: ['ada'] },
      schema: { n: 5433 },
      storage: { root: 'hunter2' },
      length: 7,
      next: 5433,
    });
    expect(asked.toSorted()).toEqual(['/db', '/kind', '/port', '/pw', '/section']);
    expect([inspect(app, { depth: 9 }), JSON.stringify(app), Config.report(app).doctor()].join()).not.toMatch(
      /hunter2|543\d|ada/,
    );
  });

  it('fetches only what wins, and no fallback that is not needed', async () => {
    expect((await load(One, ['value: ${pass:/denied}', 'value: ${pass:/pw:-${pass:/out}}'])).value).toBe(
      'hunter2',
    );
    expect((await load(One, ['value: ${pass:/out}', variables({ APP_VALUE: '${pass:/pw}' })])).value).toBe(
      '${pass:/pw}',
    );
    expect(asked).toEqual(['/pw']);
  });

  it('asks in one round, through other settings, variables and free-form data', async () => {
    class App {
      url = '${user}:${A}:${B}:${pass:/4:-d}';
      user = '${pass:/1:-a}';
      @Field(t.any()) any!: unknown;
    }
    const cwd = tempDirectory({ '.env': 'A=${pass:/2:-b}\nB=${pass:/3:-c}' });
    const app = await load(App, ['any: ["${pass:/5:-e}", "${pass:/6:-f}"]', dotenv()], { cwd });
    expect([app.url, app.any, asked.length]).toEqual(['a:b:c:d', ['e', 'f'], 6]);
    inOneRound();
  });

  it('has the store and the key in the origin, beside the file and line', async () => {
    const cwd = tempDirectory({ 'a.yaml': '\nvalue: ${pass:/${STAGE}/pw}-${pass:/db#user}' });
    const report = Config.report(await load(One, [file('a.yaml')], { cwd, env: { STAGE: 'prod' } }));
    expect(report.explain('value').origin).toMatchObject({
      line: 2,
      reference: 'pass:/prod/pw, pass:/db#user',
    });
    expect(report.doctor()).toContain('a.yaml:2:8, from pass:/prod/pw');
  });

  it('tells a missing key, a denial and an outage apart, all at once, and lets no fallback hide the last two', async () => {
    class App {
      a = '';
      b = '';
      @Optional() @Field(String) c?: string;
    }
    const error = await failure(
      App,
      'a: ${pass:/none}${pass:/db#none}\nb: ${pass:/denied:-x}\nc: ${pass:/out:-x}',
    );
    expect(
      error.issues.map(({ path, code, origin, message }) => [path, code, origin?.line, message]),
    ).toEqual([
      ['a', 'placeholder', 1, 'needs ${pass:/none}, which does not exist'],
      ['a', 'placeholder', 1, 'needs ${pass:/db#none}, whose secret has no such member'],
      ['b', 'refused', 2, 'needs ${pass:/denied}, but pass denied access (403)'],
      ['c', 'source', 3, expect.stringContaining('but pass failed: ECONNREFUSED')],
    ]);
    expect(JSON.stringify(error)).not.toContain('hunter2');
    inOneRound();
    await expect(load(App, ['c: ${pass:/out}'], { invalidValues: 'warn' })).rejects.toThrow('ECONNREFUSED');
  });

  it.each([
    ['${pass:/pw#user:-x}', 'is not a JSON object'],
    ['${pass:/bytes:-x}', 'but pass gave an object'],
    ['${pass:}', 'names no key'],
    ['${pass:/db#}', 'names no member'],
    ['${pass:/none:?ask the platform team}', 'ask the platform team'],
    ['${pass:/empty:?}', 'which is empty'],
    ['${pass:/x/${pass:/pw}}', 'needs ${pass:/x/${pass:/pw}}, which'],
  ])('refuses %s', async (written, words) => {
    const { message } = await catchConfigErrorAsync(valueOf(written));
    expect([message.includes(words), message.includes('hunter2')]).toEqual([true, false]);
  });

  it('shows neither a bad value nor a secret that is a part of a key', async () => {
    class App {
      port = 1;
      @Secret() @Env('TOKEN') token = '';
      a = '${pass:/${token}}';
      b = '${pass:/${TOKEN}}';
    }
    const { message } = await failure(App, 'port: ${pass:/pw}', variables({ TOKEN: 'swordfish' }));
    expect(message).toMatch(
      /got \[redacted\]\s+in text:1:7, from pass:\/pw[^]*\/\$\{token\}[^]*\/\$\{TOKEN\}/,
    );
    expect(message).not.toMatch(/hunter2|swordfish/);
  });

  it('gives the redactor what it fetched, and not what went into a key', async () => {
    const config = await load(One, ['value: Bearer ${pass:/${STAGE}/pw}'], { env: { STAGE: 'prod' } });
    expect(Config.redactor(config)('prod-secret in prod')).toBe('[redacted] in prod');
  });

  it('chooses a dependent source', async () => {
    class App {
      kind = '${pass:/kind}';
      root = '';
    }
    const app = await load(App, [dependent((soFar: App) => values({ root: `/${soFar.kind}` }))]);
    expect([app.root, asked]).toEqual(['/disk', ['/kind']]);
  });

  it('stays cheap on variables that double each other', async () => {
    const lines = Array.from({ length: 60 }, (_, n) => `V${n + 1}=\${V${n}}\${V${n}}`);
    const { issues } = await failure(
      One,
      text(['V0=${pass:/none}', ...lines].join('\n'), 'env'),
      'value: ${V60}',
    );
    expect(issues).toMatchObject([{ code: 'placeholder', origin: { variable: 'V0' } }]);
  });
});

describe('calls at once', () => {
  it.each([
    [undefined, 32],
    [5, 5],
  ])('with concurrency %s are %d', async (concurrency, bound) => {
    class App {
      @Field(t.list(String)) keys!: string[];
    }
    let [running, most] = [0, 0];
    const lookup = async (key: string) => {
      most = Math.max(most, ++running);
      await sleep(1);
      running--;
      return key;
    };
    const keys = Array.from({ length: 200 }, (_, n) => `k${n}`);
    const app = await Config.loadAsync(App, {
      ...isolated(JSON.stringify({ keys: keys.map((key) => `\${pass:${key}}`) })),
      references: { pass: Object.assign(lookup, { concurrency }) },
    });
    expect([app.keys, most]).toEqual([keys, bound]);
  });
});

it('tells a synchronous load to wait, and leaves no rejection behind', () => {
  const pass = jest.fn(() => Promise.reject(new Error('late')));
  const { issues } = catchConfigError(() =>
    Config.load(Db, { ...isolated('user: ${pass:a:-x}\npassword: ${pass:b}'), references: { pass } }),
  );
  expect([issues.map(({ code }) => code), pass.mock.calls.length]).toEqual([['async', 'async'], 1]);
});

it('ends a key that is never the same', async () => {
  let count = 0;
  class App {
    @Derived(() => count++) key!: number;
    value = '${pass:${key}}';
  }
  const load = Config.loadAsync(App, { ...isolated(), references: { pass: () => Promise.resolve('x') } });
  expect((await catchConfigErrorAsync(load)).issues).toMatchObject([{ code: 'cycle', path: 'value' }]);
});

it('passes on the words of context.fail and context.warn', () => {
  const pass: Lookup = (key, context) =>
    key === 'a' ? context.fail('is locked', { hint: 'unlock it' }) : (context.warn('is slow'), 'x');
  const onWarning = jest.fn();
  const options = { ...isolated('user: ${pass:a}\npassword: ${pass:b}'), references: { pass }, onWarning };
  expect(catchConfigError(() => Config.load(Db, options)).issues).toMatchObject([
    { message: 'needs ${pass:a}, but pass is locked', hint: 'unlock it' },
  ]);
  expect(onWarning).toHaveBeenCalledWith(expect.anything(), 'pass is slow');
});

it('serves Config.open, and asks again in each load of a resolver', () => {
  let count = 0;
  const options = { ...isolated('value: ${pass:a}'), references: { pass: () => String(++count) } };
  const open = Config.open(options);
  const resolver = Config.resolver(One, options);
  expect([
    open.get('value', Number),
    open.get('value', Number),
    resolver.load().value,
    resolver.load().value,
  ]).toEqual([1, 1, '2', '3']);
});

it.each([{ pass: undefined }, { pass: {} }, { 'a b': () => '' }, { 'MY-STORE': () => '' }, 'ssm'])(
  'refuses the option %j',
  (references) => {
    const { issues } = catchConfigError(() =>
      Config.load(One, { ...isolated(), references: references as never }),
    );
    expect(issues).toMatchObject([{ code: 'option' }]);
  },
);

describe('a reference that is not fetched', () => {
  const warningsOf = (layer: TestLayer) => {
    const onWarning = jest.fn<undefined, [unknown, string]>();
    Config.load(One, { ...isolated(layer), references: { pass: () => 'hunter2' }, onWarning });
    return onWarning.mock.calls.map(([, words]) => words);
  };

  it('is warned of in a real variable, where other text with ${ is not', () => {
    expect(warningsOf(variables({ APP_VALUE: '${pass:/pw}' }))).toEqual([
      expect.stringContaining('is not fetched'),
    ]);
    expect(warningsOf(variables({ APP_VALUE: '${other:/pw}' }))).toEqual([]);
  });

  it('is warned of if its store is written in capitals', () => {
    expect(warningsOf('value: ${PASS:/pw}')).toEqual([expect.stringContaining('write pass')]);
  });
});

it('makes no key of a secret in Base64', () => {
  class App {
    @Field(t.map(Number)) limits!: object;
  }
  const options = { ...isolated('limits: ${pass:a}'), references: { pass: () => 'aHVudGVyMnh5eg==' } };
  expect(catchConfigError(() => Config.load(App, options)).message).not.toContain('aHVud');
});

it('refuses a file of sops as the value of one setting', () => {
  const cwd = tempDirectory({
    pw: '{"data":"ENC[AES256_GCM,data:a]","sops":{"mac":"ENC[AES256_GCM,data:b]"}}',
  });
  const { message } = catchConfigError(() =>
    Config.load(One, { cwd, name: 'app', env: { APP_VALUE_FILE: 'pw' } }),
  );
  expect(message).toContain("command('sops', ['--decrypt', 'pw']");
});
