import type * as TypeScript from 'typescript';
import type { Splice } from '../formats/writing/splice';
import { Analysis } from '../lint/analysis';
import { sentenceOf, type Finding } from '../lint/finding';

interface Position {
  readonly line: number;
  readonly column: number;
}

/** The part of ESLint's interface that the rules use, so that these types need no package. */
interface Context {
  readonly filename: string;
  readonly sourceCode: {
    readonly ast: object;
    readonly parserServices?: {
      readonly program?: unknown;
      readonly esTreeNodeToTSNodeMap?: { get(node: never): unknown };
    };
    getLocFromIndex(index: number): Position;
  };
  report(problem: {
    messageId: string;
    data: Record<string, string>;
    loc: { start: Position; end: Position };
    fix?: () => { range: [number, number]; text: string }[];
  }): void;
}

/** An ESLint rule. */
export interface Rule {
  readonly meta: {
    readonly type: 'problem';
    readonly docs: { readonly description: string };
    readonly fixable?: 'code';
    readonly messages: Record<string, string>;
    readonly schema: [];
  };
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- ESLint and typescript-eslint each type it in their own way
  create(context: any): { Program(): void };
}

type Report = (node: TypeScript.Node, text: string, splices?: () => Splice[]) => void;

const analyses = new WeakMap<TypeScript.Program, Analysis>();

function rule(
  description: string,
  check: (analysis: Analysis, file: TypeScript.SourceFile, report: Report) => void,
  meta?: Pick<Rule['meta'], 'fixable'>,
): Rule {
  return {
    meta: {
      type: 'problem',
      docs: { description },
      ...meta,
      messages: { found: '{{text}}' },
      schema: [],
    },
    create: (context: Context) => ({
      Program() {
        const { sourceCode } = context;
        const program = sourceCode.parserServices?.program as TypeScript.Program | null | undefined;
        if (!program)
          throw new Error(
            `The rules of classconf need types for ${context.filename}: use the parser of typescript-eslint, with parserOptions: { projectService: true }`,
          );
        const analysis =
          analyses.get(program) ?? new Analysis(require('typescript') as typeof TypeScript, program);
        analyses.set(program, analysis);
        const file = sourceCode.parserServices?.esTreeNodeToTSNodeMap?.get(
          sourceCode.ast as never,
        ) as TypeScript.SourceFile;
        check(analysis, file, (node, text, splices) =>
          context.report({
            messageId: 'found',
            data: { text },
            loc: {
              start: sourceCode.getLocFromIndex(node.getStart()),
              end: sourceCode.getLocFromIndex(node.end),
            },
            fix:
              splices &&
              (() => splices().map(({ start, end, insert }) => ({ range: [start, end], text: insert }))),
          }),
        );
      },
    }),
  };
}

function findingsRule(description: string, ...codes: Finding['code'][]): Rule {
  return rule(
    description,
    (analysis, file, report) => {
      for (const finding of analysis.findings(file).filter(({ code }) => codes.includes(code))) {
        const { node, fix } = finding;
        report(node.name, sentenceOf(finding), fix && (() => analysis.splices(file, [fix])));
      }
    },
    { fixable: 'code' },
  );
}

/** The rules, by their names after `classconf/`. */
export const rules: Record<'declared-types' | 'plain-initialisers' | 'no-process-env', Rule> = {
  'declared-types': findingsRule('A setting loads as the type that it is declared with', 'type', 'optional'),
  'plain-initialisers': findingsRule(
    "A setting's initialiser reads neither process.env nor this",
    'initialiser',
  ),
  'no-process-env': rule(
    'A variable that a class declares is read from its instance',
    (analysis, file, report) => {
      for (const { node, variable, setting } of analysis.bypasses(file))
        report(
          node,
          `process.env.${variable} is unchecked, and knows nothing of files or .env; read ${setting}`,
        );
    },
  ),
};
