import { setMaxListeners } from 'node:events';
import { schemaOf } from '../compile/schema-of';
import { Loader } from '../load/loader';
import { optionsFor } from '../load/options';
import { ConfigError } from '../model/issues/config-error';
import { isSameValue } from '../report/diff';
import type { ConfigClass } from '../schema/facts';
import type { ClassSchema } from '../schema/field-tree';
import { host } from '../sources/host/host';
import type { Change, Live, LiveRef, Watching, WatchOptions } from './handle';
import { Listeners } from './listeners';
import { splitOptions } from './options';
import { loadObserved, Reloader } from './reloader';

export function watch<T extends object>(
  Class: ConfigClass<T>,
  options: WatchOptions<T> = {},
): Promise<Live<T>> {
  const schema = schemaOf(Class);
  const { watching, loading } = splitOptions(options, schema.name);
  return watchWith(new Loader(schema.name, optionsFor(schema, loading)), schema, watching) as Promise<
    Live<T>
  >;
}

/** Rejects like `loadAsync` if the first load fails, and then leaves nothing running. */
export async function watchWith(
  loader: Loader,
  schema: ClassSchema,
  watching: Watching,
): Promise<Live<object>> {
  const aborter = new AbortController();
  const { signal } = aborter;
  // Each request in flight listens to it.
  setMaxListeners(0, signal);
  const first = await loadObserved(loader, schema, { signal, pollInterval: watching.pollInterval });
  loader.conclude(first.attempt);
  const errors = new Listeners<[Error]>((error) => warn(loader, error));
  const failed = (error: unknown): void => {
    if (errors.isEmpty) warn(loader, error);
    else errors.emit(error instanceof Error ? error : new Error('A listener threw', { cause: error }));
  };
  const changes = new Listeners<[object, object, readonly Change[]]>(failed);
  const reloader = new Reloader(
    loader,
    watching,
    aborter,
    { changed: (...event) => changes.emit(...event), failed },
    first,
  );
  return handleOf(reloader, changes, errors);
}

function handleOf(
  reloader: Reloader,
  changes: Listeners<[object, object, readonly Change[]]>,
  errors: Listeners<[Error]>,
): Live<object> {
  return {
    get current() {
      return reloader.current;
    },
    reload: () => reloader.reload(),
    ref: <Value>(select: (config: object) => Value): LiveRef<Value> => ({
      get current() {
        return select(reloader.current);
      },
      on: (_, listener) =>
        changes.add((current, previous) => {
          const [now, before] = [select(current), select(previous)];
          return isSameValue(now, before) ? undefined : listener(now, before);
        }),
    }),
    on: (event: string, listener: (...parameters: never[]) => unknown) => {
      if (event !== 'change' && event !== 'error')
        throw new TypeError(`There is no event ${event}; use 'change' or 'error'`);
      return (event === 'change' ? changes : errors).add(listener as (...parameters: unknown[]) => unknown);
    },
    close: () => reloader.close(),
  };
}

/** A listener's own error may quote the secrets that it was given, so only its kind is named. */
function warn({ subject, options }: Loader, error: unknown): void {
  const kind = error instanceof Error && /^[A-Za-z]{0,30}Error$/.test(error.name) ? error.name : 'an error';
  const message =
    error instanceof ConfigError
      ? `keeps its last good values: ${error.message}`
      : `has a listener that threw ${kind}; add an 'error' listener to see it`;
  const text = `${subject} ${message}`;
  const { onWarning = (): void => host.warn(text, 'reload') } = options;
  try {
    onWarning({ code: 'reload', path: '', message }, text);
  } catch {
    // Nobody is there to catch it, and reloading must go on.
    host.warn(text, 'reload');
  }
}
