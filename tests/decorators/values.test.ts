import { Config, Default, Derived, Env, Field, Ignore, Nested, Optional, Switch, t, When } from 'classconf';
import { isolated, load, problems, variables } from '../support/isolated-load';

describe('@Field', () => {
  test('takes the built-in constructors', () => {
    class App {
      @Field(String) name!: string;
      @Field(Number) count!: number;
      @Field(Boolean) debug!: boolean;
      @Field(Date) since!: Date;
      @Field(URL) home!: URL;
      @Field(RegExp) match!: RegExp;
    }
    const app = load(
      App,
      '{ name: 1, count: "2", debug: on, since: 2025-03-04, home: "https://a.example", match: a+ }',
    );
    expect(app).toMatchObject({
      name: '1',
      count: 2,
      debug: true,
      since: new Date('2025-03-04'),
      match: /a+/,
    });
    expect(app.home.host).toBe('a.example');
  });

  test('makes a field required, with all problems in field order', () => {
    class App {
      @Field(String) z!: string;
      @Field(Number) a = 1;
      @Field(Boolean) b!: boolean;
    }
    expect(problems(App, 'a: x').map((problem) => problem[0])).toEqual(['z', 'a', 'b']);
  });

  test('works on readonly and private properties', () => {
    class App {
      @Field(Number) private readonly count!: number;
      double(): number {
        return this.count * 2;
      }
    }
    expect(load(App, 'count: 2').double()).toBe(4);
  });
});

describe('@Default', () => {
  class App {
    @Field(t.duration()) @Default('30s') timeout!: number;
    @Field(t.list(t.int())) @Default('1, 2') ids!: number[];
    @Default(false) debug!: boolean;
    @Default(0) retries!: number;
    @Default('') prefix!: string;
  }

  test('is converted, and may be false, zero or empty', () => {
    expect(load(App)).toEqual({ timeout: 30_000, ids: [1, 2], debug: false, retries: 0, prefix: '' });
  });

  test('loses to any source', () => {
    expect(load(App, '{ timeout: 1s, ids: [] }')).toMatchObject({ timeout: 1000, ids: [] });
  });

  test('is validated when it is used', () => {
    class Wrong {
      @Field(t.int({ max: 5 })) @Default(10) size!: number;
    }
    expect(() => load(Wrong)).toThrow(/must be at most 5, got 10\n +in its default/);
    expect(load(Wrong, 'size: 1').size).toBe(1);
  });

  test('beats an initialiser of the same class', () => {
    class Db {
      @Default(2) size = 1;
    }
    class Outer {
      db = new Db();
    }
    expect(load(Db).size).toBe(2);
    expect(load(Outer).db.size).toBe(2);
  });

  test('as a function is computed from other fields, converted, and not called if it loses', () => {
    const compute = jest.fn((c: Computed) => `${c.seconds}s` as const);
    class Computed {
      @Field(t.duration()) @Default(compute) timeout!: number;
      seconds = 2;
    }
    expect(load(Computed, 'timeout: 1ms').timeout).toBe(1);
    expect(compute).not.toHaveBeenCalled();
    expect(load(Computed, 'seconds: 3').timeout).toBe(3000);
  });

  test('that is undefined leaves the field required', () => {
    class Unset {
      @Field(String) @Default(undefined) a!: string;
      @Field(String) @Default(() => undefined) b!: string;
    }
    expect(problems(Unset)).toEqual(['a: is required', 'b: is required']);
  });

  test('of null makes the field nullable', () => {
    class Nullable {
      @Field(String) @Default(null) a!: string | null;
      @Field(String) b: string | null = null;
    }
    expect(load(Nullable)).toEqual({ a: null, b: null });
    expect(load(Nullable, 'a: x').a).toBe('x');
  });
});

describe('@Optional', () => {
  class App {
    @Optional() @Field(t.port()) port?: number;
  }

  test('lets a field stay undefined', () => expect(load(App).port).toBeUndefined());
  test('still checks a value', () => expect(problems(App, 'port: x')).toHaveLength(1));
});

describe('@Derived', () => {
  test('is computed once, into a data property', () => {
    const compute = jest.fn((c: App) => `${c.host}:${c.port}`);
    class App {
      @Derived(compute) address!: string;
      @Derived((c: App) => `http://${c.address}`) origin!: string;
      host = 'a';
      port = 80;
    }
    const app = load(App, 'port: 81');
    expect(Object.getOwnPropertyDescriptor(app, 'origin')?.value).toBe('http://a:81');
    expect(compute).toHaveBeenCalledTimes(1);
  });

  test('may not be set by any source', () => {
    class App {
      @Derived(() => 1) one!: number;
    }
    const expected = 'is computed from other settings, and cannot be set';
    expect(problems(App, 'one: 2')).toEqual([`one: ${expected}`]);
    expect(problems(App, variables({ APP_ONE: '2' }))).toEqual([`one: ${expected}`]);
    expect(() => Config.load(App, { ...isolated(), overrides: { one: 2 } })).toThrow(expected);
  });
});

