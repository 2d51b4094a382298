export interface HiddenField<T> {
  get(owner: object): T | undefined;
  /** The owner must not be frozen yet. */
  set(owner: object, value: T): void;
}

/** A constructor that returns its argument makes a subclass put its private fields on that argument. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- the constructor is all that is needed
class OnOwner {
  constructor(owner: object) {
    return owner;
  }
}

/**
 * Like a `WeakMap`, and as hidden, but kept in a private field of the key. A `WeakMap` entry outlives the quick
 * garbage collections, and would drag all that a load allocated into the slow ones.
 */
export function hiddenField<T>(): HiddenField<T> {
  class Slot extends OnOwner {
    #value: T | undefined;

    static get(owner: object): T | undefined {
      return #value in owner ? owner.#value : undefined;
    }

    static set(owner: object, value: T): void {
      (#value in owner ? owner : new Slot(owner)).#value = value;
    }
  }
  return Slot;
}
