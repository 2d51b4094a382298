import type { Layer, Offer, UnknownKeys } from '../model/layer';
import type { Limits } from '../model/limits';
import type { Suggester } from '../model/suggestion';
import type { ClassSchema } from '../schema/field-tree';
import type { FieldStep } from '../schema/variable-names';
import type { PathResolver } from '../types/type';
import type { Cell } from './cell';
import type { KeyTree } from './key-tree';
import type { Secrecy } from './secrecy';
import type { UserCalls } from './user-calls';

/** All that resolving needs from outside. Whatever takes I/O comes as a function. */
export interface ResolveInput {
  readonly schema: ClassSchema;
  /** The root of each layer, the highest first. */
  readonly offer: Offer | undefined;
  /** The subtree to load. */
  readonly at: readonly string[];
  /** The layers that have variables for placeholders, the highest first. */
  readonly variables: readonly Layer[];
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly profile: string | undefined;
  readonly cwd: string;
  readonly limits: Limits;
  readonly unknownKeys: UnknownKeys;
  /** The caller can wait for async rules. */
  readonly async: boolean;
  readonly paths: PathResolver;
  /** The text of `random.*` or `package.*`. `place` tells one use from another. */
  readonly builtIn: (name: string, place: string) => string | undefined;
  /** Makes a section hide its secrets when it is printed. */
  readonly guard: (section: object) => void;
  /** `set DATABASE_URL, or db.url in shop.yaml`. */
  readonly howToSet: (steps: readonly FieldStep[]) => string | undefined;
}

/** The state of one pass over the field tree. */
export interface Run {
  readonly input: ResolveInput;
  readonly root: Cell;
  /** Every key of every layer, whether or not the class declares it. */
  readonly keys: KeyTree;
  readonly secrecy: Secrecy;
  readonly calls: UserCalls;
  readonly suggester: Suggester;
  /** The variables that placeholders asked for. */
  readonly variablesRead: Set<string>;
  /** How many placeholders are being expanded, one inside the other. */
  placeholderDepth: number;
  /** Results of async schemas, by path, from the passes before this one. */
  readonly awaited: Map<string, unknown>;
  readonly pending: Promise<unknown>[];
  /** Gives a leaf its value, or anything else its children. False if that failed. */
  open(cell: Cell): boolean;
  /** Gives a cell its final value. False if that failed. */
  finish(cell: Cell): boolean;
}
