import type { ConfigClass } from '../../schema/facts';
import { loadOnce } from '../load-once';
import type { LoadOptions } from '../options';

export interface Singleton {
  /** Loads the class at the first call, and gives that instance ever after. Only the first call's options count. */
  <T extends object>(Class: ConfigClass<T>, options?: LoadOptions<NoInfer<T>>): T;
  /** Makes this the instance: one from `loadAsync`, or one for a test. */
  set<T extends object>(Class: ConfigClass<T>, instance: NoInfer<T>): void;
  /** Forgets the instance of a class, or of all classes, so that the next call loads again. */
  reset(Class?: ConfigClass): void;
}

let instances = new WeakMap<ConfigClass, object>();

export const singleton: Singleton = Object.assign(
  <T extends object>(Class: ConfigClass<T>, options?: LoadOptions<T>): T => {
    if (!instances.has(Class)) instances.set(Class, loadOnce(Class, options, false));
    return instances.get(Class) as T;
  },
  {
    set(Class: ConfigClass, instance: object): void {
      instances.set(Class, instance);
    },
    reset(Class?: ConfigClass): void {
      if (Class === undefined) instances = new WeakMap();
      else instances.delete(Class);
    },
  },
);
