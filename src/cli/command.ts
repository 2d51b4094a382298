import { schemaOf } from '../compile/schema-of';
import type { GenerateOptions } from '../generate';
import { optionsFor, type LoadOptions } from '../load/options';
import type { LoadRecord } from '../report/record';
import type { ConfigClass } from '../schema/facts';
import { Application, asOneClass, type Given } from './application';
import { check, doctor, explainKey, get, list, type View } from './commands/inspect';
import { CommandError, EXIT } from './exit-codes';
import { lastValue } from './arguments/flags';
import { parseInvocation, type Invocation } from './arguments/invocation';
import { withProfileChecked } from './mistyped-profile';
import type { Excused } from './no-secrets';
import { reportFailure } from './output/report-failure';
import { Terminal, type TerminalOptions } from './output/terminal';
import { usage } from './arguments/usage';

export interface ConfigCommandOptions<T = Record<string, unknown>>
  extends Omit<LoadOptions<T>, 'argv'>, TerminalOptions {
  /** How the command is called, for its help: `myapp config`. */
  readonly program?: string;
}

/**
 * Runs `check`, `diff`, `doctor`, `list`, `get`, `explain`, `set`, `unset`, `gen`, `schema`, `docs` or `run` on a class, and gives
 * the exit code. `argv` starts with the command's name.
 *
 * @example process.exitCode = await runConfigCommand(AppConfig, process.argv.slice(3), { program: 'myapp config' });
 */
export async function runConfigCommand<T extends object>(
  Class: ConfigClass<T>,
  argv: readonly string[],
  options: ConfigCommandOptions<NoInfer<T>> = {},
): Promise<number> {
  const { program = 'config', stdout, stderr, ...loadOptions } = options;
  const terminal = new Terminal({ stdout, stderr }, options.env);
  try {
    const invocation = parseInvocation(argv);
    if (invocation !== undefined)
      return await execute([{ Class, options: loadOptions }], invocation, terminal);
    terminal.say(usage(`${program} COMMAND`));
    return EXIT.ok;
  } catch (error) {
    return reportFailure(error, terminal, program, argv);
  }
}

/** The first class is the application's root, and any others are its features. */
export async function execute(
  classes: readonly [Given, ...Given[]],
  { name, operands: [first, second], flags }: Invocation,
  terminal: Terminal,
  descriptions?: () => GenerateOptions['descriptions'],
): Promise<number> {
  if (name === 'gen' || name === 'schema' || name === 'docs') {
    // Required only here, like the editor below: a program that calls `loadOrExit` does not wait for them.
    const generators = require('./commands/generate') as typeof import('./commands/generate');
    const Class = asOneClass(classes);
    const options = {
      ...optionsFor(schemaOf(classes[0].Class), classes[0].options),
      descriptions: descriptions?.(),
    };
    return generators[name]({ Class, options, flags, terminal, cwd: options.cwd ?? '.' }, first);
  }
  const argv = [
    ...(flags.given.get('--set') ?? []).map((assignment) => `--set=${assignment}`),
    ...((name === 'run' ? undefined : flags.rest) ?? []),
  ];
  const application = new Application(classes, flags, argv);
  if (name === 'set' || name === 'unset') {
    const { change } = require('./commands/change') as typeof import('./commands/change');
    const { schema, options } = application.ownerOf(first ?? '');
    const load = async (): Promise<LoadRecord> => application.together(await application.load(), first);
    return change({ Class: schema.Class, options, flags, terminal, load }, first ?? '', second);
  }
  terminal.chooseFormat(flags);
  const against = lastValue(flags, '--against');
  if (name === 'diff' && against === undefined)
    throw new CommandError('write it as: diff --profile NAME --against NAME');
  const viewOf = async (one: Application): Promise<View & { records: Excused[] }> => {
    const checksProfile = ['check', 'diff', 'doctor'].includes(name);
    const records = (await one.load()).map((record, index) =>
      checksProfile && index === 0 ? withProfileChecked(record) : record,
    );
    const [json, reveal] = [flags.given.has('--json'), flags.given.has('--reveal')];
    return { record: one.together(records, first), records, terminal, json, reveal };
  };
  const view = await viewOf(application);
  if (name === 'check') return check(view);
  if (name === 'run') return (require('./commands/run') as typeof import('./commands/run')).run(view, flags);
  if (name !== 'diff') return { doctor, list, get, explain: explainKey }[name](view, first ?? '');
  const other = { ...flags, given: new Map(flags.given).set('--profile', [against ?? '']) };
  return (require('./commands/diff') as typeof import('./commands/diff')).diff(
    view,
    await viewOf(new Application(classes, other, argv)),
  );
}
