import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { parseDocument, type ParsedDocument } from '../../src/formats/reading/document';
import { moduleText } from '../../src/cli/init/module-text';
import { sampleOfFiles } from '../../src/cli/init/sample';
import * as classconf from '../../src/index';
import { defaultLimits } from '../../src/model/limits/limits';

export function parsed(path: string): ParsedDocument {
  const context = { origin: { source: 'file', file: path }, limits: defaultLimits };
  return parseDocument(readFileSync(path), { documents: 'all' }, context) as ParsedDocument;
}

/** What `classconf init` prints. */
export function initText(...paths: string[]): string {
  const files = paths.map((path) => ({ path, document: parsed(path) }));
  return moduleText(sampleOfFiles(files), files);
}

/** Asserts that modules compile under `strict`, against the library's source. */
export function assertCompiles(...texts: string[]): void {
  const options = {
    strict: true,
    noUnusedLocals: true,
    skipLibCheck: true,
    types: ['node'],
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.Node20,
    paths: { classconf: [join(__dirname, '../../src/index.ts')] },
  };
  const files = new Map(texts.map((text, index) => [join(__dirname, `printed-${index}.ts`), text]));
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => files.get(name) ?? ts.sys.readFile(name);
  const program = ts.createProgram([...files.keys()], options, host);
  for (const name of files.keys()) {
    const file = program.getSourceFile(name);
    const faults = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    assert.equal(ts.formatDiagnostics(faults, host), '');
  }
}

/** Runs a printed module and loads its class. */
export function loadPrinted(text: string, options: classconf.LoadOptions = {}): object {
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  const exports = {} as { AppConfig: classconf.ConfigClass };
  const { outputText } = ts.transpileModule(text, { compilerOptions });
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- running the printed module is the test
  const run = new Function('exports', 'require', outputText) as (...given: unknown[]) => void;
  run(exports, () => classconf);
  return classconf.Config.load(exports.AppConfig, { env: {}, warnings: 'error', ...options });
}
