import { allOf, andThen } from '../model/async/eventual';
import { outcomes } from '../model/outcome';
import { foldKey } from '../model/path';
import type { ClassCheck, ConfigClass, Mistake } from '../schema/facts';
import type { ClassSchema, FieldSchema } from '../schema/field-tree';
import { compileField } from './compile-field';
import { readDeclarations, type Declaration } from './declarations';
import { lineage, ownFacts } from './registry';
import type { ShapeContext, Tag } from './shapes/context';

type Mistakes = (Mistake & { property: string })[];

const ALWAYS_FAST_PROPERTIES = 9;
// Past this, V8 makes a hash table of an object in any case.
const MOST_FAST_PROPERTIES = 128;

const compiled = new WeakMap<ConfigClass, ClassSchema>();

/** The field tree of a class, built once. Mistakes are recorded in it; `schemaOf` reports them. */
export function compile(Class: ConfigClass, tag?: Tag): ClassSchema {
  if (tag !== undefined) return build(Class, tag);
  let schema = compiled.get(Class);
  if (schema === undefined) compiled.set(Class, (schema = build(Class, undefined)));
  return schema;
}

function build(Class: ConfigClass, tag: Tag | undefined): ClassSchema {
  const mistakes: Mistakes = [];
  const instance = construct(Class, mistakes);
  const checks: ClassCheck[] = [];
  const options = {};
  let doc: ClassSchema['doc'];
  for (const Level of lineage(Class)) {
    const facts = ownFacts(Level);
    checks.push(...(facts?.checks ?? []));
    Object.assign(options, facts?.options);
    doc = facts?.doc ?? doc;
  }
  const declarations: Declaration[] = [];
  for (const declaration of instance === undefined ? [] : readDeclarations(Class, instance)) {
    const { property, facts, transformer } = declaration;
    if (facts?.ignore ?? transformer?.excluded) continue;
    if (facts === undefined && isAccessor(Class, property)) checks.push(getterCheck(declaration));
    else declarations.push(declaration);
  }
  if (tag !== undefined)
    (require('./shapes/variant') as typeof import('./shapes/variant')).declareTag(declarations, tag);
  const fields: FieldSchema[] = [];
  const byProperty = new Map<string, FieldSchema>();
  let hasChecks = checks.length > 0;
  const context: ShapeContext = {
    compile,
    // A section is compiled later, but its field's mistakes are found at once.
    mistake: (mistake) =>
      mistakes.push({ ...mistake, property: declarations[fields.length]?.property ?? '' }),
  };
  for (const declaration of declarations) {
    const field = compileField(declaration, fields.length, context);
    fields.push(field);
    byProperty.set(field.property, field);
    hasChecks ||= field.checks.length > 0 || field.validation !== undefined;
  }
  for (const property of checks.flatMap(({ mentions }) => mentions ?? [])) {
    if (byProperty.has(property)) continue;
    mistakes.push({
      property,
      message: 'is named by a @Check, but is not a field',
      hint: 'correct the name',
    });
  }
  return {
    Class,
    name: Class.name || 'The configuration',
    fields,
    byKey: indexByKey(fields, Class.name, mistakes),
    byProperty,
    checks,
    hasChecks,
    options,
    doc,
    specimen: specimenOf(instance ?? {}, fields),
    mistakes,
  };
}

function construct(Class: ConfigClass, mistakes: Mistakes): object | undefined {
  try {
    return new Class();
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    mistakes.push({
      property: '',
      message: `cannot be constructed: ${cause}`,
      hint: 'its constructor and initialisers must work with no arguments and before loading; use @Derived for the rest',
    });
    return undefined;
  }
}

/**
 * V8 turns an object into a hash table when more than a dozen properties are assigned under computed names, unless
 * a living object already has that layout. With this one, a loaded value is read as fast as from a literal.
 */
function specimenOf(instance: object, fields: readonly FieldSchema[]): object {
  if (fields.length < ALWAYS_FAST_PROPERTIES || fields.length > MOST_FAST_PROPERTIES) return instance;
  outcomes.set(instance, undefined);
  for (const { property } of fields) {
    if (!(property in instance))
      Reflect.defineProperty(instance, property, { writable: true, enumerable: true, configurable: true });
  }
  return instance;
}

function isAccessor(Class: ConfigClass, property: string): boolean {
  return lineage(Class).some(
    (Level) => Object.getOwnPropertyDescriptor(Level.prototype, property)?.get !== undefined,
  );
}

/** class-validator rules on a getter have no setting to belong to, so they check the class. */
function getterCheck({ property, validator }: Declaration): ClassCheck {
  const { conditions = [], rules = [] } = validator ?? {};
  return {
    at: property,
    test: (self) => {
      const value = rules.length === 0 ? undefined : (self as Record<string, unknown>)[property];
      if (!conditions.every((condition) => condition(self, value))) return true;
      return andThen(
        allOf(rules.map((rule) => rule.test(value, self, true))),
        (verdicts) => verdicts.find((verdict) => verdict !== true) ?? true,
      );
    },
  };
}

function indexByKey(
  fields: readonly FieldSchema[],
  className: string,
  mistakes: Mistakes,
): Map<string, FieldSchema> {
  const byKey = new Map<string, FieldSchema>();
  const add = (field: FieldSchema, key: string): void => {
    const folded = foldKey(key);
    const other = byKey.get(folded);
    if (other === undefined || other === field) byKey.set(folded, field).set(key, field);
    else {
      mistakes.push({
        property: field.property,
        message: `has the same key as ${className}.${other.property}, since letter case, - and _ do not count`,
        hint: "rename one of them, or give it another key with @Key('…')",
      });
    }
  };
  for (const field of fields) {
    add(field, field.key);
    if (field.aliases.length > 0) for (const alias of field.aliases) add(field, alias);
  }
  return byKey;
}
