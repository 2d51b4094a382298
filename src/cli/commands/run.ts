import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { basename } from 'node:path';
import { isatty } from 'node:tty';
import { exportEnv } from '../../load/export/environment';
import { fetchFileReferences } from '../../load/export/variables';
import type { Attempt } from '../../load/loader';
import type { LoadOptions } from '../../load/options';
import type { Issue } from '../../model/issues/issue';
import { printable } from '../../model/issues/printable';
import { ownVariable, prefixOf } from '../../schema/variable-names';
import { CommandError, EXIT } from '../exit-codes';
import { lastValue, type Flags } from '../arguments/flags';
import { refuse, warn, type View } from './inspect';

const PASSED_ON = ['SIGTERM', 'SIGHUP', 'SIGUSR2'] as const;
/** A terminal sends these to the program too, and a second one tells many programs to give up their clean-up. */
const FROM_KEYBOARD = ['SIGINT', 'SIGQUIT'] as const;

/** Runs the program after `--` with the settings as its variables, and gives its exit code. */
export async function run(
  view: Omit<View, 'records'> & { readonly records: readonly Attempt[] },
  flags: Flags,
): Promise<number> {
  const { record, records, terminal } = view;
  if (record.problems.length > 0) return refuse(view);
  warn(record, terminal);
  const options: LoadOptions = record.options;
  const env = { ...(options.env ?? process.env) };
  const onWarning = (_: Issue, text: string): void => terminal.complain(`warning: ${text}`);
  await Promise.all(records.map((one) => fetchFileReferences(one, (name) => env[name] === undefined)));
  for (const one of records) exportEnv({ ...one, options: { ...one.options, onWarning } }, env, records);
  // The program may load the class itself.
  const profile = ownVariable({ name: options.name, envPrefix: prefixOf(options) }, 'PROFILE');
  if (profile !== undefined && flags.given.has('--profile')) env[profile] = lastValue(flags, '--profile');

  const [program = '', ...args] = flags.rest ?? [];
  return new Promise((resolve, reject) => {
    const refuse = (error: unknown): void => {
      const { code } = error as NodeJS.ErrnoException;
      // Node's own message may quote the arguments, and a first word like `TOKEN=…` is meant for a shell.
      const name = printable(basename(program.replace(/[\s=].*/s, '')));
      reject(
        code === 'ENOENT'
          ? new CommandError(`${name} was not found`, EXIT.notFound)
          : new CommandError(`${name} could not be started: ${code}`, EXIT.cannotRun),
      );
    };
    try {
      const child = spawn(program, args, { cwd: record.cwd, env, stdio: 'inherit' });
      const stop = passSignalsTo((signal) => child.kill(signal));
      child.on('error', stop).on('error', refuse);
      child.on('exit', (code, signal) => {
        stop();
        resolve(code ?? 128 + constants.signals[signal ?? 'SIGKILL']);
      });
    } catch (error) {
      refuse(error);
    }
  });
}

/** Returns the function that ends it. */
function passSignalsTo(send: (signal: NodeJS.Signals) => void): () => void {
  const listener = (signal: NodeJS.Signals): void => {
    if (!isatty(0) || PASSED_ON.some((one) => one === signal)) send(signal);
  };
  const signals = [...PASSED_ON, ...FROM_KEYBOARD].filter((signal) => signal in constants.signals);
  for (const signal of signals) process.on(signal, listener);
  return () => signals.forEach((signal) => process.off(signal, listener));
}
