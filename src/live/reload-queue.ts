/** Why a reload runs: `files` differ, a `source` said so, or the program `asked`. A later one includes the earlier. */
const CAUSES = ['files', 'source', 'asked'] as const;

export type Cause = (typeof CAUSES)[number];

/** Runs reloads one at a time. All requests that come while one runs are answered by a single next one. */
export class ReloadQueue {
  #last: Promise<unknown> = Promise.resolve();
  #next: { cause: Cause; readonly result: Promise<boolean> } | undefined;

  /** `run` must not reject. */
  constructor(private readonly run: (cause: Cause) => Promise<boolean>) {}

  request(cause: Cause): Promise<boolean> {
    if (this.#next === undefined) {
      const result = this.#last.then(() => {
        const chosen = this.#next?.cause ?? cause;
        this.#next = undefined;
        return this.run(chosen);
      });
      this.#last = result;
      this.#next = { cause, result };
    } else if (CAUSES.indexOf(cause) > CAUSES.indexOf(this.#next.cause)) this.#next.cause = cause;
    return this.#next.result;
  }
}
