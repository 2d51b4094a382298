import type { DocumentOptions } from '../../formats/reading/document';
import type { Source } from '../../sources/source';
import { badOption, Refusal, type Connector, type Pair, type Snapshot } from '../connector';
import { oneAtATime } from '../connection/attempts';
import { keepListening } from '../connection/listening';
import type { RemoteOptions } from '../options';
import { remoteSource, unusableSource } from '../remote-source';
import { storedText } from '../snapshot/stored-text';
import {
  isRedisClient,
  locate,
  redisConnection,
  redisFailure,
  withRedis,
  type RedisClient,
  type Send,
} from './client';

/** ioredis may drop a command with its connection, and never say so. */
const LOST_AFTER = 30_000;

/** What `redis` takes. */
export interface RedisOptions extends RemoteOptions, DocumentOptions {
  /** From node-redis or ioredis, connected or not. It is never connected, closed or changed. */
  readonly client: RedisClient;
  /** A hash whose fields are dotted keys, or a string that holds a document. */
  readonly key: string;
  /** Under `Config.watch`, any message on this channel causes a reload. */
  readonly channel?: string;
  /** Under `Config.watch`, reloads when the key is written. The server needs `notify-keyspace-events Kgh$x`. */
  readonly keyspaceEvents?: boolean;
}

/**
 * A hash or a document in Redis, through the application's client.
 *
 * @example redis({ client, key: 'shop:config', channel: 'shop:changed' })
 */
export function redis(options: RedisOptions): Source {
  const { client, key, channel, keyspaceEvents, timeout } = options;
  const mistake = mistakeIn(options);
  if (mistake !== undefined) return unusableSource('redis', badOption(mistake), options);
  const place = locate(client, key);
  const channels = [
    ...(channel === undefined ? [] : [channel]),
    ...(keyspaceEvents ? [`__keyspace@${place.database}__:${place.key}`] : []),
  ];
  const subscribe: Connector['subscribe'] = (changed) =>
    keepListening(
      {
        timeout,
        create: () => redisConnection(client),
        listen: (connection, notified) => connection.subscribe(channels, notified),
        failureOf: redisFailure,
      },
      changed,
    );
  const read = oneAtATime((signal) => withRedis(client, signal, (send) => readKey(send, key)), LOST_AFTER);
  const fetch = async (signal: AbortSignal): Promise<Snapshot> => {
    try {
      return await read(signal);
    } catch (error) {
      throw redisFailure(error);
    }
  };
  const address = `redis://${place.server}/${place.database}/${place.key}`;
  return remoteSource(
    {
      name: 'redis',
      address,
      documentOptions: options,
      fetch,
      subscribe: channels.length > 0 ? subscribe : undefined,
    },
    options,
  );
}

function mistakeIn({ client, key, channel }: RedisOptions): string | undefined {
  if (!isRedisClient(client))
    return 'needs its option client to be a client of node-redis or ioredis, and not of a cluster';
  if (typeof key !== 'string' || key === '') return 'needs its option key to be text';
  if (channel !== undefined && (typeof channel !== 'string' || channel === ''))
    return 'needs its option channel to be text';
  return undefined;
}

async function readKey(send: Send, key: string): Promise<Snapshot> {
  const type = textOf(await send('type', key));
  if (type === 'none') return { kind: 'missing' };
  if (type === 'hash') {
    const pairs = pairsOf(await send('hgetall', key));
    // Redis has no empty hashes: this one was deleted between the two commands.
    return pairs.length === 0 ? { kind: 'missing' } : { kind: 'pairs', pairs };
  }
  if (type !== 'string') throw new Refusal(`is a ${type}, and must be a hash or a string`);
  const bytes = (await send('get', key)) as Uint8Array | null;
  return bytes === null ? { kind: 'missing' } : { kind: 'document', bytes, key };
}

/** Sorted, since Redis may give the same fields in another order and that is not a change. */
function pairsOf(reply: unknown): Pair[] {
  const flat: unknown[] = Array.isArray(reply) ? reply : Object.entries(reply as object).flat();
  const pairs: Pair[] = [];
  for (let at = 0; at < flat.length; at += 2) {
    const key = textOf(flat[at]);
    pairs.push({ key, path: [key], text: textOf(flat[at + 1]) });
  }
  return pairs.sort((a, b) => (a.key < b.key ? -1 : 1));
}

function textOf(reply: unknown): string {
  return typeof reply === 'string' ? reply : storedText(reply as Uint8Array);
}
