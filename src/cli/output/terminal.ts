import type { Origin } from '../../model/origin';
import { annotation, withoutCommands } from './annotation';
import { CommandError } from '../exit-codes';
import { lastValue, type Flags } from '../arguments/flags';

/** Where a command writes: `process.stdout`, or a stand-in. */
export interface Output {
  write(text: string): unknown;
  readonly isTTY?: boolean;
}

export interface TerminalOptions {
  /** Default `process.stdout`. */
  readonly stdout?: Output;
  /** Default `process.stderr`. */
  readonly stderr?: Output;
}

const STYLES: readonly (readonly [RegExp, number])[] = [
  [/^.+ has \d+ problems?$|^Problems$|\(has a problem\)|^error:|(?<=^ {2})failed(?= {3})/gm, 31],
  [/^Warnings$|^warning:|^note:/gm, 33],
  [/^(Sources.*|Settings|Overrides|Usage:|Commands:|Options:)$/gm, 1],
  [/^ {2}(not found|hidden) .*$/gm, 2],
];

/** The two streams of a command. Each is coloured only if it is a terminal, and `NO_COLOR` is not set. */
export class Terminal {
  readonly #stdout: Output;
  readonly #stderr: Output;
  readonly #mayColour: boolean;
  readonly #workspace: string | undefined;
  #isGitHub: boolean;

  constructor(
    { stdout = process.stdout, stderr = process.stderr }: TerminalOptions,
    env: Readonly<Record<string, string | undefined>> = process.env,
  ) {
    this.#stdout = stdout;
    this.#stderr = stderr;
    this.#mayColour = !env.NO_COLOR && env.TERM !== 'dumb';
    this.#workspace = env.GITHUB_WORKSPACE;
    this.#isGitHub = env.GITHUB_ACTIONS === 'true';
  }

  /** Applies `--format`. */
  chooseFormat(flags: Flags): void {
    const format = lastValue(flags, '--format');
    if (format !== undefined && format !== 'github' && format !== 'text')
      throw new CommandError('--format is github or text');
    if (format !== undefined) this.#isGitHub = format === 'github';
  }

  /** For GitHub Actions, puts a problem on its line. `isAside` keeps it out of output that is meant for a program. */
  annotate(
    level: 'error' | 'warning',
    text: string,
    origin: Partial<Origin> | undefined,
    cwd: string,
    isAside: boolean,
  ): void {
    if (this.#isGitHub)
      (isAside ? this.#stderr : this.#stdout).write(
        annotation(level, text, origin ?? {}, this.#workspace ?? cwd),
      );
  }

  get isInteractive(): boolean {
    return this.#stdout.isTTY === true;
  }

  /** Text for a person. */
  say(text: string): void {
    this.#stdout.write(this.#paint(text, this.#stdout));
  }

  /** Text for a file or a program, which is never coloured. */
  data(text: string): void {
    this.#stdout.write(text);
  }

  json(data: object): void {
    const text = JSON.stringify({ formatVersion: 1, ...data }, null, 2);
    this.data(`${this.#isGitHub ? text.replaceAll('##[', '#\\u0023[') : text}\n`);
  }

  complain(text: string): void {
    this.#stderr.write(this.#paint(text, this.#stderr));
  }

  #paint(given: string, { isTTY }: Output): string {
    const text = this.#isGitHub ? withoutCommands(given) : given;
    const styles = isTTY === true && this.#mayColour ? STYLES : [];
    return `${styles.reduce((painted, [pattern, code]) => painted.replace(pattern, `\u001b[${code}m$&\u001b[0m`), text.trimEnd())}\n`;
  }
}

/** Node writes to a pipe in the background, and `process.exit` would cut that short. */
export function blockOnWrites(): void {
  for (const stream of [process.stdout, process.stderr]) {
    (stream as { _handle?: { setBlocking?(blocking: boolean): void } })._handle?.setBlocking?.(true);
  }
}
