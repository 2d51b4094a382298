import { basename } from 'node:path';
import { schemaOf } from '../compile/schema-of';
import { Loader } from '../load/loader';
import { optionsFor, type LoadOptions } from '../load/options';
import { andThen, attempt, type Eventual } from '../model/async/eventual';
import { table } from '../report/doctor';
import { jsonSafe } from '../report/json-safe';
import type { LoadRecord } from '../report/record';
import type { ConfigClass } from '../schema/facts';
import type { ClassSchema } from '../schema/field-tree';
import { flagIndex } from '../schema/flag-names';
import { show } from '../secrets/redact';
import { withTwoDashes } from '../sources/args/single-dash';
import { namingOf } from '../sources/reading/naming';
import { check, explainKey } from './commands/inspect';
import { EXIT } from './exit-codes';
import { lastValue, takeFlags, type Flags } from './arguments/flags';
import { optionsWithFlags } from './arguments/load-flags';
import { reportFailure } from './output/report-failure';
import { blockOnWrites, Terminal } from './output/terminal';
import { LOAD_FLAGS_HELP } from './arguments/usage';

export interface LoadOrExitOptions<T = Record<string, unknown>> extends LoadOptions<T> {
  /** The command's name in `--help`. Default: the option `name`, else the script's. */
  readonly program?: string;
}

const FLAGS = {
  '--help': undefined,
  '-h': undefined,
  '--config': 'FILE',
  '--profile': 'NAME',
  '--print-config': undefined,
  '--validate-config': undefined,
  '--explain-config': 'KEY',
};

const HELP = [
  ...LOAD_FLAGS_HELP,
  ['--print-config', 'Print the configuration as JSON, without secrets, and exit'],
  ['--validate-config', 'Check the configuration and exit'],
  ['--explain-config KEY', 'Show where a value comes from, and exit'],
  ['--help', 'Print this help and exit'],
];

/**
 * `Config.load` for a program's `main`. It answers `--help`, `--print-config`, `--validate-config` and
 * `--explain-config KEY`, and takes `--config FILE`, `--profile NAME` and `--set KEY=VALUE`. If the configuration
 * is bad, it prints the problems and exits with 78.
 */
export function loadOrExit<T extends object>(
  Class: ConfigClass<T>,
  options?: LoadOrExitOptions<NoInfer<T>>,
): T {
  return start(Class, options, false) as T;
}

/** The same with async sources and rules. */
export async function loadOrExitAsync<T extends object>(
  Class: ConfigClass<T>,
  options?: LoadOrExitOptions<NoInfer<T>>,
): Promise<T> {
  return start(Class, options, true) as Eventual<T>;
}

function start(
  Class: ConfigClass,
  { program: named, ...given }: LoadOrExitOptions = {},
  async: boolean,
): Eventual<object> {
  const terminal = new Terminal({}, given.env);
  let program = named ?? basename(process.argv[1] ?? 'program');
  const work = (): Eventual<object | number> => {
    const schema = schemaOf(Class);
    const options = optionsFor(schema, given);
    program = named ?? options.name ?? program;
    // A flag that the class declares is the class's.
    const own = flagIndex(schema, false);
    const flags = takeFlags(
      argumentsOf(schema, options),
      Object.fromEntries(Object.entries(FLAGS).filter(([flag]) => !own.has(flag))),
    );
    const flagged = optionsWithFlags(options, flags, [...flags.others, '--', ...(flags.rest ?? [])]);
    if (flags.given.has('--help') || flags.given.has('-h')) {
      blockOnWrites();
      const { helpText } = require('../generate') as typeof import('../generate');
      const general = HELP.filter(([flag]) => !own.has(flag?.split(' ')[0] ?? ''));
      terminal.say(
        `${helpText(Class, { ...flagged, program }).trimEnd()}\n\nConfiguration:\n${table(general)}`,
      );
      return EXIT.ok;
    }
    const onWarning =
      flagged.onWarning ?? ((_: unknown, text: string) => terminal.complain(`warning: ${text}`));
    const loader = new Loader(schema.name, { ...flagged, onWarning });
    return andThen(
      loader.attempt(schema, loader.newContext(async, schema)),
      (record) => answer(record, flags, terminal) ?? loader.conclude(record),
    );
  };
  const result = attempt(work, (error) => {
    blockOnWrites();
    return reportFailure(error, terminal, program);
  });
  return andThen(result, (outcome) => (typeof outcome === 'number' ? process.exit(outcome) : outcome));
}

/** Where the class's flags may have one dash, so may ours. */
function argumentsOf(
  schema: ClassSchema,
  { argv = process.argv.slice(2), sources = [] }: LoadOptions,
): readonly string[] {
  const naming = sources.map(namingOf).find((one) => one?.singleDash);
  if (naming === undefined) return argv;
  const ours = Object.keys(FLAGS).map((flag) => [flag, []] as const);
  return withTwoDashes(argv, new Map([...ours, ...flagIndex(schema, naming.all === true)]));
}

/** The exit code, if a flag asks a question in place of a start. */
function answer(record: LoadRecord, flags: Flags, terminal: Terminal): number | undefined {
  const key = lastValue(flags, '--explain-config');
  const prints = flags.given.has('--print-config');
  if (key === undefined && !prints && !flags.given.has('--validate-config')) return undefined;
  blockOnWrites();
  const view = { record, terminal, json: false };
  if (key !== undefined) return explainKey(view, key);
  if (!prints || record.problems.length > 0) return check(view);
  terminal.data(`${JSON.stringify(jsonSafe(show(record.root)), null, 2)}\n`);
  return EXIT.ok;
}
