import { badOption, Outage } from '../connector';
import { lossOf, withConnection, type OwnConnection } from '../connection/listening';
import { exactTypes } from './postgres-types';
import {
  borrowing,
  isPool,
  modelOf,
  ownStreamOf,
  twinOf,
  type Client,
  type Pool,
  type PostgresClient,
} from './postgres-twin';

export interface PostgresConnection extends OwnConnection, PostgresClient {
  listen(channel: string, notified: () => void): Promise<unknown>;
}

const CANCEL_MS = 1000;

/** A name that stays a name, whatever it holds. */
export function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** The server and database, without the login. Undefined if the client does not tell. */
export function postgresAddress(client: PostgresClient): string | undefined {
  try {
    // A pool keeps its URL as it was given; a client, which opens nothing yet, has it parsed.
    const twin = modelOf(client);
    // An unescaped / in a password makes its parts look like the port and the database.
    if (twin === undefined || twin.database?.includes('@')) return undefined;
    return `postgres://${twin.host ?? ''}:${twin.port ?? ''}/${twin.database ?? ''}`;
  } catch {
    return undefined;
  }
}

/** A `Client` that is not connected would queue for ever, and one that was cut off never recovers: a twin stands in. */
export async function queryPostgres(
  client: PostgresClient,
  text: string,
  values: unknown[],
  signal: AbortSignal,
): Promise<unknown> {
  const model = modelOf(client);
  if (model === undefined) return client.query(text, values);
  // The server knows the query by this comment, also behind a pooler.
  const tag = `/* classconf ${Math.random().toString(36).slice(2)} */`;
  const query = { text: `${tag} ${text}`, values, types: exactTypes(model) };
  const cancel = (): void => void cancelQuery(client, tag);
  signal.addEventListener('abort', cancel);
  try {
    if (isPool(client) && hasUsualQuery(client)) return await queryPool(client, query, signal);
    const { _connecting, _connected, _queryable, _ending } = client as Client;
    const isAlive = _queryable !== false && _ending !== true;
    if (isAlive && _connected !== false) return await (client as Client).query(query);
    const stream = ownStreamOf(client);
    const throughTwin = (): Promise<unknown> => {
      const twin = twinOf(client, stream) ?? model;
      return withConnection(connectionOf(twin), signal, () => twin.query(query));
    };
    if (stream === undefined) return await throughTwin();
    // The twin must not go round the stream, and can have it only while the client has not used it.
    if (!isAlive) throw new Outage('its Client is closed, and only a Pool can make another stream');
    return await (_connecting ? (client as Client).query(query) : borrowing(stream, throughTwin));
  } finally {
    signal.removeEventListener('abort', cancel);
  }
}

/**
 * Not `pool.query`: that would still send a query whose time ran out in the queue, and would wait for ever on a
 * connection that has died in silence.
 */
async function queryPool(pool: Pool, query: object, signal: AbortSignal): Promise<unknown> {
  const client = await pool.connect();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isSound = true;
  let giveUp = (): void => undefined;
  const lost = new Promise<never>((_, reject) => {
    giveUp = () => {
      isSound = false;
      reject(new Outage('the connection was lost'));
    };
  });
  const waitForCancel = (): void => void (timer = setTimeout(giveUp, 2 * CANCEL_MS));
  signal.addEventListener('abort', waitForCancel);
  // While it is out of the pool, nobody else hears of its error.
  client.on('error', giveUp);
  try {
    signal.throwIfAborted();
    return await Promise.race([client.query(query), lost]);
  } catch (error) {
    // As `pool.query` does, since the server may be about to close it.
    isSound &&= error === signal.reason;
    throw error;
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', waitForCancel);
    client.off('error', giveUp);
    client.release(!isSound);
  }
}

/** A subclass or a test may have its own, as to choose a tenant's schema. That one must be called. */
function hasUsualQuery(pool: object): boolean {
  const definesIt = Object.hasOwn(pool, 'query');
  return definesIt
    ? Object.hasOwn(pool, 'connect') && Object.hasOwn(pool, 'end')
    : hasUsualQuery(Object.getPrototypeOf(pool) as object);
}

/** A query that waits for a lock goes on waiting after its client has given up, or even gone. */
async function cancelQuery(client: PostgresClient, tag: string): Promise<void> {
  const statement =
    "SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE state = 'active' AND position($1 in query) = 1";
  try {
    const own = postgresConnection(client);
    await withConnection(own, AbortSignal.timeout(CANCEL_MS), () => own.query(statement, [tag]));
  } catch {
    // A server that cannot be asked has its outage reported by the query itself.
  }
}

/** Not one from the pool: a listener would hold that place for good, and `pool.end()` would wait for it. */
export function postgresConnection(client: PostgresClient): PostgresConnection {
  if (ownStreamOf(client) !== undefined)
    throw badOption('needs a Pool for its option channel, since a Client has only one stream');
  const own = twinOf(client);
  if (own === undefined) throw badOption('needs a Pool or a Client of pg for its option channel');
  return connectionOf(own);
}

function connectionOf(own: Client): PostgresConnection {
  return {
    lost: lossOf(own),
    connect: () => own.connect(),
    query: (text, values) => own.query(text, values),
    listen(channel, notified) {
      own.on('notification', notified);
      return own.query(`LISTEN ${quoted(channel)}`, []);
    },
    drop() {
      own.end().catch(() => undefined);
      // `end` has said goodbye, but would wait for a server that may never answer.
      own.connection?.stream?.destroy?.();
    },
  };
}
