import { connectionFailure, Outage, Refusal } from '../connector';

const SQLSTATE = /^(\d[\dA-Z]|F0|HV|HY|P0|XX)[\dA-Z]{3}$/;
// Lost connections, rollbacks, lack of resources, locks, shutdowns, system errors and cancelled statements.
const PASSING_STATE = /^(08|40|53|55P03|57|58|70100)/;
const OF_A_CONNECTION = /connect|socket|time(?:d )?out|fetch|network|load failed/i;
const MYSQL_PASSING =
  /^ER_(CON_COUNT_ERROR|LOCK_WAIT_TIMEOUT|QUERY_TIMEOUT|TOO_MANY_USER_CONNECTIONS|USER_LIMIT_REACHED)$/;

/** What an error of a PostgreSQL, MySQL or SQLite driver means. Only its code is passed on. */
export function sqlFailure(error: unknown): Outage | Refusal {
  if (error instanceof Outage || error instanceof Refusal) return error;
  // Query builders wrap the driver's error.
  for (let inner = error, depth = 0; inner !== undefined && depth < 5; depth++) {
    const { code, sqlState, message, cause, severity } = Object(inner) as Record<string, unknown>;
    const [name = '', state = name, words = ''] = [code, sqlState, message].map((one) =>
      typeof one === 'string' ? one : undefined,
    );
    const failure = state === '08P01' && severity === 'FATAL' ? ofPooler(words) : known(name, state, words);
    if (failure !== undefined) return failure;
    inner = cause;
  }
  if (isBug(error))
    return new Refusal(
      `has a query that threw a ${error.name}`,
      'this is a mistake in the code, and no outage',
    );
  const { code, cause, message } = Object(error) as Partial<NodeJS.ErrnoException>;
  return (code ?? cause) === undefined && !OF_A_CONNECTION.test(message ?? '')
    ? new Outage('its query threw an error with no code, which is withheld and may be a mistake in the code')
    : connectionFailure(error);
}

/** Drivers over HTTP report a failed connection as a `TypeError` too, with a cause or in these words. */
function isBug(error: unknown): error is Error {
  const { name, message, cause } = Object(error) as Partial<Error>;
  return (
    /^(?:Type|Reference|Syntax|Range)Error$/.test(name ?? '') &&
    cause === undefined &&
    !/\bfetch\b(?! is not)|network|load failed/i.test(message ?? '')
  );
}

/** PgBouncer gives one code for all that it has to say. */
function ofPooler(message: string): Outage | Refusal {
  if (/authentication failed|no such user|not allowed|login rejected/i.test(message))
    return new Refusal('refused the login', 'check the credentials');
  if (message.startsWith('no such database')) return new Refusal('has no such database');
  if (/^(?:unsupported|SSL required)/.test(message))
    return new Refusal('has a pooler that refused the settings of the connection');
  return new Outage('its pooler has no server for it');
}

function known(code: string, state: string, message: string): Outage | Refusal | undefined {
  if (/^28...$/.test(state) || message.startsWith('SASL: '))
    return new Refusal('refused the login', 'check the credentials');
  if (message === 'The server does not support SSL connections' || code === 'HANDSHAKE_NO_SSL_SUPPORT')
    return new Refusal('does not offer TLS');
  if (state === '3D000' || code === 'ER_BAD_DB_ERROR') return new Refusal('has no such database');
  if (state === '42P01' || state === '42S02' || message.startsWith('no such table'))
    return new Refusal('has no such table', 'create it, or check its name and schema');
  if (state === '42703' || state === '42S22' || message.startsWith('no such column'))
    return new Refusal('has no such column', 'check the options keyColumn and valueColumn');
  if (state === '42501' || /^ER_\w+ACCESS_DENIED_ERROR$/.test(code))
    return new Refusal('denied access', 'grant SELECT to this user');
  if (/^SQLITE_(BUSY|LOCKED|IOERR)/.test(code) || MYSQL_PASSING.test(code)) return new Outage('it is busy');
  if (/^(ERR_)?SQLITE_[A-Z_]+$/.test(code)) return new Refusal(`refused the statement with ${code}`);
  if (!SQLSTATE.test(state)) return undefined;
  // 08P01 is in the class of lost connections, but is what a wrong number of parameters gives.
  return PASSING_STATE.test(state) && state !== '08P01'
    ? new Outage(`it answered with SQLSTATE ${state}`)
    : new Refusal(`refused the statement with SQLSTATE ${state}`);
}
