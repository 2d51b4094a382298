import type { Doubt } from '../../model/issues/issue';
import { defaultsLayer, type Layer } from '../../model/layer';
import type { ScalarNode } from '../../model/node';
import { factsOf } from '../../schema/field-tree';
import type { Cell } from '../cell';

/** Each has a word by which a field's own pattern or protocol can say that it expects this. */
const UNRESOLVED: readonly (readonly [form: RegExp, word: string, what: string])[] = [
  [/^encrypted:[A-Za-z\d+/=]{40}/, 'encrypted', 'ciphertext of dotenvx; start the program with dotenvx run'],
  [/^ENC\[\w+,/, 'ENC', "ciphertext of sops; read the file with command('sops', ['--decrypt', FILE])"],
  [
    /^@Microsoft\.\w+\(/,
    'Microsoft',
    "an Azure reference that was not resolved; check the app's identity and its access to the vault",
  ],
  [
    /^op:\/\/[^/]+\/[^/]+\//,
    'op',
    'a 1Password reference that was not resolved; start the program with op run',
  ],
  [/^ENC\(\S+\)$/, 'ENC', 'ciphertext of Jasypt; decrypt it before the start'],
  [/^\$ANSIBLE_VAULT;/, 'ANSIBLE', 'ciphertext of Ansible Vault; decrypt it before the start'],
  [/^\{cipher\}/, 'cipher', 'ciphertext of Spring Cloud; decrypt it before the start'],
  [
    /^\{\{resolve:[\w-]+:/,
    'resolve',
    'a CloudFormation reference that was not resolved; resolve it before the start',
  ],
  [/^ref\+\w+:\/\//, 'ref', 'a reference of vals that was not resolved; resolve it before the start'],
];

/** Ciphertext or a reference that another tool should have replaced. */
export function unresolved(cell: Cell, { text = '' }: ScalarNode, layer: Layer): Doubt | undefined {
  const [, word = '', what = ''] = UNRESOLVED.find(([form]) => form.test(text)) ?? [];
  const { pattern, rules = [] } = factsOf(cell.shape) ?? {};
  const isExpected = [pattern?.source ?? '', ...rules].some((rule) => new RegExp(`\\b${word}`).test(rule));
  if (word === '' || isExpected || layer === defaultsLayer) return undefined;
  const [kind = '', mend = ''] = what.split('; ');
  return {
    message: `is ${kind}`,
    hint: `${mend}; if the program wants it as it is, say so with t.string({ pattern: /${word}/ })`,
  };
}

/** `node --env-file` and Compose turn the lines of `.env` into real variables, in which nothing is expanded. */
export function unfetched(cell: Cell, text: string): Doubt | undefined {
  const store = text
    .match(/(?<=\$\{)[\w.-]+(?=:)/g)
    ?.find((name) => cell.context.input.references?.has(name));
  if (store === undefined) return undefined;
  return {
    message: `has \${${store}:…}, which is not fetched from a real variable or a flag`,
    hint: 'let the load read it from .env, or use env({ placeholders: true }); to keep the text, set it in a file as $${',
  };
}
