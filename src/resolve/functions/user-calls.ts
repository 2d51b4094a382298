import { hiddenField } from '../../model/objects/hidden-field';
import { defaultsLayer } from '../../model/layer';
import { BYTES } from '../../model/limits/memory-budget';
import { eachCell, outcomes } from '../../model/outcome';
import type { UserFunction } from '../../schema/facts';
import { isSection, type ClassSchema, type ListShape } from '../../schema/field-tree';
import { addPrintHooks } from '../../secrets/printing/hooks';
import { standIns } from '../../secrets/secret-value';
import { isReadWhole } from '../../secrets/traced';
import type { Cell } from '../cell';
import { partsOf, setParts, shallowCopy } from './container-parts';

/** Thrown through a user's function when it reads a field that failed, so that it never sees half a value. */
export const INPUT_FAILED = new Error('A setting that this function reads has a problem');

/** Stands for what a function threw, if it was given `[redacted]` for a secret and went on with that. */
export const TOOK_STAND_IN = new Error('it turns a secret into the text [redacted]');

const BYTES_FOR_A_READ = 12;

export interface Call {
  /** The cells that the function read. */
  readonly reads: Cell[];
  /** The same, so that a loop does not list one again and again. */
  readonly noted: Set<Cell>;
  /** It read one that failed, so what it did afterwards means nothing. */
  aborted: boolean;
  value?: unknown;
  thrown?: { readonly error: unknown };
}

/**
 * Calls the user's functions. Their `self` is a draft: an instance of the class whose fields are getters that
 * resolve on demand. That is how functions read each other in any order, and how secrecy follows a value.
 * A Proxy would do the same, but methods that use `#private` members fail on one.
 */
class UserCalls {
  #current: Call | undefined;
  readonly #drafts = new Map<Cell, object>();
  readonly #cells = new Map<unknown, Cell>();
  /** A result that holds sections, as other functions must see it: with drafts, so that their reads are known. */
  readonly #views = new Map<unknown, unknown>();
  readonly #finished = new Map<unknown, unknown>();

