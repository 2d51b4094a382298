import { matchAt } from '../../model/text/match-at';
import { credentialAt, percentDecoded, type Credential } from './credential';

/** A way to write `name=value` pairs. */
interface Family {
  /** Which names hold a credential. */
  readonly names: RegExp;
  /** Sticky, and matches a value as written. */
  readonly value: RegExp;
  read(written: string): string;
}

const NAME = /(?<![\w.-])([\w.-]+)[ \t]*=/g;
const PASSWORDS =
  /(?:password\d?|passwd|pwd|passphrase|accountkey|accesskey|sharedaccesssignature|client_secret|scram_(?:client|server)_key)$/i;
const TOKENS = new RegExp(
  `${PASSWORDS.source}|(?:secret|token|api[-_]?key|secret[-_]?key|access[-_]key)$`,
  'i',
);
/** These names are a credential in a query only if their value is long. */
const VAGUE = /^(?:key|code|auth|subscription-key)$/i;

/** A URL's query, with the signatures of Azure, AWS and Google Cloud. */
const QUERY: Family = {
  names: new RegExp(
    `${TOKENS.source}|signature$|^(?:sig|pass|jwt|authMechanismProperties)$|${VAGUE.source}`,
    'i',
  ),
  value: /[^&\s]*/y,
  read: (written) => percentDecoded(written.replace(/["',;)]{1,8}$/, '')),
};

/** ADO.NET, Azure, ODBC and JDBC for SQL Server: quotes or braces, whose closing mark is doubled inside. */
const SEMICOLONS: Family = {
  names: TOKENS,
  value: /(?:"(?:[^"]|"")*"?|'(?:[^']|'')*'?|\{(?:[^}]|\}\})*\}?)?[^;\r\n]*/y,
  read(written) {
    const close = written.startsWith('{') ? '}' : /^["']/.exec(written)?.[0];
    return close === undefined ? written : written.slice(1, -1).replaceAll(close + close, close);
  },
};

/** StackExchange.Redis has no quoting, so all counts up to the next option or endpoint. */
const COMMAS: Family = {
  names: PASSWORDS,
  value: /(?:(?!,\s*(?:\w{1,40}=|[\w.-]{1,253}:\d+(?:,|$))|,$).)*/y,
  read: (written) => written,
};

/** JDBC for MySQL: `(host=h,password=p)` and `address=(host=h)(password=p)`. */
const BRACKETS: Family = {
  names: PASSWORDS,
  value: /(?:(?!\)(?:[(/,?\s]|$)|,\w{1,40}=).)*/y,
  read: (written) => written,
};

/** libpq: single quotes, and a backslash before any character. Kafka's JAAS and command lines have double quotes. */
const SPACES: Family = {
  names: PASSWORDS,
  value: /(?:'(?:[^'\\]|\\[^])*'?|"(?:[^"\\]|\\[^])*"?)?(?:[^\s\\]|\\[^]?)*/y,
  read: (written) => written.replace(/^(["'])([^]*)\1;?$/, '$2').replace(/\\([^])/g, '$1'),
};

const BY_SEPARATOR: Readonly<Record<string, Family | undefined>> = {
  '?': QUERY,
  '&': QUERY,
  '#': QUERY,
  ';': SEMICOLONS,
  ',': COMMAS,
  '(': BRACKETS,
};

/** The values of `password=…` and the like, each read by the rules of the connection string that it is in. */
export function pairCredentials(text: string): Credential[] {
  const found: Credential[] = [];
  let overall: Family | undefined;
  NAME.lastIndex = 0;
  for (let match = NAME.exec(text); match !== null; match = NAME.exec(text)) {
    const { index, 1: name = '' } = match;
    if (!QUERY.names.test(name)) continue;
    const separator =
      text
        .slice(Math.max(0, index - 8), index)
        .trimEnd()
        .at(-1) ?? '';
    overall ??= familyOf(text);
    const isInBrackets = separator === ',' && overall === BRACKETS;
    const family = isInBrackets ? BRACKETS : (BY_SEPARATOR[separator] ?? overall);
    const after = NAME.lastIndex;
    const start = after + (family === QUERY ? 0 : matchAt(/[ \t]*/y, text, after).length);
    const written = family.names.test(name) ? matchAt(family.value, text, start).trimEnd() : '';
    NAME.lastIndex = start + written.length;
    if (!isHarmless(name, written, family)) found.push(credentialAt(start, written, family.read(written)));
  }
  return found;
}

/** For a pair that comes first, or after a space. */
function familyOf(text: string): Family {
  if (/\bjdbc:(?:mysql|mariadb)[\w:+]{0,30}\/\/(?:address=)?[[(]/.test(text)) return BRACKETS;
  if (/(?<!;\s?)\s(?:host|hostaddr|port|dbname|user|sslmode) ?=|^host ?=[^\s;]+\s/.test(text)) return SPACES;
  if (/;\s*[A-Za-z][\w .:-]{0,40}=|;\s*$/.test(text)) return SEMICOLONS;
  if (/,\w{1,40}=/.test(text)) return COMMAS;
  return /&[\w-]{1,40}=/.test(text) ? QUERY : SPACES;
}

function isHarmless(name: string, written: string, family: Family): boolean {
  return (
    // Nothing, or the parameter of a query or a template.
    /^(?:''|""|\{\}|\?|\$\d|\{\d\}\)*)?$/.test(written) ||
    (name === 'authMechanismProperties' && !/TOKEN(?::|%3A)/.test(written)) ||
    (VAGUE.test(name) && written.length < 20) ||
    // `allowEmptyPassword=true`, and the shell's working directory.
    (/^(?:true|false)$/i.test(written) && !/^(?:password|pwd)$/i.test(name)) ||
    (/^(?:OLD)?PWD$/.test(name) && family === SPACES && written.startsWith('/'))
  );
}
