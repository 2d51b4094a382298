import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, Logger, Module, type ModuleMetadata } from '@nestjs/common';
import { ConfigModule, ConfigService, registerAs } from '@nestjs/config';
import { JwtModule, JwtService } from '@nestjs/jwt';
import { Test } from '@nestjs/testing';
import {
  Config,
  Default,
  discover,
  dotenv,
  env,
  Env,
  Field,
  Key,
  Nested,
  Optional,
  Secret,
  t,
  type Live,
  type Source,
} from 'classconf';
import { ClassconfModule, liveToken, type ClassconfOptions } from 'classconf/nestjs';
import { catchConfigError } from '../support/catch-config-error';
import { tempDirectory } from '../support/temp-directory';
import { eventually } from '../support/watching';

class Auth {
  @Env('JWT_SECRET') @Secret() @Field(String) secret!: string;
  @Optional() @Field(String) issuer?: string;
  @Field(t.list(String)) @Default(['web']) audiences!: string[];
  get audience(): string {
    return this.audiences.join();
  }
}

@Config({ name: 'shop' })
class Shop {
  @Field(t.port()) @Default(80) port!: number;
  @Nested(() => Auth) auth!: Auth;
}

const authConfig = registerAs('auth', () => ({ secret: 'from the old factory' }));
const slow: Source = { name: 'slow', read: () => sleep(30, {}) };

async function start(metadata: ModuleMetadata = {}, options: ClassconfOptions = {}) {
  const cwd = tempDirectory({ '.env': 'JWT_SECRET=hunter2\nOTHER=${JWT_SECRET}!', 'shop.yaml': 'port: 81' });
  const sources = [discover(), dotenv(), env(), slow];
  const root = ClassconfModule.forRoot(Shop, { cwd, env: {}, sources, configService: true, ...options });
  const app = await Test.createTestingModule({
    ...metadata,
    imports: [...(metadata.imports ?? []), root],
  }).compile();
  return { cwd, app, service: app.get(ConfigService) };
}

it('answers by path and by variable, with the fallbacks of get and getOrThrow', async () => {
  const { app, service } = await start();
  const typed = service as unknown as ConfigService<Shop, true>;
  expect([typed.get('port', { infer: true }), typed.getOrThrow('auth.secret', { infer: true })]).toEqual([
    81,
    'hunter2',
  ]);
  const keys = [
    'SHOP_PORT',
    'JWT_SECRET',
    'auth.audiences[0]',
    'auth.audiences.0',
    'auth.audience',
    'OTHER',
    'PATH',
    'auth.constructor',
  ];
  expect(keys.map((key): unknown => service.get(key))).toEqual([
    81,
    'hunter2',
    'web',
    'web',
    'web',
    'hunter2!',
    process.env.PATH,
    undefined,
  ]);
  expect(service.get('auth')).toBe(app.get(Auth));
  expect([
    service.get('auth.issuer', 'me'),
    (service as unknown as ConfigService<{ nothing?: number }>).get('nothing', 1, { infer: true }),
    service.get('auth.issuer', { infer: true }),
  ]).toEqual(['me', 1, undefined]);
  expect((): unknown => service.getOrThrow('auth.issuer')).toThrow('"auth.issuer" does not exist');
});

it("makes other people's modules wait for the load", async () => {
  const jwt = JwtModule.registerAsync({
    imports: [ConfigModule],
    inject: [ConfigService],
    useFactory: (config: ConfigService) => ({ secret: config.getOrThrow<string>('auth.secret') }),
  });
  @Injectable()
  class Early {
    readonly port: unknown;
    constructor(
      config: ConfigService,
      @Inject(authConfig.KEY) readonly auth: Auth,
    ) {
      this.port = config.get('port');
    }
  }
  @Module({ providers: [ConfigService, Early] })
  class OwnService {}
  const { app } = await start({ imports: [jwt, OwnService] });
  expect(new JwtService({ secret: 'hunter2' }).verify(app.get(JwtService).sign({ a: 1 }))).toMatchObject({
    a: 1,
  });
  expect(app.get(Early)).toMatchObject({ port: 81, auth: { secret: 'hunter2' } });
});

it('gives current values with watch', async () => {
  const { app, service, cwd } = await start({}, { watch: true });
  writeFileSync(join(cwd, 'shop.yaml'), 'port: 82');
  await eventually(() => expect([service.get('port'), service.get('SHOP_PORT')]).toEqual([82, 82]));
  await app.close();
});

it('refuses set for a setting, and leaves it to @nestjs/config for any other key', async () => {
  const { service } = await start();
  for (const key of ['port', 'auth.extra', 'JWT_SECRET'])
    expect(catchConfigError(() => service.set(key, 1)).issues[0]?.code).toBe('forbidden');
  service.set('CLASSCONF_SET_TEST', 1);
  delete process.env.CLASSCONF_SET_TEST;
  expect(service.get('CLASSCONF_SET_TEST')).toBe(1);
});

