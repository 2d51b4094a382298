import type { Issue } from '../model/issues/issue';
import type { Layer, Offer, UnknownKeys } from '../model/layer';
import type { Limits } from '../model/limits/limits';
import type { MemoryBudget } from '../model/limits/memory-budget';
import type { ClassSchema } from '../schema/field-tree';
import type { PathResolver } from '../schema/leaf';
import type { FieldStep } from '../schema/slot';

/** Why a store gave no text. The message reads on from `needs ${ssm:/a}, `. */
export interface NoText extends Pick<Issue, 'code' | 'message' | 'hint'> {
  /** A fallback may stand in: without a word for a key that does not exist, and otherwise with a warning. */
  readonly fallback?: 'silent' | 'warned';
}

/** The stores that placeholders may name. */
export interface References {
  has(store: string): boolean;
  /** The store that a name may be a slip for. */
  nearest(name: string): string | undefined;
  /** The text of a key, or of a member of its JSON. After a promise has ended, the same call has the answer. */
  answer(store: string, key: string, member: string | undefined): string | NoText | Promise<unknown>;
}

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
  readonly reloading: boolean;
  readonly limits: Limits;
  /** What reading the sources has left. */
  readonly memory: MemoryBudget;
  readonly unknownKeys: UnknownKeys;
  readonly freezes: boolean;
  /** Takes offers away from a cell before it is opened. */
  readonly sift?: (cell: { offer: Offer | undefined; readonly identity: string }) => void;
  /** The caller can wait for async rules. */
  readonly async: boolean;
  readonly paths: PathResolver;
  readonly references: References | undefined;
  /** The text of `random.*` or `package.*`. `place` tells one use from another. */
  readonly builtIn: (name: string, place: string) => string | undefined;
  /** `set DATABASE_URL, or db.url in shop.yaml`. */
  readonly howToSet: (steps: readonly FieldStep[]) => string | undefined;
}

/** The text of a variable as it is written, in the environment or a `.env` file. */
export function variableText({ env, variables }: ResolveInput, name: string): string | undefined {
  if (Object.hasOwn(env, name) && env[name] !== undefined) return env[name];
  const node = variables.map(({ facts }) => facts.lookUp?.(name)).find(Boolean);
  return node && (node.text ?? '');
}
