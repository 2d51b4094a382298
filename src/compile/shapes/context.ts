import type { ConfigClass, Mistake } from '../../schema/facts';
import type { ClassSchema } from '../../schema/field-tree';
import type { Leaf } from '../../schema/leaf';

/** The field that tells the cases of a variant apart. */
export interface Tag {
  readonly key: string;
  readonly leaf: Leaf;
}

export interface ShapeContext {
  /** Compiles a class; for a case of a variant, with a field for its tag. */
  compile(Class: ConfigClass, tag?: Tag): ClassSchema;
  mistake(mistake: Mistake): void;
}
