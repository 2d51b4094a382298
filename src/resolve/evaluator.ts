import { hasPlaceholders, type Offer } from '../model/layer';
import type { MemoryBudget } from '../model/limits/memory-budget';
import { isFinished } from '../model/node';
import { formatPath } from '../model/path';
import { inputShape, type FieldSchema } from '../schema/field-tree';
import type { Secrecy } from '../secrets/secrecy';
import { SecretValue } from '../secrets/secret-value';
import { thawed } from '../types/own-data';
import { Cell, type ResolveContext } from './cell';
import { openList } from './collections/list';
import { assembleSection, openSection } from './collections/section';
import { callsOf } from './functions/user-calls';
import { variableText, type ResolveInput } from './input';
import { finishPlain, openLeaf } from './leaf';
import { KeyTree } from './offers/key-tree';

/** Takes each cell through its stages, on demand and once, and notices when one needs itself. */
export class Evaluator implements ResolveContext {
  readonly root: Cell;
  readonly keys: KeyTree;
  readonly memory: MemoryBudget;
  readonly variablesRead = new Set<string>();
  readonly pending: Promise<unknown>[] = [];
  placeholderDepth = 0;
  hasChecks = false;
  hasProblems = false;
  #secrecy: Secrecy | undefined;
  readonly #stack: Cell[] = [];

  constructor(
    readonly input: ResolveInput,
    readonly awaited: Map<string, unknown>,
  ) {
    this.memory = input.memory.copy();
    this.keys = new KeyTree(input.offer);
    this.root = new Cell(
      this,
      undefined,
      formatPath(input.at),
      { kind: 'section', schema: input.schema },
      undefined,
    );
    this.root.offer = this.keys.subtree(input.at);
  }

  get secrecy(): Secrecy {
    return (this.#secrecy ??= new (
      require('../secrets/secrecy') as typeof import('../secrets/secrecy')
    ).Secrecy(this.root, (name) => variableText(this.input, name)));
  }

  /** Forgets which cells were found secret while others were still being resolved. */
  forgetSecrecy(): void {
    this.#secrecy = undefined;
  }

  open(cell: Cell): boolean {
    if (cell.stage === 'opening') return this.#cycle(cell);
    if (cell.stage === 'new') this.#step(cell, 'opening', openCell);
    // The fields of a section that failed are still there to be read, each on its own merits.
    return cell.stage !== 'failed' || (cell.schema !== undefined && !cell.converted);
  }

  finish(cell: Cell): boolean {
    if (cell.stage === 'finishing') return this.#cycle(cell);
    if (cell.stage === 'new' && this.input.sift === undefined && finishPlain(cell)) return true;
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
    if (!this.input.freezes && cell.children === undefined) cell.value = thawed(cell.value);
    if (cell.stage === stage) cell.stage = stage === 'opening' ? 'open' : 'done';
  }

  #cycle(cell: Cell): false {
    const { reportCycle } = require('./problems/cycle') as typeof import('./problems/cycle');
    reportCycle(cell, [...this.#stack.slice(this.#stack.indexOf(cell)), cell]);
    return false;
  }
}

function openCell(cell: Cell): void {
  const { field } = cell;
  cell.context.input.sift?.(cell);
  if (field !== undefined && (field.when ?? field.derive) && openByFunction(cell, field)) return;
  const shape = inputShape(cell.shape);
  const converts = field?.switchTo ?? (shape.kind === 'leaf' ? shape.converts : undefined);
  if (
    converts &&
    !isPlainInput(cell.offer) &&
    ((require('./conversions/finished') as typeof import('./conversions/finished')).openConverted(cell) ||
      cell.failed)
  )
    return;
  const transform = field?.transform;
  if (
    transform?.converted === false &&
    (require('./conversions/transform') as typeof import('./conversions/transform')).openTransformed(
      cell,
      transform,
    )
  )
    return;
  if (shape.kind === 'leaf') openLeaf(cell, shape);
  else if (shape.kind === 'section') openSection(cell, shape.schema);
  else if (shape.kind === 'variant')
    (require('./collections/variant') as typeof import('./collections/variant')).openVariant(cell, shape);
  else if (shape.kind === 'list') openList(cell, shape);
  else (require('./collections/map') as typeof import('./collections/map')).openMap(cell, shape);
}

/** True if one of the field's functions has settled the cell, so that its type has nothing left to do. */
function openByFunction(cell: Cell, { when, derive }: FieldSchema): boolean {
  const { input, root } = cell.context;
  const calls = callsOf(cell);
  if (when !== undefined) {
    const { profile, env, cwd, reloading } = input;
    const parameters = (): unknown[] => [
      calls.self(cell),
      { root: calls.draft(root), profile, env, cwd, reloading },
    ];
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
  if (derive !== undefined) cell.value = calls.compute(cell, derive, 'could not be derived');
  return derive !== undefined;
}

/** Whether the offers are all simply input: from a source, or text, and with no placeholder that may copy a setting. */
function isPlainInput(top: Offer | undefined): boolean {
  for (let offer = top; offer !== undefined; offer = offer.below) {
    const { node, layer } = offer;
    const isText = node.kind === 'scalar' && typeof node.value === 'string';
    if (isFinished(node) || (isText ? hasPlaceholders(node, layer) : layer.facts.fromCode)) return false;
  }
  return true;
}

function finishCell(cell: Cell): void {
  const { children, shape, field } = cell;
  let isSound = cell.problems?.some(({ warning, code }) => !warning && code !== 'unknown-key') !== true;
  if (children !== undefined) for (const child of children) isSound = cell.context.finish(child) && isSound;
  if (!isSound) {
    cell.stage = 'failed';
    return;
  }
  if (children !== undefined) cell.value = assemble(cell, children);
  if (cell.value === undefined || cell.value === null) return;
  if (shape.kind === 'secret' && !(cell.value instanceof SecretValue))
    cell.value = new SecretValue(cell.value);
  if (field?.transform?.converted)
    (require('./conversions/transform') as typeof import('./conversions/transform')).transformConverted(
      cell,
      field.transform,
    );
  if (field?.switchTo !== undefined && !cell.failed) {
    const calls = callsOf(cell);
    const { value } = cell;
    cell.value = calls.compute(cell, field.switchTo, 'could not be converted', () => [
      value,
      calls.self(cell),
    ]);
  }
  if (!cell.failed) cell.afterConversion?.();
}

function assemble(cell: Cell, children: readonly Cell[]): object {
  if (cell.schema !== undefined) return assembleSection(cell, children);
  const isMap = inputShape(cell.shape).kind === 'map';
  const parts = isMap
    ? children.flatMap(({ segment, value }) => (value === undefined ? [] : [[segment, value] as const]))
    : children.map(({ value }) => value);
  if (cell.field?.collection) return cell.field.collection.build(parts);
  const collection = isMap ? Object.fromEntries(parts as [string, unknown][]) : parts;
  // The input of a `@Switch` is not kept, so its function may sort it in place.
  return cell.field?.switchTo === undefined && cell.context.input.freezes
    ? Object.freeze(collection)
    : collection;
}
