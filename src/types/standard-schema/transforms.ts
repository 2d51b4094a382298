import { isStandardSchema, type StandardSchema } from '../../schema/leaf';

// Standard Schema has no way to ask whether a schema changes a value, so the definitions of zod 3 and 4 and of valibot
// are read. Of any other vendor's nothing is known.

export type Definition = Readonly<Record<string, unknown>>;

// valibot's actions that leave a value what it was, as zod's `trim` does.
const TIDYING = /^(trim|to_(lower|upper)_case|normalize|brand|flavor|readonly)/;
const WITHOUT_PARTS: readonly unknown[] = ['string', 'number', 'boolean', 'enum', 'literal', 'picklist'];
const WRAPPED = ['innerType', 'wrapped', 'schema', 'in'];
const ITEMS = ['element', 'item', 'valueType', 'value', 'catchall', 'rest', 'type'];

export function isKnownVendor(schema: StandardSchema): boolean {
  const { vendor } = schema['~standard'] as Definition;
  return vendor === 'zod' || vendor === 'valibot';
}

/** Whether its output is another thing than its input, so that its rules for the input say nothing of the output. */
export function transformsWhole(schema: StandardSchema): boolean {
  const { type, typeName, effect, pipe, options } = definitionOf(schema);
  if (type === 'pipe' || type === 'transform' || typeName === 'ZodPipeline') return true;
  if (/^(transform|preprocess)$/.test(String((effect as Definition | undefined)?.type))) return true;
  const steps = listOf(pipe) as Definition[];
  if (steps.some(isTransformStep)) return true;
  return [...steps, ...listOf(options), innerOf(schema)].some(
    (part) => isStandardSchema(part) && transformsWhole(part),
  );
}

/** For a step of one of valibot's pipes. */
export function isTransformStep({ kind, type }: Definition): boolean {
  return kind === 'transformation' && !TIDYING.test(String(type));
}

/** Whether it, or any part of it, may give another value than it was given. */
export function changesValues(schema: StandardSchema, seen = new Set<StandardSchema>()): boolean {
  const definition = definitionOf(schema);
  for (const step of listOf(definition.checks ?? definition.pipe)) {
    const { check, kind } = definitionOf(step);
    if (check === 'overwrite' || kind === 'transformation') return true;
  }
  if ((definition.pipe === undefined && WITHOUT_PARTS.includes(definition.type)) || seen.has(schema))
    return false;
  seen.add(schema);
  if (transformsWhole(schema) || definition.getter !== undefined) return true;
  const parts = [
    ...Object.values(membersOf(schema)),
    ...[...WRAPPED, ...ITEMS, 'options', 'items', 'left', 'right'].flatMap((key) => definition[key]),
  ];
  return parts.some((part) => isStandardSchema(part) && changesValues(part, seen));
}

/** The schema for one key or index of its input. */
export function memberOf(schema: StandardSchema, key: string | number): StandardSchema | undefined {
  const inner = innerOf(schema);
  if (inner !== undefined) return memberOf(inner, key);
  const definition = definitionOf(schema);
  const candidates = [
    membersOf(schema)[key],
    listOf(definition.items)[Number(key)],
    ...ITEMS.map((name) => definition[name]),
  ];
  return candidates.find(isStandardSchema);
}

/** The schemas of which one must take its value, as in a union; or, with `isAll`, each of them. */
export function branchesOf(schema: StandardSchema): { branches: StandardSchema[]; isAll: boolean } {
  const inner = innerOf(schema);
  if (inner !== undefined) return branchesOf(inner);
  const { type, options, left, right, getter } = definitionOf(schema);
  // valibot's getter asks for the input.
  const lazy: unknown = typeof getter === 'function' && getter.length === 0 && (getter as () => unknown)();
  return {
    branches: [...listOf(options), left, right, lazy].filter(isStandardSchema),
    isAll: left !== undefined || type === 'intersect',
  };
}

/** What a transform's result is piped into, and so must fit. */
export function outputOf(schema: StandardSchema): StandardSchema | undefined {
  const { out } = definitionOf(schema);
  if (isStandardSchema(out)) return transformsWhole(out) ? outputOf(out) : out;
  const inner = innerOf(schema);
  return inner && outputOf(inner);
}

export function definitionOf(schema: unknown): Definition {
  const { _zod, _def } = Object(schema) as { _zod?: { def: Definition }; _def?: Definition };
  return _zod?.def ?? _def ?? (Object(schema) as Definition);
}

/** What `optional`, `default`, `pipe` and the like hand their input to. */
export function innerOf(schema: StandardSchema): StandardSchema | undefined {
  const definition = definitionOf(schema);
  return WRAPPED.map((key) => definition[key]).find(isStandardSchema);
}

export function membersOf(schema: StandardSchema): Definition {
  const inner = innerOf(schema);
  if (inner !== undefined) return membersOf(inner);
  const { shape, entries } = definitionOf(schema);
  return Object(typeof shape === 'function' ? (shape as () => unknown)() : (shape ?? entries)) as Definition;
}

export function listOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}
