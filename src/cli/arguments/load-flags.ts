import { defaultSources, type LoadOptions } from '../../load/options';
import { args } from '../../sources/args/args';
import { file } from '../../sources/files/file';
import { CommandError } from '../exit-codes';
import { lastValue, type Flags } from './flags';

/** The options of a load, changed by `--config` and `--profile`, and so that `--set` works. */
export function optionsWithFlags(options: LoadOptions, flags: Flags, argv: readonly string[]): LoadOptions {
  const sources = [...(options.sources ?? defaultSources)];
  if (!sources.some(({ name }) => name === 'args')) sources.push(args());
  // A named file goes over the other files, and under variables and flags.
  const afterFiles = sources.findLastIndex(({ name }) => name === 'file' || name === 'discover') + 1;
  const firstVariables = sources.findIndex(
    ({ name }) => name === 'dotenv' || name === 'env' || name === 'args',
  );
  sources.splice(
    Math.max(afterFiles, firstVariables),
    0,
    ...(flags.given.get('--config') ?? []).map((path) => file(path)),
  );
  const unknownKeys = lastValue(flags, '--unknown-keys');
  if (
    unknownKeys !== undefined &&
    unknownKeys !== 'error' &&
    unknownKeys !== 'warn' &&
    unknownKeys !== 'ignore'
  ) {
    throw new CommandError('--unknown-keys is error, warn or ignore');
  }
  return {
    ...options,
    sources,
    argv,
    profile: lastValue(flags, '--profile') ?? options.profile,
    unknownKeys: unknownKeys ?? options.unknownKeys,
    warnings: flags.given.has('--strict') ? 'error' : options.warnings,
  };
}
