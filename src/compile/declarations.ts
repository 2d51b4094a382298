import { isSame } from '../model/objects/same-value';
import type { ConfigClass, FieldFacts } from '../schema/facts';
import type { TransformerFacts } from './bridges/class-transformer';
import type { ValidatorFacts } from './bridges/class-validator';
import { readTransformerFacts, readValidatorFacts } from './bridges/storages';
import { emittedType, lineage, ownFacts } from './registry';

/** All that a class and its ancestors say about one property, the child's word standing where they differ. */
export interface Declaration {
  readonly property: string;
  /** Absent when no decorator of ours is on it. */
  facts?: FieldFacts;
  initialiser?: { readonly value: unknown; readonly Class: ConfigClass };
  /** Each default and initialiser that it was given, also those that were overruled, the weakest first. */
  readonly samples: unknown[];
  emitted?: unknown;
  validator?: ValidatorFacts;
  transformer?: TransformerFacts;
}

type Instance = Readonly<Record<string, unknown>>;

/** The declarations in the order of the source, as far as the compiler's output tells it. */
export function readDeclarations(Class: ConfigClass, instance: object): Declaration[] {
  const classes = lineage(Class);
  const all = new Map<string, Declaration>();
  const declare = (property: string): Declaration => {
    let declaration = all.get(property);
    if (declaration === undefined) all.set(property, (declaration = newDeclaration(property)));
    return declaration;
  };
  let inherited: Instance = {};
  let order: string[] = [];
  for (const Level of classes) {
    const own = Level === Class ? (instance as Instance) : (instantiate(Level) ?? inherited);
    const keys = Object.keys(own);
    for (const property of keys) {
      const value = own[property];
      if (value === undefined || typeof value === 'function') continue;
      const declaration = declare(property);
      // An instance of a child always has its parents' values; only a different one is the child's own word.
      if (inherited[property] === undefined || !isSame(value, inherited[property])) {
        declaration.facts &&= { ...declaration.facts, default: undefined, derive: undefined };
        declaration.samples.push(value);
      }
      declaration.initialiser = { value, Class: Level };
    }
    const decorated: string[] = [];
    ownFacts(Level)?.fields.forEach((facts, property) => {
      while (facts.foreignDecorators.length > 0) facts.foreignDecorators.pop()?.(Level.prototype, property);
      const declaration = declare(property);
      declaration.facts = declaration.facts ? inherit(declaration.facts, facts) : facts;
      if (facts.default) declaration.samples.push(facts.default.value);
      decorated.push(property);
    });
    // class-validator lists a class's own rules before the inherited ones, whose fields already have a place.
    const ruled = new Set(readValidatorFacts(Level).keys());
    if (ruled.size > 0) for (const property of order) ruled.delete(property);
    order = order.concat(interleave([...ruled], interleave(decorated, keys)));
    inherited = own;
  }
  const validators = readValidatorFacts(Class, (property) => all.get(property)?.facts?.hasRules === true);
  for (const [property, facts] of validators) declare(property).validator = facts;
  for (const [property, facts] of readTransformerFacts(classes)) declare(property).transformer = facts;
  const declarations: Declaration[] = [];
  for (const property of new Set(order.concat([...all.keys()]))) {
    const declaration = all.get(property);
    if (declaration === undefined) continue;
    for (const Level of classes) {
      const emitted = emittedType(Level, property);
      if (emitted !== undefined && emitted !== Object) declaration.emitted = emitted;
    }
    declarations.push(declaration);
  }
  return declarations;
}

/** With every member, so that all have one layout. */
export function newDeclaration(property: string): Declaration {
  return {
    property,
    samples: [],
    facts: undefined,
    initialiser: undefined,
    emitted: undefined,
    validator: undefined,
    transformer: undefined,
  };
}

/** Whether any library's decorator is on a property of the class. */
export function hasDecoratedFields(Class: ConfigClass): boolean {
  const classes = lineage(Class);
  return (
    classes.some((Level) => ownFacts(Level) !== undefined) ||
    readValidatorFacts(Class).size > 0 ||
    readTransformerFacts(classes).size > 0
  );
}

export function instantiate(Class: ConfigClass): Instance | undefined {
  try {
    return new Class() as Instance;
  } catch {
    // A parent may need arguments that its child passes; the child's instance then shows its initialisers.
    return undefined;
  }
}

function inherit(parent: FieldFacts, child: FieldFacts): FieldFacts {
  const kept: Partial<FieldFacts> = { ...parent };
  if (child.type) {
    delete kept.optional;
    delete kept.switchTo;
  }
  if (child.type ?? child.default) delete kept.derive;
  if (child.derive) {
    for (const fact of ['default', 'switchTo', 'env', 'arg'] as const) kept[fact] = undefined;
  }
  delete kept.ignore;
  return { ...kept, ...child, checks: [...parent.checks, ...child.checks] };
}

/** Joins two orders of overlapping names. With `useDefineForClassFields` the second is already the whole one. */
function interleave(first: readonly string[], second: readonly string[]): string[] {
  if (first.length === 0 || second.length === 0) return first.concat(second);
  if (first.join() === second.join()) return first.slice();
  const positions = new Map(first.map((name, index) => [name, index]));
  const result = new Set<string>();
  let next = 0;
  for (const name of second) {
    for (const end = positions.get(name) ?? -1; next <= end; next++) result.add(first[next] ?? name);
    result.add(name);
  }
  return [...new Set([...result, ...first])];
}
