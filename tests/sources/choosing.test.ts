import { readdirSync } from 'node:fs';
import {
  Config,
  Field,
  From,
  Nested,
  Optional,
  When,
  dependent,
  directory,
  discover,
  env,
  file,
  t,
  text,
  values,
  type LoadOptions,
} from 'classconf';
import { setValue } from 'classconf/edit';
import { jsonSchema } from 'classconf/generate';
import { load, loadWithWarnings, problems, variables } from '../support/isolated-load';
import { tempDirectory } from '../support/temp-directory';
import { watching } from '../support/watching';

@Config({ name: 'app' })
class App {
  port = 1;
  host = '';
}
const inside = (files: Record<string, string>, options: LoadOptions<App>) => ({
  cwd: tempDirectory(files),
  env: {},
  argv: [],
  ...options,
});

describe("a source's unknownKeys", () => {
  const couch = (unknownKeys?: 'ignore' | 'warn' | 'error') =>
    text('{"_id": "a", "port": 2}', 'json', { unknownKeys });

  it('is for that source alone', () => {
    expect(problems(App, couch('ignore'), 'other: 1')).toEqual(['other: is not a setting']);
    expect(loadWithWarnings(App, couch('warn')).warnings).toHaveLength(1);
    expect(
      load(
        App,
        dependent(() => couch(), { unknownKeys: 'ignore' }),
      ).port,
    ).toBe(2);
  });

  it("wins over the load's and the source's usual one, but not in Config.open", () => {
    expect(() => Config.load(App, { sources: [couch('error')], unknownKeys: 'ignore' })).toThrow('_id');
    expect(() =>
      Config.load(App, inside({ 'd/other': '' }, { sources: [directory('d', { unknownKeys: 'error' })] })),
    ).toThrow('other');
    expect(Config.open({ sources: [couch('error')] }).get('port', Number)).toBe(2);
  });

  it('applies to variables with the prefix', () => {
    const given = { env: { APP_PROT: '2' }, warnings: 'error' } as const;
    expect(Config.load(App, { ...given, sources: [env({ unknownKeys: 'ignore' })] }).port).toBe(1);
    expect(() => Config.load(App, { env: given.env, sources: [env({ unknownKeys: 'error' })] })).toThrow(
      'did you mean APP_PORT',
    );
  });
});

describe("final: 'declared'", () => {
  const declaring = (content: string, format: 'yaml' | 'ini' = 'yaml') =>
    text(content, format, { final: 'declared' });

  it('hides what is below only if the document says so', () => {
    const hosts = ['$final: true\nport: 2', '$final: true', '$final: false\nport: 2', 'port: 2'].map(
      (yaml) => load(App, 'host: lower', declaring(yaml)).host,
    );
    expect([...hosts, load(App, 'host: [', declaring('$final = true', 'ini')).host]).toEqual([
      '',
      '',
      'lower',
      'lower',
      '',
    ]);
  });

  it('refuses another value, and the key in another source', () => {
    expect(problems(App, declaring('$final: maybe'))).toEqual(['$final: expected true or false']);
    expect(() => load(App, '$final: true')).toThrow("final: 'declared'");
  });

  it("hides the source's own lower files, broken ones too; and the editor and the schema know it", async () => {
    const sources = [discover({ directories: ['a', 'b', 'c'], final: 'declared' })];
    const options = inside(
      { 'a/app.yaml': 'host: [', 'b/app.yaml': '$final: true\nport: 2', 'c/app.yaml': 'port: 3' },
      { sources },
    );
    await setValue(App, 'host', 'b', { ...options, file: 'b/app.yaml' });
    expect({ ...Config.load(App, options) }).toEqual({ port: 3, host: 'b' });
    expect(JSON.stringify(jsonSchema(App, { sources }))).toContain('final');
  });
});

describe('discover({ only })', () => {
  const sources = [discover({ only: ['json'] })];

  it('passes over other formats', () => {
    expect(
      Config.load(App, inside({ 'app.yaml': 'port: 2', 'app.json5': '{port: 3}' }, { sources })).port,
    ).toBe(3);
    expect(() => Config.load(App, inside({}, { sources: [discover({ only: ['tmol'] })] }))).toThrow(
      'a list of formats: toml',
    );
  });

  it('is known to advice and to the editor', async () => {
    class Needy {
      @Field(String) token!: string;
    }
    const options = { ...inside({ 'app.yaml': '' }, { sources }), name: 'app', overrides: undefined };
    expect(() => Config.load(Needy, options)).toThrow('token in app.json');
    await setValue(App, 'port', 2, { ...options, scope: 'local' });
    expect(readdirSync(options.cwd)).toEqual(['app.json', 'app.yaml']);
  });
});

