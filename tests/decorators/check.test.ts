import { Check, Config, Default, Field, Nested, Optional, t } from 'classconf';
import { catchConfigError, catchConfigErrorAsync } from '../support/catch-config-error';
import { isolated, load, problems, variables } from '../support/isolated-load';

describe('on a field', () => {
  class App {
    @Check((port: number) => port !== 22 || 'is taken by ssh')
    @Check((port: number, c: App) => port > c.lowest || 'is too low')
    port = 80;

    @Check((name: string) => name.length > 1) @Field(String) @Optional() name?: string;
    lowest = 50;
  }

  test('passes on true, and is skipped for an unset field', () => expect(load(App).port).toBe(80));

  test('gives every message, in the order written, with the origin', () => {
    expect(catchConfigError(() => load(App, variables({ APP_PORT: '22' }))).issues).toMatchObject([
      { code: 'check', path: 'port', message: 'is taken by ssh', origin: { variable: 'APP_PORT' } },
      { message: 'is too low' },
    ]);
  });

  test('fails on false', () => expect(problems(App, 'name: a')).toEqual(['name: does not pass its check']));
  test('checks a default', () => expect(problems(App, 'lowest: 90')).toEqual(['port: is too low']));

  test('adds nothing when its value or another that it reads has failed', () => {
    expect(problems(App, 'port: x')).toHaveLength(1);
    expect(problems(App, 'lowest: x')).toHaveLength(1);
  });

  test('turns a throw into a problem', () => {
    class Parsed {
      @Check((json: string) => Boolean(JSON.parse(json))) json = '{';
    }
    expect(problems(Parsed)[0]).toMatch(/^json: could not be checked: /);
  });
});

describe('on a class', () => {
  @Check((c: Pool) => c.min <= c.max || 'needs min to be at most max')
  class Pool {
    min = 1;
    max = 5;
  }
  class App {
    @Nested(() => Pool) pool!: Pool;
    @Field(t.list(Pool)) @Default([]) spares!: Pool[];
    @Default(80) port!: number;
  }

  test('runs for each section of that class, beside other problems', () => {
    expect(problems(App, '{ pool.min: 9, spares: [{}, { max: 0 }], port: x }')).toEqual([
      'pool: needs min to be at most max',
      'spares[1]: needs min to be at most max',
      'port: expected a number, got "x"',
    ]);
  });

  test('points at the setting that an operator gave', () => {
    const { issues } = catchConfigError(() => load(Pool, variables({ APP_MAX: '0' })));
    expect(issues).toMatchObject([{ origin: { variable: 'APP_MAX' } }]);
  });

  test('adds nothing when a field that it reads has failed', () => {
    expect(problems(Pool, 'min: x')).toHaveLength(1);
  });
});

describe('an async check', () => {
  class App {
    @Check(async (port: number) => (await Promise.resolve(port)) !== 22 || 'is taken') port = 80;
  }

  test('runs in loadAsync', async () => {
    expect((await Config.loadAsync(App, isolated())).port).toBe(80);
    const { issues } = await catchConfigErrorAsync(Config.loadAsync(App, isolated('port: 22')));
    expect(issues).toMatchObject([{ path: 'port', message: 'is taken' }]);
  });

  test('is an error in load', () => expect(problems(App)).toEqual(['port: has an async rule']));
});

describe('the helpers', () => {
  class Login {
    @Field(String) @Optional() token?: string;
    @Field(String) @Default(null) password!: string | null;
    anonymous = false;
  }

  test('atLeastOne', () => {
    @Check.atLeastOne('token', 'password')
    class App extends Login {}
    expect(load(App, '{ token: a, password: b }').token).toBe('a');
    expect(problems(App)).toEqual([': needs at least one of token and password, but none is set']);
  });

  test('exactlyOne', () => {
    @Check.exactlyOne('token', 'password')
    class App extends Login {}
    expect(load(App, 'password: b').password).toBe('b');
    expect(problems(App)[0]).toContain('none is set');
    expect(problems(App, '{ token: a, password: b }')[0]).toContain('token and password are set');
  });

  test('mutuallyExclusive, where a switch that is off is not set', () => {
    @Check.mutuallyExclusive('token', 'anonymous')
    class App extends Login {}
    expect(load(App, 'token: a').token).toBe('a');
    expect(problems(App, '{ token: a, anonymous: true }')[0]).toContain('takes at most one of');
  });

  test('requiredWith', () => {
    @Check.requiredWith('password', 'token')
    class App extends Login {}
    expect(load(App).password).toBeNull();
    expect(problems(App, 'token: a')).toEqual(['password: is required when token is set']);
  });

  test('requiredIf', () => {
    @Check.requiredIf('token', (c: App) => !c.anonymous)
    class App extends Login {}
    expect(load(App, 'anonymous: true').token).toBeUndefined();
    expect(() => load(App, variables({}))).toThrow(/token +is required with these settings\n +set APP_TOKEN/);
  });

  test('an empty variable does not count as set', () => {
    @Check.exactlyOne('token', 'password')
    class App extends Login {}
    expect(load(App, variables({ APP_TOKEN: '', APP_PASSWORD: 'b' })).password).toBe('b');
    expect(problems(App, variables({ APP_TOKEN: '' }))[0]).toContain('none is set');
  });
});
