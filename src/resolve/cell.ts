import type { Offer } from '../model/layer';
import { BYTES, type MemoryBudget } from '../model/limits/memory-budget';
import type { Origin } from '../model/origin';
import type { Outcome } from '../model/outcome';
import { appendSegment } from '../model/path';
import { inputShape, type ClassSchema, type FieldSchema, type Shape } from '../schema/field-tree';
import { fieldByName } from '../schema/find-field';
import type { FieldStep } from '../schema/slot';
import type { Secrecy } from '../secrets/secrecy';
import type { Traced } from '../secrets/traced';
import type { Complaint } from '../types/failure';
import type { ResolveInput } from './input';
import type { KeyTree } from './offers/key-tree';

/** A complaint with its place. */
export interface Problem extends Complaint {
  readonly origin?: Origin;
  /** In place of the cell's own path. */
  readonly path?: string;
  readonly warning?: boolean;
  /** What the author read, beyond the cell's own inputs. */
  readonly reads?: readonly Cell[];
  /** The author was given no secret value of this cell, so only a whole secret needs to be looked for. */
  readonly shielded?: boolean;
  /** Asked once all values are known. False takes it back. */
  readonly applies?: () => boolean;
  /** The message to use if the cell turns out to be secret. */
  readonly discreet?: Pick<Complaint, 'message' | 'hint'>;
}

/**
 * A cell is opened first: a leaf gets its value, and a section, list or map gets its children. It is finished when
 * those are. The two stages let a function read `root.db.host` while another field of `db` is waiting for it.
 */
export type Stage = 'new' | 'opening' | 'open' | 'finishing' | 'done' | 'failed';

/** The state of one pass over the field tree. */
export interface ResolveContext {
  readonly input: ResolveInput;
  readonly root: Cell;
  /** Every key of every layer, whether or not the class declares it. */
  readonly keys: KeyTree;
  readonly secrecy: Secrecy;
  readonly memory: MemoryBudget;
  /** Some section has rules to check, once all values are known. */
  hasChecks: boolean;
  /** Some cell has a problem or a warning. */
  hasProblems: boolean;
  /** The variables that placeholders asked for. */
  readonly variablesRead: Set<string>;
  /** How many placeholders are being expanded, one inside the other. */
  placeholderDepth: number;
  /** Results of async schemas, by the identity of their cell, from the passes before this one. */
  readonly awaited: Map<string, unknown>;
  readonly pending: Promise<unknown>[];
  /** Gives a leaf its value, or anything else its children. False if that failed. */
  open(cell: Cell): boolean;
  /** Gives a cell its final value. False if that failed. */
  finish(cell: Cell): boolean;
}

/** One setting, section, list or map during one load. */
export class Cell implements Traced {
  stage: Stage = 'new';
  /** What the layers say, the highest first. */
  offer: Offer | undefined = undefined;
  /** The highest offer that was used, with its placeholders expanded. */
  winner: Offer | undefined = undefined;
  value: unknown = undefined;
  children: Cell[] | undefined = undefined;
  /** For a section: its class, which for a variant is the chosen one. */
  schema: ClassSchema | undefined = undefined;
  problems: Problem[] | undefined = undefined;
  /** The cells that its value was computed from. */
  reads: Cell[] | undefined = undefined;
  /** The cells that its `@When` read. They decide whether it has a value, and are no part of that value. */
  conditions: Cell[] | undefined = undefined;
  /** The texts that placeholders or an alias put into it. */
  pieces: string[] | undefined = undefined;
  /** The secret texts that references, or placeholders for a credential, put into it. */
  fetched: string[] | undefined = undefined;
  /** Its input came from a secret file or source. */
  secretInput = false;
  /** What is left to do once its value is converted. */
  afterConversion: (() => void) | undefined = undefined;

  constructor(
    readonly context: ResolveContext,
    readonly parent: Cell | undefined,
    readonly segment: string | number,
    readonly shape: Shape,
    readonly field: FieldSchema | undefined,
  ) {
    context.memory.take(BYTES.cell, parent ?? this);
  }

  get path(): string {
    return this.parent === undefined ? String(this.segment) : appendSegment(this.parent.path, this.segment);
  }

  /** Tells it from every other cell of a pass, and is the same in the next pass. */
  get identity(): string {
    return `${this.parent?.identity ?? ''}/${JSON.stringify(this.segment)}`;
  }

  /** The way here from the loaded class. */
  get steps(): FieldStep[] {
    return this.parent === undefined
      ? []
      : [...this.parent.steps, { segment: this.segment, field: this.field }];
  }

  /** A map has no required keys: one with no value is left out. */
  get optional(): boolean {
    return this.field?.optional ?? (this.parent !== undefined && typeof this.segment === 'string');
  }

  /** Its stored value is not simply made of its children's values. */
  get converted(): boolean {
    const { field } = this;
    return (
      this.shape.kind === 'secret' || (field?.switchTo ?? field?.collection ?? field?.transform) !== undefined
    );
  }

  get form(): Outcome['form'] {
    if (this.children === undefined || this.converted) return 'value';
    const { kind } = this.shape;
    return kind === 'list' || kind === 'map' ? kind : 'section';
  }

  get failed(): boolean {
    return this.stage === 'failed';
  }

  get secret(): boolean {
    return this.context.secrecy.isSecret(this);
  }

  get written(): string | undefined {
    return this.winner?.node.kind === 'scalar' ? this.winner.node.text : undefined;
  }

  report(problem: Problem): void {
    (this.problems ??= []).push(problem);
    this.context.hasProblems = true;
    this.context.memory.take(BYTES.problem, this);
  }

  /** The value stands, but its writer probably meant another. */
  warn(problem: Omit<Problem, 'code' | 'warning'>): void {
    this.report({ ...problem, code: 'suspicious', warning: true });
  }

  /** Reports a problem that leaves the cell without a value. */
  fail(problem: Problem): void {
    this.report(problem);
    this.stage = 'failed';
  }

  fieldNamed(name: string): Cell | undefined {
    return this.schema && this.children?.[fieldByName(this.schema, name)?.index ?? -1];
  }

  secrets(): ReadonlySet<string> {
    const { secrecy, input } = this.context;
    return (require('./offers/history') as typeof import('./offers/history')).withDecrypted(
      secrecy.secretsWithin(this),
      this.parent ? [] : input.variables,
    );
  }

  inputs(): unknown {
    return (require('./offers/history') as typeof import('./offers/history')).inputsOf(this);
  }

  origin(): Origin | undefined {
    if (this.winner !== undefined) return this.winner.layer.origin(this.winner.node);
    return this.field?.derive === undefined ? undefined : { source: 'derived' };
  }

  overridden(): ReturnType<Outcome['overridden']> {
    const { secrecy, input } = this.context;
    return (require('./offers/history') as typeof import('./offers/history')).overriddenOf(
      this,
      secrecy,
      input.paths,
    );
  }
}

/** The function or schema of the user's that makes a cell's value. */
export function conversionOf({ field, shape }: Cell): object | undefined {
  const input = inputShape(shape);
  return (
    field?.switchTo ??
    field?.transform?.functions[0] ??
    (input.kind === 'leaf' ? input.converts?.by : undefined)
  );
}
