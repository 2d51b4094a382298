import type { ConfigClass } from '../../schema/facts';
import { customLeaf } from '../../types/free-form';
import { asListOf, frozenCopy } from '../../types/own-data';
import { Type } from '../../types/type';
import { lineage } from '../registry';

/** A constructor with no named parameter only passes its arguments on, as one that a compiler adds for fields does. */
const TAKES_TEXT = /(?:^function\b[^(]*|\bconstructor\s*)\(\s*[^\s.)]/;

/**
 * The type of a subclass of `Array` whose constructor takes text apart. Undefined if it has only the constructor of
 * `Array`, which would make one item of the text.
 */
export function typeOfArrayClass(Class: new (text: string) => unknown[]): Type | undefined {
  const levels = lineage(Class as ConfigClass).slice(1);
  if (!levels.some((Level) => TAKES_TEXT.test(String(Level)))) return undefined;
  const build = (input: unknown): unknown => {
    // A file's list has been taken apart already.
    if (Array.isArray(input)) return asListOf(Class, frozenCopy(input));
    if (typeof input === 'string') return new Class(input);
    throw new TypeError('expected text or a list');
  };
  return new Type({ ...customLeaf(build), keepsEmpty: true, converts: { scope: 'whole', by: Class } });
}
