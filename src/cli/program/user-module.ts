import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compile } from '../../compile/compile';
import { hasDecoratedFields } from '../../compile/declarations';
import { recordOf } from '../../load/loader';
import type { LoadOptions } from '../../load/options';
import { ConfigError } from '../../model/issues/config-error';
import { printable } from '../../model/issues/printable';
import type { ConfigClass } from '../../schema/facts';
import { classesOf, innermost } from '../../schema/field-tree';
import { CommandError, EXIT } from '../exit-codes';
import type { Terminal } from '../output/terminal';
import { INSTALL_TYPESCRIPT, emitsMetadata, projectOf, resolveFrom, TYPESCRIPT_FILE } from './project';
import { requireTypeScript } from './typescript';

/** A class, with the options that its module loaded it with, if it did. */
export interface ExportedClass {
  readonly file: string;
  readonly Class: ConfigClass;
  readonly options: LoadOptions;
}

type Exports = Readonly<Record<string, unknown>>;

/** Runs the module of `FILE[#Export]`, and finds the class in it. */
export async function importClass(specifier: string, terminal: Terminal): Promise<ExportedClass> {
  const [, path = specifier, name] = /^(.*)#([\w$]+)$/s.exec(specifier) ?? [];
  const file = resolve(path);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new CommandError(`${printable(file)} is not a file`, EXIT.noInput);
  let exports: Exports;
  try {
    const loaded = await importFile(file, terminal);
    exports = typeof loaded === 'function' ? { default: loaded } : (Object(loaded) as Exports);
  } catch (error) {
    // A module that loads its class as it runs stops when the configuration is bad, just when `doctor` is needed.
    const failed = error instanceof ConfigError ? loadedClass(error) : undefined;
    if (failed !== undefined && (name === undefined || name === failed.Class.name || !/^[A-Z]/.test(name)))
      return { file, ...failed };
    if (error instanceof ConfigError || error instanceof CommandError) throw error;
    const reason = error instanceof Error ? error.message.split('\n')[0] : undefined;
    throw new CommandError(printable(`${path} could not be run: ${reason ?? 'it threw'}`), EXIT.noInput);
  }
  return { file, ...choose(exports, name, printable(path)) };
}

async function importFile(file: string, terminal: Terminal): Promise<unknown> {
  const url = pathToFileURL(file).href;
  if (!TYPESCRIPT_FILE.test(file) || 'bun' in process.versions)
    return flattened((await import(url)) as Exports);
  const project = projectOf(file);
  const tsx = resolveFrom(file, 'tsx');
  try {
    if (project !== undefined) return requireTypeScript(project, file);
  } catch (error) {
    // CommonJS has no top-level `await`.
    if (!(error instanceof SyntaxError && error.message.includes('await')) || tsx === undefined) throw error;
  }
  if (tsx === undefined) {
    throw new CommandError(
      `running TypeScript needs TypeScript 5 or 6, or tsx: ${INSTALL_TYPESCRIPT}`,
      EXIT.noInput,
    );
  }
  if (project?.options.configFilePath !== undefined && emitsMetadata(project))
    terminal.complain(
      'note: top-level await needs tsx, which emits no decorator metadata, so types may differ',
    );
  // Importing it registers its hooks.
  await import(pathToFileURL(tsx).href);
  return flattened((await import(url)) as Exports);
}

/** The exports of a CommonJS module are its default export. */
function flattened(namespace: Exports): Exports {
  const inner = namespace.default;
  const isBag = typeof inner === 'object' && inner !== null && recordOf(inner) === undefined;
  const { default: _bag, 'module.exports': _same, ...named } = namespace;
  return isBag ? { ...named, ...inner } : namespace;
}

function loadedClass(value: unknown): Omit<ExportedClass, 'file'> | undefined {
  const record = typeof value === 'object' && value !== null ? recordOf(value) : undefined;
  return record && { Class: record.schema.Class, options: { ...record.options, onWarning: undefined } };
}

function choose(exports: Exports, name: string | undefined, path: string): Omit<ExportedClass, 'file'> {
  const found = Object.entries(exports).flatMap(([key, value]) => {
    const isClass =
      typeof value === 'function' &&
      (/^class\b/.test(String(value)) || hasDecoratedFields(value as ConfigClass));
    const found = isClass ? { Class: value as ConfigClass, options: {} } : loadedClass(value);
    return found === undefined ? [] : [{ key, isLoaded: !isClass, ...found }];
  });
  const sections = new Set(
    found.flatMap(({ Class }) => (hasDecoratedFields(Class) ? innerClasses(Class) : [])),
  );
  const roots = found.filter(({ Class }) => !sections.has(Class));
  const preferences = [
    found.filter(({ key }) => key === 'default'),
    found.filter(({ isLoaded }) => isLoaded),
    roots.filter(({ Class }) => hasDecoratedFields(Class) && Object.keys(compile(Class).options).length > 0),
    roots.filter(({ Class }) => hasDecoratedFields(Class)),
    roots,
  ];
  const candidates =
    name === undefined
      ? (preferences.find((some) => some.length > 0) ?? [])
      : found.filter(({ key }) => key === name);
  const [chosen] = candidates;
  if (chosen !== undefined && candidates.every(({ Class }) => Class === chosen.Class)) {
    return chosen.isLoaded
      ? chosen
      : (found.find(({ Class, isLoaded }) => isLoaded && Class === chosen.Class) ?? chosen);
  }
  if (found.length === 0) throw new CommandError(`${path} exports no configuration class`, EXIT.noInput);
  const lead = name === undefined ? 'exports several classes' : `does not export a class ${name}`;
  throw new CommandError(
    `${path} ${lead}; name one: ${(name === undefined ? candidates : found).map(({ key }) => `${path}#${key}`).join(', ')}`,
  );
}

function innerClasses(Class: ConfigClass): ConfigClass[] {
  const inner = compile(Class).fields.flatMap(({ shape }) =>
    classesOf(innermost(shape)).map((schema) => schema.Class),
  );
  return inner.filter((other) => other !== Class);
}
