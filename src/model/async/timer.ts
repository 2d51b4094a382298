/** Milliseconds. A longer timer fires at once. */
export const LONGEST_TIMER = 2 ** 31 - 1;
