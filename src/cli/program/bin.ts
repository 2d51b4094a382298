#!/usr/bin/env node
import type { GenerateOptions } from '../../generate';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute } from '../command';
import { EXIT } from '../exit-codes';
import { parseInvocation } from '../arguments/invocation';
import { reportFailure } from '../output/report-failure';
import { blockOnWrites, Terminal } from '../output/terminal';
import { usage } from '../arguments/usage';
import { readDescriptions } from './jsdoc';
import { projectOf, TYPESCRIPT_FILE } from './project';
import { importClass, type ExportedClass } from './user-module';

const terminal = new Terminal({});

async function main(argv: readonly string[]): Promise<number> {
  if (argv[0] === '--version') {
    // This runs as dist/bin.js.
    const manifest = readFileSync(join(__dirname, '../package.json'), 'utf8');
    terminal.say((JSON.parse(manifest) as { version: string }).version);
    return EXIT.ok;
  }
  const [name, ...rest] = argv;
  const wantsHelp = (name === 'init' || name === 'lint') && (rest.includes('--help') || rest.includes('-h'));
  if (name === 'init' && !wantsHelp)
    return (require('../init/init') as typeof import('../init/init')).init(rest, terminal);
  if (name === 'lint' && !wantsHelp)
    return (require('./lint') as typeof import('./lint')).lint(rest, terminal);
  const invocation = parseInvocation(wantsHelp ? ['help'] : argv, 'MODULE[#Export]');
  if (invocation === undefined) {
    terminal.say(
      usage(
        'classconf COMMAND MODULE[#Export] [FEATURE_MODULE…]',
        'classconf init FILE…           Print a class for existing files',
        'classconf lint [--fix] FILE…   Find settings that would not load as their declared types',
      ),
    );
    return EXIT.ok;
  }
  const modules: ExportedClass[] = [];
  for (const specifier of invocation.leading)
    modules.push(await quietly(() => importClass(specifier, terminal)));
  return execute(modules as [ExportedClass], invocation, terminal, () =>
    descriptionsOf(modules.map(({ file }) => file)),
  );
}

/** What the module prints as it runs goes to standard error, so that it cannot end up in a generated file. */
async function quietly<T>(work: () => Promise<T>): Promise<T> {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  try {
    return await work();
  } finally {
    process.stdout.write = write;
  }
}

function descriptionsOf(all: readonly string[]): GenerateOptions['descriptions'] {
  const files = all.filter((file) => TYPESCRIPT_FILE.test(file));
  if (files[0] === undefined) return undefined;
  const project = projectOf(files[0]);
  if (project === undefined)
    terminal.complain('note: JSDoc comments are read only where TypeScript 5 or 6 is installed');
  return project && readDescriptions(project, files);
}

// The module may read the arguments as it runs, and these are not meant for it.
const argv = process.argv.splice(2);
blockOnWrites();
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? EXIT.ok : EXIT.cannotWrite),
);
void main(argv)
  .catch((error: unknown) => reportFailure(error, terminal, 'classconf', argv))
  // The module may have started something that would keep the process alive.
  .then((code) => process.exit(code));
