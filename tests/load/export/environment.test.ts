import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  Config,
  Default,
  Derived,
  Env,
  Field,
  From,
  Merge,
  Nested,
  Optional,
  Rules,
  Secret,
  Switch,
  env as variables,
  t,
  text as fromText,
  values,
  type LoadOptions,
  type SecretValue,
} from 'classconf';
import { Transform } from 'class-transformer';
import fc from 'fast-check';
import { z } from 'zod';
import { tempDirectory } from '../../support/temp-directory';
import { watching } from '../../support/watching';

class Disk {
  @Field(t.path()) folder!: string;
}
class Bucket {
  @Field(t.int()) shards!: number;
}
class Server {
  @Field(String) host!: string;
  @Field(t.duration({ unit: 's' })) @Default(1500) wait!: number;
  @Optional() @Field(t.any()) extra?: unknown;
}

@Config({ name: 'shop' })
class Shop {
  @Env('DATABASE_URL', 'DB_URL') @Secret() @Default('none') url!: string;
  @Field(t.secret()) @Default('none') token!: SecretValue;
  @Field(Boolean) @Default(false) debug!: boolean;
  @Field(t.duration()) @Default(250) timeout!: number;
  @Field(t.date()) @Default('2020-01-01') opens!: Date;
  @Field(RegExp) match = /^a,b$/i;
  @Field(t.list(String)) @Default(['d']) tags!: string[];
  @Field(t.list(String)) @Merge('append') @Default(['d']) plugins!: string[];
  @Field(t.map(Number)) @Default({ Kept: 1 }) limits!: Record<string, number>;
  @Field(t.list(Server)) @Default([]) servers!: Server[];
  @Optional() @Field(t.variant('kind', { disk: Disk, bucket: Bucket })) store?: Disk | Bucket;
  @Optional() @Nested(() => Server) proxy?: Server;
  @Switch(Number, (seconds) => seconds * 1000) ttl = 5000;
  @Field(z.object({ tries: z.number().transform((n) => n + 1) }).optional()) retry?: { tries: number };
  @From({ only: 'values' }) @Default(0) local!: number;
  @Derived((shop: Shop) => shop.tags.length) count!: number;
}

const revealed = (config: object) => Config.toObject(config, { reveal: true });

function loaded(files: Record<string, string>, env: Record<string, string> = {}, more: LoadOptions = {}) {
  const warnings: string[] = [];
  const options = {
    cwd: tempDirectory(files),
    argv: [],
    onWarning: (_: unknown, text: string) => warnings.push(text),
    ...more,
  };
  const config = Config.load(Shop, { ...options, env });
  const exported = Config.exportEnv(config, { ...env });
  expect(revealed(Config.load(Shop, { ...options, env: exported }))).toEqual(revealed(config));
  return { exported, warnings, cwd: options.cwd };
}

it('gives variables from which an equal instance loads, with or without the other sources', () => {
  const text = fc.string({
    unit: fc.constantFrom(...Array.from('a, "[{=$\\'), '${X}'),
    minLength: 1,
    maxLength: 4,
  });
  const server = fc.record(
    { host: text, wait: fc.nat(), extra: fc.oneof(text, fc.nat(), fc.array(fc.boolean())) },
    { requiredKeys: ['host'] },
  );
  const data = fc.record(
    {
      url: text,
      token: text,
      debug: fc.constantFrom('on', false),
      timeout: fc.oneof(fc.nat(), fc.constant('1h30m')),
      opens: fc.date({ min: new Date(0), max: new Date(2e12), noInvalidDate: true }),
      tags: fc.array(text),
      plugins: fc.array(text),
      limits: fc.dictionary(fc.constantFrom('Kept', 'a.b', 'X-y'), fc.option(fc.nat())),
      servers: fc.array(server, { maxLength: 2 }),
      store: fc.oneof(
        fc.constant({ kind: 'disk', folder: 'data' }),
        fc.constant({ kind: 'bucket', shards: '0x10' }),
      ),
      proxy: fc.record({ host: text }),
      ttl: fc.nat(100).map(String),
      retry: fc.record({ tries: fc.nat() }),
    },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(data, (given) => {
      const options = { argv: [], onWarning: () => undefined };
      const config = Config.load(Shop, { ...options, env: {}, sources: [values(given), variables()] });
      const env = Config.exportEnv(config, {});
      for (const sources of [[variables()], [values(given), variables()]])
        expect(revealed(Config.load(Shop, { ...options, env, sources }))).toEqual(revealed(config));
    }),
    { seed: 7, numRuns: 200 },
  );
});

