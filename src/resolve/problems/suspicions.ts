import type { Doubt } from '../../model/issues/issue';
import { defaultsLayer, type Layer } from '../../model/layer';
import type { Mark } from '../../model/mark';
import type { ScalarNode } from '../../model/node';
import type { Path } from '../../model/path';
import { factsOf, inputShape, isSection } from '../../schema/field-tree';
import { fieldByKey } from '../../schema/find-field';
import { isDeclaredSecret } from '../../secrets/declared';
import { revealed } from '../../secrets/secret-value';
import type { Cell, Problem } from '../cell';
import { variableText } from '../input';
import { refuseStandIn } from './stand-in';

/** Where in a cell's value a node is. */
export interface Position {
  /** The path of a part of a value that has no fields. */
  readonly at?: Path;
  /** A placeholder takes its text. */
  readonly isPiece?: boolean;
}

type Suspicion = Doubt & Pick<Problem, 'applies'>;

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

// The quotes of a Content Security Policy are part of its words.
const POLICY_WORD =
  /^'(self|none|script|strict-dynamic|report-sample|[a-z-]*unsafe-[a-z-]+|(nonce|sha\d+)-\S+)'$/;
const VERBATIM_HINT = 'to keep that, set the value in a file';

/** Warns of whatever suggests that a value is not what its writer meant, and fails the cell if it cannot be. */
export function examine(cell: Cell, node: ScalarNode, layer: Layer, position: Position = {}): void {
  const place = { origin: layer.origin(node), at: position.at };
  const marks = node.marks ?? [];
  const has = (kind: Mark['kind']): boolean => marks.some((mark) => mark.kind === kind);
  if (has('verbatim') && /.\ufffd|\ufffd./s.test(node.text ?? '')) {
    const hint = 'set it in UTF-8, or in Base64 if it is binary';
    cell.fail({ code: 'encoding', message: 'has bytes that are not UTF-8, which are lost', hint, ...place });
  } else if (has('bare-key') && !position.isPiece && needsValue(cell)) {
    cell.fail({
      code: 'type',
      message: 'has no value',
      hint: 'write = and the value after the key',
      ...place,
    });
  }
  if (node.text?.includes('redacted')) refuseStandIn(cell, node, layer, place);
  const doubts = [
    ...marks.map((mark) => doubtOf(mark, cell, node, layer, position)),
    unresolved(cell, node, layer),
  ];
  for (const doubt of doubts) if (doubt) cell.warn({ ...doubt, ...place });
  if (!position.isPiece) warnOfOctal(cell, node, place);
}

/** A key alone turns a switch on; a map or free-form value keeps it as it is. */
function needsValue(cell: Cell): boolean {
  const name = factsOf(cell.shape)?.name ?? '';
  return !/^(boolean|any|schema)$/.test(name) && (cell.field !== undefined || name !== 'string');
}

function doubtOf(
  mark: Mark,
  cell: Cell,
  node: ScalarNode,
  layer: Layer,
  position: Position,
): Suspicion | false | undefined {
  const isSecret =
    isDeclaredSecret(cell) ||
    layer.facts.secret === true ||
    (position.isPiece === true && /pass|pwd?$|secret|token|key$/i.test(node.origin?.variable ?? ''));
  const expands = layer.facts.placeholders === true;
  switch (mark.kind) {
    case 'verbatim':
      return (
        (expands ? undefined : unfetched(cell, node.text ?? '')) ??
        leftovers(cell, node.text ?? '', isSecret, position.isPiece === true || keepsSpace(cell))
      );
    case 'windows-path':
      return {
        message: 'looks like a Windows path whose backslashes were read as escapes',
        hint: 'for a path, write each backslash twice, or use /; for an escape, write it as \\u0009 or the character itself',
      };
    case 'dropped-backslash':
      return {
        message: 'has a backslash that this format drops',
        hint: 'to keep it, write it twice; otherwise leave it out',
      };
    case 'escaped-placeholder':
      return (
        expands && {
          message: 'has \\${, where the backslash does not keep the placeholder from being expanded',
          hint: 'for a plain ${, write $${; for a backslash and then a placeholder, write \\\\${ in double quotes',
        }
      );
    case 'bare-names': {
      const name = mark.names.find((one) => variableText(cell.context.input, one) !== undefined);
      return (
        expands &&
        name !== undefined && {
          message: `has $${name}, which is plain text and not the variable ${name}`,
          hint: `for the variable, write \${${name}}; for the text, use single quotes`,
          discreet: {
            message: 'has a $ before the name of a variable, which is plain text',
            hint: 'for the variable, write ${NAME}; for the text, use single quotes',
          },
        }
      );
    }
    case 'comment':
    case 'anchor':
      // An empty value is likely to be the word itself. One that is cut short shows, unless it is a secret.
      return (
        (isSecret || (!node.text && !isSection(cell.shape))) &&
        (mark.kind === 'comment'
          ? {
              message: 'is followed by a word that is read as a comment',
              hint: 'if that is a part of the value, put the value in quotes; for a comment, put a space after its mark',
            }
          : {
              message: 'starts with a word that YAML reads as an anchor',
              hint: 'if that is a part of the value, put the value in quotes; or remove the anchor, which nothing uses',
            })
      );
    case 'continued':
      return {
        message: 'may go on in the next line, which is read as a setting of its own',
        hint: 'for one value, put it on one line; for two settings, start them in the same column, with a blank line between',
      };
    case 'joined': {
      const { kind } = inputShape(cell.shape);
      const schema = cell.parent?.schema;
      // Names in capitals are variables, as in tox's setenv.
      const isSetting = (key: string): boolean =>
        kind === 'leaf'
          ? /[^A-Z_]/.test(key.charAt(0))
          : kind === 'list' && !!schema && !!fieldByKey(schema, key);
      return (
        mark.keys.some(isSetting) && {
          message: 'goes on in indented lines, of which one looks like a setting of its own',
          hint: 'for a setting, start it in the same column as this key; for a part of the value, give the field a map type, or put it all on one line',
        }
      );
    }
    case 'repeated':
      return (
        /^(any|custom)$/.test(factsOf(cell.shape)?.name ?? '') && {
          message: 'is set more than once, and only the last line counts',
          hint: 'for a list, write key[] = value on each line; or remove the other lines',
        }
      );
    case 'over-earlier':
      return (
        node.text === '' && {
          message: "has an empty variable, which hides the file's earlier value and sets none",
          hint: 'unset the variable, or give it a value',
          applies: () => revealed(cell.value) !== '',
        }
      );
    case 'untyped':
      return {
        message:
          'is text, since only its default tells its type, though that looks like a number or a boolean',
        hint: 'add @Field(Boolean), @Field(Number) or @Field(String)',
      };
    case 'plain-copy':
      return (
        typeof node.value === 'string' &&
        /^[\d.]+$/.test(node.value) &&
        Number(node.value) !== 0 &&
        factsOf(cell.shape)?.written === 'amount' &&
        factsOf(cell.shape)?.needsUnit && {
          message: 'copies a plain number, which is read in the unit of this duration',
          hint: 'write the unit after the placeholder: ${name}s or ${name}ms',
        }
      );
    default:
      return undefined;
  }
}

