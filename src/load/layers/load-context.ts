import { ConfigError } from '../../model/issues/config-error';
import { MemoryBudget } from '../../model/limits/memory-budget';
import { ownVariable, prefixOf } from '../../schema/variable-names';
import { absolutePath, host } from '../../sources/host/host';
import type { LoadContext } from '../../sources/reading/load-context';
import { limitsOf, type LoadOptions } from '../options';

/** The inputs of one load, with the process standing in for those that the options leave out. */
export function loadContextOf(
  options: LoadOptions,
  subject: string,
  async: boolean,
  declares: (variable: string) => boolean,
): LoadContext {
  const { name, env = host.env(), argv = host.argv() } = options;
  const envPrefix = prefixOf(options);
  const cwd = options.cwd === undefined ? host.cwd() : absolutePath(options.cwd, '.', env);
  const declared = (variable: string): boolean => env[variable] !== undefined && declares(variable);
  const variable =
    options.profile === undefined
      ? [ownVariable({ name, envPrefix, declared }, 'PROFILE'), 'NODE_ENV'].find((key) => key && env[key])
      : undefined;
  // cmd.exe keeps the space in `set NODE_ENV=production && node app`.
  const profile = (variable === undefined ? options.profile : env[variable]?.trim()) || undefined;
  if (
    profile !== undefined &&
    (!/^[\w\u00c0-\uffff][\w.@+\u00c0-\uffff-]*$/.test(profile) || profile.includes('..'))
  ) {
    const { quote } = require('../../secrets/quote') as typeof import('../../secrets/quote');
    const message =
      variable === undefined
        ? `needs its option profile to be a name, got ${quote(profile)}`
        : `gives the profile ${quote(profile)}, which is not a name`;
    const origin = variable === undefined ? undefined : { source: 'env', variable };
    const hint = 'a profile has only letters, digits, dots, - and _';
    throw new ConfigError([{ code: 'option', path: '', message, hint, origin }], { subject });
  }
  return {
    name,
    envPrefix,
    profile,
    env,
    argv,
    cwd,
    limits: limitsOf(options),
    async,
    declared,
    memory: new MemoryBudget(host.heapBytes),
  };
}
