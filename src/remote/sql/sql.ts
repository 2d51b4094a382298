import type { Source, SourceContext } from '../../sources/source';
import { badOption, type Connector, type Snapshot } from '../connector';
import { oneAtATime } from '../connection/attempts';
import { keepListening } from '../connection/listening';
import type { RemoteOptions } from '../options';
import { remoteSource, unusableSource } from '../remote-source';
import { sqlFailure } from './failure';
import { postgresAddress, postgresConnection, queryPostgres, quoted } from './postgres';
import type { PostgresClient } from './postgres-twin';
import { pairsOfRows } from './rows';

type Parameter = string | number | boolean | null;

/** What `sql` takes: `client` or `query`, and `table` or `statement`. */
export interface SqlOptions extends RemoteOptions {
  /** A `Pool` or a `Client` of pg, connected or not. It is never closed or changed. */
  readonly client?: PostgresClient;
  /** Runs a statement with any other driver. It gives, or promises, the rows, `{ rows }` or `[rows, fields]`. */
  readonly query?: (statement: string, parameters: Parameter[]) => unknown;
  /** `settings` or `schema.settings`. */
  readonly table?: string;
  /** A statement of your own that selects the two columns. It is not changed, but `client` gets it after a comment. */
  readonly statement?: string;
  /** For the placeholders of `statement`. */
  readonly parameters?: readonly Parameter[];
  /** The column of dotted keys. Default `key`. */
  readonly keyColumn?: string;
  /** Default `value`. */
  readonly valueColumn?: string;
  /** Under `Config.watch`, any `NOTIFY` on this channel causes a reload. It needs `client`. */
  readonly channel?: string;
  /** Names the database in origins and for the cache, since a `query` function does not. It is shown as it is. */
  readonly label?: string;
}

const PLAIN_NAME = /^[\p{L}_][\p{L}\d_]*$/u;

/**
 * A table of keys and values, through the application's client.
 *
 * @example sql({ client: pool, table: 'settings', channel: 'settings_changed' })
 */
export function sql(options: SqlOptions): Source {
  const mistake = mistakeIn(options);
  if (mistake !== undefined) return unusableSource('sql', badOption(mistake), options);
  const { client, query, channel, timeout, parameters = [] } = options;
  const { text, key, value } = selectionOf(options);
  const run = oneAtATime(
    async (signal) =>
      await (client ? queryPostgres(client, text, [...parameters], signal) : query?.(text, [...parameters])),
  );
  const fetch = async (signal: AbortSignal, context: SourceContext): Promise<Snapshot> => {
    try {
      const result = await run(signal);
      return { kind: 'pairs', pairs: pairsOfRows(result, key, value, client === undefined, context) };
    } catch (error) {
      throw sqlFailure(error);
    }
  };
  const subscribe: Connector['subscribe'] =
    client && channel !== undefined
      ? (changed) =>
          keepListening(
            {
              timeout,
              create: () => postgresConnection(client),
              listen: (connection, notified) => connection.listen(channel, notified),
              failureOf: sqlFailure,
            },
            changed,
          )
      : undefined;
  return remoteSource({ name: 'sql', address: addressOf(options), fetch, subscribe }, options);
}

function mistakeIn(options: SqlOptions): string | undefined {
  const {
    client,
    query,
    table,
    statement,
    parameters,
    channel,
    keyColumn = 'key',
    valueColumn = 'value',
  } = options;
  if ((client === undefined) === (query === undefined) || typeof (query ?? client?.query) !== 'function')
    return 'needs either the option client, a Pool or a Client of pg, or the option query, a function';
  if ((table === undefined) === (statement === undefined))
    return 'needs either the option table or the option statement';
  for (const [name, text] of Object.entries({ table, statement, channel, keyColumn, valueColumn })) {
    if (text !== undefined && (typeof text !== 'string' || text === '' || text.includes('\0')))
      return `needs its option ${name} to be text`;
  }
  if (parameters !== undefined && (statement === undefined || !Array.isArray(parameters)))
    return 'needs its option parameters to be a list, for its option statement';
  if (client !== undefined) return undefined;
  if (channel !== undefined) return 'needs a Pool or a Client of pg for its option channel';
  if (
    table !== undefined &&
    ![...table.split('.'), keyColumn, valueColumn].every((name) => PLAIN_NAME.test(name))
  )
    return 'needs names of letters, digits and _ with a query function; for others, give a statement';
  return undefined;
}

/** The statement, and the names of the two columns in its rows. */
function selectionOf({
  client,
  table = '',
  statement,
  keyColumn = 'key',
  valueColumn = 'value',
}: SqlOptions): Record<'text' | 'key' | 'value', string> {
  if (statement !== undefined) return { text: statement, key: keyColumn, value: valueColumn };
  // Dialects quote in different ways, so a function gets plain names. After `t.`, MySQL allows its reserved word `key`.
  const spell = (name: string): string => (client ? quoted(name) : name);
  const columns = `t.${spell(keyColumn)} AS setting_key, t.${spell(valueColumn)} AS setting_value`;
  return {
    text: `SELECT ${columns} FROM ${table.split('.').map(spell).join('.')} t`,
    key: 'setting_key',
    value: 'setting_value',
  };
}

/** A statement or its parameters may hold a secret, so only a digest tells one from another. */
function addressOf({
  client,
  label,
  table,
  statement,
  parameters = [],
  keyColumn = 'key',
  valueColumn = 'value',
}: SqlOptions): string {
  // Also with a label: the first look at a client is what notes its password function.
  const server = client && postgresAddress(client);
  const database = label ?? server;
  const rows =
    table ??
    `statement-${digest([statement, ...parameters].map((one) => JSON.stringify(String(one))).join())}`;
  const columns = keyColumn === 'key' && valueColumn === 'value' ? '' : `(${keyColumn},${valueColumn})`;
  return `${database === undefined ? 'sql:' : `${database}/`}${rows}${columns}`;
}

/** FNV-1a, since `node:crypto` is not in every runtime and Web Crypto is asynchronous. */
function digest(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(text))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(36);
}
