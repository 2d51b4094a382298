import type { SourceContext } from '../../sources/source';
import { backoff, sleep } from '../connection/attempts';
import { Outage, Refusal } from '../connector';
import type { Cluster } from './cluster';
import { failureOf, parseAnswer, type Header, type Member } from './member';
import { rangeOf, type Target } from './options';
import { answerSize } from './read';

// The gateway answers only after the whole request, so a watch cannot be pinged, and a dead connection looks like
// keys that nobody changes. Each watch is therefore replaced after this many time limits.
const LIFE_IN_TIMEOUTS = 3;
const LONGEST_LIFE = 60_000;

interface Message {
  readonly created?: boolean;
  readonly canceled?: boolean;
  readonly cancel_reason?: string;
  readonly events?: readonly unknown[];
}

interface Newest {
  readonly header?: Header;
  readonly count?: string;
  readonly kvs?: readonly { readonly mod_revision?: string }[];
}

/**
 * Announces changes. Events are only hints, and the reload reads all keys at one revision: so no transaction is
 * seen in part, and after a failure or a compaction a new watch and one `changed()` make up for all that was missed.
 */
export class Watch {
  readonly #closer = new AbortController();
  /** What the keys were like when the last watch began. */
  #summary: string | undefined;
  #failures = 0;
  #reported: string | undefined;

  constructor(
    private readonly cluster: Cluster,
    private readonly target: Target,
    private readonly context: SourceContext,
    private readonly changed: (failure?: Refusal) => void,
  ) {}

  async run(): Promise<void> {
    const { signal } = this.#closer;
    while (this.#isOpen()) {
      try {
        await this.#watchOnce();
        this.#failures = 0;
      } catch (error) {
        this.#summary = undefined;
        if (error instanceof Refusal && error.message !== this.#reported && this.#isOpen()) {
          this.#reported = error.message;
          this.changed(error);
        }
        await sleep(backoff(this.#failures++), signal);
      }
    }
  }

  close(): void {
    this.#closer.abort();
  }

  #isOpen(): boolean {
    return !this.#closer.signal.aborted;
  }

  /** Returns when it is time for the next watch, which looks whether this one missed something. */
  async #watchOnce(): Promise<void> {
    const aborter = new AbortController();
    const abort = (): void => aborter.abort();
    this.#closer.signal.addEventListener('abort', abort);
    let timer = setTimeout(abort, this.cluster.timeout);
    try {
      const { summary, messages } = await this.cluster.first(aborter.signal, (member, signal) =>
        this.#create(member, signal),
      );
      clearTimeout(timer);
      timer = setTimeout(abort, Math.min(this.cluster.timeout * LIFE_IN_TIMEOUTS, LONGEST_LIFE));
      this.#reported = undefined;
      if (summary !== this.#summary) this.#announce();
      this.#summary = summary;
      try {
        for await (const { events } of messages) {
          this.#failures = 0;
          if (events?.length) this.#announce();
        }
      } catch (error) {
        if (!aborter.signal.aborted) throw error;
      }
      if (!aborter.signal.aborted) throw new Outage('it ended the watch');
    } finally {
      clearTimeout(timer);
      this.#closer.signal.removeEventListener('abort', abort);
      abort();
    }
  }

  async #create(
    member: Member,
    signal: AbortSignal,
  ): Promise<{ summary: string; messages: AsyncIterable<Message> }> {
    // From now on. To start in the past, the server would scan all that was written since, to any key.
    const response = await member.open('watch', { create_request: rangeOf(this.target) }, signal);
    const messages = messagesOf(response, answerSize(this.context.limits.sourceBytes));
    const first = await messages.next();
    if (first.done || !first.value.created) throw new Outage('it did not start the watch');
    // Any put raises the newest revision among the keys, and a deletion without one lowers their count.
    const newest = {
      ...rangeOf(this.target),
      keys_only: true,
      limit: 1,
      sort_order: 'DESCEND',
      sort_target: 'MOD',
    };
    const range: Newest | undefined = await member.call(
      'kv/range',
      newest,
      signal,
      answerSize(this.context.limits.sourceBytes),
    );
    return {
      summary: [range?.header?.cluster_id, range?.count, range?.kvs?.[0]?.mod_revision].join(),
      messages,
    };
  }

  #announce(): void {
    if (this.#isOpen()) this.changed();
  }
}

/** One line of JSON is one message. It throws when the watch is cancelled, as it is by a compaction. */
async function* messagesOf(response: AsyncIterable<Buffer>, most: number): AsyncGenerator<Message, void> {
  let unfinished = '';
  for await (const chunk of response) {
    // Keys and values are in Base64, so no character can be split between chunks.
    const lines = chunk.toString('latin1').split('\n');
    lines[0] = unfinished + (lines[0] ?? '');
    unfinished = lines.pop() ?? '';
    for (const line of lines) {
      const { result } = parseAnswer(line) as { result?: Message };
      if (result === undefined) throw failureOf(line);
      if (result.canceled) throw failureOf(result.cancel_reason ?? '');
      yield result;
    }
    if (unfinished.length > most) throw new Outage('it sent a change that is over the size limit');
  }
}
