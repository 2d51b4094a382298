import {
  Arg,
  args,
  Config,
  Default,
  Deprecated,
  Doc,
  Env,
  Field,
  From,
  Key,
  Nested,
  Optional,
  Secret,
  text,
  values,
} from 'classconf';
import type { Issue } from 'classconf';
import { isolated, load, problems, variables } from '../support/isolated-load';

test('@Config gives the class its options, and the call wins', () => {
  @Config({ sources: [values({ port: 1 })] })
  class App {
    port = 0;
  }
  expect(Config.load(App, { env: {}, argv: [] }).port).toBe(1);
  expect(load(App, 'port: 2').port).toBe(2);
});

describe('@Env', () => {
  class App {
    @Env('FIRST', 'SECOND') port = 0;
    @Env() logLevel = 'info';
    @Env(false) user = 'nobody';
    path = '/';
  }

  test('takes the first name that is set, then the automatic name', () => {
    expect(load(App, variables({ APP_PORT: '3', SECOND: '2', FIRST: '1' })).port).toBe(1);
    expect(load(App, variables({ APP_PORT: '3', SECOND: '2' })).port).toBe(2);
    expect(load(App, variables({ APP_PORT: '3' })).port).toBe(3);
  });

  test('passes over an empty variable for a field that is not text', () => {
    expect(load(App, variables({ FIRST: '', SECOND: '2' })).port).toBe(2);
  });

  test('with no name opts in to the automatic name', () => {
    const options = { ...isolated(variables({ LOG_LEVEL: 'debug', PATH: '/bin' })), envPrefix: undefined };
    expect(Config.load(App, options)).toMatchObject({ logLevel: 'debug', path: '/' });
  });

  test('with false opts out', () => {
    expect(Config.load(App, { ...isolated(variables({ USER: 'root' })), envPrefix: '' }).user).toBe('nobody');
  });
});

test('@Arg gives a long and a short flag', () => {
  class App {
    @Arg('--listen', { short: 'l' }) port = 0;
    @Arg() dryRun = false;
  }
  const run = (...argv: string[]): App => Config.load(App, { ...isolated(args()), argv });
  expect(run('--listen', '1', '--dry-run')).toEqual({ port: 1, dryRun: true });
  expect(run('-l', '2').port).toBe(2);
});

describe('@Key', () => {
  class Db {
    @Key('pool', 'connections') @Default(1) size!: number;
  }
  class App {
    @Key('database') @Nested(() => Db) db!: Db;
  }

  test('names the field in files, with its former names', () => {
    expect(load(App, 'database: { pool: 2 }').db.size).toBe(2);
    expect(load(App, 'database.CONNECTIONS: 3').db.size).toBe(3);
  });

  test('lets a higher layer win under a former name', () => {
    expect(load(Db, 'pool: 2', 'connections: 3').size).toBe(3);
  });

  test('refuses two of its names in one table', () => {
    expect(problems(Db, '{ pool: 2, connections: 3 }')).toEqual(['size: is set twice, under two spellings']);
  });

  test('points from the property to the key', () => {
    expect(problems(Db, 'size: 2')).toEqual(['size: is not a setting; did you mean pool?']);
  });

  test('leaves overrides to the property', () => {
    expect(Config.load(App, { ...isolated(), overrides: { db: { size: 4 } } }).db.size).toBe(4);
  });
});

describe('@Deprecated', () => {
  class App {
    @Deprecated('use url') @Default('a') host!: string;
  }
  const warningsOf = (...layers: string[]): Issue[] => {
    const warnings: Issue[] = [];
    Config.load(App, { ...isolated(...layers), onWarning: (warning) => warnings.push(warning) });
    return warnings;
  };

  test('warns with the origin when a source sets it', () => {
    expect(warningsOf('\nhost: b')).toMatchObject([
      { code: 'deprecated', path: 'host', message: 'is deprecated: use url', origin: { line: 2 } },
    ]);
  });

  test('says nothing of its default', () => expect(warningsOf()).toEqual([]));
});

describe('@From', () => {
  class Db {
    @Field(String) @Optional() password?: string;
  }
  class App {
    @From({ only: 'env' }) @Default('none') token!: string;
    @From({ except: ['yaml', 'args'] }) @Nested(() => Db) db!: Db;
  }

  test('lets only the named kinds of source set the field', () => {
    expect(load(App, variables({ APP_TOKEN: 'a' })).token).toBe('a');
    expect(problems(App, 'token: a')).toEqual(['token: can only be set from env']);
  });

  test('refuses a forbidden value even where it loses', () => {
    expect(problems(App, 'token: a', variables({ APP_TOKEN: 'b' }))).toHaveLength(1);
  });

  test('bars a format from a whole section', () => {
    expect(problems(App, 'db.password: a')).toEqual(['db: cannot be set from yaml']);
    expect(load(App, text('db.password = "a"', 'toml')).db.password).toBe('a');
  });

  test('does not bind defaults and overrides', () => {
    expect(load(App).token).toBe('none');
    expect(Config.load(App, { ...isolated(), overrides: { token: 'a' } }).token).toBe('a');
  });
});

test('@Doc and @Secret leave the value as it is', () => {
  @Doc('The application')
  class App {
    @Doc('The port', { example: 8080, targets: { help: 'port' } }) port = 80;
    @Secret() @Field(String) token!: string;
  }
  expect({ ...(load(App, 'token: a') as object) }).toEqual({ port: 80, token: 'a' });
});

describe('a decorator in the wrong place', () => {
  // The compiler refuses most of these, but tsx and swc do not ask it.
  const anywhere = Optional() as (...given: unknown[]) => void;

  test('is refused on a static property', () => {
    expect(() => {
      class App {
        @anywhere static port = 1;
      }
      return App;
    }).toThrow('@Optional cannot be used on a static field');
  });

  test('is refused on a getter', () => {
    expect(() => {
      class App {
        @anywhere get port(): number {
          return 1;
        }
      }
      return App;
    }).toThrow('put it on a public instance property');
  });
});
