import type { Layer } from '../model/layer';
import { hasAnswered, identityOf, isBlank, noteAnswer, refuseEmptied } from '../sources/reading/emptied';
import { commonOptions, type Source, type SourceContext } from '../sources/source';
import { Attempts, sleep } from './connection/attempts';
import { LastGood } from './cache/last-good';
import { errorOf, Outage, Refusal, type Connector, type Snapshot } from './connector';
import { checkOptions, type RemoteOptions } from './options';
import { isSameSnapshot, layersOf } from './snapshot/layers';

/** A store as a source: with a time limit, retries, `optional`, the last-good cache, and polling. */
export function remoteSource(connector: Connector, options: RemoteOptions): Source {
  const remote = new Remote(connector, options);
  return {
    ...commonOptions(options),
    name: connector.name,
    async: true,
    read: (context) => remote.read(context),
    watch: (changed, context) => remote.watch(changed, context),
  };
}

/** A source whose options are wrong. It says so when it is read, among the load's other problems. */
export function unusableSource(name: string, refusal: Refusal, options: RemoteOptions): Source {
  return remoteSource({ name, address: undefined, fetch: () => Promise.reject(refusal) }, options);
}

class Remote {
  readonly #attempts: Attempts;
  /** What each live handle, known by its signal, last got from the store itself. */
  readonly #delivered = new WeakMap<AbortSignal, Snapshot>();
  readonly #cache: LastGood;
  #isDocument = false;

  constructor(
    private readonly connector: Connector,
    private readonly options: RemoteOptions,
  ) {
    this.#attempts = new Attempts(options);
    this.#cache = new LastGood(connector, options.cache);
  }

  async read(context: SourceContext): Promise<Layer[]> {
    try {
      checkOptions(this.options);
      const snapshot = await this.#fetch(context, context.signal);
      const place = {
        file: this.connector.address,
        variable: snapshot.kind === 'pairs' ? undefined : snapshot.key,
      };
      if (snapshot.kind === 'missing' && !this.options.optional)
        context.fail(snapshot.reason ?? 'does not exist', {
          ...place,
          hint: `${snapshot.reason ? 'restore' : 'create'} it, or make the source optional`,
        });
      if (context.signal) this.#delivered.set(context.signal, snapshot);
      noteAnswer(context, this.#identity(context));
      const layers = await this.#layersOf(snapshot, context);
      if (
        snapshot.kind === 'pairs' &&
        snapshot.pairs.length === 0 &&
        !this.options.optional &&
        !context.reloading
      )
        context.warn('has no settings', { ...place, hint: 'check its name, or make the source optional' });
      this.#cache.save(context, () => snapshot);
      return layers;
    } catch (error) {
      // Once a handle has the store's own values, neither the cache nor an absence may replace them.
      if (error instanceof Outage && !hasAnswered(context, this.#identity(context)))
        return this.#readWithoutStore(error, context);
      throw error instanceof Outage || error instanceof Refusal ? errorOf(error, this.connector) : error;
    }
  }

  /** Polling goes on beside notifications: those can be lost, and it is how the end of an outage is noticed. */
  watch(changed: (error?: unknown) => void, context: SourceContext): () => unknown {
    const aborter = new AbortController();
    const { signal } = aborter;
    const differs = async (): Promise<boolean> => {
      const snapshot = await this.#fetch(context, signal).catch(() => undefined);
      return (
        snapshot === undefined ||
        !isSameSnapshot(context.signal && this.#delivered.get(context.signal), snapshot)
      );
    };
    const isOpen = (): boolean => !signal.aborted;
    const poll = async (): Promise<void> => {
      while (isOpen()) {
        await sleep(this.options.pollInterval ?? 30_000, signal);
        if (isOpen() && (await differs()) && isOpen()) changed();
      }
    };
    const unsubscribe = this.connector.subscribe?.(
      (failure) => changed(failure && errorOf(failure, this.connector)),
      context,
    );
    void poll();
    return () => {
      aborter.abort();
      return unsubscribe?.();
    };
  }

  async #layersOf(snapshot: Snapshot, context: SourceContext): Promise<Layer[]> {
    const layers = await layersOf(snapshot, this.connector, context);
    // A hash of Redis goes with its last field, so only a document that is missing is blank.
    const isNothing =
      snapshot.kind === 'document'
        ? isBlank(snapshot.bytes)
        : snapshot.kind === 'missing' && this.#isDocument;
    if (snapshot.kind !== 'missing') this.#isDocument = snapshot.kind === 'document';
    refuseEmptied(context, this.#identity(context), layers, {
      file: this.connector.address,
      isBlank: isNothing,
      isGone: snapshot.kind === 'missing',
    });
    return layers;
  }

  async #readWithoutStore(outage: Outage, context: SourceContext): Promise<Layer[]> {
    const { address: file } = this.connector;
    const cached = this.#cache.read(context);
    const lead = `cannot be reached: ${outage.message}`;
    if (cached.snapshot !== undefined) {
      context.warn(`${lead}; ${cached.note}`, { file });
      return this.#layersOf(cached.snapshot, context);
    }
    if (!this.options.optional) context.fail(lead, { file, hint: cached.hint });
    context.warn(`${lead}; going on without it`, { file, hint: cached.hint });
    return [context.layer({ file, found: false })];
  }

  #identity(context: SourceContext): object {
    return identityOf(context, this, this.connector.address);
  }

  #fetch(context: SourceContext, signal: AbortSignal | undefined): Promise<Snapshot> {
    return this.#attempts.fetch((own, progressed) => this.connector.fetch(own, context, progressed), signal);
  }
}
