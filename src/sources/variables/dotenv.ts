import { allOf, andThen } from '../../model/async/eventual';
import { prefixOf } from '../../schema/variable-names';
import { orBrokenLayer, readConfigFile, type FileOptions } from '../files/file';
import { statusOf } from '../host/file-access';
import { join } from '../host/host';
import { namedBy } from '../reading/naming';
import { commonOptions, type Source, type SourceContext } from '../source';
import type { EnvOptions } from './env';
import { spellVariable } from './layer';
import type { Mapping } from './variables';

export interface DotenvOptions extends Omit<EnvOptions, keyof Mapping>, Pick<FileOptions, 'encoding'> {
  /** Whether a file may be missing. Default true. */
  readonly optional?: boolean;
}

/** `.env`, `.env.local`, `.env.PROFILE` and `.env.PROFILE.local`, or the files given; later ones win. */
export function dotenv(paths?: string | readonly string[], options?: DotenvOptions): Source;
export function dotenv(options: DotenvOptions): Source;
export function dotenv(first?: string | readonly string[] | DotenvOptions, second?: DotenvOptions): Source {
  const hasPaths = typeof first === 'string' || Array.isArray(first);
  const paths = hasPaths ? [first as string | string[]].flat() : undefined;
  const options = (hasPaths ? second : ((first as DotenvOptions | undefined) ?? second)) ?? {};
  const { optional = true, encoding } = options;
  const prefix = prefixOf({ envPrefix: options.prefix });
  return {
    name: 'dotenv',
    ...commonOptions(options),
    ...namedBy({ by: 'variable', prefix }),
    read(context) {
      const facts = { source: 'dotenv', prefix, spell: spellVariable(prefix ?? context.envPrefix) };
      const layers = (paths ?? defaultFiles(context)).map((path) =>
        orBrokenLayer(context, () =>
          readConfigFile(context, path, { optional, encoding, format: 'env' }, facts),
        ),
      );
      return andThen(allOf(layers), (all) => all.flat());
    },
  };
}

function defaultFiles({ cwd, profile }: SourceContext): string[] {
  // `.env` is also a usual name for a Python virtual environment.
  const isDirectory = statusOf(join(cwd, '.env'), 'dotenv')?.kind === 'directory';
  const files = isDirectory ? ['.env.local'] : ['.env', '.env.local'];
  if (profile === undefined) return files;
  // With the profile `local`, two of the names are one file.
  return [...new Set([...files, `.env.${profile}`, `.env.${profile}.local`])];
}
