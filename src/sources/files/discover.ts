import type { DocumentOptions } from '../../formats/reading/document';
import { builtInFormats } from '../../formats/registry';
import { allOf, andThen, type Eventual } from '../../model/async/eventual';
import { listWords } from '../../model/issues/printable';
import type { Layer } from '../../model/layer';
import { ownVariable } from '../../schema/variable-names';
import { absolutePath, dirname, fileStatus, homeDirectory, host, isAbsolute, join } from '../host/host';
import { commonOptions, type Source, type SourceContext, type SourceOptions } from '../source';
import { orBrokenLayer } from './file';

/** @internal The editor has to look for files as the source does. */
export interface Discovering extends Source {
  readonly discovery?: DiscoverOptions;
}

export interface DiscoverOptions extends SourceOptions, Omit<DocumentOptions, 'format'> {
  /** The directories to look in, the lowest first, in place of the usual ones. */
  readonly directories?: readonly string[];
  /** Also look in the directories above `cwd`, up to the one that holds this name (`.git`), or all of them. */
  readonly ancestors?: string | boolean;
  /** Use only the highest place that has a file. */
  readonly firstMatch?: boolean;
  /** Look only for files in these formats: `['toml']`. */
  readonly only?: readonly string[];
}

/** The files named after the class's `name`, in the usual directories; then the one in `NAME_CONFIG_FILE`. */
export function discover(options: DiscoverOptions = {}): Source {
  const source: Discovering = {
    name: 'discover',
    ...commonOptions(options),
    discovery: options,
    read(context) {
      const base = baseNameOf(context.name);
      const named = namedFile(context);
      const highest = named && orBrokenLayer(context, () => readNamedFile(context, named, options));
      if (base === undefined || (named !== undefined && options.firstMatch)) return highest;
      const layers: Eventual<Layer[]>[] = highest === undefined ? [] : [highest];
      for (const directory of directoriesOf(context, base, options).reverse()) {
        const found = readDirectory(context, directory, base, options, named?.file);
        const advice =
          directory === context.cwd || options.directories
            ? { file: join(directory, newFileName(base, options, '.yaml')), rank: 0 }
            : undefined;
        if (found.length > 0) layers.unshift(...found);
        else
          layers.unshift([
            context.layer({ source: 'file', file: join(directory, `${base}.*`), found: false, advice }),
          ]);
        if (found.length > 0 && options.firstMatch) break;
      }
      return andThen(allOf(layers), (all) => all.flat());
    },
  };
  return source;
}

