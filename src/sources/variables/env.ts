import { exported } from '../../model/exported';
import { verbatimNode, type ScalarNode } from '../../model/node';
import { prefixOf } from '../../schema/variable-names';
import { host } from '../host/host';
import { namedBy } from '../reading/naming';
import { commonOptions, type Source, type SourceOptions } from '../source';
import { variableFacts } from './layer';
import type { Mapping, Variables } from './variables';

export interface EnvOptions extends SourceOptions, Mapping {
  /** In place of the load's prefix: `APP` reads `APP_DB_POOL_SIZE`. */
  readonly prefix?: string;
}

/** The environment: the variables that `@Env` names, and automatic ones such as `SHOP_DB_POOL_SIZE`. */
export function env(options: EnvOptions = {}): Source {
  return {
    name: 'env',
    ...commonOptions(options),
    ...namedBy({ by: 'variable', prefix: options.prefix, mapping: options }),
    read(context) {
      const { target = context.env, secrets } = exported.get(context.env) ?? {};
      const get = (variable: string): ScalarNode | undefined => {
        // Tests often pass numbers, which a real environment would hold as text.
        const given = context.env[variable] as string | number | boolean | null | undefined;
        if (given === undefined || given === null) return undefined;
        const node = verbatimNode(String(given), variable);
        return secrets?.get(variable) === given ? { ...node, secret: true } : node;
      };
      // Much quicker on `process.env` than `Object.keys`, which asks about each variable.
      const all = (): string[] => Object.getOwnPropertyNames(context.env);
      // On Windows it finds `Path` under `PATH` too, but lists it only as it was written.
      const ignoresCase = host.platform() === 'win32' && target === host.env();
      const names = ignoresCase ? (): string[] => all().map((name) => name.toUpperCase()) : all;
      const prefix = prefixOf({ envPrefix: options.prefix }) ?? context.envPrefix;
      const variables: Variables = { names, get };
      const scope = { prefix, dedicated: false, isSystem: true, ignoresCase, collision: options.collision };
      const facts =
        (options.mapName ?? options.mapValue)
          ? (require('./mapped') as typeof import('./mapped')).mappedFacts(variables, options, scope, context)
          : variableFacts(variables, scope, context);
      // Placeholders read the real environment directly, whether or not it is a source.
      return context.layer({ ...facts, lookUp: undefined });
    },
  };
}