/** `node --env-file` and Compose turn the lines of `.env` into real variables, in which nothing is expanded. */
function unfetched(cell: Cell, text: string): Doubt | undefined {
  const store = text
    .match(/(?<=\$\{)[\w.-]+(?=:)/g)
    ?.find((name) => cell.context.input.references?.has(name));
  if (store === undefined) return undefined;
  return {
    message: `has \${${store}:…}, which is not fetched from a real variable or a flag`,
    hint: 'let the load read it from .env, or use env({ placeholders: true }); to keep the text, set it in a file as $${',
  };
}

/** The other types drop the white space around their text. */
function keepsSpace(cell: Cell): boolean {
  return /^(string|path|regexp|any|custom|schema)$/.test(factsOf(cell.shape)?.name ?? '');
}

/** `docker --env-file` and cmd.exe keep quotes, and `echo` or a file with CRLF leaves a line end. */
function leftovers(cell: Cell, text: string, isSecret: boolean, isKept: boolean): Suspicion | undefined {
  const inner = text.trim();
  if (
    /^(?:"[^"]*"(?:,\s*"[^"]*")*|'[^']*'|'[[{][^]*[}\]]'|"[[{][^]*[}\]]")$/.test(inner) &&
    !POLICY_WORD.test(inner)
  )
    return {
      message: 'has quotes around it, which are part of the value',
      hint: `remove them where it is set; ${VERBATIM_HINT}`,
      // A type that refuses them says so itself.
      applies: () => !cell.problems?.some(({ code }) => code === 'type'),
    };
  // A key in PEM and a text of several lines end with a line end, and JSON is none the worse for one.
  if (!isKept || inner === '' || inner === text || /[\r\n]|^[[{]/.test(inner)) return undefined;
  const what = /[\r\n]/.test(text) ? 'a line end' : isSecret ? 'a space' : undefined;
  return (
    what && {
      message: `has ${what} at its start or end, which is part of the value`,
      hint: `remove it where it is set; ${VERBATIM_HINT}`,
      applies() {
        const value = revealed(cell.value);
        return typeof value === 'string' ? /\s/.test(value) : !/^(number|boolean)$/.test(typeof value);
      },
    }
  );
}

function unresolved(cell: Cell, { text = '' }: ScalarNode, layer: Layer): Doubt | undefined {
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

function warnOfOctal(cell: Cell, { text = '' }: ScalarNode, place: Pick<Problem, 'origin' | 'at'>): void {
  const name = factsOf(cell.shape)?.name ?? '';
  if (!/^0[0-7]{2,4}$/.test(text) || Number(text) < 8 || !/^(number|int|bigint|any|schema)$/.test(name))
    return;
  const isFreeForm = name === 'any' || name === 'schema';
  const digits = String(Number(text));
  cell.warn({
    message: `is ${text}, which is read as the decimal number ${digits}`,
    hint: `for a file mode or another octal number, write 0o${digits}; otherwise leave out the zero`,
    discreet: {
      message: 'starts with a zero, and is read as a decimal number',
      hint: 'start an octal number with 0o',
    },
    // Such a field may have taken it as text.
    applies: () =>
      !isFreeForm ||
      (place.at ?? []).reduce(
        (part, key) => (part as Record<string, unknown> | undefined)?.[key],
        revealed(cell.value),
      ) === Number(text),
    ...place,
  });
}
