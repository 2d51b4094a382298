import { isPromise, type Eventual } from './eventual';

/** Bounds how much work runs at once. Unlike p-limit it is CommonJS, and work that is synchronous stays so. */
export class Gate {
  readonly #waiting: (() => void)[] = [];

  constructor(private room: number) {}

  run<T>(work: () => Eventual<T>): Eventual<T> {
    if (this.room < 1)
      return new Promise<void>((enter) => this.#waiting.push(enter)).then(() => this.#hold(work));
    this.room--;
    return this.#hold(work);
  }

  #hold<T>(work: () => Eventual<T>): Eventual<T> {
    let result: Eventual<T> | undefined;
    try {
      result = work();
      return isPromise(result) ? Promise.resolve(result).finally(() => this.#leave()) : result;
    } finally {
      if (!isPromise(result)) this.#leave();
    }
  }

  #leave(): void {
    const next = this.#waiting.shift();
    if (next === undefined) this.room++;
    else next();
  }
}
