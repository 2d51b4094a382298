import { impliedMap } from '../../model/node';
import type { ClassSchema } from '../../schema/field-tree';
import { flagIndex, flagNames } from '../../schema/flag-names';
import type { FieldStep } from '../../schema/slot';
import { namedBy } from '../reading/naming';
import { commonOptions, type Source, type SourceOptions } from '../source';

export interface ArgsOptions extends SourceOptions {
  /** Gives every field a flag (`--db-pool-size`), and refuses any flag that is not one of them. */
  readonly strict?: boolean;
  /** Also takes `-port 5`, and on Windows `/port 5` and `/port:5`. */
  readonly singleDash?: boolean;
}

/** The flags that `@Arg` declares, and `--set db.poolSize=5`. It stops at `--`, and leaves other arguments alone. */
export function args(options: ArgsOptions = {}): Source {
  const strict = options.strict === true;
  return {
    name: 'args',
    ...commonOptions(options),
    ...namedBy({ by: 'flag', all: strict, singleDash: options.singleDash }),
    read: (context) =>
      context.layer({
        lastWins: true,
        root: (binding) => {
          // Built even with no arguments, so that two fields with one flag are always reported.
          const flags = flagIndex(binding.schema as ClassSchema, strict);
          if (context.argv.length === 0) return impliedMap([]);
          return (require('./bind') as typeof import('./bind')).bindArguments(
            context.argv,
            flags,
            options,
            binding,
          );
        },
        spell: (steps) => flagNames(steps as readonly FieldStep[], strict)[0],
      }),
  };
}
