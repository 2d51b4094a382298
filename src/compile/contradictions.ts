import type { FieldFacts } from '../schema/facts';
import { inputShape, type Shape } from '../schema/field-tree';
import type { ShapeContext } from './shapes/context';

/** Reports the mistakes of a field's decorators, alone and together. */
export function findContradictions(facts: FieldFacts, shape: Shape, context: ShapeContext): void {
  for (const mistake of facts.mistakes) context.mistake(mistake);
  if (facts.derive) {
    const others = { Switch: facts.switchTo, Default: facts.default, Env: facts.env, Arg: facts.arg };
    for (const [name, fact] of Object.entries(others)) {
      if (!fact) continue;
      const instead =
        name === 'Switch'
          ? 'remove @Derived to convert a loaded value'
          : 'use @Default((self) => …) if a source may set it';
      context.mistake({
        message: `has both @Derived and @${name}`,
        hint: `remove @${name} to compute it; or ${instead}`,
      });
    }
  }
  const input = inputShape(shape);
  if (facts.merge === 'append' && input.kind !== 'list' && !(input.kind === 'leaf' && input.takesData)) {
    context.mistake({ message: "has @Merge('append'), but is not a list", hint: "use 'merge' or 'replace'" });
  }
}
