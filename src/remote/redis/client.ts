import { connectionFailure, Outage, Refusal } from '../connector';
import { lossOf, withConnection, type OwnConnection } from '../connection/listening';

/** A client from `createClient` of node-redis, or a `Redis` of ioredis. */
export type RedisClient =
  | { readonly isReady: boolean; duplicate(): unknown; sendCommand(args: string[]): Promise<unknown> }
  | { readonly status: string; duplicate(): unknown; callBuffer(command: string): Promise<unknown> };

/** Sends a command with one key. Strings in the reply are bytes. */
export type Send = (command: string, key: string) => Promise<unknown>;

export interface RedisConnection extends OwnConnection {
  subscribe(channels: string[], notified: () => void): Promise<unknown>;
}

interface Place {
  readonly host?: string;
  readonly port?: number;
  readonly path?: string;
  readonly tls?: unknown;
}

interface Settings extends Place {
  readonly socket?: Place;
  readonly db?: number;
  readonly database?: number;
  readonly keyPrefix?: string;
  readonly sentinels?: readonly Place[] | null;
  readonly name?: string;
}

// What we use of each. The public type asks for less, so that it holds across their releases and type parameters.
interface Shared {
  readonly options?: Settings;
  on(event: string, listener: () => void): unknown;
  connect(): Promise<unknown>;
  duplicate(overrides: object): this;
}

interface NodeRedis extends Shared {
  readonly isReady: boolean;
  sendCommand(args: string[], options: object): Promise<unknown>;
  subscribe(channels: string[], listener: () => void): Promise<unknown>;
  destroy?(): void;
  disconnect(): Promise<unknown>;
}

interface IoRedis extends Shared {
  readonly status: string;
  callBuffer(command: string, key: string): Promise<unknown>;
  subscribe(...channels: string[]): Promise<unknown>;
  disconnect(): void;
}

type Driver = NodeRedis | IoRedis;

// The first bytes of these two types in the protocol, by which node-redis names them.
const BLOB_STRING = 36;
const MAP = 37;

/** Whether it is a client for a single server. The clients for clusters take other arguments. */
export function isRedisClient(client: unknown): boolean {
  const { isCluster, duplicate, callBuffer, select } = Object(client) as Record<string, unknown>;
  return (
    isCluster !== true && typeof duplicate === 'function' && typeof (callBuffer ?? select) === 'function'
  );
}

/** Where the client looks for a key: its server without the login, its database, and the key with any prefix. */
export function locate(client: RedisClient, key: string): { server: string; database: number; key: string } {
  const options = (client as unknown as Shared).options ?? {};
  const { host = 'localhost', port = 6379, path } = options.socket ?? options;
  const sentinels = options.sentinels?.map((one) => `${one.host ?? 'localhost'}:${one.port ?? 26379}`);
  return {
    server: sentinels ? `${sentinels.join()}/${options.name ?? ''}` : (path ?? `${host}:${port}`),
    database: options.database ?? options.db ?? 0,
    key: `${options.keyPrefix ?? ''}${key}`,
  };
}

/**
 * Works on the application's connection if that is ready, and else on a brief one of our own. A command in the
 * client's offline queue would outlive our time limit, and would make a refused login look like an outage.
 */
export function withRedis<T>(
  client: RedisClient,
  signal: AbortSignal,
  work: (send: Send) => Promise<T>,
): Promise<T> {
  const driver = client as unknown as Driver;
  if ('callBuffer' in driver ? driver.status === 'ready' : driver.isReady) return work(senderOf(driver));
  const own = duplicateOf(driver);
  return withConnection(connectionOf(own), signal, () => work(senderOf(own)));
}

/** A connection for subscribing, which would take the application's own out of use. */
export function redisConnection(client: RedisClient): RedisConnection {
  return connectionOf(duplicateOf(client as unknown as Driver));
}

/** Redis starts each error with a word that tells its kind. Nothing else of the message is passed on. */
export function redisFailure(error: unknown): Outage | Refusal {
  if (error instanceof Outage || error instanceof Refusal) return error;
  const message = String((Object(error) as { message?: unknown }).message);
  if (/^(WRONGPASS|NOAUTH|DENIED|ERR (AUTH|invalid password|Client sent AUTH))/.test(message))
    return new Refusal('refused the login', 'check the credentials');
  if (message.startsWith('NOPERM'))
    return new Refusal('denied access', 'check the commands, keys and channels that the ACL gives this user');
  if (/^(MOVED|ASK) /.test(message)) return new Refusal('is on another node of a cluster');
  if (message.startsWith('ERR DB index')) return new Refusal('has no database with that number');
  if (message.startsWith('ERR max number')) return new Outage('it has too many clients');
  if (message.startsWith('ERR ')) return new Refusal('refused a command');
  const busy = /^(LOADING|BUSY|MASTERDOWN|TRYAGAIN|CLUSTERDOWN)\b/.exec(message);
  return busy ? new Outage(`it answered ${busy[0]}`) : connectionFailure(error);
}

function senderOf(driver: Driver): Send {
  // ioredis adds its key prefix to a raw command, and node-redis does not.
  if ('callBuffer' in driver) return (command, key) => driver.callBuffer(command, key);
  const asBytes = { returnBuffers: true, typeMapping: { [BLOB_STRING]: Buffer, [MAP]: Array } };
  return (command, key) => driver.sendCommand([command, `${driver.options?.keyPrefix ?? ''}${key}`], asBytes);
}

function duplicateOf(driver: Driver): Driver {
  return 'callBuffer' in driver
    ? driver.duplicate({
        lazyConnect: true,
        retryStrategy: null,
        sentinelRetryStrategy: null,
        disconnectTimeout: 0,
      })
    : driver.duplicate({
        socket: { ...driver.options?.socket, reconnectStrategy: false },
        clientSideCache: undefined,
      });
}

function connectionOf(own: Driver): RedisConnection {
  const end = async (): Promise<unknown> =>
    'destroy' in own && own.destroy ? own.destroy() : own.disconnect();
  return {
    lost: lossOf(own),
    connect: () => own.connect(),
    // node-redis objects if it is closed already.
    drop: () => void end().catch(() => undefined),
    subscribe(channels, notified) {
      if (!('callBuffer' in own)) return own.subscribe(channels, notified);
      own.on('message', notified);
      return own.subscribe(...channels);
    },
  };
}
