import { Arg, Config, Default, Derived, Doc, Env, Field, Nested, Secret, Switch, t } from 'classconf';

export class DatabaseConfig {
  @Doc('Where the database is, with its password.')
  @Env('DATABASE_URL')
  @Secret()
  @Field(String)
  url!: string;

  @Doc('The most connections to keep open.')
  @Field(t.int({ min: 1, max: 100 }))
  @Default(10)
  poolSize!: number;
}

export class LogConfig {
  @Arg('--log-level')
  @Field(t.enum(['debug', 'info', 'warn', 'error']))
  @Default('info')
  level!: 'debug' | 'info' | 'warn' | 'error';

  @Default('shop-${random.u16}')
  instance!: string;
}

@Config({ name: 'shop' })
export class ShopConfig {
  @Default('localhost')
  host!: string;

  @Env('PORT')
  @Arg('--port', { short: 'p' })
  @Field(t.port())
  @Default(3000)
  port!: number;

  @Field(t.duration())
  @Default('30s')
  timeout!: number;

  @Field(t.bytes())
  @Default('1MiB')
  maxBody!: number;

  @Switch(t.list(String), (names) => new Set(names))
  @Default('root')
  admins!: Set<string>;

  @Derived((c: ShopConfig) => `http://${c.host}:${c.port}`)
  origin!: string;

  @Nested(() => DatabaseConfig)
  db!: DatabaseConfig;

  @Nested(() => LogConfig)
  log!: LogConfig;
}
