import type { Issue } from '../model/issues/issue';
import { isSame } from '../model/objects/same-value';
import { revealed } from '../secrets/secret-value';
import { withParts } from '../secrets/traced';
import type { Cell } from './cell';
import { Evaluator } from './evaluator';
import { callsOf } from './functions/user-calls';
import type { ResolveInput } from './input';
import { issueOf } from './problems/issues';

/** A setting that a function read, and what it was then. */
export interface SeenSetting {
  readonly segments: readonly (string | number)[];
  readonly path: string;
  readonly seen: unknown;
}

export type PreviewResult =
  | { readonly value: unknown; readonly seenSettings: readonly SeenSetting[] }
  | { readonly problem: Issue }
  | 'blocked';

/** The settings as some of the layers give them. Only those that are asked for are resolved, and none is checked. */
export class Preview {
  readonly #evaluator: Evaluator;

  constructor(input: ResolveInput) {
    this.#evaluator = new Evaluator({ ...input, async: false }, new Map());
  }

  /** The references that were asked for, and whose answers are still to come. */
  get pending(): readonly Promise<unknown>[] {
    return this.#evaluator.pending;
  }

  /** Shows them to a function. It is `blocked` if it reads one that has no value yet, or a bad one. */
  show(look: (soFar: object) => unknown, failure: string): PreviewResult {
    const { root } = this.#evaluator;
    const calls = callsOf(root);
    if (!this.#evaluator.open(root)) return 'blocked';
    const { value, reads, aborted, thrown } = calls.run(() => look(calls.draft(root)));
    if (aborted) return 'blocked';
    if (thrown)
      return {
        problem: issueOf(root, { code: 'function', path: '', message: failure, author: look, thrown, reads }),
      };
    const seenSettings = withParts(reads).map((cell) => ({
      segments: cell.steps.map(({ segment }) => segment),
      path: cell.path,
      seen: stateOf(cell),
    }));
    return { value, seenSettings };
  }

  /** Whether a function that saw these would see the same now. */
  agrees(seenSettings: readonly SeenSetting[]): boolean {
    const evaluator = this.#evaluator;
    return seenSettings.every(({ segments, seen }) => {
      const cell = segments.reduce<Cell | undefined>(
        (parent, segment) =>
          parent && evaluator.open(parent)
            ? parent.children?.find((child) => child.segment === segment)
            : undefined,
        evaluator.root,
      );
      return (
        cell !== undefined &&
        evaluator.open(cell) &&
        (cell.form !== 'value' || evaluator.finish(cell)) &&
        isSame(stateOf(cell), seen)
      );
    });
  }
}

/** What was read inside a section, list or map is recorded by itself. */
function stateOf(cell: Cell): unknown {
  return cell.form === 'value' ? revealed(cell.value) : cell.children?.map(({ segment }) => segment);
}
