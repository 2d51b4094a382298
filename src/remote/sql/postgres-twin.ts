/** A `Pool` or a `Client` of pg. */
export interface PostgresClient {
  query(text: string, values: unknown[]): Promise<{ readonly rows: unknown[] }>;
}

interface Settings {
  readonly host?: string;
  readonly port?: number;
  readonly database?: string;
  readonly password?: unknown;
  readonly stream?: unknown;
}

type Listener = (...values: unknown[]) => void;

interface Stream {
  readonly connect?: unknown;
  destroy?(): void;
  eventNames(): (string | symbol)[];
  listeners(event: string | symbol): Listener[];
  once(event: string, listener: Listener): unknown;
  off(event: string | symbol, listener: Listener): unknown;
}

type ClientClass = new (settings: Settings) => Client;

// pg has no `duplicate`, and does not say whether a client is usable, so these go beyond its declared types.
// tests/servers/pg-fields.test.ts pins each of them.
export interface Client extends PostgresClient, Settings {
  readonly connectionParameters?: Settings;
  readonly connection?: { readonly stream?: Stream };
  readonly _connecting?: boolean;
  readonly _connected?: boolean;
  readonly _queryable?: boolean;
  readonly _ending?: boolean;
  query(text: string | object, values?: unknown[]): Promise<{ readonly rows: unknown[] }>;
  getTypeParser(type: number, format?: string): unknown;
  on(event: string, listener: () => void): unknown;
  connect(): Promise<unknown>;
  end(): Promise<unknown>;
}

export interface Pool extends PostgresClient {
  readonly Client: ClientClass;
  readonly options: Settings;
  connect(): Promise<
    Client & { off(event: string, listener: () => void): unknown; release(ends: boolean): void }
  >;
}

export function isPool(client: PostgresClient): client is Pool {
  const { Client: PoolClient, options } = client as Partial<Pool>;
  return PoolClient !== undefined && options !== undefined;
}

/** When a `Client` connects, pg puts the result of its password function in the function's place. */
const passwordFunctions = new WeakMap<PostgresClient, unknown>();

/** A new client with the same settings, not connected. Undefined for what is not of pg. */
export function twinOf(client: PostgresClient, stream?: Stream): Client | undefined {
  if (isPool(client)) return new client.Client(client.options);
  const { connectionParameters } = client as Client;
  if (connectionParameters === undefined) return undefined;
  if (typeof connectionParameters.password === 'function')
    passwordFunctions.set(client, connectionParameters.password);
  return new (client.constructor as ClientClass)({
    ...connectionParameters,
    password: passwordFunctions.get(client) ?? connectionParameters.password,
    stream: stream && (() => stream),
  });
}

/** A twin that is only looked at. It does not call the `stream` function of a pool, which may open a socket. */
export function modelOf(client: PostgresClient): Client | undefined {
  return isPool(client) ? new client.Client({ ...client.options, stream: undefined }) : twinOf(client);
}

/** What the `stream` option of a `Client` gave, if it goes its own way to the server. pg does not keep the option. */
export function ownStreamOf(client: PostgresClient): Stream | undefined {
  const stream = (client as Client).connection?.stream;
  return stream && stream.connect !== modelOf(client)?.connection?.stream?.connect ? stream : undefined;
}

const borrowed = new WeakMap<Stream, Promise<unknown>>();

/** Lends a stream to one piece of work at a time, which must open and close it. It keeps the listeners that it had. */
export function borrowing<T>(stream: Stream, work: () => Promise<T>): Promise<T> {
  const turn = async (): Promise<T> => {
    const before = new Map(stream.eventNames().map((event) => [event, stream.listeners(event)]));
    const closed = new Promise((resolve) => stream.once('close', resolve));
    try {
      return await work();
    } finally {
      await closed;
      for (const event of stream.eventNames()) {
        for (const listener of stream.listeners(event))
          if (!before.get(event)?.includes(listener)) stream.off(event, listener);
      }
    }
  };
  const result = (borrowed.get(stream) ?? Promise.resolve()).then(turn, turn);
  borrowed.set(stream, result);
  return result;
}
