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

  constructor(
    { stdout = process.stdout, stderr = process.stderr }: TerminalOptions,
    env: Readonly<Record<string, string | undefined>> = process.env,
  ) {
    this.#stdout = stdout;
    this.#stderr = stderr;
    this.#mayColour = !env.NO_COLOR && env.TERM !== 'dumb';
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
    this.data(`${JSON.stringify({ formatVersion: 1, ...data }, null, 2)}\n`);
  }

  complain(text: string): void {
    this.#stderr.write(this.#paint(text, this.#stderr));
  }

  #paint(text: string, { isTTY }: Output): string {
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
