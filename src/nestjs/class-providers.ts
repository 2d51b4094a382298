import type { FactoryProvider } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { schemaOf } from '../compile/schema-of';
import type { Live, Watching } from '../live/handle';
import type { Loader } from '../load/loader';
import type { LoadOptions } from '../load/options';
import type { ConfigClass } from '../schema/facts';
import { onFailedBuild } from './failed-build';
import { REGISTRATION, ROOT_OPTIONS, type Registration } from './registration';
import { amongOthers } from './start-up-error';
import { liveToken } from './tokens';

type Factory = (modules: ModulesContainer, rootOptions?: LoadOptions) => Promise<unknown>;

/** Each loads once for an application, whoever calls it. */
const factories = new WeakSet<object>();

/** A class of the application, and its values now. */
export interface Loaded {
  readonly Class: ConfigClass;
  readonly current: () => unknown;
  readonly isFeature?: boolean;
}

/** Waits for the classes of `forFeature`, which a provider of the root cannot inject. */
export function loadedFeatures(modules: ModulesContainer, rootOptions: LoadOptions): Promise<Loaded[]> {
  const loading = [...modules.values()].flatMap(({ providers }) => {
    const registration = providers.get(REGISTRATION)?.instance as Registration | undefined;
    return (registration?.isFeature ? registration.classes : []).map(async (Class): Promise<Loaded> => {
      const live = providers.get(liveToken(Class));
      const { metatype } = live ?? providers.get(Class) ?? {};
      // A test has put another provider in its place.
      if (!metatype || !factories.has(metatype))
        return { Class, isFeature: true, current: () => providers.get(Class)?.instance };
      const given = await (metatype as Factory)(modules, rootOptions);
      return { Class, isFeature: true, current: () => (live ? (given as Live<object>).current : given) };
    });
  });
  return Promise.all(loading);
}

/** The provider of a class, and of its live handle if it is watched. */
export function classProviders(
  registration: Registration,
  Class: ConfigClass,
  watching: Watching | undefined,
): FactoryProvider[] {
  const schema = schemaOf(Class);
  const instance = registration.instanceOf(Class);
  const loading = (
    provide: ConfigClass | symbol,
    start: (loader: Loader, modules: ModulesContainer) => unknown,
  ): FactoryProvider => {
    const started = new WeakMap<ModulesContainer, Promise<unknown>>();
    const useFactory: Factory = (modules, rootOptions = {}) => {
      const result =
        started.get(modules) ??
        amongOthers(modules, () => start(registration.loaderFor(Class, rootOptions, modules), modules));
      started.set(modules, result);
      return result;
    };
    factories.add(useFactory);
    return { provide, inject: [ModulesContainer, { token: ROOT_OPTIONS, optional: true }], useFactory };
  };
  if (watching === undefined)
    return [loading(Class, (loader) => instance ?? loader.load(schema, loader.newContext(true, schema)))];
  const startWatching = async (loader: Loader, modules: ModulesContainer): Promise<Live<object>> => {
    const { splitOptions, watchWith } = require('../live') as typeof import('../live');
    const live = await watchWith(loader, schema, splitOptions(watching, schema.name).watching);
    const built = onFailedBuild(modules, registration, () => void live.close());
    // Nest calls these on any provider that has them.
    return Object.assign(live, { onModuleInit: built, onApplicationShutdown: () => live.close() });
  };
  return [
    loading(liveToken(Class), startWatching),
    {
      provide: Class,
      inject: [liveToken(Class)],
      useFactory: (live: Live<object>) => instance ?? live.current,
    },
  ];
}
