import type { Eventual } from '../model/async/eventual';
import type { Issue } from '../model/issues/issue';
import type { Cell } from './cell';
import { Evaluator } from './evaluator';
import type { ResolveInput } from './input';

export interface Resolution {
  /** Its value is the instance, if there are no problems. */
  readonly root: Cell;
  readonly problems: readonly Issue[];
  readonly warnings: readonly Issue[];
  /** The variables that placeholders asked for. */
  readonly variablesRead: ReadonlySet<string>;
}

/** Builds and checks the instance. A promise only if `input.async` is set and some rule or reference needs it. */
export function resolve(input: ResolveInput, awaited = new Map<string, unknown>()): Eventual<Resolution> {
  const context = new Evaluator(input, awaited);
  const { root, pending, variablesRead } = context;
  context.finish(root);
  // What a reference or an async schema gives may be another field's input, so the pass is made again once it is known.
  if (pending.length > 0) return Promise.all(pending).then(() => resolve(input, awaited));
  context.forgetSecrecy();
  if (context.hasChecks)
    (require('./functions/validate') as typeof import('./functions/validate')).validate(root);
  const conclude = (): Resolution => {
    const issues = context.hasProblems
      ? (require('./problems/issues') as typeof import('./problems/issues')).collectIssues(root)
      : { problems: [], warnings: [] };
    return { root, variablesRead, ...issues };
  };
  return pending.length > 0 ? Promise.all(pending).then(conclude) : conclude();
}
