import type * as TypeScript from 'typescript';
import { indentAt, lineBreakOf, startsLine } from '../../formats/writing/lines';
import { splice } from '../../formats/writing/splice';
import type { Classes } from '../classes';
import type { Compiler } from '../compiler';
import type { Fix } from '../finding';
import type { Kind } from '../kinds';
import type { Property } from '../property';
import { numberReaderOf } from './number-reader';
import { Scope } from './scope';

/** Writes the decorators of one property. Each method gives undefined for what cannot be written safely. */
export class DecoratorWriter {
  readonly scope: Scope;

  constructor(
    private readonly compiler: Compiler,
    private readonly classes: Classes,
    private readonly property: Property,
  ) {
    this.scope = new Scope(compiler, property.node);
  }

  /** `@Field(…)`, `@Nested(…)` or `@Switch(…)`. */
  forKind(kind: Kind): string | undefined {
    const { scope } = this;
    if (kind.is === 'Set' || kind.is === 'Map') {
      const input = this.type({ is: kind.is === 'Set' ? 'list' : 'map', item: kind.item });
      const convert =
        kind.is === 'Set' ? '(items) => new Set(items)' : '(entries) => new Map(Object.entries(entries))';
      return input && `@${scope.ours('Switch')}(${input}, ${convert})`;
    }
    const type = this.type(kind);
    return type && `@${scope.ours(kind.is === 'class' ? 'Nested' : 'Field')}(${type})`;
  }

  type(kind: Kind): string | undefined {
    const { scope, compiler } = this;
    const call = (name: string, argument: string | undefined): string | undefined =>
      argument === undefined ? undefined : `${scope.ours('t')}.${name}(${argument})`;
    switch (kind.is) {
      case 'Number': {
        const reader = numberReaderOf(compiler, this.property.values);
        return reader === 'Number' ? reader : reader && call(reader, '');
      }
      case 'URL':
        return call('url', '');
      case 'String':
      case 'Boolean':
      case 'BigInt':
      case 'Date':
      case 'RegExp':
        return kind.is;
      case 'any':
        return call('any', '');
      case 'list':
      case 'map':
      case 'secret':
        return call(kind.is, this.type(kind.item));
      case 'choices':
        return call('enum', this.#choices(kind.members));
      case 'class': {
        const { Class } = kind;
        const isAbstract = compiler.ts.getCombinedModifierFlags(Class) & compiler.ts.ModifierFlags.Abstract;
        const symbol =
          Class.name && !isAbstract && !Class.typeParameters && this.classes.isSection(Class)
            ? compiler.symbolAt(Class.name)
            : undefined;
        const name = symbol && scope.value(symbol);
        return name && `() => ${name}`;
      }
      default:
        return undefined;
    }
  }

  /** Puts decorators after those that the property has: on lines of their own if those are. */
  adding(decorators: readonly string[]): Fix | undefined {
    const { ts, program } = this.compiler;
    const { node, declared: own } = this.property;
    const { experimentalDecorators, emitDecoratorMetadata } = program.getCompilerOptions();
    const isDeclared = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient;
    if (isDeclared || (experimentalDecorators && ts.isClassExpression(node.parent))) return undefined;
    const last = ts.getDecorators(node)?.at(-1);
    // The first decorator makes the compiler emit the class of the property, which must be there by then.
    if (emitDecoratorMetadata && last === undefined && own.is === 'class' && !this.scope.isReady(own.Class))
      return undefined;
    this.scope.allowDecorator();
    const { text } = node.getSourceFile();
    const at = (ts.getModifiers(node)?.[0] ?? node.name).getStart();
    const gap = last !== undefined && startsLine(text, at) ? lineBreakOf(text) + indentAt(text, at) : ' ';
    return {
      splices: [splice(at, at, decorators.map((decorator) => decorator + gap).join(''))],
      needs: this.scope.needs,
    };
  }

  #choices(members: readonly TypeScript.LiteralType[]): string | undefined {
    const { scope } = this;
    const { ts, checker } = this.compiler;
    const declared = members.map(({ symbol }: Partial<TypeScript.Type>) =>
      symbol?.declarations?.find(ts.isEnumMember),
    );
    const single =
      members.length === 1
        ? (members[0] as Partial<TypeScript.Type>).symbol?.declarations?.find(ts.isEnumDeclaration)
        : undefined;
    const Enum = declared[0]?.parent ?? single;
    if (Enum === undefined && declared.every((member) => member === undefined))
      return `[${members.map(({ value }) => (typeof value === 'string' ? scope.text(value) : (value as number))).join(', ')}]`;
    const own = single === undefined ? declared : [...single.members];
    const symbol =
      Enum && own.every((member) => member?.parent === Enum) && scope.isReady(Enum)
        ? checker.getSymbolAtLocation(Enum.name)
        : undefined;
    const isConst = symbol !== undefined && (symbol.flags & ts.SymbolFlags.ConstEnum) !== 0;
    // Only the compiler has the members of a library's const enum.
    const name =
      symbol && !(isConst && Enum?.getSourceFile().isDeclarationFile) ? scope.value(symbol) : undefined;
    if (
      name === undefined ||
      (!isConst && own.length === Enum?.members.length && symbol?.declarations?.length === 1)
    )
      return name;
    const names = own.map((member) => member?.name.getText() ?? '');
    const access = (key: string): string => (/^['"]/.test(key) ? `${name}[${key}]` : `${name}.${key}`);
    // A number is written by its member's name.
    return members.every(({ value }) => typeof value === 'string')
      ? `[${names.map(access).join(', ')}]`
      : `{ ${names.map((key) => `${key}: ${access(key)}`).join(', ')} }`;
  }
}
