import { abandon, allOf, andThen, attempt, isPromise, type Eventual } from '../../model/async/eventual';
import { Gate } from '../../model/async/gate';
import type { LoadContext } from '../../sources/reading/load-context';
import type { Lookup } from '../../sources/lookup';
import { SourceReader } from '../../sources/reading/reader';
import type { Source } from '../../sources/source';
import type { Fetched } from '../layers/read-sources';
import { answerOf, failureOf, Members, NEEDS_ASYNC, type Answer } from './answers';

const CALLS_AT_ONCE = 32;
const MOST_ROUNDS = 100;
const ENDLESS: Answer = {
  code: 'cycle',
  message: 'whose key is another each time that it is worked out',
  hint: 'build the key from settings that stay the same during a load',
};

/** What one load asks of one store. Each key is asked for once. */
export class Inquiry {
  readonly #context: SourceReader;
  readonly #gate: Gate;
  readonly #answers = new Map<string, Eventual<Answer>>();
  readonly #members = new Map<string, Members>();
  #running = 0;
  #rounds = 0;

  constructor(
    private readonly store: Source,
    private readonly lookup: Lookup,
    private readonly loadContext: LoadContext,
  ) {
    this.#context = new SourceReader(store, loadContext);
    this.#gate = new Gate(lookup.concurrency ?? CALLS_AT_ONCE);
  }

  answer(key: string, member?: string): Eventual<Answer> {
    const whole = this.#answers.get(key) ?? this.#ask(key);
    this.#answers.set(key, whole);
    if (member === undefined || typeof whole !== 'string') return whole;
    const members = this.#members.get(key) ?? new Members(whole, this.loadContext.limits);
    this.#members.set(key, members);
    return members.answer(member);
  }

  /** The store as a source of the load. A reload that fails by an outage is tried again. */
  fetched(): Fetched {
    const outage = [...this.#answers.values()].find(
      (answer) => typeof answer !== 'string' && !isPromise(answer) && answer.code === 'source',
    );
    const problems = outage ? [{ code: 'source', path: '', message: 'has failed' } as const] : [];
    return {
      source: this.store,
      layers: [],
      problems,
      warnings: this.#context.warnings,
      context: this.#context,
    };
  }

  /** Whether the store now says anything else. */
  async isOutdated(): Promise<boolean> {
    const again = new Inquiry(this.store, this.lookup, { ...this.loadContext, reloading: true });
    const keys = [...this.#answers.keys()];
    const [then, now] = await Promise.all(
      [this, again].map(async (one) => allOf(keys.map((key) => one.answer(key)))),
    );
    return JSON.stringify(then) !== JSON.stringify(now);
  }

  #ask(key: string): Eventual<Answer> {
    const { store, lookup, loadContext } = this;
    if (!loadContext.async && (lookup.async === true || this.#running > 0)) return NEEDS_ASYNC;
    if (this.#running === 0 && this.#rounds === MOST_ROUNDS) return ENDLESS;
    const call = (): Eventual<Answer> =>
      loadContext.signal?.aborted
        ? { code: 'source', message: 'but its handle is closed' }
        : andThen(lookup(key, this.#context), (result) => answerOf(result, store, loadContext.limits));
    const answer = this.#gate.run(() => attempt(call, (error) => failureOf(error, store)));
    if (!isPromise(answer)) return answer;
    if (this.#running++ === 0) this.#rounds++;
    if (!loadContext.async) {
      abandon(answer);
      return NEEDS_ASYNC;
    }
    return answer.then((settled) => {
      this.#running--;
      this.#answers.set(key, settled);
      return settled;
    });
  }
}
