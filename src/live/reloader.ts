import { withoutExports } from '../load/export/written';
import { host } from '../sources/host/host';
import type { Attempt, Loader } from '../load/loader';
import { ConfigError } from '../model/issues/config-error';
import { differingOutcomes, shownPair } from '../report/diff';
import type { ClassSchema } from '../schema/field-tree';
import type { LoadContext } from '../sources/reading/load-context';
import { AbsenceTimer } from './files/absence';
import { FileSnapshot, type Given } from './files/snapshot';
import { FileWatcher } from './files/watcher';
import type { Change, Watching } from './handle';
import { ReloadQueue, type Cause } from './reload-queue';
import { SourceWatchers } from './source-watchers';

/** A load, and the files that it saw. */
export interface Loaded {
  readonly attempt: Attempt;
  readonly files: FileSnapshot;
}

export interface Events {
  changed(current: object, previous: object, changes: readonly Change[]): void;
  failed(error: unknown): void;
}

const FIRST_RETRY = 250;
const LAST_RETRY = 30_000;

export async function loadObserved(
  loader: Loader,
  schema: ClassSchema,
  handle: Pick<LoadContext, 'signal' | 'pollInterval'>,
  before?: Given,
  keeps = false,
): Promise<Loaded> {
  const loadContext = loader.newContext(
    true,
    schema,
    withoutExports(loader.options.env ?? host.env(), schema, loader.options),
  );
  const files = new FileSnapshot(loadContext.limits, before, keeps);
  const attempt = await loader.attempt(schema, {
    ...loadContext,
    ...handle,
    files,
    reloading: before !== undefined,
    keepsValues: keeps,
  });
  files.detach();
  return { attempt, files };
}

/** Holds the instance in force, and replaces it when a reload gives a valid and different one. */
export class Reloader {
  current: object;
  #inForce: Loaded;
  #lastFailure: string | undefined;
  #retryDelay = FIRST_RETRY;
  #retry: NodeJS.Timeout | undefined;
  #closing: Promise<void> | undefined;
  readonly #queue = new ReloadQueue((cause) => this.#reload(cause));
  readonly #absence = new AbsenceTimer();
  readonly #files: FileWatcher;
  readonly #sources: SourceWatchers;
  readonly #onSignal = (): void => void this.reload();

  /** `first` is valid, and `aborter` is the one whose signal it was given. */
  constructor(
    private readonly loader: Loader,
    private readonly watching: Watching,
    private readonly aborter: AbortController,
    private readonly events: Events,
    first: Loaded,
  ) {
    this.current = first.attempt.root.value as object;
    this.#inForce = first;
    this.#files = new FileWatcher(watching, aborter.signal, () => void this.#queue.request('files'));
    // Later, so that a listener which is added right after `await Config.watch` hears of it.
    const failed = (error: ConfigError): void => void setImmediate(() => this.events.failed(error));
    this.#sources = new SourceWatchers(loader.subject, () => void this.#queue.request('source'), failed);
    this.#sources.follow(first.attempt.fetched);
    if (!this.#files.follow(first.files.observations)) void this.#queue.request('files');
    if (watching.reloadOn !== undefined) process.on(watching.reloadOn, this.#onSignal);
  }

  reload(): Promise<boolean> {
    return this.#queue.request('asked');
  }

  close(): Promise<void> {
    this.aborter.abort();
    clearTimeout(this.#retry);
    this.#absence.stop();
    this.#files.close();
    if (this.watching.reloadOn !== undefined) process.off(this.watching.reloadOn, this.#onSignal);
    return (this.#closing ??= this.#sources.close());
  }

  #isClosed(): boolean {
    return this.aborter.signal.aborted;
  }

  async #reload(cause: Cause): Promise<boolean> {
    try {
      const loaded = await this.#load(cause);
      if (loaded === undefined) return false;
      this.#retryIfUnreachable(loaded.attempt);
      this.#apply(loaded);
      this.#lastFailure = undefined;
      return true;
    } catch (error) {
      // A source that is polled or retried would report one outage again and again.
      const failure = error instanceof Error ? error.message : undefined;
      if (!this.#isClosed() && (cause !== 'source' || failure !== this.#lastFailure))
        this.events.failed(error);
      this.#lastFailure = failure;
      if (this.watching.stopOnError) void this.close();
      return false;
    }
  }

  /** Undefined if there is nothing to apply. */
  async #load(cause: Cause): Promise<Loaded | undefined> {
    for (let isFirstTry = true; ; isFirstTry = false) {
      if (cause !== 'asked' || !isFirstTry) await this.#files.settled();
      if (this.#isClosed() || (cause === 'files' && isFirstTry && this.#files.isCurrent())) return undefined;
      const { attempt, files } = this.#inForce;
      const loaded = await loadObserved(
        this.loader,
        attempt.schema,
        { signal: this.aborter.signal, pollInterval: this.watching.pollInterval },
        files.given,
        cause !== 'asked',
      );
      if (this.#isClosed()) return undefined;
      // Files that changed while they were read may be half old and half new.
      if (this.#files.follow(loaded.files.observations)) return loaded;
    }
  }

  /** Throws if the load has problems. */
  #apply(loaded: Loaded): void {
    const { attempt, files } = loaded;
    const before = this.#inForce;
    // While a load fails, what the last good one read is watched too: it may be what comes back.
    this.#sources.follow(
      attempt.problems.length > 0 ? [...before.attempt.fetched, ...attempt.fetched] : attempt.fetched,
    );
    const known = new Set(before.attempt.warnings.map((warning) => JSON.stringify(warning)));
    const warnings = attempt.warnings.filter((warning) => !known.has(JSON.stringify(warning)));
    const next = this.loader.conclude({ ...attempt, warnings });
    const changes = differingOutcomes(before.attempt.root, attempt.root).map((pair): Change => {
      const [previous, current] = shownPair(pair);
      return { path: (pair[1] ?? pair[0])?.path ?? '', previous, current, origin: pair[1]?.origin() };
    });
    const previous = this.current;
    this.#inForce = loaded;
    if (changes.length > 0) this.current = next;
    this.loader.adopt(this.current, attempt);
    if (files.kept.join() !== before.files.kept.join()) this.#reportKept(loaded);
    if (changes.length > 0) this.events.changed(next, previous, Object.freeze(changes));
  }

  /** A change that was seen waits for every source, and only a file tells by itself that its failure has passed. */
  #retryIfUnreachable({ fetched }: Attempt): void {
    clearTimeout(this.#retry);
    const isUnreachable = fetched.some(({ source, problems }) =>
      problems.some(
        ({ code, origin }) => code === 'source' && (source.watch !== undefined || origin?.file === undefined),
      ),
    );
    if (isUnreachable) this.#retry = setTimeout(() => void this.#queue.request('source'), this.#retryDelay);
    this.#retryDelay = isUnreachable ? Math.min(this.#retryDelay * 2, LAST_RETRY) : FIRST_RETRY;
  }

  #reportKept({ attempt: { subject, cwd }, files }: Loaded): void {
    this.#absence.start(files, (paths) => {
      const issues = paths.map((file) => ({
        code: 'source' as const,
        path: '',
        message: 'is empty or gone, and its last content stays in force',
        hint: 'if that is intended, call reload() or restart',
        origin: { source: 'file', file },
      }));
      this.events.failed(new ConfigError(issues, { subject, cwd }));
    });
  }
}
