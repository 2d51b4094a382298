import { builtInKind } from '../../model/data';
import type { Doubt } from '../../model/issues/issue';
import { listWords } from '../../model/issues/printable';
import type { ScalarNode } from '../../model/node';
import type { Leaf, LeafFacts } from '../../schema/leaf';
import { REDACTED } from '../../secrets/secret-value';
import { mismatch, showScalar, violation, type Complaint } from '../failure';
import { scalarLeaf } from '../scalar-leaf';

// A query may well list addresses, but holds no space.
const SECOND_URL = /^(?:[^?#]*[,;|]|.*\s)[a-z][\w+.-]{0,30}:\/\//is;

export function urlLeaf(options: { readonly protocols?: readonly string[] } = {}): Leaf {
  const protocols = options.protocols?.map((protocol) => protocol.replace(/:(\/\/)?$/, '').toLowerCase());
  const expected = `a URL such as ${protocols?.[0] ?? 'https'}://host/path`;
  const facts: LeafFacts = {
    name: 'url',
    rules: protocols && [`protocol ${listWords(protocols, 'or')}`],
    written: 'text',
    forms: ({ text, anyCase }) => [
      text(`^\\s*(?:${protocols ? anyCase(protocols) : '[a-zA-Z][-+.a-zA-Z\\d]*'}):`),
    ],
  };
  return scalarLeaf(
    facts,
    expected,
    (node) => {
      const text = builtInKind(node.value) === 'URL' ? (node.value as URL).href : (node.text?.trim() ?? '');
      // `URL` would read `localhost:5432` and `user:password@host` as having a scheme, and drop a line break.
      const lacksScheme =
        /^[^:/]+:\d+([/?#]|$)/.test(text) || /^(?!mailto:|sips?:|xmpp:|jdbc:)[^:/]+:[^/]*@/i.test(text);
      if ((lacksScheme && !/^tel:/i.test(text)) || /[\t\r\n]/.test(text) || !URL.canParse(text)) {
        // The second half of a URL that a list split at a comma in its password.
        return mismatch(
          expected,
          /^[^:]*@/.test(text) ? { ...node, value: text.replace(/^.*@/s, `${REDACTED}@`) } : node,
          whyNotOne(text),
        );
      }
      const url = new URL(text);
      const reason = /^[\w+]+:\/\/[a-z][\w+]*:\/\//i.test(text) ? 'it has two schemes' : misreading(url);
      if (reason !== undefined) return mismatch(expected, node, { reason });
      if (protocols === undefined || protocols.includes(url.protocol.slice(0, -1))) return url;
      return violation(
        `must use the protocol ${listWords(protocols, 'or')}`,
        showScalar({ ...node, value: text }),
      );
    },
    doubt,
  );
}

function whyNotOne(text: string): Pick<Complaint, 'reason' | 'hint'> | undefined {
  if (SECOND_URL.test(text)) return { reason: 'it is more than one' };
  if (!/^[\w+]+:\/\/(?:[^/?#]*@)?[^/?#@]*,[^/?#@]*(?:[/?#]|$)/.test(text)) return undefined;
  return { reason: 'it has several hosts, which a URL cannot hold', hint: 'give the field the type String' };
}

function doubt({ text = '' }: ScalarNode): Doubt | undefined {
  if (!SECOND_URL.test(text.trim())) return undefined;
  const hint =
    'for several, use a list with commas between them; for one, percent-encode what parts them, as %20 or %2C';
  return { message: 'looks like more than one URL, and is read as one', hint };
}

/** Slips that `URL` takes without a word, and reads as another address. */
function misreading({ protocol, host, port, username, pathname, search, hash }: URL): string | undefined {
  if (/^(https?|wss?):$/.test(protocol)) return host.includes(',') ? 'it is more than one' : undefined;
  if (host === '' && /^\/[^/:]*:[^/]*@/.test(pathname)) return 'its scheme needs two slashes';
  const isCutPassword = port !== '' && username === '' && /^[^=]*@/.test(pathname + search + hash);
  return isCutPassword ? 'a /, ? or # in a password must be percent-encoded' : undefined;
}
