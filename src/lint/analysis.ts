import type * as TypeScript from 'typescript';
import type { Splice } from '../formats/writing/splice';
import { foldKey } from '../model/path';
import { initialiserFinding } from './check-initialiser';
import { optionalFinding } from './check-optional';
import { typeFinding } from './check-types';
import { Classes } from './classes';
import { Compiler } from './compiler';
import type { Finding, Fix } from './finding';
import { importSplices } from './fixes/imports';
import { propertiesOf } from './property';
import { declaredVariables, variableReadBy } from './variables';

/** What the checker tells about the configuration classes of one program. The command and the ESLint rules share it. */
export class Analysis {
  private readonly compiler: Compiler;
  readonly #classes: Classes;
  #variables: Map<string, string> | undefined;

  constructor(ts: typeof TypeScript, program: TypeScript.Program) {
    this.compiler = new Compiler(ts, program);
    this.#classes = new Classes(this.compiler);
  }

  classesIn(file: TypeScript.SourceFile): TypeScript.ClassLikeDeclaration[] {
    return [...this.#classes.all].filter((Class) => Class.getSourceFile() === file);
  }

  /** Why nothing can be said of a file, after its line. It would otherwise pass for one with no finding. */
  obstacle(file: TypeScript.SourceFile): string | undefined {
    const { ts, program } = this.compiler;
    const lineAt = (at: number): number => file.getLineAndCharacterOfPosition(at).line + 1;
    const [fault] = program.getSyntacticDiagnostics(file);
    if (fault !== undefined)
      return `${lineAt(fault.start)} has a syntax error: ${ts.flattenDiagnosticMessageText(fault.messageText, ' ')}`;
    const lost = file.statements
      .filter(ts.isImportDeclaration)
      .map(({ moduleSpecifier }) => moduleSpecifier as TypeScript.StringLiteral)
      .find((specifier) => specifier.text === 'classconf' && this.compiler.symbolAt(specifier) === undefined);
    return (
      lost &&
      `${lineAt(lost.getStart())} imports classconf, which TypeScript cannot find from there; install it`
    );
  }

  /** In the order of the file. */
  findings(file: TypeScript.SourceFile): Finding[] {
    const { compiler } = this;
    return this.classesIn(file)
      .flatMap((Class) => propertiesOf(compiler, Class))
      .sort((a, b) => a.node.pos - b.node.pos)
      .flatMap((property) => {
        // Its type is judged once it is written as a setting.
        const early = initialiserFinding(compiler, this.#classes, property);
        if (early !== undefined) return early;
        const isTag = this.#classes.tags.get(property.node.parent)?.has(foldKey(property.name));
        if (property.isOpaque || isTag) return [];
        return [typeFinding, optionalFinding].flatMap(
          (check) => check(compiler, this.#classes, property) ?? [],
        );
      });
  }

  /** Some fixes of a file, with the imports that they need. */
  splices(file: TypeScript.SourceFile, fixes: readonly Fix[]): Splice[] {
    return [
      ...importSplices(
        this.compiler,
        file,
        fixes.flatMap(({ needs }) => needs),
      ),
      ...fixes.flatMap(({ splices }) => splices),
    ];
  }

  /** Where a file reads a variable that a class declares, outside the classes' own properties. */
  bypasses(file: TypeScript.SourceFile): { node: TypeScript.Node; variable: string; setting: string }[] {
    const { compiler } = this;
    const found: ReturnType<Analysis['bypasses']> = [];
    const isInSetting = (node: TypeScript.Node): boolean =>
      compiler.ts.isPropertyDeclaration(node) && this.#classes.all.has(node.parent);
    if (!/env/i.test(file.text)) return found;
    compiler.each(file, (node) => {
      const variable = variableReadBy(compiler, node);
      const setting =
        variable && (this.#variables ??= declaredVariables(compiler, this.#classes)).get(variable);
      if (setting && !compiler.ts.findAncestor(node, isInSetting)) found.push({ node, variable, setting });
    });
    return found;
  }
}
