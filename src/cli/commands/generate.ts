import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import {
  asciidoc,
  describe,
  exampleFile,
  helpText,
  jsonSchema,
  manPage,
  markdown,
  plainText,
} from '../../generate';
import type { ExampleOptions } from '../../generate/example/file';
import { printable } from '../../model/issues/printable';
import type { ConfigClass } from '../../schema/facts';
import { CommandError, EXIT, fileError } from '../exit-codes';
import { lastValue, type Flags } from '../arguments/flags';
import type { Terminal } from '../output/terminal';
import { isOwnOutput } from './own-output';

export interface Generation {
  readonly Class: ConfigClass;
  readonly options: ExampleOptions;
  readonly flags: Flags;
  readonly terminal: Terminal;
  readonly cwd: string;
}

/** Each format, the file names that imply it, and its generator. The first is the default. */
type Formats = Readonly<
  Record<string, readonly [RegExp | undefined, (Class: ConfigClass, options: ExampleOptions) => string]>
>;

const asJson = (data: unknown): string => `${JSON.stringify(data, null, 2)}\n`;

const EXAMPLES: Formats = {
  toml: [/\.to?ml\b/, (Class, options) => exampleFile(Class, 'toml', options)],
  yaml: [/\.ya?ml\b/, (Class, options) => exampleFile(Class, 'yaml', options)],
  json5: [/\.json[5c]?\b/, (Class, options) => exampleFile(Class, 'json5', options)],
  env: [/\.env\b/, (Class, options) => exampleFile(Class, 'env', options)],
  dhall: [/\.dhall\b/, (Class, options) => exampleFile(Class, 'dhall', options)],
};

const DOCS: Formats = {
  markdown: [/\.md$/, markdown],
  asciidoc: [/\.(adoc|asciidoc)$/, asciidoc],
  text: [/\.txt$/, plainText],
  man: [/\.[1-8]$/, manPage],
  help: [undefined, helpText],
  json: [/\.json$/, (Class, options) => asJson(describe(Class, options))],
};

export function gen(generation: Generation, format: string | undefined): number {
  const options = { ...generation.options, schema: schemaLink(generation) };
  return deliver(generation, render({ ...generation, options }, EXAMPLES, format), 'example');
}

export function docs(generation: Generation, format: string | undefined): number {
  const isData = generation.flags.given.has('--json') && targetOf(generation.flags) === undefined;
  const name = format ?? lastValue(generation.flags, '--format') ?? (isData ? 'json' : undefined);
  return deliver(generation, render(generation, DOCS, name), name === 'json' ? 'json' : 'text');
}

export function schema(generation: Generation): number {
  const { Class, options, flags } = generation;
  return deliver(
    generation,
    asJson(jsonSchema(Class, { ...options, whole: flags.given.has('--whole') })),
    'json',
  );
}

/** An editor starts at the example's directory, and a shell completes paths from the working one. */
function schemaLink({ flags, cwd }: Generation): string | undefined {
  const given = lastValue(flags, '--schema');
  const directory = dirname(resolve(cwd, targetOf(flags) ?? '-'));
  if (given === undefined || existsSync(resolve(directory, given)) || !existsSync(resolve(cwd, given)))
    return given;
  return relative(directory, resolve(cwd, given)).replaceAll(sep, '/');
}

function targetOf(flags: Flags): string | undefined {
  return lastValue(flags, '--check') ?? lastValue(flags, '--output');
}

function render({ Class, options, flags }: Generation, formats: Formats, given: string | undefined): string {
  const names = Object.keys(formats);
  const target = targetOf(flags)?.replace(/^.*[/\\]/, '') ?? '';
  const name =
    given ??
    lastValue(flags, '--format') ??
    names.find((one) => formats[one]?.[0]?.test(target)) ??
    names[0] ??
    '';
  const generator = names.includes(name) ? formats[name]?.[1] : undefined;
  if (generator === undefined)
    throw new CommandError(`${printable(name)} is not a format; use ${names.join(', ')}`);
  return generator(Class, options).replace(/\n?$/, '\n');
}

function deliver(
  { flags, terminal, cwd }: Generation,
  text: string,
  kind: 'example' | 'json' | 'text',
): number {
  const json = flags.given.has('--json');
  const target = targetOf(flags);
  if (target === undefined) {
    if (json && kind !== 'json') terminal.json({ text });
    else terminal.data(text);
    return EXIT.ok;
  }
  if (flags.given.has('--check') && flags.given.has('--output'))
    throw new CommandError('give only one of --check and --output');
  const file = resolve(cwd, target);
  if (
    flags.given.has('--output') &&
    !flags.given.has('--force') &&
    !isOwnOutput(earlierText(file), text, kind === 'example')
  )
    throw new CommandError(
      `${printable(target)} is there already, and is not an earlier output of this command as it was written; add --force to replace it`,
      EXIT.cannotWrite,
    );
  const status = flags.given.has('--check') ? compare(file, text) : write(file, text);
  const isGood = status === 'up to date' || status === 'written';
  if (json) terminal.json({ file, status });
  else if (isGood) terminal.say(`${printable(target)} is ${status}`);
  else
    terminal.complain(
      `error: ${printable(target)} is ${status}; run the same command with --output in place of --check`,
    );
  return isGood ? EXIT.ok : EXIT.no;
}

function compare(file: string, text: string): 'up to date' | 'stale' | 'missing' {
  try {
    // Git may check the file out with other line ends.
    return readFileSync(file, 'utf8').replace(/^\ufeff|\r(?=\n)/g, '') === text ? 'up to date' : 'stale';
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return 'missing';
    throw fileError(file, 'read', error, EXIT.noInput);
  }
}

/** A pipe or a device holds nothing to lose. Where there is no file, the write says why it fails, if it does. */
function earlierText(file: string): string {
  if (!existsSync(file) || !statSync(file).isFile()) return '';
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    throw fileError(file, 'read', error, EXIT.cannotWrite);
  }
}

function write(file: string, text: string): 'written' {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
    return 'written';
  } catch (error) {
    throw fileError(file, 'written', error, EXIT.cannotWrite);
  }
}
