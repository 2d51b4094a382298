import { defaultsLayer } from '../model/layer';
import { formatPath } from '../model/path';
import { SecretValue } from '../model/secret-value';
import { Suggester } from '../model/suggestion';
import { inputShape, type FieldSchema } from '../schema/field-tree';
import { Cell } from './cell';
import { KeyTree } from './key-tree';
import { finishPlain, openLeaf, storedValue } from './leaf';
import { openList } from './list';
import { assembleMap, openMap } from './map';
import type { ResolveInput, Run } from './run';
import { Secrecy } from './secrecy';
import { assembleSection, openSection } from './section';
import { applyTransform, openTransformed } from './transform';
import { UserCalls } from './user-calls';
import { openVariant } from './variant';

/** Takes each cell through its stages, on demand and once, and notices when one needs itself. */
export class Evaluator implements Run {
  readonly root: Cell;
  readonly keys: KeyTree;
  readonly secrecy = new Secrecy();
  readonly calls = new UserCalls();
  readonly suggester = new Suggester();
  readonly variablesRead = new Set<string>();
  readonly pending: Promise<unknown>[] = [];
  placeholderDepth = 0;
  readonly #stack: Cell[] = [];

  constructor(
    readonly input: ResolveInput,
    readonly awaited: Map<string, unknown>,
  ) {
    this.keys = new KeyTree(input.offer);
    this.root = new Cell(
      this,
      undefined,
      formatPath(input.at),
      { kind: 'section', schema: input.schema },
      undefined,
    );
    this.root.offer = this.keys.at(input.at);
  }

  open(cell: Cell): boolean {
    if (cell.stage === 'opening') return this.#cycle(cell);
    if (cell.stage === 'new') this.#step(cell, 'opening', openCell);
    // The fields of a section that failed are still there to be read, each on its own merits.
    return cell.stage !== 'failed' || (cell.schema !== undefined && !cell.converted);
  }

  finish(cell: Cell): boolean {
    if (cell.stage === 'finishing') return this.#cycle(cell);
    if (cell.stage === 'new' && finishPlain(cell)) return true;
    if (!this.open(cell)) return false;
    if (cell.stage === 'open') this.#step(cell, 'finishing', finishCell);
    return cell.stage === 'done';
  }

  #step(cell: Cell, stage: 'opening' | 'finishing', work: (cell: Cell) => void): void {
    this.#stack.push(cell);
    cell.stage = stage;
    try {
      work(cell);
    } catch (error) {
      // A stack overflow passes through here on its way to the user's function that is then blamed for it.
      cell.stage = 'failed';
      throw error;
    } finally {
      this.#stack.pop();
    }
    if (cell.stage === stage) cell.stage = stage === 'opening' ? 'open' : 'done';
  }

  #cycle(cell: Cell): false {
    const chain = [...this.#stack.slice(this.#stack.indexOf(cell)), cell];
    const owner =
      cell.parent?.schema === undefined
        ? 'one of them'
        : `${cell.parent.schema.name}.${cell.segment}, or another of them,`;
    const offer = cell.offer?.layer === defaultsLayer ? undefined : cell.offer;
    if (!cell.problems?.some(({ code }) => code === 'cycle')) {
      cell.report({
        code: 'cycle',
        message: `depends on itself: ${chain.map(({ path }) => path || this.input.schema.name).join(' → ')}`,
        hint: `break the cycle: give ${offer === undefined ? owner : 'one of them'} a value of its own`,
        origin: offer?.layer.origin(offer.node),
      });
    }
    return false;
  }
}

function openCell(cell: Cell): void {
  const { field } = cell;
  if (
    field !== undefined &&
    (field.when ?? field.derive ?? field.switchTo ?? field.transform) &&
    openByFunction(cell, field)
  )
    return;
  const shape = inputShape(cell.shape);
  if (shape.kind === 'leaf') openLeaf(cell, shape);
  else if (shape.kind === 'section') openSection(cell, shape.schema);
  else if (shape.kind === 'variant') openVariant(cell, shape);
  else if (shape.kind === 'list') openList(cell, shape);
  else openMap(cell, shape);
}

/** True if one of the field's functions has settled the cell, so that its type has nothing left to do. */
function openByFunction(cell: Cell, { when, derive, switchTo, transform }: FieldSchema): boolean {
  const { calls, input, root } = cell.run;
  if (when !== undefined) {
    const { profile, env, cwd } = input;
    const parameters = (): unknown[] => [calls.self(cell), { root: calls.draft(root), profile, env, cwd }];
    const holds = calls.compute(
      cell,
      (...given) => Boolean(when(...given)),
      'its @When failed',
      parameters,
      (cell.conditions = []),
    );
    if (cell.failed) return true;
    if (holds === false) {
      cell.problems = undefined;
      return true;
    }
  }
  if (derive !== undefined) {
    cell.value = calls.compute(cell, derive, 'could not be derived');
    return true;
  }
  const stored = switchTo === undefined ? undefined : storedValue(cell);
  if (stored !== undefined) [cell.value, cell.stage] = [stored.value, 'done'];
  return stored !== undefined || (transform?.converted === false && openTransformed(cell, transform));
}

function finishCell(cell: Cell): void {
  const { children, shape, field } = cell;
  let isSound = cell.problems?.some(({ warning, code }) => !warning && code !== 'unknown-key') !== true;
  if (children !== undefined) for (const child of children) isSound = cell.run.finish(child) && isSound;
  if (!isSound) {
    cell.stage = 'failed';
    return;
  }
  if (children !== undefined) cell.value = assemble(cell, children);
  if (cell.value === undefined || cell.value === null) return;
  if (shape.kind === 'secret' && !(cell.value instanceof SecretValue))
    cell.value = new SecretValue(cell.value);
  if (field?.transform?.converted && cell.winner !== undefined && cell.winner.layer !== defaultsLayer) {
    cell.value = applyTransform(cell, field.transform, cell.value);
  }
  if (field?.switchTo !== undefined && !cell.failed) {
    const { calls } = cell.run;
    const { value } = cell;
    cell.value = calls.compute(cell, field.switchTo, 'could not be converted', () => [
      value,
      calls.self(cell),
    ]);
  }
}

function assemble(cell: Cell, children: readonly Cell[]): object {
  if (cell.schema !== undefined) return assembleSection(cell, children);
  const collection =
    inputShape(cell.shape).kind === 'map' ? assembleMap(children) : children.map(({ value }) => value);
  // The input of a `@Switch` is not kept, so its function may sort it in place.
  return cell.field?.switchTo === undefined ? Object.freeze(collection) : collection;
}
