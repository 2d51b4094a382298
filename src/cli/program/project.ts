import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import type * as TypeScript from 'typescript';

/** The user's own compiler, with what one tsconfig.json tells it. */
export interface Project {
  readonly ts: typeof TypeScript;
  readonly options: TypeScript.CompilerOptions;
  /** The files that it lists or includes, as absolute paths. */
  readonly files: ReadonlySet<string>;
  /** The projects that it refers to, directly or not. */
  readonly references: readonly Project[];
  /** What the compiler says of a file that its tsconfig.json extends, and that is not there. */
  readonly fault?: string;
}

const FILE_NOT_FOUND = [5083, 6053];

export const TYPESCRIPT_FILE = /(?<!\.d)\.([cm]?ts|tsx)$/;

export const INSTALL_TYPESCRIPT =
  'npm install --save-dev typescript@6, or beside TypeScript 7, @typescript/typescript6';

/** The main file of a package, as the file would find it, or else as classconf would. */
export function resolveFrom(file: string, name: string): string | undefined {
  for (const from of [file, __filename]) {
    try {
      return createRequire(from).resolve(name);
    } catch {
      // The caller says what to install.
    }
  }
  return undefined;
}

/** The project that compiles a file. Undefined without TypeScript 5 or 6: version 7 has no such API. */
export function projectOf(file: string): Project | undefined {
  const ts = compilerAt(file, 'typescript') ?? compilerAt(file, '@typescript/typescript6');
  if (ts === undefined) return undefined;
  const path = ts.findConfigFile(dirname(file), (name) => ts.sys.fileExists(name));
  const nearest = path === undefined ? undefined : readProject(ts, path, new Map());
  if (nearest !== undefined) return ownerOf(nearest, realpathSync(file));
  // Legacy decorators are the ones that every library takes, and their metadata tells the types of fields.
  const options = { experimentalDecorators: true, emitDecoratorMetadata: true };
  return { ts, options, files: new Set(), references: [] };
}

function compilerAt(file: string, name: string): typeof TypeScript | undefined {
  const main = resolveFrom(file, name);
  const found = main === undefined ? undefined : (createRequire(file)(main) as Partial<typeof TypeScript>);
  return typeof found?.transpileModule === 'function' ? (found as typeof TypeScript) : undefined;
}

/** The project itself, unless it leaves the file to one that it refers to. */
export function ownerOf(project: Project, file: string): Project {
  return [project, ...project.references].find(({ files }) => files.has(file)) ?? project;
}

export function emitsMetadata({ options }: Project): boolean {
  return options.experimentalDecorators === true && options.emitDecoratorMetadata === true;
}

/** The TypeScript file of the user's that an import names, following `paths` and `./x.js` for `./x.ts`. */
export function sourceFileOf(project: Project, request: string, importer: string): string | undefined {
  const { ts, options } = ownerOf(project, importer);
  const lenient = {
    ...options,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  const found = ts.resolveModuleName(request, importer, lenient, ts.sys).resolvedModule?.resolvedFileName;
  return found !== undefined && TYPESCRIPT_FILE.test(found) && !found.includes('/node_modules/')
    ? resolve(found)
    : undefined;
}

function readProject(
  ts: typeof TypeScript,
  given: string,
  known: Map<string, Project | undefined>,
): Project | undefined {
  if (!ts.sys.fileExists(given)) return undefined;
  // Node knows a module by its real path.
  const path = join(realpathSync(dirname(given)), basename(given));
  if (known.has(path)) return known.get(path);
  // This ends a circle of references.
  known.set(path, undefined);
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => undefined };
  const parsed = ts.getParsedCommandLineOfConfigFile(path, {}, host);
  if (parsed === undefined) return undefined;
  const references = (parsed.projectReferences ?? [])
    .flatMap((reference) => readProject(ts, ts.resolveProjectReferencePath(reference), known) ?? [])
    .flatMap((project) => [project, ...project.references]);
  const files = new Set(parsed.fileNames.map((name) => resolve(name)));
  const lost = parsed.errors.find(({ code }) => FILE_NOT_FOUND.includes(code));
  const fault = lost && `${path}: ${ts.flattenDiagnosticMessageText(lost.messageText, ' ')}`;
  const project = { ts, options: parsed.options, files, fault, references: [...new Set(references)] };
  known.set(path, project);
  return project;
}
