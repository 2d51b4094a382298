import type * as Ecies from 'eciesjs';
import { bareNamesIn } from '../../formats/dotenv/read';
import { parseDocument, type ParsedDocument } from '../../formats/reading/document';
import type { Issue } from '../../model/issues/issue';
import { shortPath } from '../../model/issues/place';
import type { ScalarNode } from '../../model/node';
import { dirname, join } from '../host/host';
import type { SourceContext } from '../source';
import { documentVariables } from '../variables/layer';
import type { Variables } from '../variables/variables';

const PREFIX = 'encrypted:';
const PUBLIC_KEY = /^DOTENV_PUBLIC_KEY(?:_\w+)?$/;
const PRIVATE_KEY = /^DOTENV_PRIVATE_KEY(?:_\w+)?$/;
const NO_KEY = 'is encrypted by dotenvx, and there is no key';

/** A private key, and where it was found. */
interface Key {
  readonly hex: string;
  readonly variable: string;
  readonly file: string | undefined;
}

export function lacksPrivateKey({ message }: Issue): boolean {
  return message === NO_KEY;
}

/** Whether an edit adds a secret to an encrypted file, or puts plain text in the place of an encrypted value. */
export function losesEncryption(before: string, after: string, addsSecret: boolean): boolean {
  const count = (text: string): number => text.match(/=\s*["'`]?encrypted:/g)?.length ?? 0;
  return count(after) < count(before) || (addsSecret && /^(?:export )?DOTENV_PUBLIC_KEY/m.test(before));
}

/** The variables of a `.env` file, with what dotenvx encrypted as secret plain text. Each is decrypted when it is asked for. */
export function decrypting(
  variables: Variables,
  file: string | undefined,
  context: SourceContext,
): Variables {
  const publicKey = variables.names().find((name) => PUBLIC_KEY.test(name));
  const isEncrypted = ({ text = '' }: ScalarNode): boolean =>
    text.startsWith(PREFIX) && (publicKey !== undefined || /^encrypted:[A-Za-z\d+/]{40}/.test(text));
  const names = variables.names().filter((name) => !PUBLIC_KEY.test(name));
  const hasAny = names.some((name) => isEncrypted(variables.get(name) as ScalarNode));
  const variable = publicKey?.replace('PUBLIC', 'PRIVATE') ?? variableFor(file);
  const keys = hasAny ? keysFor(variable, file, context) : [];
  const opened = new Map<string, ScalarNode>();
  return {
    names: () => names,
    get(name) {
      const node = variables.get(name);
      if (node === undefined || !isEncrypted(node)) return node;
      const plain =
        opened.get(name) ??
        withDollarsRead({ ...node, ...decrypt(node.text ?? '', keys, variable), secret: true });
      opened.set(name, plain);
      return plain;
    },
  };
}

/** dotenvx encrypts a value with its `\$` still in it, and reads that afterwards. */
function withDollarsRead(node: ScalarNode): ScalarNode {
  const { text: written = '', literal } = node;
  if (literal || !written.includes('$')) return node;
  const expands = /(?<!\\)\$\{/.test(written);
  const text = written.replace(/\\\$(\{?)/g, (_, brace: string) => (brace && expands ? '$${' : `$${brace}`));
  const names = bareNamesIn(written);
  return {
    ...node,
    value: text,
    text,
    literal: !expands,
    marks: names ? [{ kind: 'bare-names', names }] : undefined,
  };
}

/** `.env.production` has `DOTENV_PRIVATE_KEY_PRODUCTION`. */
function variableFor(file = '.env'): string {
  const [, ...parts] = /\.env(?:\.(\w+))?(?:\.(\w+))?$/.exec(file.replace(/\.txt$/, '')) ?? [];
  return ['DOTENV_PRIVATE_KEY', ...parts.filter(Boolean)].join('_').toUpperCase();
}

/** Like dotenvx, it takes a key under any of those names. A variable may hold several, with commas between them. */
function keysFor(own: string, file: string | undefined, context: SourceContext): Key[] {
  const keysIn = (entries: readonly (readonly [string, string | undefined])[], place?: string): Key[] =>
    entries
      .filter(([name]) => PRIVATE_KEY.test(name))
      .flatMap(([variable, text]) =>
        (text?.match(/[^\s,"']+/g) ?? []).map((hex) => ({ hex, variable, file: place })),
      );
  const directories = new Set([file === undefined ? context.cwd : dirname(file), context.cwd]);
  const keys = [
    ...keysIn(Object.entries(context.env)),
    ...[...directories].flatMap((directory) => {
      const path = join(directory, '.env.keys');
      return keysIn(entriesOf(path, context), shortPath(path, context.cwd));
    }),
  ];
  return keys.toSorted((a, b) => Number(b.variable === own) - Number(a.variable === own));
}

function entriesOf(file: string, context: SourceContext): [string, string | undefined][] {
  const bytes = context.readFile(file);
  if (bytes === undefined) return [];
  const place = { origin: { source: 'dotenv', file }, limits: context.limits, isShared: true };
  const { roots } = parseDocument(bytes, { format: 'env' }, place) as ParsedDocument;
  return roots
    .map(documentVariables)
    .flatMap((all) => all.names().map((name): [string, string | undefined] => [name, all.get(name)?.text]));
}

function decrypt(text: string, keys: readonly Key[], variable: string): Partial<ScalarNode> {
  const [first] = keys;
  const failed = (message: string, hint: string): Partial<ScalarNode> => ({
    problem: { code: 'source', message, hint },
  });
  const noKey = failed(NO_KEY, `set ${variable}, or put it in .env.keys`);
  if (first === undefined) return noKey;
  let ecies: typeof Ecies;
  try {
    ecies = require('eciesjs') as typeof Ecies;
  } catch {
    return failed(
      'is encrypted by dotenvx, and the package eciesjs could not be loaded',
      'run: npm install eciesjs',
    );
  }
  const bytes = Buffer.from(text.slice(PREFIX.length), 'base64');
  for (const { hex } of keys) {
    try {
      const value = Buffer.from(ecies.decrypt(hex, bytes)).toString();
      return { value, text: value };
    } catch {
      continue;
    }
  }
  if (first.variable !== variable) return noKey;
  return failed(
    `cannot be decrypted with ${variable}${first.file === undefined ? '' : ` of ${first.file}`}`,
    'that is not the key of this file, or else the value is damaged',
  );
}
