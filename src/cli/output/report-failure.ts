import { ConfigError } from '../../model/issues/config-error';
import { CommandError, EXIT } from '../exit-codes';
import type { Terminal } from './terminal';

/** Prints a failure that a user can mend, and gives its exit code. Any other error is a fault, and is thrown on. */
export function reportFailure(
  error: unknown,
  terminal: Terminal,
  program: string,
  argv: readonly string[] = [],
): number {
  // What follows `--` is another program's.
  const json = argv.find((word) => word === '--json' || word === '--') === '--json';
  if (error instanceof ConfigError) {
    if (json) terminal.json({ valid: false, problems: error.issues });
    else terminal.complain(error.message);
    return EXIT.config;
  }
  if (!(error instanceof CommandError)) throw error;
  if (json) terminal.json({ error: error.message });
  else
    terminal.complain(
      `error: ${error.message}${error.exitCode === EXIT.usage ? `\nSee ${program} --help` : ''}`,
    );
  return error.exitCode;
}
