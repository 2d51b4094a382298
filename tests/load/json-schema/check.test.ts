import { Config, Default, Field, Key, Nested, Optional, Secret, t } from 'classconf';
import { catchConfigError } from '../../support/catch-config-error';
import { isolated, variables, type TestLayer } from '../../support/isolated-load';

class DatabaseConfig {
  @Key('pool_size') @Default(10) poolSize!: number;
  @Secret() @Field(String) @Optional() password?: string;
}

class AppConfig {
  port = 80;
  @Field(t.list(String)) @Default([]) hosts!: string[];
  @Secret() @Field(t.map(String)) @Default({}) keys!: Record<string, string>;
  @Nested(() => DatabaseConfig) db!: DatabaseConfig;
}

function issuesOf(jsonSchema: object, ...layers: TestLayer[]) {
  return catchConfigError(() => Config.load(AppConfig, { ...isolated(...layers), jsonSchema })).issues;
}

describe('the option jsonSchema', () => {
  const limits = {
    properties: { port: { minimum: 1024 }, db: { properties: { pool_size: { maximum: 20 } } } },
  };

  it('lets values that fit load', () => {
    expect(Config.load(AppConfig, { ...isolated('port: 2000'), jsonSchema: limits }).port).toBe(2000);
  });

  it('gives every failure its path and origin', () => {
    expect(issuesOf(limits, 'db:\n  poolSize: 50', variables({ APP_PORT: '81' }))).toMatchObject([
      { path: 'port', message: 'must be >= 1024, got 81', origin: { variable: 'APP_PORT' } },
      { path: 'db.poolSize', message: 'must be <= 20, got 50', origin: { line: 2 } },
    ]);
  });

  it('adds no second problem to a value that has one', () => {
    expect(
      issuesOf({ ...limits, required: ['port'] }, 'port: x\ndb.poolSize: 50').map(
        ({ code, path }) => `${code} ${path}`,
      ),
    ).toEqual(['type port', 'constraint db.poolSize']);
  });

  it('names a missing setting', () => {
    expect(issuesOf({ properties: { db: { required: ['password'] } } })).toMatchObject([
      { code: 'required', path: 'db.password' },
    ]);
  });

  it('checks secrets without showing them or their keys', () => {
    const schema = {
      properties: {
        keys: { additionalProperties: false },
        db: { properties: { password: { const: 'hunter3' } } },
      },
    };
    const issues = issuesOf(schema, 'db.password: hunter2\nkeys: { hunter4: a }');
    expect(issues.map(({ path }) => path)).toEqual(['keys', 'db.password']);
    expect(JSON.stringify(issues)).not.toContain('hunter');
  });

  it.each([
    ['http://json-schema.org/draft-07/schema#', { items: [{ const: 'a' }] }],
    ['https://json-schema.org/draft/2019-09/schema', { unevaluatedItems: { const: 'a' } }],
    ['https://json-schema.org/draft/2020-12/schema', { prefixItems: [{ const: 'a' }] }],
  ])('follows the draft %s', ($schema, hosts) => {
    expect(issuesOf({ $schema, properties: { hosts } }, 'hosts: [b]')).toMatchObject([
      { path: 'hosts[0]', message: 'must be "a", got "b"' },
    ]);
  });

  it('refuses a schema that does not compile', () => {
    expect(issuesOf({ type: 'nothing' })).toMatchObject([{ code: 'option' }]);
  });

  it('is refused by Config.open, which has no whole to check', () => {
    expect(() => Config.open({ sources: [], jsonSchema: {} })).toThrow('needs a class');
  });

  it('gives the install command when ajv is missing', () => {
    jest.doMock('ajv/dist/ajv', () => {
      throw new Error('Cannot find module');
    });
    expect(issuesOf({})).toMatchObject([{ hint: 'npm install ajv@8' }]);
    jest.dontMock('ajv/dist/ajv');
  });
});
