import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { DocumentOptions } from '../../formats/reading/document';
import { andThen, type Eventual } from '../../model/async/eventual';
import type { Layer } from '../../model/layer';
import { hasAnswered, identityOf, isBlank, noteAnswer, refuseEmptied } from '../reading/emptied';
import type { SourceContext, SourceOptions } from '../source';
import { runProgram, type Ending } from './run-program';

export interface CommandOptions extends SourceOptions, DocumentOptions {
  /** The output is not a document, but the value of this dotted key, less one final line ending. */
  readonly key?: string;
  /** Milliseconds after which the program is killed. Default 30,000. */
  readonly timeout?: number;
  /** If the program is missing or fails, the load goes on with a warning. */
  readonly optional?: boolean;
}

export function readCommand(
  context: SourceContext,
  file: string,
  args: readonly string[],
  options: CommandOptions,
): Eventual<Layer[]> {
  const { timeout = 30_000 } = options;
  const isWord = (word: unknown): boolean => typeof word === 'string' && !word.includes('\0');
  if (!isWord(file) || file === '' || !Array.isArray(args) || !args.every(isWord)) {
    context.fail('needs a program and a list of arguments, all of them text', {
      hint: "write it as command('sops', ['-d', 'secrets.yaml'])",
    });
  }
  if (!(timeout >= 1 && timeout < 2 ** 31))
    context.fail('needs its option timeout to be a number of milliseconds');
  // The arguments may hold a secret, also where they were written into the name by mistake.
  const variable = basename(existsSync(file) ? file : file.replace(/\s.*/s, ''));
  // Node's own error would quote the value.
  const unfit = Object.keys(context.env).find((name) => context.env[name]?.includes('\0'));
  if (unfit !== undefined)
    context.fail(`cannot be given the variable ${unfit}, which has a NUL character`, { variable });
  const identity = identityOf(context, options, variable);
  const conclude = (ending: Ending): Eventual<Layer[]> => {
    const failure = failureOf(ending, file, timeout, context);
    if (failure === undefined) {
      noteAnswer(context, identity);
      return andThen(layersOf(ending.output, context, variable, options), (layers) => {
        refuseEmptied(context, identity, layers, { variable, isBlank: isBlank(ending.output) });
        return layers;
      });
    }
    // Going on without it in a reload would take away the values that it gave before.
    if (!options.optional || ending.errorCode === 'ENOBUFS' || hasAnswered(context, identity)) {
      context.fail(failure.message, { variable, hint: failure.hint });
    }
    context.warn(`${failure.message}; going on without it`, { variable });
    return [context.layer({ variable, found: false })];
  };
  const ending = runProgram(context, file, args as readonly string[], Math.ceil(timeout));
  return 'then' in ending ? ending.then(conclude) : conclude(ending);
}

function failureOf(
  { status, signal, errorCode }: Ending,
  file: string,
  timeout: number,
  { limits }: SourceContext,
): { message: string; hint?: string } | undefined {
  if (errorCode === 'ETIMEDOUT')
    return {
      message: `did not end within ${timeout}ms`,
      hint: 'it may be waiting for input; or raise the option timeout',
    };
  if (errorCode === 'ENOBUFS')
    return {
      message: `printed more than the limit of ${limits.sourceBytes} bytes`,
      hint: 'if that is intended, raise the option limits.sourceBytes',
    };
  if (errorCode === 'ENOENT') {
    return {
      message: 'was not found',
      hint: /\s/.test(file)
        ? 'no shell is used, so give the arguments as a list'
        : 'install it, or give its full path',
    };
  }
  if (errorCode === 'EINVAL' && /\.(bat|cmd)$/i.test(file))
    return { message: 'is a batch file, which needs a shell', hint: "write it as command('cmd', ['/c', …])" };
  if (errorCode !== undefined) return { message: `could not be started: ${errorCode}` };
  if (status === 0) return undefined;
  return {
    message: signal === null ? `exited with status ${status}` : `was ended by ${signal}`,
    hint: 'its output is withheld; run it yourself to see why',
  };
}

function layersOf(
  output: Uint8Array,
  context: SourceContext,
  variable: string,
  options: CommandOptions,
): Eventual<Layer[]> {
  const { key, encoding = 'utf-8' } = options;
  if (key === undefined) return context.parse(output, options, { variable });
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(output).replace(/\r?\n$/, '');
  } catch {
    return context.fail(`printed bytes that are not ${encoding} text`, {
      variable,
      hint: 'name their encoding with the option encoding',
    });
  }
  const value = { kind: 'scalar', value: text, text, offset: -1 } as const;
  return [
    context.layer({ variable, root: { kind: 'map', offset: -1, entries: [{ key, offset: -1, value }] } }),
  ];
}
