import type { Attempt } from '../load/loader';
import { sourceFailure } from '../load/layers/source-failure';
import { ConfigError } from '../model/issues/config-error';
import type { Source } from '../sources/source';

/** Keeps one `watch` running for each source of the last load that has one. */
export class SourceWatchers {
  readonly #stops = new Map<Source, () => unknown>();
  readonly #stopping = new Set<Promise<void>>();

  constructor(
    private readonly subject: string,
    private readonly changed: () => void,
    private readonly failed: (error: ConfigError) => void,
  ) {}

  /** A `dependent` source may bring others from one load to the next. */
  follow(fetched: Attempt['fetched']): void {
    for (const [source, stop] of this.#stops) {
      if (fetched.some((one) => one.source === source)) continue;
      this.#stops.delete(source);
      const stopping: Promise<void> = this.#stop(source, stop).finally(() => this.#stopping.delete(stopping));
      this.#stopping.add(stopping);
    }
    for (const { source, context } of fetched) {
      if (source.watch === undefined || context === undefined || this.#stops.has(source)) continue;
      const notify = (error?: unknown): void => {
        if (error === undefined) this.changed();
        else this.failed(this.#errorOf(source, error));
      };
      try {
        this.#stops.set(source, source.watch(notify, context));
      } catch (error) {
        notify(error);
      }
    }
  }

  async close(): Promise<void> {
    this.follow([]);
    await Promise.all(this.#stopping);
  }

  async #stop(source: Source, stop: () => unknown): Promise<void> {
    try {
      await stop();
    } catch (error) {
      this.failed(this.#errorOf(source, error));
    }
  }

  #errorOf(source: Source, error: unknown): ConfigError {
    const message = `cannot be watched; it ${sourceFailure(error, source)}`;
    const issues =
      error instanceof ConfigError
        ? error.issues
        : [{ code: 'source', path: '', message, origin: { source: source.name } } as const];
    return new ConfigError(issues, { subject: this.subject });
  }
}
