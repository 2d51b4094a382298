/** The listeners of one event. One that throws or rejects does not keep the others from being called. */
export class Listeners<Parameters extends unknown[]> {
  readonly #entries = new Set<{ readonly listener: (...parameters: Parameters) => unknown }>();

  constructor(private readonly failed: (error: unknown) => void) {}

  get isEmpty(): boolean {
    return this.#entries.size === 0;
  }

  /** Returns the function that removes it. */
  add(listener: (...parameters: Parameters) => unknown): () => void {
    const entry = { listener };
    this.#entries.add(entry);
    return () => void this.#entries.delete(entry);
  }

  emit(...parameters: Parameters): void {
    for (const { listener } of [...this.#entries]) {
      try {
        Promise.resolve(listener(...parameters)).catch(this.failed);
      } catch (error) {
        this.failed(error);
      }
    }
  }
}
