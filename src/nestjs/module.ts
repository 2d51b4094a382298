import type { DynamicModule, FactoryProvider, ModuleMetadata } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { schemaOf, type ConfigClass, type LoadOptions } from '../core';
import { Registration, REGISTRATION } from './registration';
import { sectionProviders } from './section-providers';
import { startUpError } from './start-up-error';

/** A class, an instance that is already loaded, or a list of either. */
type Given<T extends object> = ConfigClass<T> | readonly object[] | object;

export interface ClassconfOptions<T = Record<string, unknown>> extends LoadOptions<T> {
  /** Whether every module can inject the classes without importing this one. Default true, but for `forFeature`. */
  readonly global?: boolean;
}

export interface ClassconfAsyncOptions<T = Record<string, unknown>>
  extends Pick<ModuleMetadata, 'imports'>, Pick<FactoryProvider, 'inject'> {
  /** Gives the load options. */
  readonly useFactory: (...injected: never[]) => LoadOptions<T> | Promise<LoadOptions<T>>;
  /** Default true. */
  readonly global?: boolean;
}

const ROOT_OPTIONS = Symbol('classconf root options');

/** Makes configuration classes and their sections injectable. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- Nest identifies a module by its class
export class ClassconfModule {
  /**
   * Loads the classes before anything that needs them is built. An instance is taken as it is.
   *
   * @example imports: [ClassconfModule.forRoot(ShopConfig)]
   */
  static forRoot<T extends object = Record<string, unknown>>(
    classes: Given<T>,
    options: ClassconfOptions<NoInfer<T>> = {},
  ): DynamicModule {
    const { global, ...loadOptions } = options;
    return rootModule(classes, { global, useFactory: () => loadOptions });
  }

  /** The same, with the options from a factory. */
  static forRootAsync<T extends object = Record<string, unknown>>(
    classes: Given<T>,
    options: ClassconfAsyncOptions<NoInfer<T>>,
  ): DynamicModule {
    return rootModule(classes, options);
  }

  /**
   * Classes for the module that imports this one. They take `env`, `cwd` and the like from `forRoot`; one with the
   * option `at` reads that subtree of the root's sources.
   */
  static forFeature<T extends object = Record<string, unknown>>(
    classes: Given<T>,
    options: ClassconfOptions<NoInfer<T>> = {},
  ): DynamicModule {
    return featureModule(classes, options);
  }
}

// These are outside the class because a bundler renames a class that names itself, and Nest logs the name.
function rootModule(classes: object, options: ClassconfAsyncOptions): DynamicModule {
  const { global = true, imports = [], inject = [], useFactory } = options;
  const { providers, exports } = provide(new Registration(classes));
  return {
    module: ClassconfModule,
    global,
    imports,
    providers: [{ provide: ROOT_OPTIONS, inject, useFactory: useFactory }, ...providers],
    exports: [ROOT_OPTIONS, ...exports],
  };
}

function featureModule(classes: object, options: ClassconfOptions): DynamicModule {
  const { global = false, ...loadOptions } = options;
  return {
    module: ClassconfModule,
    global,
    ...provide(new Registration(classes, loadOptions)),
  };
}

function provide(registration: Registration): Required<Pick<DynamicModule, 'providers' | 'exports'>> {
  // Each class is loaded by its own provider, so a test that overrides that provider loads nothing.
  const roots = registration.classes.map((Class): FactoryProvider => ({
    provide: Class,
    inject: [ModulesContainer, { token: ROOT_OPTIONS, optional: true }],
    useFactory: async (modules: ModulesContainer, rootOptions: LoadOptions = {}) => {
      const instance = registration.instanceOf(Class);
      if (instance !== undefined) return instance;
      const loader = registration.loaderFor(Class, rootOptions, modules);
      try {
        return await loader.load(schemaOf(Class), loader.surroundings(true));
      } catch (error) {
        throw startUpError(error);
      }
    },
  }));
  const providers = [...roots, ...sectionProviders(registration.classes)];
  return {
    providers: [{ provide: REGISTRATION, useValue: registration }, ...providers],
    exports: providers.map((provider) => provider.provide),
  };
}