it('spells values as other tools expect them', () => {
  const { exported, cwd } = loaded({
    'shop.yaml': 'debug: on\ntimeout: 30s\ntags: [a, b]\nstore: { kind: disk, folder: data }\nttl: 2',
  });
  expect(exported).toMatchObject({
    SHOP_DEBUG: 'true',
    SHOP_TIMEOUT: '30s',
    SHOP_TAGS: 'a,b',
    SHOP_STORE_FOLDER: `${cwd}/data`,
    SHOP_TTL: '2',
    DATABASE_URL: 'none',
  });
  expect(Object.keys(exported)).not.toEqual(expect.arrayContaining([expect.stringMatching(/LOCAL|COUNT/)]));
});

it('adds the other names of .env, expanded, unless they are set', () => {
  const files = {
    '.env': "OTEL_NAME=shop\nLOG=${OTEL_NAME}.log\nHOME=/x\nRAW='${A}'\nBAD=${UNSET}",
    '.env.local': 'OTEL_NAME=mine',
  };
  const { exported, warnings } = loaded(files, { HOME: '/home' });
  expect(exported).toMatchObject({ OTEL_NAME: 'mine', LOG: 'mine.log', HOME: '/home', RAW: '${A}' });
  expect([exported.BAD, warnings]).toEqual([
    undefined,
    [expect.stringMatching(/^BAD needs \$\{UNSET\}.*\.env:5/)],
  ]);
});

it('leaves no other name of a setting that says something else', () => {
  const env = {
    DB_URL: 'old',
    SHOP_TOKEN_FILE: 'token.txt',
    SHOP_TAGS_0: 'old',
    SHOP_TAGS_1: 'old',
    SHOP_PLUGINS: 'e',
  };
  const { exported } = loaded({ 'token.txt': 'hunter2\n' }, env, {
    overrides: { url: 'new', tags: ['new'] },
  });
  expect(exported).toMatchObject({
    DATABASE_URL: 'new',
    DB_URL: 'new',
    SHOP_TOKEN: 'hunter2',
    SHOP_TAGS_0: 'new',
  });
  expect([exported.SHOP_TOKEN_FILE, exported.SHOP_TAGS_1]).toEqual([undefined, undefined]);
});

it("keeps the system's own variables, and warns of a named one that it cannot write", () => {
  class Bare {
    @Env('APP_PATH') path = '/app';
    @Env(false) user = 'app';
    @Env('TTL') @Switch(Number, (seconds) => seconds * 1000) ttl = 5000;
  }
  const warnings: string[] = [];
  const env = { PATH: '/bin', USER: 'me' };
  const config = Config.load(Bare, {
    envPrefix: '',
    env,
    argv: [],
    overrides: { ttl: 1 },
    onWarning: (_, text) => warnings.push(text),
  });
  expect(Config.exportEnv(config, { ...env })).toEqual({ ...env, APP_PATH: '/app' });
  expect(warnings).toEqual([expect.stringContaining('is not written to TTL')]);
});

function exportedFrom(Class: new () => object, yaml: string) {
  const warnings: string[] = [];
  const onWarning = (_: unknown, text: string) => warnings.push(text);
  const config = Config.load(Class, { sources: [fromText(yaml, 'yaml')], env: {}, onWarning });
  return { config, env: Config.exportEnv(config, {}), warnings };
}

it('writes a section that has a variable whole, and keeps the spelling of numbers for a schema', () => {
  class App {
    @Env('BUCKET') @Nested(() => Bucket) bucket!: Bucket;
    @Env('TOOL', z.object({ version: z.string(), id: z.string(), share: z.number() })) tool!: object;
  }
  const { config, env } = exportedFrom(
    App,
    'bucket: { shards: 2 }\ntool: { version: 1.10, id: 7, share: 0.50 }',
  );
  expect(Config.load(App, { sources: [variables()], env })).toEqual(config);
});

it('warns of a list that would be appended again, or that a @Transform would get as text', () => {
  const split = Transform(({ value }: { value: unknown }) =>
    typeof value === 'string' ? value.split(';') : value,
  );
  class App {
    @Env('PLUGINS') @Merge('append') plugins = ['a'];
    @Env('HOSTS') @Rules(split) hosts = ['a'];
  }
  const { env, warnings } = exportedFrom(App, 'plugins: [b]\nhosts: [b, c]');
  expect(env).toEqual({});
  expect(warnings).toEqual(
    ['PLUGINS', 'HOSTS'].map((name): unknown => expect.stringContaining(`not written to ${name}`)),
  );
});

it('leaves a variable alone if the settings that share it differ', () => {
  class App {
    @Env('TIMEOUT') read = 1;
    @Env('TIMEOUT') write = 2;
  }
  expect(exportedFrom(App, '').env).toEqual({});
  expect(exportedFrom(App, 'read: 2').env).toEqual({ TIMEOUT: '2' });
});

