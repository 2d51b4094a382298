import { hiddenField } from './objects/hidden-field';
import type { Origin } from './origin';

/** What a load made of one setting, section, list or map. Reports and redaction read this tree. */
export interface Outcome {
  /** Its property, index or key in its parent. */
  readonly segment: string | number;
  readonly path: string;
  /** `value` for anything that is shown whole. */
  readonly form: 'value' | 'section' | 'list' | 'map';
  /** The real value, secret or not. */
  readonly value: unknown;
  /** It has no value, because it or something that it needs has a problem. */
  readonly failed: boolean;
  /** It must not be shown. A section with one secret field is not itself secret. */
  readonly secret: boolean;
  readonly children: readonly Outcome[] | undefined;
  readonly field: { readonly doc: { readonly text: string } | undefined } | undefined;
  /** The text that a single value was made from. */
  readonly written: string | undefined;
  /** A section's field by its property, its key or a former key, in any spelling. */
  fieldNamed(name: string): Outcome | undefined;
  /** What the value was made from, to compare values that cannot be compared themselves. It holds secrets. */
  inputs(): unknown;
  /** Every secret text in it, for what has to find them in other text. */
  secrets(): ReadonlySet<string>;
  origin(): Origin | undefined;
  /** What lower layers said, highest first. */
  overridden(): readonly { value: unknown; origin: Origin; secret: boolean }[];
}

/** Ties each loaded instance and section to its outcome. */
export const outcomes = hiddenField<(() => Outcome) | undefined>();

/** The outcome of a loaded instance or section. */
export function outcomeOf(section: unknown): Outcome | undefined {
  return typeof section === 'object' && section !== null ? outcomes.get(section)?.() : undefined;
}

/** Calls `visit` on an outcome or cell and on all below it, in field order. */
export function eachCell<Node extends { readonly children: readonly Node[] | undefined }>(
  node: Node,
  visit: (node: Node) => void,
): void {
  visit(node);
  if (node.children !== undefined) for (const child of node.children) eachCell(child, visit);
}