describe('onlySources', () => {
  const given = { env: { APP_HOST: 'env' }, argv: ['--set', 'port=3'] };
  const only = (...onlySources: (string | RegExp)[]) => ({
    ...Config.load(App, inside({ 'app.yaml': 'port: 2' }, { ...given, onlySources })),
  });

  it('takes names and patterns', () => {
    expect([only('env'), only('file', 'http'), only('*env', /^ar/g), only()]).toEqual([
      { port: 1, host: 'env' },
      { port: 2, host: '' },
      { port: 3, host: 'env' },
      { port: 1, host: '' },
    ]);
  });

  it('does not read the others, and refuses a slip', () => {
    expect(
      Config.load(App, { sources: [file('none.yaml'), values({ port: 2 })], onlySources: ['values'] }).port,
    ).toBe(2);
    expect(() => only('evn')).toThrow('did you mean env?');
  });
});

it("@From with otherwise: 'skip' passes a value over, and the editor writes none that it would", async () => {
  class Guarded {
    @From({ only: 'env', otherwise: 'skip' }) port = 1;
  }
  expect([
    loadWithWarnings(Guarded, 'port: x'),
    load(Guarded, variables({ APP_PORT: '2' }), 'port: 3').port,
  ]).toEqual([{ config: { port: 1 }, warnings: [] }, 2]);
  await expect(setValue(Guarded, 'port', 2, { cwd: tempDirectory(), file: 'a.yaml' })).rejects.toThrow(
    'passed over',
  );
});

it('@When knows a reload', async () => {
  class Once {
    @When((_, { reloading }) => !reloading) seed?: number = 1;
  }
  const { live } = await watching(Once, { sources: [] });
  const first = live.current.seed;
  await live.reload();
  expect([first, live.current.seed]).toEqual([1, undefined]);
});

describe('the unknownKeys of variables', () => {
  it('does not refuse one that a placeholder reads', () => {
    const sources = [text('host: ${APP_ZONE}.example', 'yaml'), env({ unknownKeys: 'error' })];
    expect(Config.load(App, { sources, env: { APP_ZONE: 'eu' } }).host).toBe('eu.example');
  });

  it('warns though the load ignores them', () => {
    const onWarning = jest.fn();
    const sources = [env({ unknownKeys: 'warn' })];
    Config.load(App, { sources, env: { APP_HOTS: 'a' }, unknownKeys: 'ignore', onWarning });
    expect(onWarning.mock.calls).toEqual([
      [expect.anything(), 'APP_HOTS is not a setting; did you mean APP_HOST?'],
    ]);
  });
});

it('says what is missing though mapName throws on the name that it would suggest', () => {
  class Needy {
    @Field(String) host!: string;
  }
  const mapName = (name: string): string => {
    if (!name.startsWith('X_')) throw new Error('not ours');
    return name.slice(2);
  };
  expect(problems(Needy, env({ mapName }))).toEqual(['host: is required']);
});

describe('a value that @From passes over', () => {
  const notFromEnv = From({ except: 'env', otherwise: 'skip' });

  it('does not choose a variant', () => {
    class Disk {
      @notFromEnv @Field(String) kind!: string;
      path = '/data';
    }
    class Cloud {
      @notFromEnv @Field(String) kind!: string;
    }
    class Storing {
      @Field(t.variant('kind', { disk: Disk, cloud: Cloud })) store!: Disk | Cloud;
    }
    const { store } = load(Storing, 'store: { kind: disk }', variables({ APP_STORE_KIND: 'cloud' }));
    expect(store).toEqual({ kind: 'disk', path: '/data' });
  });

  it('does not bring an optional section about', () => {
    class Database {
      @notFromEnv @Field(String) password!: string;
    }
    class Storing {
      @Optional() @Nested(() => Database) db?: Database;
    }
    expect(load(Storing, variables({ APP_DB_PASSWORD: 'a' })).db).toBeUndefined();
  });
});

it("does not call the profile's variable ignored because mapValue changes its text", () => {
  const sources = [env({ mapValue: (given) => given.toUpperCase() })];
  const config = Config.load(App, { sources, env: { APP_PROFILE: 'dev' }, warnings: 'error' });
  expect(Config.report(config).toJSON().profile).toBe('dev');
});

it('refuses an onlySources that keeps no source, unless it is empty', () => {
  class Plain {
    port = 1;
  }
  const only = (onlySources: string[]) => Config.load(Plain, { sources: [values({ port: 2 })], onlySources });
  expect(() => only(['*.yaml'])).toThrow('it has values');
  expect(only([]).port).toBe(1);
});
