import { schemaOf } from '../compile/schema-of';
import { Nested } from '../decorators/value';
import { appClassOf, featureOf, withoutRepeats } from '../load/application/features';
import type { AppClass } from '../load/application/shared-sources';
import { Loader } from '../load/loader';
import { optionsFor, subtreeOf, type LoadOptions } from '../load/options';
import { foldKey, formatPath, parsePath, splitKey } from '../model/path';
import type { ConfigClass } from '../schema/facts';
import { fieldByName } from '../schema/find-field';
import { CommandError } from './exit-codes';
import type { Flags } from './arguments/flags';
import { optionsWithFlags } from './arguments/load-flags';
import { attemptWithoutSecrets, type Excused } from './no-secrets';

/** A class, with the options that it is to be loaded with. */
export interface Given {
  readonly Class: ConfigClass;
  readonly options: LoadOptions;
}

/** A root class and its features, which share files and variables as they do in Nest. */
export class Application {
  readonly #hasSecrets: boolean;
  readonly #classes: readonly [AppClass, ...AppClass[]];

  constructor([first, ...features]: readonly [Given, ...Given[]], flags: Flags, argv: readonly string[]) {
    this.#hasSecrets = !flags.given.has('--no-secrets');
    const schema = schemaOf(first.Class);
    const options = optionsWithFlags(optionsFor(schema, first.options), flags, argv);
    this.#classes = [
      { schema, options },
      ...features.map((one) => featureOf(one.Class, one.options, options)),
    ];
  }

  load(): Promise<Excused[]> {
    return Promise.all(
      this.#classes.map(async (one) => {
        const loader = new Loader(
          one.schema.name,
          // With references, a text goes on past a placeholder that fails, and so tells of the next.
          this.#hasSecrets ? one.options : { ...one.options, references: one.options.references ?? {} },
          this.#classes.filter((other) => other !== one),
        );
        if (!this.#hasSecrets) return attemptWithoutSecrets(loader, one.schema);
        return loader.attempt(one.schema, loader.newContext(true, one.schema));
      }),
    );
  }

  /** The class whose subtree a key is in, or else the first that has it as a field. */
  ownerOf(key: string): AppClass {
    const path = parsePath(key).map(foldKey);
    const isInside = ({ options }: AppClass): boolean => {
      const at = subtreeOf(options);
      return at.length > 0 && at.every((segment, depth) => foldKey(segment) === path[depth]);
    };
    return (
      this.#classes.find(isInside) ??
      this.#classes.find(({ schema }) => fieldByName(schema, splitKey(key).head)) ??
      this.#classes[0]
    );
  }

  /** The record of a key's class, or of the root, with the problems and warnings of all. */
  together(records: readonly Excused[], key: string | undefined): Excused {
    const own = records[key === undefined ? 0 : this.#classes.indexOf(this.ownerOf(key))] as Excused;
    if (records.length === 1) return own;
    return {
      ...own,
      passedOver: own.passedOver && withoutRepeats(records.flatMap(({ passedOver = [] }) => passedOver)),
      problems: withoutRepeats(records.flatMap(({ problems }) => problems)),
      warnings: withoutRepeats(records.flatMap(({ warnings }) => warnings)),
    };
  }
}

/** For the generators: the root, with each feature as a section at its `at`, where it has the same keys and variables. */
export function asOneClass([root, ...features]: readonly [Given, ...Given[]]): ConfigClass {
  if (features.length === 0) return root.Class;
  const Whole = Object.defineProperty(class extends root.Class {}, 'name', { value: root.Class.name });
  const holders = new Map<string, ConfigClass>([['', Whole]]);
  const taken: (readonly string[])[] = [];
  const hasSubtree = subtreeOf(appClassOf(root.Class, root.options).options).length > 0;
  for (const { Class, options: given } of features) {
    const { options } = appClassOf(Class, given);
    const at = subtreeOf(options);
    if (hasSubtree || at.length === 0 || (options.name ?? options.envPrefix ?? options.sources) !== undefined)
      throw new CommandError(`${Class.name} has files or variables of its own; run the command for it alone`);
    // A section of the user's own class cannot be given a further one.
    if (taken.some((other) => other.every((key, depth) => (at[depth] ?? key) === key)))
      throw new CommandError(
        `${Class.name} shares its subtree with another class; run the command for it alone`,
      );
    taken.push(at);
    at.forEach((key, depth) => {
      const [above, here] = [formatPath(at.slice(0, depth)), formatPath(at.slice(0, depth + 1))];
      if (holders.has(here)) return;
      // eslint-disable-next-line @typescript-eslint/no-extraneous-class -- its fields are added in the next turns
      const Section = depth === at.length - 1 ? Class : class Section {};
      Nested(Section)(holders.get(above)?.prototype as object, key);
      holders.set(here, Section);
    });
  }
  return Whole;
}
