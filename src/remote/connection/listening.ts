import { backoff, sleep } from './attempts';
import { Refusal, type Outage } from '../connector';
import { DEFAULT_TIMEOUT } from '../options';

/** A connection that is ours, with the settings of the application's client. It never reconnects. */
export interface OwnConnection {
  /** Rejects when the connection fails or ends, with the first cause. */
  readonly lost: Promise<never>;
  connect(): Promise<unknown>;
  /** Drops it at once, in any state. It never throws. */
  drop(): void;
}

export interface Listening<C extends OwnConnection> {
  /** Milliseconds that connecting and subscribing may take. */
  readonly timeout: number | undefined;
  create(): C;
  listen(connection: C, notified: () => void): Promise<unknown>;
  failureOf(error: unknown): Outage | Refusal;
}

/** `lost` for a client with these events. The listeners stay, since a dropped client may still emit an error. */
export function lossOf(client: {
  on(event: string, listener: (error?: unknown) => void): unknown;
}): Promise<never> {
  const lost = new Promise<never>((_, reject) => {
    client.on('error', reject);
    client.on('end', () => reject(new Error('ended')));
  });
  lost.catch(() => undefined);
  return lost;
}

/** Connects, does the work, and drops the connection: also when it is lost or the signal aborts. */
export async function withConnection<T>(
  connection: OwnConnection,
  signal: AbortSignal,
  work: () => Promise<T>,
): Promise<T> {
  let giveUp = (): void => undefined;
  const aborted = new Promise<never>((_, reject) => (giveUp = () => reject(new Error('aborted'))));
  signal.addEventListener('abort', giveUp);
  let isOver = false;
  const run = async (): Promise<T> => {
    await connection.connect();
    if (!isOver) return work();
    // Some clients finish connecting although they were dropped half-way.
    connection.drop();
    throw new Error('aborted');
  };
  try {
    return await Promise.race([connection.lost, aborted, run()]);
  } finally {
    isOver = true;
    signal.removeEventListener('abort', giveUp);
    connection.drop();
  }
}

/** Stays subscribed, over one connection after another, until the function that it returns is called. */
export function keepListening<C extends OwnConnection>(
  listening: Listening<C>,
  changed: (failure?: Refusal) => void,
): () => Promise<void> {
  const closer = new AbortController();
  const isOpen = (): boolean => !closer.signal.aborted;
  const notified = (): void => {
    if (isOpen()) changed();
  };
  let attempt: AbortController | undefined;
  let retry = 0;
  let reported: string | undefined;

  const listenOnce = async (aborter: AbortController): Promise<void> => {
    const limit = setTimeout(() => aborter.abort(), listening.timeout ?? DEFAULT_TIMEOUT);
    try {
      const connection = listening.create();
      await withConnection(connection, aborter.signal, async () => {
        await listening.listen(connection, notified);
        clearTimeout(limit);
        retry = 0;
        reported = undefined;
        // Neither store keeps notifications for a listener that was away.
        notified();
        await connection.lost;
      });
    } catch (error) {
      const failure = listening.failureOf(error);
      if (!(failure instanceof Refusal) || failure.message === reported || !isOpen()) return;
      reported = failure.message;
      changed(new Refusal(`cannot announce changes: it ${failure.message}`, failure.hint, failure.code));
    } finally {
      clearTimeout(limit);
    }
  };
  const running = (async () => {
    while (isOpen()) {
      await listenOnce((attempt = new AbortController()));
      await sleep(backoff(retry++), closer.signal);
    }
  })();
  return () => {
    closer.abort();
    attempt?.abort();
    return running;
  };
}
