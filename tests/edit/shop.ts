import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  Check,
  Config,
  Default,
  Derived,
  Env,
  Field,
  From,
  Key,
  Nested,
  Optional,
  Secret,
  t,
} from 'classconf';
import { setValue, unsetValue, type EditOptions } from 'classconf/edit';
import { catchConfigErrorAsync } from '../support/catch-config-error';
import { tempDirectory } from '../support/temp-directory';

class Database {
  @Env('DATABASE_URL') @Secret() @Optional() @Field(t.string({ minLength: 12 })) url?: string;
  @Field(t.int({ min: 1, max: 100 })) @Default(10) poolSize!: number;
  @Optional() @Field(String) userName?: string;
}

class Server {
  @Optional() @Field(String) host?: string;
  @Field(t.port()) @Default(80) port!: number;
}

class Disk {
  @Field(String) folder!: string;
}

class Bucket {
  @Field(t.int()) shards!: number;
}

@Config({ name: 'shop' })
export class Shop {
  @Default('localhost') @Field(String) host!: string;
  @Field(t.port()) @Default(3000) port!: number;
  @Optional() @Field(Boolean) debug?: boolean;
  @Optional() @Field(t.duration()) timeout?: number;
  @Optional() @Field(t.date()) opens?: Date;
  @Optional() @Field(URL) home?: URL;
  @Optional() @Key('title', 'label') @Field(String) caption?: string;
  @Optional() @Check((n: number) => n % 2 === 0 || 'must be even') @Field(t.int()) workers?: number;
  @Optional() @From({ only: ['env'] }) @Field(String) token?: string;
  @Optional() @Field(t.list(String)) tags?: string[];
  @Optional() @Field(t.map(String)) headers?: Record<string, string>;
  @Optional() @Field(t.list(Server)) servers?: Server[];
  @Optional() @Field(t.variant('type', { disk: Disk, bucket: Bucket })) store?: Disk | Bucket;
  @Optional() @Nested(() => Server) proxy?: Server;
  @Nested(() => Database) db!: Database;
  @Derived((shop: Shop) => `http://${shop.host}`) origin!: string;
}

/** Stands for `unsetValue` in the place of a value. */
export const UNSET = Symbol('unset');

function edit(file: string, path: string, value: unknown, options?: EditOptions): Promise<unknown> {
  const all = { file, env: {}, ...options };
  return value === UNSET ? unsetValue(Shop, path, all) : setValue(Shop, path, value, all);
}

/** The content of a file after one edit. */
export async function edited(
  name: string,
  before: string,
  path: string,
  value: unknown,
  options?: EditOptions,
): Promise<string> {
  const file = join(tempDirectory({ [name]: before }), name);
  await edit(file, path, value, options);
  return readFileSync(file, 'utf8');
}

/** The message of an edit that must be refused, and must leave the file as it was. */
export async function refused(
  name: string,
  before: string,
  path: string,
  value: unknown,
  options?: EditOptions,
): Promise<string> {
  const file = join(tempDirectory({ [name]: before }), name);
  const error = await catchConfigErrorAsync(edit(file, path, value, options));
  expect(readFileSync(file, 'utf8')).toBe(before);
  return error.message;
}