/** What the files of a configuration are called: `shop` for the name `@acme/shop`. */
export function baseNameOf(name: string | undefined): string | undefined {
  return name?.replace(/^.*\//, '');
}

/** Those of a directory's names that are `STEM.EXT` in a known format. With more than one, nothing says which wins. */
export function filesNamed(stem: string, names: readonly string[], options: DiscoverOptions): string[] {
  const extensions = extensionsOf(options);
  return names
    .filter((name) => name.startsWith(stem) && extensions.includes(name.slice(stem.length).toLowerCase()))
    .sort();
}

function extensionsOf({ formats = [], only }: DiscoverOptions): string[] {
  // `shop.env` is what a service manager reads into the environment.
  const chosen = only
    ? (require('./only') as typeof import('./only')).formatsAmong(only, formats)
    : [...formats, ...builtInFormats.filter(({ name }) => name !== 'env')];
  return chosen.flatMap((format) => format.extensions ?? []);
}

/** The name to give a file that is not there yet. */
export function newFileName(base: string, options: DiscoverOptions, usual: string): string {
  return base + ((options.only && extensionsOf(options)[0]) ?? usual);
}

/** Where a program of this name keeps a user's own settings; the last is the platform's usual place. */
export function userDirectories(base: string, env: SourceContext['env']): string[] {
  const home = homeDirectory(env);
  const platform = host.platform();
  // The XDG specification has a relative path ignored.
  const xdg = isAbsolute(env.XDG_CONFIG_HOME ?? '') ? env.XDG_CONFIG_HOME : undefined;
  const roots = [
    xdg ? undefined : home && join(home, '.config'),
    platform === 'darwin' ? home && join(home, 'Library', 'Application Support') : undefined,
    platform === 'win32' ? env.APPDATA : undefined,
    xdg,
  ];
  return roots.flatMap((root) => (root ? join(root, base) : []));
}

interface NamedFile {
  readonly variable: string;
  readonly file: string;
}

function namedFile(context: SourceContext): NamedFile | undefined {
  const variable = ownVariable(context, 'CONFIG_FILE');
  // cmd.exe keeps the space in `set SHOP_CONFIG_FILE=a.yaml && node app`.
  const given = variable === undefined ? undefined : context.env[variable]?.trim();
  return variable && given ? { variable, file: absolutePath(given, context.cwd, context.env) } : undefined;
}

function readNamedFile(
  context: SourceContext,
  { variable, file }: NamedFile,
  options: DiscoverOptions,
): Eventual<Layer[]> {
  const layers = context.parseFile(file, options, { advice: { file, rank: 3 } });
  return layers ?? context.fail(`names a file that does not exist: ${file}`, { variable, source: 'env' });
}

/** The lowest first, each once. */
function directoriesOf(
  context: SourceContext,
  base: string,
  { directories, ancestors }: DiscoverOptions,
): string[] {
  const { cwd, env } = context;
  const above = ancestors ? ancestorsOf(context, ancestors) : [];
  const system = (root: string): string[] => (host.platform() === 'win32' ? [] : [join(root, base)]);
  const given = directories?.map((directory) => absolutePath(directory, cwd, env));
  const all = given
    ? [...given, ...above, ...(ancestors ? [cwd] : [])]
    : [
        ...system('/usr/lib'),
        ...system('/etc'),
        ...userDirectories(base, env).filter(isReachable),
        ...system('/run'),
        ...above,
        join(cwd, 'config'),
        cwd,
      ];
  return [...new Set(all.reverse())].reverse();
}

/** A service often runs with the `HOME` of the user who started it, and may not enter that. */
function isReachable(directory: string): boolean {
  try {
    fileStatus(directory);
    return true;
  } catch {
    return false;
  }
}

function ancestorsOf(context: SourceContext, marker: string | true): string[] {
  const directories: string[] = [];
  const isTop = (directory: string): boolean =>
    dirname(directory) === directory ||
    (marker !== true && context.readDirectory(directory, (name) => name === marker)?.length === 1);
  for (let directory = context.cwd; !isTop(directory);) directories.unshift((directory = dirname(directory)));
  return directories;
}

function readDirectory(
  context: SourceContext,
  directory: string,
  base: string,
  options: DiscoverOptions,
  named: string | undefined,
): Eventual<Layer[]>[] {
  const names = context.readDirectory(directory, (name) => name.startsWith(`${base}.`)) ?? [];
  if (names.length === 0) return [];
  const stems = context.profile === undefined ? [base] : [base, `${base}.${context.profile}`];
  return stems.flatMap((stem) => {
    const rivals = filesNamed(stem, names, options);
    if (rivals[0] === undefined) return [];
    const file = join(directory, rivals[0]);
    const read = (): Eventual<Layer[]> => {
      // The variable has made the choice, and its file is read once, above all others.
      if (rivals.some((name) => join(directory, name) === named)) return [];
      if (rivals.length > 1) {
        const message = `cannot be used beside ${listWords(rivals.slice(1), 'and')}: nothing says which of them wins`;
        context.fail(message, { file, hint: `keep only one ${stem}.* in this directory` });
      }
      const layers = context.parseFile(file, options, { advice: { file, rank: stem === base ? 3 : 2 } });
      return layers ?? context.fail('is a link to a file that does not exist', { file });
    };
    return [orBrokenLayer(context, read)];
  });
}
