import { homedir } from 'node:os';
import { lineage } from '../compile/registry';
import { builtInKind, isPlainObject, toNode } from '../model/data';
import { abandon, isPromise } from '../model/async/eventual';
import { defaultsLayer } from '../model/layer';
import { defaultLimits } from '../model/limits/limits';
import { isSame } from '../model/objects/same-value';
import { COMPUTED } from '../schema/defaults';
import type { ConfigClass } from '../schema/facts';
import { inputShape, type FieldSchema } from '../schema/field-tree';
import { revealed } from '../secrets/secret-value';
import { withEnvironment, type Environment } from './environment';

const ASKS_THE_MACHINE =
  /\bprocess\b|\bDate\.now|new Date\b(?!\(\s*[^)\s])|[rR]andom\w*\)?\(|__dirname|__filename|import[._]meta|\b(?:tmpdir|homedir|hostname|userInfo|cpus|availableParallelism|totalmem|platform|resolve)\)?\(/;

const instances = new WeakMap<ConfigClass, Instance[]>();

/** What tells a constant from a value that was looked up. */
interface Clues {
  /** The source of the class, if the value is an initialiser's. */
  readonly code: string;
  readonly key: string;
  readonly environment: Environment;
}

/** A field's own default, with `COMPUTED` for each part that would differ on another run or machine, or as input. */
export function stableDefault(field: FieldSchema, environment: Environment): unknown {
  const fallback = field.default;
  const clues = { code: '', key: field.key, environment };
  if (fallback === undefined) {
    const own = (): unknown => whenMissing(field)?.value;
    return agreed(own(), withEnvironment(undefined, own), clues);
  }
  if (fallback.kind === 'computed') return COMPUTED;
  if (fallback.kind === 'value') return agreed(fallback.value, fallback.value, clues);
  if (!readsBack(field, fallback.value)) return COMPUTED;
  const code = lineage(fallback.Class).map(String).join('\n');
  if (initialisersIn(code, field.property).some((text) => ASKS_THE_MACHINE.test(text))) return COMPUTED;
  const [unset, set] = instancesOf(fallback.Class).map((instance) => instance?.[field.property]);
  const [value, other] = [unset, set].map((again) => agreed(fallback.value, again, { ...clues, code }));
  return agreed(value, other, { ...clues, code });
}

/** A field's example, unless it seems to come from the environment. */
export function stableExample({ doc, key }: FieldSchema, environment: Environment): unknown {
  return agreed(doc?.example, doc?.example, { code: '', key, environment });
}

/** An initialiser is not converted, but the same value in a file would be. */
function readsBack({ shape, switchTo, transform }: FieldSchema, value: unknown): boolean {
  const input = inputShape(shape);
  const leaf = input.kind === 'leaf' && input.converts ? input : undefined;
  if (!leaf && !switchTo && !transform) return true;
  const convert = (given: unknown): unknown => {
    const parsed = leaf
      ? leaf.parse(toNode(given, defaultLimits, defaultsLayer.origin()), defaultsLayer, (path) => path)
      : given;
    const result = (transform?.functions ?? []).reduce(
      (part, next) => next({ value: part, obj: {} }),
      parsed,
    );
    return switchTo ? switchTo(result, {}) : result;
  };
  return [value, ...(Object(value) === value ? [] : [String(value)])].some((given) => {
    try {
      const result = convert(given);
      if (isPromise(result)) abandon(result);
      return isSame(revealed(result), revealed(value));
    } catch {
      return false;
    }
  });
}

/** Whether a Standard Schema lets its field stay unset. */
export function isOptionalSchema(field: FieldSchema): boolean {
  const result = whenMissing(field);
  return result !== undefined && result.value === undefined;
}

function whenMissing(field: FieldSchema): { value: unknown } | undefined {
  const shape = inputShape(field.shape);
  const result = shape.kind === 'leaf' ? shape.whenMissing?.() : undefined;
  return result !== undefined && 'value' in result ? result : undefined;
}

type Instance = Record<string, unknown> | undefined;

/** An initialiser that reads a variable, however indirectly, differs in one of these: with none set, or with all. */
function instancesOf(Class: ConfigClass): Instance[] {
  const make = (value?: string): Instance => withEnvironment(value, () => new Class()) as Instance;
  let known = instances.get(Class);
  if (known === undefined) {
    // A constructor may refuse either environment.
    const unset = make() ?? (new Class() as Instance);
    instances.set(Class, (known = [unset, make('7') ?? unset]));
  }
  return known;
}

/** Compilers write `name = x`, `this.name = x` or `define(this, "name", x)`. Quoted text is left out. */
function initialisersIn(code: string, property: string): string[] {
  const name = property.replace(/[^\w]/g, '\\$&');
  const assignment = new RegExp(`(?:(?<![\\w$])${name}\\s*=(?![=>])|this,\\s*["']${name}["'],)([^;]*)`, 'g');
  return [...code.matchAll(assignment)].map(([, text = '']) => text.replace(/"[^"\n]*"|'[^'\n]*'/g, '""'));
}

/** What two runs of an initialiser have in common. */
function agreed(first: unknown, second: unknown, clues: Clues, depth = 0): unknown {
  if (typeof first === 'function' || depth > 100) return COMPUTED;
  if ((typeof first === 'string' || typeof first === 'number') && first !== '') {
    const { code, key, environment } = clues;
    const text = String(first);
    if ((isLocalPath(text) || environment.gave(text, key)) && !code.includes(text)) return COMPUTED;
  }
  if (typeof first !== 'object' || first === null) return Object.is(first, second) ? first : COMPUTED;
  const kind = builtInKind(first);
  if (kind !== builtInKind(second)) return COMPUTED;
  const inner = (a: unknown, b: unknown): unknown => agreed(a, b, clues, depth + 1);
  if (kind === 'Date') return inner((first as Date).toJSON(), (second as Date).toJSON());
  if (kind === 'URL' || kind === 'RegExp')
    return inner((first as URL).toString(), (second as URL).toString());
  if (kind === 'Array' || kind === 'Set') {
    const others = [...(second as Iterable<unknown>)];
    return [...(first as Iterable<unknown>)].map((item, index) => inner(item, others[index]));
  }
  const entriesOf = (value: unknown): [string, unknown][] =>
    kind === 'Map' ? [...(value as Map<string, unknown>)] : Object.entries(value as object);
  if (entriesOf(first).some(([key]) => inner(key, key) === COMPUTED)) return COMPUTED;
  const others = new Map(entriesOf(second));
  const copy = Object.fromEntries(entriesOf(first).map(([key, item]) => [key, inner(item, others.get(key))]));
  // An instance stays one, since only a section's can be written as data.
  return kind === 'Map' || isPlainObject(first)
    ? copy
    : Object.setPrototypeOf(copy, Object.getPrototypeOf(first) as object);
}

/** A directory as short as `/app` is more likely written out than looked up. */
function isLocalPath(text: string): boolean {
  const places = [homedir(), ...[process.cwd()].filter((cwd) => cwd.split(/[\\/]/).length > 2)];
  return places.some(
    (place) =>
      place.length > 1 && `${text}/`.replaceAll('\\', '/').includes(`${place.replaceAll('\\', '/')}/`),
  );
}
