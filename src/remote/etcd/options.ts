import type { DocumentOptions } from '../../formats/reading/document';
import { badOption, type Refusal } from '../connector';
import type { RemoteOptions } from '../options';
import type { TlsOptions } from '../connection/tls';

/** Where the cluster is, how to log in, and either a `prefix` or a `key`. */
export interface EtcdOptions extends RemoteOptions, DocumentOptions, TlsOptions {
  /** Client URLs of members of one cluster, as a list or with commas between them. */
  readonly endpoints: string | readonly string[];
  /** Each key below it is a setting. `/shop` means `/shop/`; one that ends in `/`, `:` or `.` is taken as it is. */
  readonly prefix?: string;
  /** One key that holds a whole document. `format`, the key's extension or the text tells its format. */
  readonly key?: string;
  readonly username?: string;
  readonly password?: string;
}

/** What to read, and from where. */
export interface Target {
  /** Scheme, host and port of each member. */
  readonly endpoints: readonly string[];
  /** The document's key, or the prefix with its separator. */
  readonly key: string;
  readonly isPrefix: boolean;
}

/** The refusal is returned, so that it can be reported with the load's other problems. */
export function targetOf({ endpoints, prefix, key, username, password, tls }: EtcdOptions): Target | Refusal {
  const needs = (what: string, hint?: string): Refusal => badOption(`needs ${what}`, hint);
  const name = prefix ?? key;
  if (typeof name !== 'string' || key === '' || (prefix !== undefined && key !== undefined))
    return needs('either a prefix or a key');
  if (password && !username) return needs('a username with its password');
  const origins: string[] = [];
  for (const endpoint of String(endpoints).split(',')) {
    const text = endpoint.trim();
    const full = /:\d+$/.test(text) && !text.includes('/') ? `${tls ? 'https' : 'http'}://${text}` : text;
    const url = URL.canParse(full) ? new URL(full) : undefined;
    if (url === undefined || !/^https?:$/.test(url.protocol))
      return needs('endpoints such as http://127.0.0.1:2379');
    if (url.href !== `${url.origin}/`)
      return needs('endpoints without a path or a login', 'use the options prefix, username and password');
    if (tls && url.protocol === 'http:') return needs('https:// endpoints, since it has the option tls');
    origins.push(url.origin);
  }
  const isPrefix = prefix !== undefined;
  // Without the slash, /shop would take in the keys of /shop2.
  return { endpoints: origins, key: isPrefix && /[^/:.]$/.test(name) ? `${name}/` : name, isPrefix };
}

/** The keys of a target, as the gateway takes them. */
export function rangeOf({ key, isPrefix }: Target): { key: string; range_end?: string } {
  const start = Buffer.from(key).toString('base64');
  if (!isPrefix) return { key: start };
  // To etcd, a zero byte at both ends means all keys.
  if (key === '') return { key: 'AA==', range_end: 'AA==' };
  const end = key.slice(0, -1) + String.fromCharCode(key.charCodeAt(key.length - 1) + 1);
  return { key: start, range_end: Buffer.from(end).toString('base64') };
}
