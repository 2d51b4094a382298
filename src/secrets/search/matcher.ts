/**
 * Finds many texts at once, in time that is linear in the text searched (Aho and Corasick). The packages that do this
 * cannot say how much of a text's end may be the start of a match, which a stream needs.
 */
export class Matcher {
  // A trie, one entry a node. Node 0 is the root, and also stands for none.
  readonly #code = [0];
  readonly #child = [0];
  readonly #sibling = [0];
  readonly #top: number[] = [];
  /** The node of the longest proper suffix. */
  readonly #fallback = [0];
  /** The length of the longest match that ends here. */
  readonly #match = [0];
  /** The length of the longest suffix that may go on to a match. */
  readonly #open = [0];

  constructor(texts: Iterable<string>) {
    const depths = [0];
    for (const text of texts) {
      let node = 0;
      for (let at = 0; at < text.length; at++) {
        const code = text.charCodeAt(at);
        node = this.#step(node, code) || this.#add(node, code);
        depths[node] = at + 1;
      }
      this.#match[node] = text.length;
    }
    const queue = [0];
    for (const node of queue) {
      for (let next = this.#child[node] ?? 0; next !== 0; next = this.#sibling[next] ?? 0) {
        const suffix = node === 0 ? 0 : this.#advance(this.#fallback[node] ?? 0, this.#code[next] ?? 0);
        this.#fallback[next] = suffix;
        this.#match[next] ||= this.#match[suffix] ?? 0;
        this.#open[next] = (this.#child[next] === 0 ? this.#open[suffix] : depths[next]) ?? 0;
        queue.push(next);
      }
    }
  }

  /** Gives `found` the longest match that ends at each place. Returns how many last characters may start another. */
  scan(text: string, found: (start: number, end: number) => void): number {
    let node = 0;
    for (let at = 0; at < text.length; at++) {
      node = this.#advance(node, text.charCodeAt(at));
      const length = this.#match[node] ?? 0;
      if (length > 0) found(at + 1 - length, at + 1);
    }
    return this.#open[node] ?? 0;
  }

  #advance(from: number, code: number): number {
    for (let node = from; ; node = this.#fallback[node] ?? 0) {
      const next = this.#step(node, code);
      if (next !== 0 || node === 0) return next;
    }
  }

  #step(node: number, code: number): number {
    if (node === 0) return this.#top[code] ?? 0;
    let next = this.#child[node] ?? 0;
    while (next !== 0 && this.#code[next] !== code) next = this.#sibling[next] ?? 0;
    return next;
  }

  #add(parent: number, code: number): number {
    const node = this.#code.push(code) - 1;
    this.#sibling.push(this.#child[parent] ?? 0);
    for (const column of [this.#child, this.#fallback, this.#match, this.#open]) column.push(0);
    if (parent === 0) this.#top[code] = node;
    return (this.#child[parent] = node);
  }
}
