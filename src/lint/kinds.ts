import type * as TypeScript from 'typescript';
import { factorsOf, type Compiler } from './compiler';

/** A type, in the terms in which a load knows types. */
export type Kind =
  | { readonly is: 'String' | 'Number' | 'Boolean' | 'BigInt' | 'Date' | 'URL' | 'RegExp' | 'any' }
  /** Literals, or members of one enum. */
  | { readonly is: 'choices'; readonly members: readonly TypeScript.LiteralType[] }
  | { readonly is: 'list' | 'map' | 'Set' | 'Map' | 'secret'; readonly item: Kind }
  | { readonly is: 'class'; readonly Class: TypeScript.ClassLikeDeclaration }
  | { readonly is: 'union'; readonly members: readonly Kind[] }
  /** An `object` has fixed keys and no class. A `generic` one is given by whoever uses the class. */
  | { readonly is: 'object' | 'function' | 'generic' | 'other' };

const DEEPEST = 8;
const OTHER: Kind = { is: 'other' };

/** `null` and `undefined` are left out. With `widens`, a literal counts as its primitive, as it does for a value. */
export function kindOfType(compiler: Compiler, given: TypeScript.Type, widens = false, depth = 0): Kind {
  const { ts, checker } = compiler;
  const { TypeFlags } = ts;
  const inner = (type: TypeScript.Type | undefined): Kind =>
    type === undefined || depth > DEEPEST ? OTHER : kindOfType(compiler, type, widens, depth + 1);
  if (given.flags & (TypeFlags.Any | TypeFlags.Unknown)) return { is: 'any' };
  const type = checker.getNonNullableType(given);
  const parts = type.isUnion() ? type.types : [type];
  const all = (flags: TypeScript.TypeFlags): boolean => parts.every((part) => part.flags & flags);
  if (type.flags & TypeFlags.Never) return OTHER;
  if (parts.flatMap(factorsOf).some(({ flags }) => flags & TypeFlags.InstantiableNonPrimitive))
    return { is: 'generic' };
  if (all(TypeFlags.BooleanLiteral)) return widens || parts.length === 2 ? { is: 'Boolean' } : OTHER;
  if (!widens && all(TypeFlags.StringLiteral | TypeFlags.NumberLiteral | TypeFlags.Enum))
    return { is: 'choices', members: parts as TypeScript.LiteralType[] };
  for (const is of ['String', 'Number', 'BigInt'] as const) {
    if (!parts.every((part) => factorsOf(part).some(({ flags }) => flags & TypeFlags[`${is}Like`]))) continue;
    // `'a' | (string & {})` is any text, and a branded string is not.
    const primitive = parts.flatMap(factorsOf).find(({ flags }) => flags & TypeFlags[is]);
    return widens || (primitive && checker.isTypeAssignableTo(primitive, type)) ? { is } : OTHER;
  }
  if (type.isUnion()) {
    const hasBoolean = parts.filter((part) => part.flags & TypeFlags.BooleanLiteral).length === 2;
    return {
      is: 'union',
      members: [...parts.map(inner), ...(hasBoolean ? [{ is: 'Boolean' } as const] : [])],
    };
  }
  if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection))) return OTHER;
  if (type.getCallSignatures().length + type.getConstructSignatures().length > 0) return { is: 'function' };

  const { symbol } = type as Partial<TypeScript.Type>;
  const isReference = (type as TypeScript.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  const [first, second] = isReference ? checker.getTypeArguments(type as TypeScript.TypeReference) : [];
  if (checker.isArrayType(type)) return { is: 'list', item: inner(first) };
  if (checker.isTupleType(type))
    return widens ? { is: 'list', item: inner(type.getNumberIndexType()) } : OTHER;
  if (compiler.knownSymbol(symbol)?.name === 'SecretValue') return { is: 'secret', item: inner(first) };
  const name = symbol?.declarations?.some((declaration) => !compiler.isOwn(declaration)) ? symbol.name : '';
  if (name === 'Date' || name === 'URL' || name === 'RegExp') return { is: name };
  if (/^(?:Readonly)?Set$/.test(name)) return { is: 'Set', item: inner(first) };
  if (/^(?:Readonly)?Map$/.test(name))
    return inner(first).is === 'String' ? { is: 'Map', item: inner(second) } : OTHER;
  const Class =
    compiler.classOf(type) ??
    (type.aliasSymbol?.name === 'Readonly'
      ? compiler.classOf(type.aliasTypeArguments?.[0] ?? {})
      : undefined);
  if (Class !== undefined) return { is: 'class', Class };
  // A `Buffer` or a `Promise` is no set of keys.
  if (name !== '' && type.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Method)) return OTHER;
  const value = type.getStringIndexType();
  return value !== undefined && type.getProperties().length === 0
    ? { is: 'map', item: inner(value) }
    : { is: 'object' };
}