it('warns of a namespace that an old factory still provides', async () => {
  const { app } = await start({ imports: [ConfigModule.forFeature(authConfig)] });
  const warn = jest.spyOn(Logger.prototype, 'warn').mockImplementation();
  await app.init();
  expect(warn.mock.calls).toEqual([[expect.stringContaining('CONFIGURATION(auth) also comes from')]]);
  warn.mockRestore();
});

it('warns of an old factory that does not see .env, and of nothing else', async () => {
  class Listing {
    origins = ['a', 'b'];
  }
  const warn = jest.spyOn(Logger.prototype, 'warn').mockImplementation();
  const root = ClassconfModule.forRoot(Listing, { sources: [], configService: true });
  await (await Test.createTestingModule({ imports: [root] }).compile()).init();
  const { app } = await start({
    imports: [
      ConfigModule.forFeature(registerAs('bucket', () => ({ name: process.env.OTHER }))),
      ConfigModule.forFeature(registerAs('fixed', () => ({}))),
    ],
  });
  await app.init();
  expect(warn.mock.calls).toEqual([
    [expect.stringMatching(/^CONFIGURATION\(bucket\).*does not see OTHER in \.env/)],
  ]);
  warn.mockRestore();
});

it.each([false, true])('answers from a feature, also to a factory, with watch: %s', async (watch) => {
  @Config({ at: 'mail', sources: [{ name: 'slow', read: () => sleep(80, { mail: { host: 'smtp' } }) }] })
  class Mail {
    host = 'localhost';
  }
  const early = {
    provide: 'early',
    inject: [ConfigService],
    useFactory: (one: ConfigService) => one.get<string>('mail.host'),
  };
  const { app, service } = await start({
    imports: [ClassconfModule.forFeature(Mail, { watch })],
    providers: [early],
  });
  expect([app.get('early'), service.get('mail')]).toEqual(['smtp', app.get(Mail)]);
  expect(service.get('host', 'its own')).toBe('its own');
  expect(() => service.set('mail.host', 'x')).toThrow('cannot change');
  await app.close();
});

it('takes a path as a file spells it', async () => {
  class Limit {
    maxCount = 20;
    @Key('zone') tz = 'UTC';
  }
  @Config({ at: 'web' })
  class Web {
    @Nested(() => Limit) rateLimit!: Limit;
  }
  const root = ClassconfModule.forRoot(Web, { sources: [], configService: true });
  const app = await Test.createTestingModule({ imports: [root] }).compile();
  const paths = ['web.rate-limit.max_count', 'rate_limit.zone', 'RATE_LIMIT'];
  expect(paths.map((path) => app.get(ConfigService).get<unknown>(path))).toEqual([20, 'UTC', undefined]);
  expect(app.get(registerAs('web', () => ({})).KEY)).toBe(app.get(Web));
});

it('leaves the ConfigService of another application alone', async () => {
  await start();
  const other = await Test.createTestingModule({ imports: [ConfigModule.forFeature(authConfig)] }).compile();
  expect([other.get(ConfigService).get('port'), other.get(ConfigService).get('auth.secret')]).toEqual([
    undefined,
    'from the old factory',
  ]);
});

it('refuses options that could not work', () => {
  const useFactory = () => ({});
  expect(
    catchConfigError(() =>
      ClassconfModule.forRootAsync(Shop, { configService: true, inject: [ConfigService], useFactory }),
    ).message,
  ).toContain('cannot inject ConfigService');
  expect(
    catchConfigError(() => ClassconfModule.forRoot(Shop, { configService: true, global: false })).message,
  ).toContain('remove global: false');
});

it('holds a reload back until each class that reads the file is valid', async () => {
  @Config({ at: 'mail' })
  class Mail {
    tries = 1;
  }
  const { app, cwd } = await start({ imports: [ClassconfModule.forFeature(Mail)] }, { watch: true });
  const live = app.get<Live<Shop>>(liveToken(Shop));
  const errors: Error[] = [];
  live.on('error', (error) => errors.push(error));
  writeFileSync(join(cwd, 'shop.yaml'), 'port: 82\nmail: { tries: many }');
  await eventually(() => expect(errors[0]?.message).toMatch(/mail\.tries[^]*shop\.yaml:2:16/));
  expect(live.current.port).toBe(81);
  writeFileSync(join(cwd, 'shop.yaml'), 'port: 82\nmail: { tries: 2 }');
  await eventually(() => expect(live.current.port).toBe(82));
  await app.close();
});
