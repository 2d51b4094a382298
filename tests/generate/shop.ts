import { IsEmail, IsIn, Length, Max, Min } from 'class-validator';
import {
  Arg,
  Config,
  Default,
  Deprecated,
  Derived,
  Doc,
  Env,
  Field,
  From,
  Key,
  Nested,
  Optional,
  Rules,
  Secret,
  When,
  t,
  type SecretValue,
} from 'classconf';
import { z } from 'zod';

@Doc('The main database.')
class DatabaseConfig {
  @Env('DATABASE_URL') @Secret() @Field(String) url!: string;
  @Key('poolSize', 'connections') @Field(t.int({ min: 1, max: 100 })) @Default(10) poolSize!: number;
  @Secret() @Field(String) password!: string;
}

class ServerConfig {
  @Field(String) host!: string;
  @Field(t.port()) @Default(80) port!: number;
}

class TlsConfig {
  @Doc('The certificate.', { example: 'cert.pem' }) @Field(t.path()) certificate!: string;
}

class DiskStorage {
  readonly kind = 'disk';
  @Field(t.path()) @Default('data') root!: string;
}

class S3Storage {
  readonly kind = 's3';
  @Field(String) bucket!: string;
}

class MenuConfig {
  title = 'Home';
  @Field(t.list(() => MenuConfig)) @Default([]) children!: MenuConfig[];
}

@Doc('The settings of the shop.')
@Config({ name: 'shop' })
export class ShopConfig {
  @Doc('The public name.', { example: 'Tea & "Co"', targets: { help: 'Shown in the title.' } })
  @Rules(Length(2, 40))
  @Field(String)
  title!: string;
  @Doc('The port to listen on.')
  @Arg({ short: 'p' })
  @Env('PORT')
  @Field(t.port())
  @Default(3000)
  port!: number;
  @Arg() @Default(false) debug!: boolean;
  @Field(t.duration({ max: '5m' })) @Default(30_000) timeout!: number;
  @Field(t.bytes()) @Default('10MiB') upload!: number;
  @Field(t.enum(['info', 'warn'])) @Default('info') level!: 'info' | 'warn';
  @Rules(Min(1), Max(8)) @Default(2) workers!: number;
  @Rules(IsIn(['eu', 'us'])) @Default('eu') region!: string;
  @Rules(IsEmail()) @Field(String) @Optional() contact?: string;
  @Field(z.number().int().min(0).default(3)) retries!: number;
  @Field(t.url()) @Default('redis://app:hunter2@cache/0') cache!: URL;
  @From({ only: 'env' }) @Field(t.secret(String)) @Default('hunter2') token!: SecretValue;
  @Deprecated('use level') @Field(Boolean) @Optional() verbose?: boolean;
  @Field(t.list(String)) @Default(['root', 'ops']) admins!: string[];
  @Field(t.map(String)) @Default({ 'X-Id': '1' }) headers!: Record<string, string>;
  @Derived((c: ShopConfig) => `http://localhost:${c.port}`) origin!: string;
  @Nested(() => DatabaseConfig) @Default({ poolSize: 20, password: 'hunter2' }) db!: DatabaseConfig;
  @When((c: ShopConfig) => c.port === 443) @Nested(() => TlsConfig) tls?: TlsConfig;
  @Field(t.list(ServerConfig)) @Default([]) servers!: ServerConfig[];
  @Field(t.map(ServerConfig)) @Default({}) mirrors!: Record<string, ServerConfig>;
  @Field(t.variant('kind', { disk: DiskStorage, s3: S3Storage })) @Default({ kind: 'disk' }) storage!:
    DiskStorage | S3Storage;
  @Nested(() => MenuConfig) @Optional() menu?: MenuConfig;
}

@Doc('.SH 1. not a heading\n# nor this')
@Config({ name: 'awkward' })
export class AwkwardConfig {
  @Doc("a | b\n.so /etc/motd\n\n'quoted *bold* <b> `code` \\fB {name} é\nport = 1\n|===\n----")
  @Default('x|`y`\nz')
  text!: string;
}
