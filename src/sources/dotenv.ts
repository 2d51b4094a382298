import { allOf, andThen } from '../model/eventual';
import { prefixOf } from '../schema/variable-names';
import type { EnvOptions } from './env';
import { readConfigFile, type FileOptions } from './file';
import { statusOf } from './file-access';
import { join } from './host';
import { commonOptions, type Source } from './source';

export interface DotenvOptions extends EnvOptions, Pick<FileOptions, 'encoding'> {
  /** Whether a file may be missing. Default true. */
  readonly optional?: boolean;
}

const DEFAULT_FILES = ['.env', '.env.local', '.env.{profile}', '.env.{profile}.local'];

/** `.env`, `.env.local`, `.env.PROFILE` and `.env.PROFILE.local`, or the files given; later ones win. */
export function dotenv(paths?: string | readonly string[], options?: DotenvOptions): Source;
export function dotenv(options: DotenvOptions): Source;
export function dotenv(first?: string | readonly string[] | DotenvOptions, second?: DotenvOptions): Source {
  const hasPaths = typeof first === 'string' || Array.isArray(first);
  const paths = hasPaths ? [first as string | string[]].flat() : undefined;
  const options = (hasPaths ? second : ((first as DotenvOptions | undefined) ?? second)) ?? {};
  const { optional = true, encoding } = options;
  const facts = { source: 'dotenv', prefix: prefixOf({ envPrefix: options.prefix }) };
  return {
    ...commonOptions(options),
    name: 'dotenv',
    read(context) {
      // `.env` is also a usual name for a Python virtual environment.
      const isDirectory =
        paths === undefined && statusOf(join(context.cwd, '.env'), 'dotenv')?.kind === 'directory';
      const files = paths ?? DEFAULT_FILES.slice(isDirectory ? 1 : 0);
      const layers = files.map((path) =>
        readConfigFile(context, path, { optional, encoding, format: 'env' }, facts),
      );
      return andThen(allOf(layers), (all) => all.flat());
    },
  };
}
