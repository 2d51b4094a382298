import { Config, ConfigError, Default, Derived, Env, Field, Nested, Secret, Switch, t } from 'classconf';

class DatabaseConfig {
  @Env('DATABASE_URL') @Secret() @Field(String) url!: string;
  @Field(t.int({ min: 1, max: 100 })) @Default(10) poolSize!: number;
}

@Config({ name: 'shop' })
class ShopConfig {
  @Default('localhost') host!: string;
  @Env('PORT') @Field(t.port()) @Default(3000) port!: number;
  @Field(t.duration()) @Default('30s') timeout!: number;
  @Switch(t.list(String), (names) => new Set(names)) @Default('root') admins!: Set<string>;
  @Derived((c: ShopConfig) => `http://${c.host}:${c.port}`) origin!: string;
  @Nested(() => DatabaseConfig) db!: DatabaseConfig;
}

try {
  const config = Config.load(ShopConfig);
  const { host, port, timeout, admins, origin, db } = config;
  console.log(
    JSON.stringify({
      values: {
        host,
        port,
        timeout,
        admins: [...admins],
        origin,
        db: { url: db.url, poolSize: db.poolSize },
      },
      instances: config instanceof ShopConfig && db instanceof DatabaseConfig,
      frozen: Object.isFrozen(config) && Object.isFrozen(db),
    }),
  );
} catch (error) {
  if (!(error instanceof ConfigError)) throw error;
  console.log(String(error));
}
