import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { lint } from '../../src/cli/program/lint';
import { Terminal } from '../../src/cli/output/terminal';
import { tempDirectory } from '../support/temp-directory';

const checkout = join(__dirname, '../..');

/** A project whose packages are the checkout's, and whose classconf is the source. */
export function project(files: Record<string, string>, options: object = {}) {
  const compilerOptions = {
    strict: true,
    skipLibCheck: true,
    target: 'es2023',
    module: 'commonjs',
    types: ['node'],
    typeRoots: [join(checkout, 'node_modules/@types')],
    paths: {
      classconf: [join(checkout, 'src/index.ts')],
      'classconf/*': [join(checkout, 'src/*/index.ts')],
      '*': [join(checkout, 'node_modules/*')],
    },
    ...options,
  };
  const directory = tempDirectory({ ...files, 'tsconfig.json': JSON.stringify({ compilerOptions }) });
  const paths = Object.keys(files).map((name) => join(directory, name));
  const run = (...flags: string[]) => {
    let out = '';
    const stream = { write: (text: string) => (out += text) };
    const code = lint([...flags, directory], new Terminal({ stdout: stream, stderr: stream }, {}));
    return { code, out: out.replaceAll(`${directory}/`, '') };
  };
  return {
    directory,
    run,
    read: (name: string) => readFileSync(join(directory, name), 'utf8'),
    /** What tsc says of the project's own files. */
    typeErrors: (more: ts.CompilerOptions = {}): string => {
      const parsed = ts.convertCompilerOptionsFromJson(compilerOptions, directory).options;
      const program = ts.createProgram(paths, { ...parsed, ...more, pathsBasePath: directory });
      const faults = paths.flatMap((path) => program.getSemanticDiagnostics(program.getSourceFile(path)));
      return ts.formatDiagnostics(faults, ts.createCompilerHost({}));
    },
  };
}
