import { classOptions } from './decorators/class-options';
import type { ConfigClassDecorator } from './decorators/signatures';
import type { Live, WatchOptions } from './live/handle';
import { loadOnce } from './load/load-once';
import { recordOf, type Attempt } from './load/loader';
import type { OpenConfig } from './load/open/open';
import { intercept, type AnyInterceptor, type Interceptor, type LoadOptions } from './load/options';
import type { Provider } from './load/injection/providers';
import type { Resolver } from './load/injection/resolver';
import { singleton, type Singleton } from './load/injection/singleton';
import { outcomeOf } from './model/outcome';
import type { Report } from './report/report';
import type { ConfigClass } from './schema/facts';
import { forEyes } from './secrets/secret-value';
import { host } from './sources/host/host';

interface ConfigApi {
  /** Gives a class its load options. It is optional: any class with fields loads. */
  (options?: LoadOptions): ConfigClassDecorator;
  /** `@Config` is `@Config()`. */
  (...target: Parameters<ConfigClassDecorator>): void;
  /** The deeply frozen instance. Throws one `ConfigError` with every problem. */
  load<T extends object>(Class: ConfigClass<T>, options?: LoadOptions<NoInfer<T>>): T;
  /** The same with async sources and rules. Sources are read concurrently. */
  loadAsync<T extends object>(Class: ConfigClass<T>, options?: LoadOptions<NoInfer<T>>): Promise<T>;
  /** Loads the class again and again, also from other directories. */
  resolver<T extends object>(Class: ConfigClass<T>, options?: LoadOptions<NoInfer<T>>): Resolver<T>;
  /** One instance for the whole process, loaded at first use. */
  readonly singleton: Singleton;
  /** The same layers without a class. @example Config.open({ name: 'shop' }).get('db.port', t.port()) */
  open(options?: LoadOptions): OpenConfig;
  /** Where each value of a loaded instance came from. */
  report<T extends object>(config: T): Report<T>;
  /** Loads, and loads again whenever a source changes, until the handle is closed. */
  watch<T extends object>(Class: ConfigClass<T>, options?: WatchOptions<NoInfer<T>>): Promise<Live<T>>;
  /** The instance and its sections, ready to register with any DI container. */
  providers(config: object): Provider[];
  /** A plain, unfrozen copy of an instance or section. Secrets are `[redacted]`, unless `reveal` is set. */
  toObject(config: object, options?: { readonly reveal?: boolean }): Record<string, unknown>;
  /**
   * A function that replaces each secret of an instance in a line of a log, also where it is encoded. For a live
   * handle, it follows rotations. @example pino({ hooks: { streamWrite: Config.redactor(config) } })
   */
  redactor(config: object): (text: string) => string;
  /** Puts the redactor on standard output and error. Returns the function that undoes it. */
  redactOutput(config: object): () => void;
  /**
   * Writes each setting under its variable, and the other names of the `.env` files that were read unless they are
   * set: for a tool that reads only `process.env`, which is the default target. Returns the target.
   */
  exportEnv(config: object, target?: Record<string, string | undefined>): Record<string, string | undefined>;
  /**
   * Changes the options of every later load of a class, such as one that a library loads by itself. What `change`
   * returns goes over the options that it was given. Returns the function that ends it.
   */
  intercept(Class: ConfigClass, change: Interceptor): () => void;
  /** The same for every class. */
  intercept(change: AnyInterceptor): () => void;
}

/** The class decorator, and the functions that load. @example const config = Config.load(ShopConfig); */
export const Config: ConfigApi = Object.assign(decorate, {
  load: <T extends object>(Class: ConfigClass<T>, options?: LoadOptions<T>) =>
    loadOnce(Class, options, false) as T,
  loadAsync: async <T extends object>(Class: ConfigClass<T>, options?: LoadOptions<T>) =>
    loadOnce(Class, options, true),
  resolver: <T extends object>(Class: ConfigClass<T>, options?: LoadOptions<T>) =>
    (require('./load/injection/resolver') as typeof import('./load/injection/resolver')).resolverFor(
      Class,
      options,
    ),
  singleton,
  open: (options?: LoadOptions) =>
    (require('./load/open/open') as typeof import('./load/open/open')).open(options),
  watch: async <T extends object>(Class: ConfigClass<T>, options?: WatchOptions<T>) =>
    (require('./live') as typeof import('./live')).watch(Class, options),
  report: <T extends object>(config: T) =>
    (require('./report/report') as typeof import('./report/report')).reportOf<T>(
      recordOf(config) ?? notLoaded('report', 'the instance'),
    ),
  providers: (config: object) =>
    (require('./load/injection/providers') as typeof import('./load/injection/providers')).providersOf(
      outcomeOf(config) ?? notLoaded('providers', 'an instance or section'),
    ),
  toObject: (config: object, { reveal }: { readonly reveal?: boolean } = {}) => {
    if (outcomeOf(config) === undefined) notLoaded('toObject', 'an instance or section');
    const { showValue } = require('./secrets/redact') as typeof import('./secrets/redact');
    return forEyes(() => showValue(config, { reveal })) as Record<string, unknown>;
  },
  redactor: (config: object) =>
    (require('./secrets/search/redactor') as typeof import('./secrets/search/redactor')).redactorOf(
      loadedOrLive(config, 'redactor'),
    ),
  redactOutput: (config: object) =>
    (require('./sources/host/output') as typeof import('./sources/host/output')).redactOutput(
      loadedOrLive(config, 'redactOutput'),
    ),
  exportEnv: (config: object, target = host.env() as Record<string, string | undefined>) =>
    (require('./load/export/environment') as typeof import('./load/export/environment')).exportEnv(
      (recordOf(config) ?? notLoaded('exportEnv', 'the instance')) as Attempt,
      target,
    ),
  intercept,
});

function decorate(options?: LoadOptions): ConfigClassDecorator;
function decorate(...target: Parameters<ConfigClassDecorator>): void;
function decorate(first: object = {}, context?: ClassDecoratorContext): ConfigClassDecorator | undefined {
  if (typeof first !== 'function') return classOptions(first);
  classOptions({})(first as ConfigClass, context);
  return undefined;
}

function loadedOrLive(config: object, name: string): object {
  const live = config as Partial<Live<object>> | undefined;
  const isKnown = outcomeOf(config) ?? (typeof live?.on === 'function' && outcomeOf(live.current));
  return isKnown ? config : notLoaded(name, 'an instance, section or live handle');
}

function notLoaded(name: string, wanted: string): never {
  throw new TypeError(
    `Config.${name} needs ${wanted} that a load returned, and not a class, a copy or a promise`,
  );
}
