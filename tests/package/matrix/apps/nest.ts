import { Injectable, Module, type DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Config, Default, Env, Field, Nested, Secret, t } from 'classconf';
import { ClassconfModule, configToken, InjectConfig } from 'classconf/nestjs';

class DatabaseConfig {
  @Env('DATABASE_URL') @Secret() url!: string;
  @Field(t.int({ min: 1, max: 100 })) @Default(10) poolSize!: number;
}

class CacheConfig {
  @Field() host!: string;
}

@Config({ name: 'shop' })
class ShopConfig {
  @Field(t.port()) @Default(3000) port!: number;
  @Nested(() => DatabaseConfig) db!: DatabaseConfig;
  @Nested(() => CacheConfig) primary!: CacheConfig;
  @Nested(() => CacheConfig) replica!: CacheConfig;
}

@Config({ at: 'mail' })
class MailConfig {
  @Field() sender!: string;
  @Default(1) attempts!: number;
}

@Injectable()
class Mailer {
  constructor(readonly config: MailConfig) {}
}

@Module({ imports: [ClassconfModule.forFeature(MailConfig)], providers: [Mailer] })
class MailModule {}

@Injectable()
class Orders {
  constructor(
    readonly shop: ShopConfig,
    readonly db: DatabaseConfig,
    @InjectConfig(ShopConfig, 'primary') readonly primary: CacheConfig,
  ) {}
}

// It imports nothing, so it also shows that the root is global.
@Module({
  providers: [
    Orders,
    {
      provide: 'replica host',
      inject: [configToken(ShopConfig, 'replica')],
      useFactory: ({ host }: CacheConfig) => host,
    },
  ],
})
class OrdersModule {}

@Module({ providers: [{ provide: 'profile', useValue: 'staging' }], exports: ['profile'] })
class ProfileModule {}

@Injectable()
class Undecided {
  constructor(readonly cache: CacheConfig) {}
}

class AppModule {}

const scenarios: Record<string, () => Omit<DynamicModule, 'module'>> = {
  forRoot: () => ({ imports: [ClassconfModule.forRoot(ShopConfig), OrdersModule, MailModule] }),
  forRootAsync: () => ({
    imports: [
      ClassconfModule.forRootAsync(ShopConfig, {
        imports: [ProfileModule],
        inject: ['profile'],
        useFactory: (profile: string) => Promise.resolve({ profile }),
      }),
      OrdersModule,
      MailModule,
    ],
  }),
  ambiguous: () => ({
    imports: [ClassconfModule.forRoot(ShopConfig), OrdersModule, MailModule],
    providers: [Undecided],
  }),
};

// As in a generated main.ts, nothing is caught: what a failure prints is up to Nest and the library.
async function bootstrap(): Promise<void> {
  const app = await NestFactory.createApplicationContext({
    module: AppModule,
    ...scenarios[process.env.SCENARIO!]!(),
  });
  const { shop, db, primary } = app.get(Orders);
  const observed = {
    port: shop.port,
    db,
    urlLength: db.url.length,
    isRootsSection: db === shop.db,
    primary: primary.host,
    replica: app.get<string>('replica host'),
    mail: app.get(Mailer).config,
  };
  console.log(`observed ${JSON.stringify(observed)}`);
  await app.close();
}

void bootstrap();
