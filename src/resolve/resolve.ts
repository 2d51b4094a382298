import type { Eventual } from '../model/eventual';
import type { Issue } from '../model/issue';
import type { Cell } from './cell';
import { Evaluator } from './evaluator';
import { collectIssues } from './issues';
import type { ResolveInput } from './run';
import { validate } from './validate';

export interface Resolution {
  /** Its value is the instance, if there are no problems. */
  readonly root: Cell;
  readonly problems: readonly Issue[];
  readonly warnings: readonly Issue[];
  /** The variables that placeholders asked for. */
  readonly variablesRead: ReadonlySet<string>;
}

/** Builds and checks the instance. A promise only if `input.async` is set and some rule needs it. */
export function resolve(input: ResolveInput, awaited = new Map<string, unknown>()): Eventual<Resolution> {
  const run = new Evaluator(input, awaited);
  const { root, pending, variablesRead } = run;
  run.finish(root);
  // An async schema's value may be another field's input, so the pass is made again once it is known.
  if (pending.length > 0) return Promise.all(pending).then(() => resolve(input, awaited));
  run.secrecy.reset();
  validate(root);
  const conclude = (): Resolution => ({ root, variablesRead, ...collectIssues(root) });
  return pending.length > 0 ? Promise.all(pending).then(conclude) : conclude();
}