  /** Runs a function and records what it read, returned and threw. */
  run(work: () => unknown, reads: Cell[] = []): Call {
    const outer = this.#current;
    const call: Call = (this.#current = { reads, noted: new Set(), aborted: false });
    const { count, forEyes: shown } = standIns;
    try {
      call.value = work();
      if (standIns.count !== count || (standIns.forEyes !== shown && holdsStandIn(call.value)))
        call.thrown = { error: TOOK_STAND_IN };
    } catch (error) {
      call.thrown = { error };
    } finally {
      this.#current = outer;
      standIns.count = count;
    }
    return call;
  }

  /** The result of a function that makes a cell's value, by default from `(self, root)`. A throw fails the cell. */
  compute(
    cell: Cell,
    author: UserFunction,
    failure: string,
    parameters: () => unknown[] = () => [this.self(cell), this.draft(cell.context.root)],
    reads: Cell[] = (cell.reads ??= []),
  ): unknown {
    const { value, aborted, thrown } = this.run(
      () => this.#settle(author(...parameters()), new Set()),
      reads,
    );
    if (aborted) cell.stage = 'failed';
    else if (thrown)
      cell.fail({
        code: 'function',
        message: failure,
        author,
        thrown,
        reads,
        origin: blame(cell.children ? reads : [cell, ...reads])?.origin(),
      });
    return value;
  }

  /** The draft of the section that holds a cell. */
  self(cell: Cell): object {
    let section = cell.parent ?? cell;
    while (section.schema === undefined && section.parent !== undefined) section = section.parent;
    return this.draft(section);
  }

  draft(section: Cell): object {
    return (
      this.#drafts.get(section) ??
      this.#remember(section, this.#draftOf(section, section.schema as ClassSchema))
    );
  }

  /** Records that the running function depends on a cell. */
  note(cell: Cell): void {
    const call = this.#current;
    if (call === undefined || call.noted.has(cell)) return;
    cell.context.memory.take(BYTES_FOR_A_READ, cell);
    call.noted.add(cell);
    call.reads.push(cell);
  }

  #draftOf(section: Cell, schema: ClassSchema): object {
    const draft = new schema.Class();
    for (const child of section.children ?? []) {
      Object.defineProperty(draft, child.segment, { get: () => this.#read(child), enumerable: true });
    }
    section.context.memory.take(((section.children?.length ?? 0) + 1) * BYTES.cell * 2, section);
    // A function may keep the draft, or print it.
    outcomes.set(draft, () => {
      if (!section.context.finish(section)) this.#abort();
      // Whoever has the outcome has all that is in it.
      eachCell(section, (cell) => this.note(cell));
      return section;
    });
    addPrintHooks(draft);
    return draft;
  }

  #remember(cell: Cell, draft: object): object {
    this.#drafts.set(cell, draft);
    this.#cells.set(draft, cell);
    return Object.freeze(draft);
  }

  #read(cell: Cell): unknown {
    if (this.#current === undefined && cell.stage === 'done') return cell.value;
    if (!cell.context.open(cell)) this.#abort();
    if (isReadWhole(cell)) {
      if (!cell.context.finish(cell)) this.#abort();
      this.note(cell);
      return this.#views.get(cell.value) ?? cell.value;
    }
    const isRepeat = this.#current?.noted.has(cell) === true;
    this.note(cell);
    if (cell.form === 'section') return this.draft(cell);
    // A section tells nothing until one of its fields is read. Other items are read by each reader, so that its reads are complete.
    const hasSections =
      isSection((cell.shape as ListShape).item) && (cell.shape as ListShape).item.kind !== 'secret';
    const known = this.#drafts.get(cell);
    if (known !== undefined && (isRepeat || hasSections)) return known;
    const items = (cell.children ?? []).map((child) => [child.segment, this.#read(child)] as const);
    const view =
      cell.form === 'list'
        ? items.map(([, item]) => item)
        : Object.fromEntries(items.filter(([, item]) => item));
    return known ?? this.#remember(cell, view);
  }

  #abort(): never {
    if (this.#current !== undefined) this.#current.aborted = true;
    throw INPUT_FAILED;
  }

  /** Replaces the drafts in a result by the finished sections. */
  #settle(value: unknown, seen: Set<unknown>): unknown {
    if (typeof value !== 'object' || value === null) return value;
    const cell = this.#cells.get(value);
    if (cell !== undefined) return cell.context.finish(cell) ? this.#pair(cell.value, value) : this.#abort();
    if (this.#finished.has(value)) return this.#finished.get(value);
    if (seen.has(value) || Object.isFrozen(value)) return value;
    seen.add(value);
    const parts = partsOf(value);
    const settled = parts.map(([key, part]) => [key, this.#settle(part, seen)] as const);
    if (!settled.some(([, part]) => this.#views.has(part))) return value;
    setParts(value, settled);
    const view = shallowCopy(value);
    setParts(
      view,
      settled.map(([key, part]) => [key, this.#views.get(part) ?? part]),
    );
    return this.#pair(value, view);
  }

  #pair(finished: unknown, view: unknown): unknown {
    this.#views.set(finished, view);
    this.#finished.set(view, finished);
    return finished;
  }
}

function holdsStandIn(value: unknown): boolean {
  return (require('../../secrets/texts') as typeof import('../../secrets/texts')).holdsStandIn(value);
}

const callsOfPass = hiddenField<UserCalls>();

/** What calls the user's functions in the pass that a cell belongs to. */
export function callsOf({ context }: Cell): UserCalls {
  let calls = callsOfPass.get(context);
  if (calls === undefined) callsOfPass.set(context, (calls = new UserCalls()));
  return calls;
}

/** Of the settings behind a problem, the first that an operator set: that is the one to look at. */
export function blame(cells: readonly Cell[]): Cell | undefined {
  for (const cell of cells) {
    const { children, winner } = cell;
    const found = children
      ? isReadWhole(cell) && blame(children)
      : winner && winner.layer !== defaultsLayer && cell;
    if (found) return found;
  }
  return undefined;
}
