import { join } from 'node:path';
import ts from 'typescript';

const root = join(__dirname, '..', '..');
const fixtures = ['decorators.ts', 'loading.ts'].map((name) => join(__dirname, 'fixtures', name));

/** In the fixtures, each line under `@ts-expect-error` must not compile, and every other line must. */
function complaints(experimentalDecorators: boolean): string[] {
  const program = ts.createProgram(fixtures, {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Node20,
    lib: ['lib.es2023.d.ts'],
    types: ['node'],
    typeRoots: [join(root, 'node_modules', '@types')],
    paths: { classconf: [join(root, 'src', 'index.ts')] },
    strict: true,
    experimentalDecorators,
  });
  return fixtures
    .map((fixture) => program.getSourceFile(fixture)!)
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map(({ file, start = 0, messageText }) => {
      const line = (file?.getLineAndCharacterOfPosition(start).line ?? 0) + 1;
      return `${file?.fileName}:${line} ${ts.flattenDiagnosticMessageText(messageText, '\n').slice(0, 200)}`;
    });
}

test.each([
  ['legacy', true],
  ['standard', false],
])(
  'the compiler takes what fits and refuses what does not, under %s decorators',
  (_mode, experimentalDecorators) => expect(complaints(experimentalDecorators)).toEqual([]),
  120_000,
);
