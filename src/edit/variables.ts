import { basename } from 'node:path';
import { EditRefusal } from '../formats/writing/refusal';
import { subtreeOf, type LoadOptions } from '../load/options';
import { groupBy } from '../model/objects/group-by';
import type { LayerFacts } from '../model/layer';
import type { ConfigNode } from '../model/node';
import { upperSnake } from '../model/path';
import { classesOf, type ClassSchema } from '../schema/field-tree';
import type { FieldStep } from '../schema/slot';
import { prefixAt, prefixOf, variableNames } from '../schema/variable-names';
import { namingOf } from '../sources/reading/naming';
import { matchVariable } from '../sources/variables/matching/match';
import type { Draft } from './draft';
import { partsOf, withinText, type Wanted } from './planning/plan';
import type { Route } from './route';
import { asText } from './planning/spelling';

interface Use {
  readonly name: string;
  readonly rank: number;
  /** It sets the setting itself, not a part. */
  readonly isWhole: boolean;
}

/** How a .env file names the settings of a class. */
export class VariableNaming {
  /** The file is the class's own, so its variables need no prefix. */
  readonly isDedicated: boolean;
  /** Before the option `at` is added to it. */
  readonly basePrefix: string | undefined;
  readonly #prefix: string | undefined;

  constructor(
    private readonly schema: ClassSchema,
    options: LoadOptions,
    file: string,
    facts: LayerFacts | undefined,
  ) {
    const source = options.sources?.find(({ name }) => name === 'dotenv');
    const prefix = (facts ? facts.prefix : source && namingOf(source)?.prefix) ?? prefixOf(options);
    this.isDedicated =
      prefix === undefined && (facts ? facts.source !== 'dotenv' : !basename(file).startsWith('.env'));
    this.basePrefix = prefix;
    this.#prefix = prefixAt(this.isDedicated ? '' : prefix, subtreeOf(options));
  }

  /** One step that stands for every variable of the setting or of a part of it. */
  all(route: Route): Route {
    return variable('', (name) => this.#leadsTo(name, route, true));
  }

  /** Sets the variable that wins, and removes those that would patch its value. */
  set(draft: Draft, route: Route, value: ConfigNode): readonly Wanted[] {
    const uses = this.#usesIn(draft);
    const kept = new Set<string>();
    const variablesFor = (inner: Route, part: ConfigNode): Wanted[] => {
      const own = uses.get(idOf(inner)) ?? [];
      const whole = own.filter(({ isWhole }) => isWhole).sort((a, b) => a.rank - b.rank);
      const parts = whole.length === 0 ? this.#partsOf(inner, part, own.length > 0) : [];
      if (parts.length > 0) return parts.flatMap((one) => variablesFor(...one));
      const name = whole.at(-1)?.name ?? this.#newName(inner);
      for (const use of whole) kept.add(use.name);
      return [[variable(name, (other) => other === name), asText(inner, part)]];
    };
    const wanted = variablesFor(route, value);
    const stale = new Set(uses.get(idOf(route))?.flatMap(({ name }) => (kept.has(name) ? [] : name)));
    draft.unset(variable('', (name) => stale.has(name)));
    return draft.set(wanted);
  }

  /** A part of what one variable sets has no line that could be removed. */
  refuseWithinText(draft: Draft, route: Route): void {
    const uses = this.#usesIn(draft);
    const isInText = route.some((_, depth) =>
      uses.get(idOf(route.slice(0, depth)))?.some(({ isWhole }) => isWhole),
    );
    if (isInText && !uses.has(idOf(route))) throw withinText();
  }

  /** The variables that set each setting or a part of it. */
  #usesIn({ document }: Draft): Map<string, Use[]> {
    const names = document.roots.flatMap(({ entries }) => entries.map(({ key }) => key));
    const uses = names.flatMap((name) =>
      (matchVariable(this.schema, this.#prefix, name) ?? []).flatMap(({ steps, rank }) =>
        steps.map((_, last) => ({
          id: idOf(steps.slice(0, last + 1)),
          name,
          rank,
          isWhole: last === steps.length - 1,
        })),
      ),
    );
    return groupBy(uses, ({ id }) => id);
  }

  /** A section gets a variable for each key. So does a map that the file has so, if names can spell its keys. */
  #partsOf(route: Route, value: ConfigNode, isSpread: boolean): Wanted[] {
    const shape = route.at(-1)?.shape;
    if (shape === undefined || value.kind !== 'map') return [];
    const parts = partsOf(route, shape, value);
    if (classesOf(shape).length > 0) return parts;
    const canSpell = ([inner, part]: Wanted): boolean =>
      part.kind === 'scalar' && part.value !== null && this.#nameFor(inner) !== undefined;
    return isSpread && parts.every(canSpell) ? parts : [];
  }

  #newName(route: Route): string {
    const name = this.#nameFor(route);
    if (name !== undefined) return name;
    throw variableNames(route, this.#prefix).length === 0
      ? new EditRefusal(
          'forbidden',
          'has no variable, so a .env file cannot set it',
          'give it @Env, or use another kind of file',
        )
      : new EditRefusal('format', "has a key that a variable's name cannot spell", 'set the whole map');
  }

  #nameFor(route: Route): string | undefined {
    const [usual] = variableNames(route, this.#prefix);
    if (usual === undefined) return undefined;
    // Capitals stand for a key in lower case; any other key of a map has to be spelled out.
    const spelled = route.reduce(
      (name, { isMapKey, key }) => (isMapKey ? name.replace(`__${upperSnake(key)}`, () => `__${key}`) : name),
      usual,
    );
    return [usual, spelled].find((one) => /^[\w.-]+$/.test(one) && this.#leadsTo(one, route, false));
  }

  #leadsTo(name: string, route: Route, orPart: boolean): boolean {
    const leadsThere = (steps: readonly FieldStep[]): boolean =>
      (orPart || steps.length === route.length) &&
      route.every(({ segment }, index) => steps[index]?.segment === segment);
    return matchVariable(this.schema, this.#prefix, name)?.some(({ steps }) => leadsThere(steps)) ?? false;
  }
}

function idOf(steps: readonly FieldStep[]): string {
  return JSON.stringify(steps.map(({ segment }) => segment));
}

function variable(key: string, matches: (name: string) => boolean): Route {
  return [{ segment: key, field: undefined, key, isMapKey: true, matches }];
}