describe('@Switch', () => {
  class App {
    @Switch(t.list(String), (names) => new Set(names)) @Default('root') admins!: Set<string>;
    @Switch(t.int({ min: 1 }), (count, c: App) => `${count}${c.unit}`) @Default.input(2) size!: string;
    @Switch(t.url({ protocols: ['https'] }), (url) => new URL('/v1', url)) @Optional() api?: URL;
    unit = 'px';
  }

  test('stores only the result, also for a default', () => {
    expect(load(App)).toEqual({ admins: new Set(['root']), size: '2px', unit: 'px' });
    expect(load(App, variables({ APP_ADMINS: 'a,b' })).admins).toEqual(new Set(['a', 'b']));
  });

  test('checks the input as its own type', () => {
    expect(problems(App, 'size: 0')).toEqual(['size: must be at least 1, got 0']);
  });

  test('takes an override of the type of the property', () => {
    const app = Config.load(App, { ...isolated(), overrides: { admins: new Set(['a']) } });
    expect(app.admins).toEqual(new Set(['a']));
  });

  test('keeps the constraints of the input for an object from code', () => {
    const overrides = { api: new URL('http://a.example') };
    expect(() => Config.load(App, { ...isolated(), overrides })).toThrow('must use the protocol https');
  });

  test('may sort its input in place', () => {
    class Sorted {
      @Switch(t.list(String), (names) => names.sort().join()) @Default.input(['b', 'a']) names!: string;
    }
    expect(load(Sorted).names).toBe('a,b');
  });

  test('can be loaded from a section', () => {
    class Address {
      host = 'a';
      port = 80;
    }
    class Client {
      @Switch(Address, ({ host, port }) => `${host}:${port}`) address!: string;
    }
    expect(load(Client, variables({ APP_ADDRESS_PORT: '81' })).address).toBe('a:81');
  });
});

describe('@When', () => {
  class Tls {
    @Field(String) key!: string;
  }
  class App {
    @When((c: App) => c.secure) @Nested(() => Tls) tls?: Tls;
    @When((c: App) => c.secure) @Default(443) port?: number;
    secure = false;
  }

  test('leaves a field undefined and unchecked while it does not hold', () => {
    expect(load(App, 'port: x')).toEqual({ secure: false });
  });

  test('loads and requires the field when it holds', () => {
    expect(problems(App, 'secure: true')).toEqual(['tls.key: is required']);
    expect(load(App, '{ secure: true, tls: { key: k } }')).toEqual({
      secure: true,
      port: 443,
      tls: { key: 'k' },
    });
  });

  test('is given the context of the load', () => {
    class Deployed {
      @When((_self, { profile, env }) => profile === 'live' && env.CI === undefined)
      @Field(String)
      dsn?: string;
    }
    expect(() => Config.load(Deployed, { ...isolated(), profile: 'live' })).toThrow('is required');
    expect(Config.load(Deployed, { ...isolated(), profile: 'live', env: { CI: '1' } }).dsn).toBeUndefined();
  });
});

describe('@Ignore', () => {
  class App {
    @Ignore() cache = new Map<string, number>();
    port = 80;
  }

  test('keeps the initialiser, fresh for each load', () => {
    load(App).cache.set('a', 1);
    expect(load(App).cache.size).toBe(0);
  });

  test('is not a setting', () => expect(problems(App, 'cache: {}')).toEqual(['cache: is not a setting']));
});

test('the order of decorators on a property does not matter', () => {
  class App {
    @Env('A') @Field(t.duration()) @Default('1s') @Optional() a?: number;
    @Optional() @Default('1s') @Field(t.duration()) @Env('B') b?: number;
    @Default('1s') @Env('C') @Optional() @Switch(t.duration(), (time) => time) c?: number;
    @Switch(t.duration(), (time) => time) @Optional() @Env('D') @Default('1s') d?: number;
  }
  expect(Object.values(load(App))).toEqual([1000, 1000, 1000, 1000]);
  expect(Object.values(load(App, variables({ A: '2s', B: '2s', C: '2s', D: '2s' })))).toEqual([
    2000, 2000, 2000, 2000,
  ]);
  expect(load(App, '{ a: null, b: null, c: null, d: null }')).toEqual({});
});
