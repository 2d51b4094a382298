import type { DocumentOptions } from '../formats/document';
import { commonOptions, type Source, type SourceOptions } from './source';

export interface CommandOptions extends SourceOptions, DocumentOptions {
  /** The output is not a document, but the value of this dotted key, less one final line ending. */
  readonly key?: string;
  /** Milliseconds after which the program is killed. Default 30,000. */
  readonly timeout?: number;
  /** If the program is missing or fails, the load goes on with a warning. */
  readonly optional?: boolean;
}

/**
 * What a program prints. It runs without a shell, in `cwd` and with `env`. Its output is never shown.
 *
 * @example command('sops', ['--decrypt', 'secrets.yaml'], { format: 'yaml', secret: true })
 */
export function command(file: string, args: readonly string[] = [], options: CommandOptions = {}): Source {
  return {
    ...commonOptions(options),
    name: 'command',
    read: (context) =>
      (require('./processes') as typeof import('./processes')).readCommand(context, file, args, options),
  };
}
