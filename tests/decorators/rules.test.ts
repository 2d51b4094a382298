import { Transform, Type } from 'class-transformer';
import {
  IsEmail,
  IsInt,
  IsOptional,
  Max,
  Min,
  MinLength,
  ValidateBy,
  ValidateIf,
  ValidateNested,
} from 'class-validator';
import { Config, Derived, Field, Optional, Rules, t, When } from 'classconf';
import type { SecretValue } from 'classconf';
import { catchConfigError, catchConfigErrorAsync } from '../support/catch-config-error';
import { isolated, load, problems, variables } from '../support/isolated-load';

test('rules judge the converted value, and keep its origin', () => {
  class App {
    @Rules(IsInt(), Min(1), Max(10)) @Field(Number) size!: number;
  }
  expect(load(App, variables({ APP_SIZE: '5' })).size).toBe(5);
  expect(catchConfigError(() => load(App, '\nsize: 10.5')).issues).toMatchObject([
    { path: 'size', message: 'must be an integer number', origin: { line: 2 } },
    { path: 'size', message: 'must not be greater than 10' },
  ]);
});

test('rules add nothing to a field that is missing or of the wrong type', () => {
  class App {
    @Rules(Min(1)) @Field(Number) size!: number;
  }
  expect(problems(App)).toEqual(['size: is required']);
  expect(problems(App, 'size: x')).toHaveLength(1);
});

test('rules are skipped for a field that is optional in any way and unset', () => {
  class App {
    @Rules(IsOptional(), IsEmail()) a?: string;
    @Optional() @Rules(IsEmail()) b?: string;
    @Field(String) @Rules(IsEmail()) c: string | null = null;
    @When(() => false) @Rules(IsEmail()) d?: string;
  }
  expect(load(App)).toEqual({ c: null });
  expect(problems(App, '{ a: x, b: x }')).toEqual(['a: must be an email', 'b: must be an email']);
});

test('ValidateIf makes a field required only while it holds', () => {
  class App {
    mail = false;
    @Rules(ValidateIf((c: App) => c.mail), IsEmail()) sender?: string;
  }
  expect(load(App).sender).toBeUndefined();
  expect(problems(App, 'mail: true')).toEqual(['sender: is required']);
});

test('rules judge a derived value, and the value inside a t.secret', () => {
  class App {
    @Rules(MinLength(4)) @Field(t.secret(String)) key!: SecretValue;
    @Rules(Max(5)) @Derived((c: App) => c.size * 2) double!: number;
    size = 1;
  }
  expect(load(App, 'key: long-enough').key.reveal()).toBe('long-enough');
  expect(problems(App, '{ key: qz, size: 3 }').map((problem) => problem.split(':')[0])).toEqual([
    'key',
    'double',
  ]);
});

test('class-transformer decorators can be given too', () => {
  class Db {
    @Rules(Min(1)) size = 1;
  }
  class App {
    @Rules(ValidateNested(), Type(() => Db)) db!: Db;
    @Rules(Transform(({ value }) => String(value).toUpperCase())) @Field(String) region!: string;
  }
  expect(load(App, 'region: eu')).toEqual({ db: { size: 1 }, region: 'EU' });
  expect(problems(App, '{ region: eu, db.size: 0 }')).toEqual(['db.size: must not be less than 1']);
});

test('a subclass keeps the rules of its parent, and adds its own', () => {
  class Base {
    @Rules(Min(1)) size = 1;
  }
  class Child extends Base {
    @Rules(Max(5)) override size = 2;
  }
  expect(problems(Child, 'size: 0')).toEqual(['size: must not be less than 1']);
  expect(problems(Child, 'size: 6')).toEqual(['size: must not be greater than 5']);
  expect(load(Base, 'size: 6').size).toBe(6);
});

describe('an async rule', () => {
  const validator = {
    validate: (port: unknown) => Promise.resolve(port !== 22),
    defaultMessage: () => '$property is taken',
  };
  class App {
    @Rules(ValidateBy({ name: 'isFree', validator })) port = 80;
  }

  test('runs in loadAsync', async () => {
    expect((await Config.loadAsync(App, isolated())).port).toBe(80);
    const { issues } = await catchConfigErrorAsync(Config.loadAsync(App, isolated('port: 22')));
    expect(issues).toMatchObject([{ path: 'port', message: 'is taken' }]);
  });

  test('is an error in load', () => expect(() => load(App)).toThrow(/has an async rule[^]*loadAsync/));
});
