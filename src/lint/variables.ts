import type * as TypeScript from 'typescript';
import { parsePath, upperSnake } from '../model/path';
import { prefixAt, prefixOf } from '../schema/variable-names';
import type { Classes } from './classes';
import type { Compiler } from './compiler';
import { isOurs, propertiesOf, usesOn } from './property';

/** The variable that a node reads, as in `process.env.PORT` or `const { PORT } = process.env`; empty if it is not known which. */
export function variableReadBy(compiler: Compiler, node: TypeScript.Node): string | undefined {
  const { ts } = compiler;
  if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
    const name = node.propertyName ?? node.name;
    return !node.dotDotDotToken &&
      isEnv(compiler, node.parent.parent.initializer) &&
      (ts.isIdentifier(name) || ts.isStringLiteral(name))
      ? name.text
      : undefined;
  }
  if (
    !(ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) ||
    !isEnv(compiler, node.expression)
  )
    return undefined;
  const { parent } = node;
  const isWritten =
    ts.isDeleteExpression(parent) ||
    (ts.isBinaryExpression(parent) &&
      parent.left === node &&
      /^(?:\?\?|\|\|)?=$/.test(parent.operatorToken.getText()));
  if (isWritten) return undefined;
  return ts.isPropertyAccessExpression(node)
    ? node.name.text
    : (compiler.textOf(node.argumentExpression) ?? '');
}

/** `process.env`, also under a name that an import or a constant gives it. */
function isEnv(compiler: Compiler, given: TypeScript.Expression | undefined, depth = 0): boolean {
  const { ts, checker } = compiler;
  const value = given && compiler.bare(given);
  if (value === undefined || depth > 8) return false;
  if (!ts.isIdentifier(value)) return /^(?:globalThis\.)?process\??\.env$/.test(value.getText());
  const [declaration] = checker.getSymbolAtLocation(value)?.declarations ?? [];
  if (declaration === undefined) return false;
  if (ts.isImportSpecifier(declaration) || ts.isBindingElement(declaration)) {
    const from = ts.isImportSpecifier(declaration)
      ? declaration.parent.parent.parent.moduleSpecifier
      : declaration.parent.parent.initializer;
    const isNamed = (declaration.propertyName ?? declaration.name).getText() === 'env';
    if (isNamed && /^['"]?(?:node:)?process['"]?$/.test(from?.getText() ?? '')) return true;
  }
  const constant = compiler.symbolAt(value)?.valueDeclaration;
  return (
    constant !== undefined &&
    ts.isVariableDeclaration(constant) &&
    isEnv(compiler, constant.initializer, depth + 1)
  );
}

/** `Class.property` for each variable that `@Env` names, or that the `name` or `envPrefix` of a `@Config` gives. */
export function declaredVariables(compiler: Compiler, classes: Classes): Map<string, string> {
  const variables = new Map<string, string>();
  const visit = (
    Class: TypeScript.ClassLikeDeclaration,
    prefix: string | undefined,
    above: readonly unknown[],
  ): void => {
    for (const { name, declared: kind, uses, values } of compiler
      .lineage(Class)
      .flatMap((level) => propertiesOf(compiler, level))) {
      const env = uses.find((use) => isOurs(use, 'Env'));
      if (
        env?.args[0]?.getText() === 'false' ||
        uses.some((use) => isOurs(use, 'Derived')) ||
        uses.length + values.length === 0
      )
        continue;
      const isSection = kind.is === 'class' && classes.all.has(kind.Class);
      const own = prefix === undefined ? undefined : [prefix || [], upperSnake(name)].flat().join('_');
      if (isSection && own !== undefined && !above.includes(kind.Class))
        visit(kind.Class, own, [...above, kind.Class]);
      for (const variable of [
        ...(env?.args ?? []).map((argument) => compiler.textOf(argument)),
        isSection ? undefined : own,
      ])
        if (variable !== undefined && !variables.has(variable))
          variables.set(variable, `${Class.name?.text ?? 'its class'}.${name}`);
    }
  };
  for (const Class of classes.all) {
    const options = usesOn(compiler, Class).find((use) => use && isOurs(use, 'Config'))?.args[0];
    const written =
      options && compiler.ts.isObjectLiteralExpression(options)
        ? options.properties.filter(compiler.ts.isPropertyAssignment)
        : [];
    const option = (key: string): string | undefined =>
      compiler.textOf(written.find(({ name }) => name.getText() === key)?.initializer);
    visit(
      Class,
      prefixAt(
        prefixOf({ name: option('name'), envPrefix: option('envPrefix') }),
        parsePath(option('at') ?? ''),
      ),
      [Class],
    );
  }
  return variables;
}
