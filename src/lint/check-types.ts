import { splice } from '../formats/writing/splice';
import { shorten } from '../model/issues/printable';
import type { Classes } from './classes';
import type { Compiler } from './compiler';
import type { Finding } from './finding';
import { mendType } from './fixes/types';
import { fits, innermost, kindOfType, type Kind } from './kinds';
import { loadedKind } from './loaded-kind';
import { isHidden, outputOf, type Property } from './property';

const WORDS: Readonly<Record<Kind['is'], string>> = {
  String: 'any text',
  Number: 'any number',
  Boolean: 'any boolean',
  BigInt: 'any bigint',
  Date: 'a Date',
  URL: 'a URL',
  RegExp: 'a RegExp',
  list: 'a list of',
  Set: 'a Set of',
  map: 'a map with free keys of',
  Map: 'a Map of',
  secret: 'a secret of',
  object: 'a map with free keys',
  class: 'another class',
  any: 'anything',
  choices: 'other choices',
  union: 'one of several types',
  function: 'a function',
  generic: 'another type',
  other: 'another type',
};

const KEEP_SECRET = 'declare it as a SecretValue, or write @Secret() in place of t.secret';

/** Compares a property's declared type with what would load. */
export function typeFinding(compiler: Compiler, classes: Classes, property: Property): Finding | undefined {
  const { checker } = compiler;
  const { node, type, declared, typed, uses, values } = property;
  if (innermost(declared).is === 'generic' || uses.some(({ name }) => name === 'Transform')) return undefined;
  const inferred = checker.typeToString(type);
  // The type of a constant is its value, which may be a secret.
  const tellsValue =
    inferred.includes('"') || (/^-?\d/.test(inferred) && uses.some(({ name }) => name === 'Secret'));
  const written = shorten(
    node.type?.getText().replace(/\s+/g, ' ') ?? (tellsValue ? 'the type of its initialiser' : inferred),
  );
  const differs = (loaded: Kind): string => `is declared as ${written}, but loads as ${wordsFor(loaded)}`;
  const found = (message: string, mend = mendType(compiler, classes, property)): Finding => ({
    code: 'type',
    node,
    message,
    ...mend,
  });
  if (typed !== undefined) {
    const output = outputOf(compiler, property);
    if (output === undefined) return undefined;
    const given = kindOfType(compiler, output);
    if (given.is === 'any' || checker.isTypeAssignableTo(output, type)) return undefined;
    // A type without `t.secret` would let the value be printed.
    const mend = holdsSecret(given) && !holdsSecret(declared) ? { hint: KEEP_SECRET } : undefined;
    if (!checker.isTypeAssignableTo(checker.getNonNullableType(output), type))
      return found(differs(given), mend);
    const message = `is declared as ${written}, but its @${typed.name} may give no value`;
    return { code: 'optional', node, message, hint: 'add that to the declared type' };
  }
  const loaded = loadedKind(compiler, classes, property);
  if (loaded === undefined) {
    if (uses.length + values.length === 0)
      return found('is no setting, since it has neither a decorator nor a default');
    const finding = found('has a type that a load sees only through emitted metadata, if at all');
    // `private cache = new Map()` is more likely state than a setting.
    return uses.length === 0 && isHidden(compiler, node) && finding.fix
      ? { ...finding, hint: `${finding.hint}, or @Ignore() if it is no setting`, fix: undefined }
      : finding;
  }
  if (fits(compiler, loaded, declared)) return undefined;
  // `readonly port = 3000` has the type 3000, which nobody means.
  const isUnmeant =
    node.type === undefined &&
    node.initializer !== undefined &&
    /^(?:String|Number|Boolean|BigInt)$/.test(loaded.is) &&
    !type.isUnion();
  if (!isUnmeant) return found(differs(loaded));
  const annotation = `: ${checker.typeToString(checker.getBaseTypeOfLiteralType(type))}`;
  const at = (node.questionToken ?? node.name).end;
  const isLiteral =
    /^(?:['"`\d-]|true$|false$)/.test(node.initializer.getText()) &&
    compiler.bare(node.initializer) === node.initializer;
  return found(differs(loaded), {
    hint: `declare the type that may be set, as in ${node.name.getText()}${annotation}, or add @Ignore() to a constant`,
    fix: isLiteral ? { splices: [splice(at, at, annotation)], needs: [] } : undefined,
  });
}

function wordsFor(kind: Kind): string {
  return 'item' in kind ? `${WORDS[kind.is]} ${wordsFor(kind.item)}` : WORDS[kind.is];
}

function holdsSecret(kind: Kind): boolean {
  return kind.is === 'secret' || ('item' in kind && holdsSecret(kind.item));
}
