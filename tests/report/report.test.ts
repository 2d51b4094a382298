import { join } from 'node:path';
import {
  Arg,
  Config,
  Default,
  Deprecated,
  Derived,
  Env,
  Field,
  Nested,
  Optional,
  Secret,
  Switch,
  args,
  discover,
  dotenv,
  env,
  file,
  t,
  values,
} from 'classconf';
import { catchConfigError } from '../support/catch-config-error';
import { expectGolden } from '../support/golden';
import { tempDirectory } from '../support/temp-directory';

class Database {
  @Env('DATABASE_URL') @Secret() @Default('postgres://localhost') url!: string;
  poolSize = 10;
}

class Server {
  @Field(String) host!: string;
}

@Config({ name: 'shop' })
class Shop {
  title = '';
  @Env('PORT') @Arg() @Field(t.port()) @Default(3000) port!: number;
  @Field(t.duration()) @Default('30s') timeout!: number;
  @Field(t.bigint()) @Default(1n) quota!: bigint;
  @Switch(t.list(String), (names) => new Set(names)) @Default('root') admins!: Set<string>;
  @Derived((c: Shop) => c.port + 1) next!: number;
  @Deprecated('use db.poolSize') @Optional() @Field(Number) pool?: number;
  @Optional() @Field(String) motto?: string;
  @Nested(() => Database) db!: Database;
  @Field(t.list(Server)) servers: Server[] = [];
  @Field(t.map(String)) headers: Record<string, string> = {};
  @Field(t.any()) extra: unknown = {};
}

const cwd = tempDirectory({
  'config/shop.toml': 'port = 8000\npool = 3\n[db]\nurl = "postgres://file"\n[[servers]]\nhost = "a"\n',
  'config/shop.production.yaml': 'title: "店\\e[2J"\nheaders:\n  a.b: c\nextra: { deep: [1] }\n',
  '.env': 'PORT=8001\nDATABASE_URL=postgres://dotenv\n',
});
const config = Config.load(Shop, {
  cwd,
  env: { PORT: '8002', NODE_ENV: 'production', SHOP_TIMEOTU: '1s' },
  argv: ['--port', '8003'],
  sources: [
    discover({ directories: ['etc', 'config'] }),
    file('local.json', { optional: true }),
    dotenv('.env'),
    env(),
    args(),
  ],
  onWarning: () => undefined,
});
const report = Config.report(config);

describe('explain', () => {
  it('gives the value, its origin and what it won over, the highest first', () => {
    expect(report.explain('port')).toEqual({
      path: 'port',
      value: 8003,
      origin: { source: 'args', variable: '--port' },
      overridden: [
        { value: 8002, origin: { source: 'env', variable: 'PORT' } },
        {
          value: 8001,
          origin: { source: 'dotenv', file: join(cwd, '.env'), line: 1, column: 6, variable: 'PORT' },
        },
        { value: 8000, origin: { source: 'file', file: join(cwd, 'config/shop.toml'), line: 1, column: 8 } },
        { value: 3000, origin: { source: 'default' } },
      ],
    });
  });

  it('redacts a secret and all that it won over', () => {
    const { value, overridden } = report.explain('db.url');
    expect([value, ...overridden.map((lower) => lower.value)]).toEqual([
      '[redacted]',
      '[redacted]',
      '[redacted]',
    ]);
    expect(report.explain('db')).toMatchObject({
      value: { url: '[redacted]', poolSize: 10 },
      overridden: [],
    });
  });

  it.each([
    ['servers[0].host', 'a', 6],
    ['servers.0.host', 'a', 6],
    ['headers.a.b', 'c', 3],
    ['headers["a.b"]', 'c', 3],
    ['extra.deep[0]', 1, 4],
  ] as const)('reaches %s', (path, value, line) => {
    expect(report.explain(path)).toMatchObject({ value, origin: { line } });
  });

  it('tells derived and unset values', () => {
    expect(report.explain('next')).toMatchObject({ value: 8004, origin: { source: 'derived' } });
    expect(report.explain('motto')).toMatchObject({ value: undefined, origin: undefined });
  });

  it('refuses a path that is not a setting', () => {
    // @ts-expect-error -- a program in JavaScript can still ask
    expect(catchConfigError(() => report.explain('db.poolSise')).message).toContain(
      'did you mean db.poolSize?',
    );
  });
});

it('lists the warnings', () => {
  expect(report.warnings.map(({ code }) => code)).toEqual(['unused', 'deprecated']);
});

it('lays the doctor out as aligned tables', () => {
  expectGolden(report.doctor().replaceAll(cwd, '/srv/shop'), 'doctor.txt');
});

it('gives the same as versioned JSON', () => {
  expectGolden(JSON.stringify(report, null, 2).replaceAll(cwd, '/srv/shop'), 'report.json');
});

it('marks the sources below a final one as hidden', () => {
  const sources = [values({ port: 1 }), values({ title: 'x' }, { final: true }), values({})];
  const { sources: statuses } = Config.report(Config.load(Shop, { sources })).toJSON();
  expect(statuses.map(({ status }) => status)).toEqual(['hidden', 'loaded', 'empty']);
});

it('refuses an object that no load returned', () => {
  expect(() => Config.report({ ...config })).toThrow('needs the instance that a load returned');
});
