import type { Source } from '../source';

/** Whether a source only reads what is at hand, so that reading it once more does no harm. */
export function isLocal({ name }: Source): boolean {
  return /^(?:file|discover|dotenv|directory|env|args|values|text|dependent)$/.test(name);
}
