import type { Issue } from '../model/issue';
import { revealed } from '../model/secret-value';
import { isSame } from '../schema/same-value';
import type { Cell } from './cell';
import { Evaluator } from './evaluator';
import { issueOf } from './issues';
import type { ResolveInput } from './run';

/** A setting that a function read, and what it was then. */
export interface Sighting {
  readonly segments: readonly (string | number)[];
  readonly path: string;
  readonly seen: unknown;
}

export type Glance =
  | { readonly value: unknown; readonly sightings: readonly Sighting[] }
  | { readonly problem: Issue }
  | 'blocked';

/** The settings as some of the layers give them. Only those that are asked for are resolved, and none is checked. */
export class Preview {
  readonly #run: Evaluator;

  constructor(input: ResolveInput) {
    this.#run = new Evaluator({ ...input, async: false }, new Map());
  }

  /** Shows them to a function. It is `blocked` if it reads one that has no value yet, or a bad one. */
  show(look: (soFar: object) => unknown, failure: string): Glance {
    const { root, calls } = this.#run;
    if (!this.#run.open(root)) return 'blocked';
    const { value, reads, aborted, thrown } = calls.run(() => look(calls.draft(root)));
    if (aborted) return 'blocked';
    if (thrown)
      return {
        problem: issueOf(root, { code: 'function', path: '', message: failure, author: look, thrown, reads }),
      };
    const sightings = [...new Set(reads)].map((cell) => ({
      segments: cell.steps.map(({ segment }) => segment),
      path: cell.path,
      seen: stateOf(cell),
    }));
    return { value, sightings };
  }

  /** Whether a function that saw these would see the same now. */
  agrees(sightings: readonly Sighting[]): boolean {
    const run = this.#run;
    return sightings.every(({ segments, seen }) => {
      const cell = segments.reduce<Cell | undefined>(
        (parent, segment) =>
          parent && run.open(parent)
            ? parent.children?.find((child) => child.segment === segment)
            : undefined,
        run.root,
      );
      return (
        cell !== undefined &&
        run.open(cell) &&
        (cell.form !== 'value' || run.finish(cell)) &&
        isSame(stateOf(cell), seen)
      );
    });
  }
}

/** What was read inside a section, list or map is a sighting of its own. */
function stateOf(cell: Cell): unknown {
  return cell.form === 'value' ? revealed(cell.value) : cell.children?.map(({ segment }) => segment);
}
