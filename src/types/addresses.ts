import { builtInKind } from '../model/data';
import { listWords, REDACTED } from '../model/printable';
import { mismatch, showScalar, violation } from './failure';
import { scalarLeaf } from './scalar-leaf';
import type { Leaf } from './type';

const WORDS = String.raw`[^\s@<>()[\],;:".\\]+(\.[^\s@<>()[\],;:".\\]+)*`;
const EMAIL = new RegExp(`^${WORDS}@${WORDS}$`);

export function urlLeaf(options: { readonly protocols?: readonly string[] } = {}): Leaf {
  const protocols = options.protocols?.map((protocol) => protocol.replace(/:(\/\/)?$/, '').toLowerCase());
  const expected = `a URL such as ${protocols?.[0] ?? 'https'}://host/path`;
  return scalarLeaf({ name: 'url', protocols }, expected, (node) => {
    const text = builtInKind(node.value) === 'URL' ? (node.value as URL).href : (node.text?.trim() ?? '');
    // `URL` would read `localhost:5432` and `user:password@host` as having a scheme, and drop a line break.
    const lacksScheme =
      /^[^:/]+:\d+([/?#]|$)/.test(text) || /^(?!mailto:|sips?:|xmpp:|jdbc:)[^:/]+:[^/]*@/i.test(text);
    if ((lacksScheme && !/^tel:/i.test(text)) || /[\t\r\n]/.test(text) || !URL.canParse(text)) {
      // The second half of a URL that a list split at a comma in its password.
      return mismatch(
        expected,
        /^[^:]*@/.test(text) ? { ...node, value: text.replace(/^.*@/s, `${REDACTED}@`) } : node,
      );
    }
    const url = new URL(text);
    const reason = misreading(url);
    if (reason !== undefined) return mismatch(expected, node, { reason });
    if (protocols === undefined || protocols.includes(url.protocol.slice(0, -1))) return url;
    return violation(
      `must use the protocol ${listWords(protocols, 'or')}`,
      showScalar({ ...node, value: text }),
    );
  });
}

/** Slips that `URL` takes without a word, and reads as another address. */
function misreading({ protocol, host, port, username, pathname, search, hash }: URL): string | undefined {
  if (/^(https?|wss?):$/.test(protocol)) return host.includes(',') ? 'it is more than one' : undefined;
  if (host === '' && /^\/[^/:]*:[^/]*@/.test(pathname)) return 'its scheme needs two slashes';
  const isCutPassword = port !== '' && username === '' && /^[^=]*@/.test(pathname + search + hash);
  return isCutPassword ? 'a /, ? or # in a password must be percent-encoded' : undefined;
}

export function emailLeaf(): Leaf {
  return scalarLeaf({ name: 'email' }, 'an email address', (node) => {
    const text = node.text?.trim() ?? '';
    const isEmail = text.length <= 254 && EMAIL.test(text);
    return isEmail ? text : mismatch('an email address', node);
  });
}

export function ipLeaf({ version }: { readonly version?: 4 | 6 } = {}): Leaf {
  const expected = version === undefined ? 'an IP address' : `an IPv${version} address`;
  return scalarLeaf({ name: 'ip', version }, expected, (node) => {
    const text = node.text?.trim() ?? '';
    return (version !== 6 && isIPv4(text)) || (version !== 4 && isIPv6(text))
      ? text
      : mismatch(expected, node);
  });
}

// Not `net.isIP`: the types also run where Node's modules are missing.
function isIPv4(text: string): boolean {
  return /^((25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(?!$)|$)){4}$/.test(text);
}

function isIPv6(text: string): boolean {
  const address = /^([\da-f:.]+)(%[\w.-]+)?$/i.exec(text)?.[1];
  return address !== undefined && URL.canParse(`http://[${address}]`);
}
