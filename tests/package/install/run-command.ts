import { spawnSync } from 'node:child_process';

const TIME_LIMIT_MS = 10 * 60_000;

/** A program and its arguments. */
export type Command = readonly [string, ...string[]];

/** Runs a program to its end and gives its standard output. A failure throws, with all that it printed. */
export function runCommand(command: Command, cwd: string, env: NodeJS.ProcessEnv = process.env): string {
  const [program, ...args] = command;
  const { error, status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: TIME_LIMIT_MS,
  });
  if (status !== 0) {
    throw new Error(`${command.join(' ')} failed in ${cwd}\n${error?.message ?? ''}${stdout}${stderr}`);
  }
  return stdout;
}
