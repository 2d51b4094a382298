import {
  Arg,
  Config,
  Default,
  Env,
  Field,
  Nested,
  t,
  type ConfigClass,
  type Issue,
  type LoadOptions,
} from 'classconf';
import { catchConfigError } from '../support/catch-config-error';
import { tempDirectory } from '../support/temp-directory';

export class Database {
  @Env('DATABASE_URL') url = 'none';
  @Field(t.int({ min: 1, max: 100 })) poolSize = 10;
}

export class Server {
  host = 'localhost';
  @Field(t.port()) port = 80;
}

/** A class with a setting of each shape, and a default for all of them. */
@Config({ name: 'shop' })
export class Shop {
  @Arg({ short: 'H' }) host = 'localhost';
  @Arg({ short: 'p' }) @Field(t.port()) port = 3000;
  @Arg({ short: 'd' }) debug = false;
  @Arg('--tag') @Field(t.list(String)) tags: string[] = [];
  @Arg('--header') @Field(t.map(String)) headers: Record<string, string> = {};
  @Field(t.list(Server)) @Default([]) servers!: Server[];
  @Nested(() => Database) db!: Database;
}

export interface Setting<T = never> extends LoadOptions<T> {
  /** Written to a new directory, which becomes `cwd`. */
  readonly files?: Record<string, string | Uint8Array>;
}

/** Loads that see nothing of the process or of its user's home, and what came of them. */
export function loading<T extends object>(Class: ConfigClass<T>) {
  const load = ({ files, cwd = tempDirectory(files), env, ...options }: Setting<T> = {}): T =>
    Config.load(Class, {
      cwd,
      env: { HOME: `${cwd}/home`, ...env },
      argv: [],
      onWarning: (_, text) => {
        throw new Error(`Unexpected warning: ${text}`);
      },
      ...options,
    });
  const error = (setting: Setting<T>) => catchConfigError(() => load(setting));
  const issues = (setting: Setting<T>): readonly Issue[] => error(setting).issues;
  const warned = (setting: Setting<T>): { config: T; warnings: string[] } => {
    const warnings: string[] = [];
    return { config: load({ ...setting, onWarning: (_, text) => warnings.push(text) }), warnings };
  };
  return { load, error, issues, warned };
}
