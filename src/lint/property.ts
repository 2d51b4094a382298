import type * as TypeScript from 'typescript';
import { groupBy } from '../model/objects/group-by';
import type { Compiler, Known } from './compiler';
import { kindOfType, type Kind } from './kinds';

/** A decorator of a package that a load understands. */
export interface Use extends Known {
  /** Its call, or its bare name. */
  readonly node: TypeScript.Expression;
  readonly args: readonly TypeScript.Expression[];
}

/** All that a class and its ancestors say about a property. */
export interface Property {
  readonly node: TypeScript.PropertyDeclaration;
  readonly name: string;
  readonly type: TypeScript.Type;
  readonly declared: Kind;
  /** The youngest class's first. */
  readonly uses: readonly Use[];
  /** The decorator that gives its type. */
  readonly typed: Use | undefined;
  /** Its defaults and initialisers. */
  readonly values: readonly TypeScript.Expression[];
  /** It has a decorator of the user's own, which may stand for any of ours. */
  readonly isOpaque: boolean;
}

/** The properties that a class itself declares, less those that a load never touches. */
export function propertiesOf(compiler: Compiler, Class: TypeScript.ClassLikeDeclaration): Property[] {
  const { ts } = compiler;
  const nameOf = (member: TypeScript.ClassElement): string | undefined =>
    ts.isPropertyDeclaration(member) &&
    !(
      ts.getCombinedModifierFlags(member) &
      (ts.ModifierFlags.Static | ts.ModifierFlags.Abstract | ts.ModifierFlags.Accessor)
    ) &&
    (ts.isIdentifier(member.name) || ts.isStringLiteral(member.name))
      ? member.name.text
      : undefined;
  const byName = groupBy(
    compiler.lineage(Class).flatMap(({ members }) => [...members]),
    nameOf,
  );
  return Class.members.flatMap((member): Property | [] => {
    const name = nameOf(member);
    if (name === undefined) return [];
    const levels = (byName.get(name) ?? []) as TypeScript.PropertyDeclaration[];
    const all = levels.map((level) => usesOn(compiler, level));
    const nearest = all.find((some) => some.length > 0) ?? [];
    if (nearest.some((use) => use?.name === 'Ignore' || (use?.name === 'Exclude' && use.args.length === 0)))
      return [];
    // A class that states the type anew says anew whether it is optional.
    const restated = all.findIndex((some) => some.some((use) => use && givesType(compiler, use)));
    const uses = all.flatMap((some, level) =>
      some.flatMap((use) =>
        use === undefined || (restated >= 0 && level > restated && isOurs(use, 'Optional')) ? [] : use,
      ),
    );
    const defaults = uses.flatMap((use) =>
      isOurs(use, 'Default', 'Default.input') ? (use.args[0] ?? []) : [],
    );
    const values = [...levels.flatMap(({ initializer }) => initializer ?? []), ...defaults].filter(
      (value) => compiler.bare(value).getText() !== 'undefined',
    );
    const node = member as TypeScript.PropertyDeclaration;
    const type = compiler.checker.getTypeAtLocation(node);
    const declared = kindOfType(compiler, type);
    const isState = (): boolean =>
      values.length === 0 && (isHidden(compiler, node) || isAssigned(compiler, Class, name));
    if (all.flat().length === 0 && (declared.is === 'function' || isState())) return [];
    return {
      node,
      name,
      type,
      declared,
      uses,
      typed: uses.find((use) => givesType(compiler, use)),
      values,
      // A declaration file has no decorators.
      isOpaque: all.flat().includes(undefined) || levels.some((level) => !compiler.isOwn(level)),
    };
  });
}

/** Whether it is private or protected. */
export function isHidden({ ts }: Compiler, node: TypeScript.PropertyDeclaration): boolean {
  return (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0;
}

function isAssigned(compiler: Compiler, Class: TypeScript.ClassLikeDeclaration, name: string): boolean {
  let isFound = false;
  compiler.each(Class, (node) => {
    isFound ||=
      compiler.ts.isBinaryExpression(node) &&
      node.left.getText() === `this.${name}` &&
      /^(?:\?\?|\|\|)?=$/.test(node.operatorToken.getText());
  });
  return isFound;
}

export function isDeclaredOptional(compiler: Compiler, { node, type }: Property): boolean {
  return node.questionToken !== undefined || compiler.mayBeUndefined(type);
}

/** What the decorator that gives the type says that it stores. */
export function outputOf({ checker, ts }: Compiler, { typed }: Property): TypeScript.Type | undefined {
  const decorator = typed && checker.getTypeAtLocation(typed.node);
  const isReference =
    decorator && (decorator as TypeScript.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  return isReference ? checker.getTypeArguments(decorator as TypeScript.TypeReference)[0] : undefined;
}

/** Undefined stands for a decorator of the user's own. Those of other packages are left out. */
export function usesOn(compiler: Compiler, node: TypeScript.HasDecorators): (Use | undefined)[] {
  const { ts } = compiler;
  const read = (expression: TypeScript.Expression): (Use | undefined)[] => {
    const [callee, args] = ts.isCallExpression(expression)
      ? [expression.expression, expression.arguments]
      : [expression, []];
    const known = compiler.known(callee);
    if (known === undefined)
      return compiler.symbolAt(callee)?.declarations?.every((one) => !compiler.isOwn(one)) ? [] : [undefined];
    const use = { ...known, node: expression, args };
    return isOurs(use, 'Rules') ? [use, ...args.flatMap(read)] : [use];
  };
  return (ts.getDecorators(node) ?? []).flatMap(({ expression }) => read(expression));
}

export function isOurs(use: Known, ...names: string[]): boolean {
  return use.from === 'classconf' && names.includes(use.name);
}

/** The argument of `@Field`, `@Nested` or `@Env` that is a type. */
export function typeArgument(compiler: Compiler, use: Use): TypeScript.Expression | undefined {
  if (isOurs(use, 'Field', 'Nested')) return use.args[0];
  const second = isOurs(use, 'Env') && use.args.length === 2 ? use.args[1] : undefined;
  return second && !(compiler.checker.getTypeAtLocation(second).flags & compiler.ts.TypeFlags.StringLike)
    ? second
    : undefined;
}

function givesType(compiler: Compiler, use: Use): boolean {
  return isOurs(use, 'Switch', 'Derived') || typeArgument(compiler, use) !== undefined;
}
