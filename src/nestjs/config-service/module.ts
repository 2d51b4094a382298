import type { DynamicModule, FactoryProvider } from '@nestjs/common';
import type * as NestConfig from '@nestjs/config';
import { ModulesContainer } from '@nestjs/core';
import { schemaOf } from '../../compile/schema-of';
import type { Live } from '../../live/handle';
import { subtreeOf, type LoadOptions } from '../../load/options';
import { ConfigError } from '../../model/issues/config-error';
import type { ConfigClass } from '../../schema/facts';
import { inputShape } from '../../schema/field-tree';
import { loadedFeatures } from '../class-providers';
import { ROOT_OPTIONS } from '../registration';
import { liveToken } from '../tokens';
import { answersOf } from './answers';
import { warnOfFactories } from './old-factories';
import { ANSWERS, takeOver } from './take-over';

interface BridgeOptions {
  readonly global?: boolean;
  readonly watch?: unknown;
  readonly inject?: readonly unknown[];
}

/** What a root module needs so that `ConfigService`, and the `KEY` of each `registerAs` namespace, give its classes. */
export function bridgeFor(
  classes: readonly ConfigClass[],
  { global, watch, inject = [] }: BridgeOptions,
): Required<Pick<DynamicModule, 'imports' | 'providers' | 'exports'>> {
  const { ConfigModule, ConfigService, getConfigToken } = nestConfig();
  if (global === false) refuse('cannot have configService without being global', 'remove global: false');
  if (inject.includes(ConfigService))
    refuse('cannot inject ConfigService while that waits for its values', 'read process.env in useFactory');
  takeOver(ConfigService);

  const namespaces = classes.flatMap((Class) => {
    const schema = schemaOf(Class);
    const sections = schema.fields.filter(({ shape }) => inputShape(shape).kind !== 'leaf');
    const [at, ...deeper] = subtreeOf(schema.options);
    return [
      ...sections.map(({ property }) => ({
        provide: getConfigToken(property),
        inject: [Class],
        useFactory: (config: Record<string, unknown>) => config[property],
      })),
      ...(at !== undefined && deeper.length === 0
        ? [{ provide: getConfigToken(at), inject: [Class], useFactory: (config: object) => config }]
        : []),
    ];
  });
  const answers: FactoryProvider = {
    provide: ANSWERS,
    inject: [ModulesContainer, ROOT_OPTIONS, ...classes.map((Class) => (watch ? liveToken(Class) : Class))],
    async useFactory(modules: ModulesContainer, options: LoadOptions, ...given: object[]) {
      const roots = classes.map((Class, index) => ({
        Class,
        current: () => (watch ? (given[index] as Live<object>).current : given[index]),
      }));
      const all = [...roots, ...(await loadedFeatures(modules, options))];
      const known = answersOf(all);
      return { ...known, onModuleInit: () => warnOfFactories(modules, all, known, namespaces) };
    },
  };
  const providers = [answers, ...namespaces];
  return {
    // With no file to read, it writes nothing to `process.env`.
    imports: [ConfigModule.forRoot({ isGlobal: true, ignoreEnvFile: true })],
    providers,
    exports: providers.map(({ provide }) => provide),
  };
}

function nestConfig(): typeof NestConfig {
  try {
    // A literal name directly inside `try`, so that bundlers find it and forgive its absence.
    return require('@nestjs/config') as typeof NestConfig;
  } catch {
    return refuse(
      'needs the package @nestjs/config for its option configService',
      'npm install @nestjs/config',
    );
  }
}

function refuse(message: string, hint: string): never {
  throw new ConfigError([{ code: 'option', path: '', message, hint }], { subject: 'ClassconfModule' });
}