it('writes process.env by default', () => {
  class One {
    @Env('CLASSCONF_EXPORT_TEST') value = 'a';
  }
  Config.exportEnv(Config.load(One, { sources: [] }));
  expect(process.env.CLASSCONF_EXPORT_TEST).toBe('a');
  delete process.env.CLASSCONF_EXPORT_TEST;
});

it('warns where mapValue would change what is written to the environment of the load', () => {
  class Encoded {
    host = '';
  }
  const onWarning = jest.fn();
  const env = { APP_HOST: btoa('shop') };
  const sources = [variables({ mapValue: (text) => atob(text) })];
  const config = Config.load(Encoded, { name: 'app', env, sources, onWarning });
  expect(Config.exportEnv(config, {})).toEqual({ APP_HOST: 'shop' });
  expect(onWarning).not.toHaveBeenCalled();
  Config.exportEnv(config, env);
  expect(onWarning.mock.calls).toEqual([
    [expect.anything(), expect.stringMatching(/^APP_HOST .* through mapValue/)],
  ]);
});

it('brings a variable that mapName renames into line', () => {
  class Renamed {
    host = '';
  }
  const env = { OLD_HOST: 'a' };
  const options = {
    name: 'app',
    env,
    sources: [variables({ mapName: (name) => name.replace('OLD', 'APP') })],
  };
  Config.exportEnv(Config.load(Renamed, { ...options, overrides: { host: 'b' } }), env);
  expect([env, Config.load(Renamed, options).host]).toEqual([{ OLD_HOST: 'b', APP_HOST: 'b' }, 'b']);
});

describe('after an export to the environment that the class reads', () => {
  @Config({ name: 'shop' })
  class Shop {
    port = 80;
    @Secret() @Env('PW') @Field(String) password!: string;
    @Env('HEADER') header = '';
  }
  const FILES = { 'shop.yaml': 'port: 81', pw: 'hunter1', '.env': 'HEADER=Bearer ${password}\nOTHER=1' };

  it('a live handle still follows its files, and what the program sets', async () => {
    const cwd = tempDirectory(FILES);
    const env: Record<string, string | undefined> = { PW_FILE: 'pw' };
    const { live } = await watching(Shop, { cwd, env });
    Config.exportEnv(live.current, env);
    expect(env).toMatchObject({ SHOP_PORT: '81', PW: 'hunter1', OTHER: '1' });
    for (const [name, content] of Object.entries(FILES))
      writeFileSync(join(cwd, name), content.replace('1', '2'));
    await live.reload();
    expect({ ...live.current }).toEqual({ port: 82, password: 'hunter2', header: 'Bearer hunter2' });
    expect(Config.exportEnv(live.current, env)).toMatchObject({ SHOP_PORT: '82', PW: 'hunter2', OTHER: '2' });
    env.SHOP_PORT = '90';
    await live.reload();
    expect(live.current.port).toBe(90);
  });

  it('what was made of a secret is still secret', () => {
    const options = { cwd: tempDirectory(FILES), env: { PW_FILE: 'pw' } };
    Config.exportEnv(Config.load(Shop, options), options.env);
    expect(JSON.stringify(Config.load(Shop, options))).not.toContain('hunter');
    class Other {
      @Env('USER') user = '';
    }
    const env = Object.assign(options.env, { USER: 'hunter1' });
    expect(JSON.stringify(Config.load(Other, { env }))).toBe('{"user":"hunter1"}');
  });
});

it('writes the default of a converted field if that loads as itself, and otherwise warns', () => {
  class Tool {
    @Env('PGPORT') @Field(z.coerce.number().default(5433)) port!: number;
    @Env('PGHOST') @Rules(Transform(({ value }) => String(value).trim())) host: string = 'db';
    @Env('WAIT') @Switch(Number, (count: number) => count * 1000) wait = 5000;
  }
  const onWarning = jest.fn();
  expect(Config.exportEnv(Config.load(Tool, { sources: [], onWarning }), {})).toEqual({
    PGPORT: '5433',
    PGHOST: 'db',
  });
  expect(onWarning.mock.calls).toMatchObject([
    [{ path: 'wait' }, expect.stringContaining('is not written to WAIT')],
  ]);
});

it('warns of a name that mapName would drop', () => {
  class Server {
    port = 80;
  }
  const onWarning = jest.fn();
  const sources = [
    variables({ mapName: (name) => (/^X_/.test(name) ? name.replace('X', 'APP') : undefined) }),
  ];
  Config.exportEnv(Config.load(Server, { name: 'app', env: { X_PORT: '1' }, sources, onWarning }), {});
  expect(onWarning.mock.calls).toMatchObject([
    [{ origin: { variable: 'APP_PORT' } }, expect.stringContaining('mapName')],
  ]);
});
