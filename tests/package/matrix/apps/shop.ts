import { Config, ConfigError, Default, Derived, Env, Field, Nested, Secret, t } from 'classconf';

class DatabaseConfig {
  @Env('DATABASE_URL') @Secret() @Field(String) url!: string;
  @Field(t.int({ min: 1, max: 100 })) @Default(10) poolSize!: number;
}

@Config({ name: 'shop' })
class ShopConfig {
  @Default('localhost') host!: string;
  @Field(t.port()) @Default(3000) port!: number;
  @Field(t.duration()) @Default('30s') timeout!: number;
  @Derived((c: ShopConfig) => `http://${c.host}:${c.port}`) origin!: string;
  @Nested(() => DatabaseConfig) db!: DatabaseConfig;
  retries = 3;
}

const config = Config.load(ShopConfig);

let error;
try {
  Config.load(ShopConfig, { profile: 'broken' });
} catch (thrown) {
  if (!(thrown instanceof ConfigError)) throw thrown;
  error = thrown.message;
}

console.log(config);
console.log(`observed ${JSON.stringify({ config, urlLength: config.db.url.length, error })}`);