/** The type that a load takes from a default. Undefined if it tells none, as an empty list does not. */
export function kindOfValue(compiler: Compiler, given: TypeScript.Expression, depth = 0): Kind | undefined {
  const { ts, checker } = compiler;
  const value = compiler.bare(given);
  const inner = (part: TypeScript.Expression): Kind | undefined =>
    depth > DEEPEST ? undefined : kindOfValue(compiler, part, depth + 1);
  const holding = (is: 'list' | 'map', items: readonly (Kind | undefined)[]): Kind | undefined => {
    const [item] = items;
    return item && items.every((other) => other && fits(compiler, other, item) && fits(compiler, item, other))
      ? { is, item }
      : undefined;
  };
  if (ts.isArrayLiteralExpression(value) && !value.elements.some(ts.isSpreadElement))
    return holding('list', value.elements.map(inner));
  if (ts.isObjectLiteralExpression(value) && value.properties.every(ts.isPropertyAssignment))
    return holding(
      'map',
      value.properties.map((property) => inner((property as TypeScript.PropertyAssignment).initializer)),
    );
  const origin = originOf(compiler, value);
  if (origin !== undefined) return inner(origin);

  const type = checker.getTypeAtLocation(value);
  const kind = kindOfType(compiler, type, true);
  const isCollection = /^(?:Readonly)?(?:Set|Map)$/.test(
    (type as Partial<TypeScript.Type>).symbol?.name ?? '',
  );
  if (ts.isNewExpression(value) && isCollection) {
    const content = value.arguments?.[0] && compiler.bare(value.arguments[0]);
    if (content === undefined || (ts.isArrayLiteralExpression(content) && content.elements.length === 0))
      return undefined;
  }
  // An object of a library's, such as a `Buffer`.
  if (kind.is === 'other' && !isCollection) return undefined;
  const isNothing = checker.getNonNullableType(type).flags & ts.TypeFlags.Never;
  const isNull =
    value.kind === ts.SyntaxKind.NullKeyword || (ts.isIdentifier(value) && value.text === 'undefined');
  return isNothing || isNull || kind.is === 'function' ? undefined : kind;
}

/** Where the value of a constant, of a member of one, or of `Object.freeze(…)` is written. */
function originOf(compiler: Compiler, value: TypeScript.Expression): TypeScript.Expression | undefined {
  const { ts } = compiler;
  if (ts.isCallExpression(value))
    return value.expression.getText() === 'Object.freeze' ? value.arguments[0] : undefined;
  const declaration =
    ts.isIdentifier(value) || ts.isPropertyAccessExpression(value)
      ? compiler.symbolAt(value)?.valueDeclaration
      : undefined;
  return declaration && (ts.isVariableDeclaration(declaration) || ts.isPropertyAssignment(declaration))
    ? declaration.initializer
    : undefined;
}

/** Whether all that loads as one kind is of the declared one. Where a value's kind is not known, it is taken to be. */
export function fits(compiler: Compiler, loaded: Kind, declared: Kind): boolean {
  if (declared.is === 'any' || loaded.is === 'any' || loaded.is === 'other') return true;
  if (declared.is === 'union') return declared.members.some((member) => fits(compiler, loaded, member));
  if (loaded.is === 'class')
    return (
      declared.is === 'object' ||
      (declared.is === 'class' && compiler.lineage(loaded.Class).includes(declared.Class))
    );
  if ('item' in loaded)
    return 'item' in declared && loaded.is === declared.is && fits(compiler, loaded.item, declared.item);
  // An object as a default makes a map.
  return loaded.is === 'object'
    ? declared.is === 'map'
    : loaded.is === declared.is && loaded.is !== 'choices';
}

/** What the collections around a kind hold in the end. */
export function innermost(kind: Kind): Kind {
  return 'item' in kind ? innermost(kind.item) : kind;
}

/** The classes whose instances a value of this kind may hold. */
export function classesIn(kind: Kind): TypeScript.ClassLikeDeclaration[] {
  if (kind.is === 'class') return [kind.Class];
  if (kind.is === 'union') return kind.members.flatMap(classesIn);
  return 'item' in kind ? classesIn(kind.item) : [];
}
