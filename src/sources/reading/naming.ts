import type { Source } from '../source';
import type { Mapping } from '../variables/variables';

/** How a source names settings, for the generators, which must know without reading it. */
export interface SourceNaming {
  readonly by: 'variable' | 'flag';
  /** Its own prefix of variables. */
  readonly prefix?: string;
  /** How it changes variables before it reads them. */
  readonly mapping?: Mapping;
  /** Every field has a flag. */
  readonly all?: boolean;
  /** A long flag may have one dash. */
  readonly singleDash?: boolean;
}

// A member and not a WeakMap, so that it survives `{ ...env(), priority: 1 }`.
const NAMING = Symbol('naming');

/** To spread into a source. */
export function namedBy(naming: SourceNaming): object {
  return { [NAMING]: naming };
}

export function namingOf(source: Source): SourceNaming | undefined {
  return (source as { [NAMING]?: SourceNaming })[NAMING];
}
