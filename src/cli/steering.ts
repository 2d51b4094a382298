import { args, defaultSources, file, optionsFor, type ClassSchema, type LoadOptions } from '../core';
import { CommandError } from './exit-codes';
import { lastValue, type Flags } from './flags';

/** The options of a load that `--config` and `--profile` steer, and in which `--set` works. */
export function steeredOptions(
  schema: ClassSchema,
  given: LoadOptions,
  flags: Flags,
  argv: readonly string[],
): LoadOptions {
  const options = optionsFor(schema, given);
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
  };
}
