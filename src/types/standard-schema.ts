import { toData } from '../model/data';
import { abandon, andThen, attempt, isPromise, type Eventual } from '../model/eventual';
import type { ConfigNode, ScalarNode } from '../model/node';
import { readBoolean } from './boolean';
import { Failure } from './failure';
import { deepFreeze, ownCopy } from './free-form';
import type { Leaf } from './type';

/** The part of the Standard Schema interface that a field needs; zod, valibot and ArkType have it. */
export interface StandardSchema<T = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Eventual<Verdict<T>>;
    readonly types?: { readonly output: T } | undefined;
  };
}

type Verdict<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };

interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export function isStandardSchema(value: unknown): value is StandardSchema {
  return typeof (value as Partial<StandardSchema> | null | undefined)?.['~standard']?.validate === 'function';
}

export function standardSchemaLeaf(schema: StandardSchema): Leaf {
  const { validate } = schema['~standard'];
  return {
    kind: 'leaf',
    facts: { name: 'schema', schema },
    takesData: true,
    get keepsEmpty() {
      return typeof probe(schema, '')?.value === 'string';
    },
    parse: (node) =>
      attempt(
        () => andThen(firstAccepted(validate, node), (verdict) => resultOf(verdict, schema)),
        (error) => new Failure({ code: 'type', message: 'is not valid', author: schema, thrown: { error } }),
      ),
    whenMissing: () => {
      const result = probe(schema, undefined);
      // A schema that coerces to text has no default, but accepts `undefined` by spelling it out.
      return result?.value === 'undefined' ? undefined : result;
    },
  };
}

/**
 * A schema cannot be asked what it wants, and a variable is always text. So it is shown the value as its format
 * typed it, then the other reading (`"8080"` as 8080, `1.10` as `"1.10"`), and it decides.
 */
function firstAccepted(
  validate: (value: unknown) => Eventual<Verdict<unknown>>,
  node: ConfigNode,
): Eventual<Verdict<unknown>> {
  const input = toData(node, ownCopy);
  return andThen(validate(input), (verdict) => {
    if (node.kind !== 'scalar') return verdict;
    const other = otherReading(node);
    if (other === undefined || (verdict.issues === undefined && !isMisread(verdict.value, node, other)))
      return verdict;
    return andThen(validate(other), (second) => {
      const saysMore = second.issues === undefined || !isTypeMismatch(second.issues, other);
      return saysMore || verdict.issues === undefined ? second : verdict;
    });
  });
}

function otherReading({ value, text }: ScalarNode): unknown {
  if (typeof value !== 'string') return text;
  if (/^\s*(true|false|yes|no|on|off)\s*$/i.test(value)) return readBoolean(value);
  try {
    const parsed: unknown = JSON.parse(value);
    const losesDigits = typeof parsed === 'number' && Math.abs(parsed) > Number.MAX_SAFE_INTEGER;
    return parsed === null || typeof parsed === 'string' || losesDigits ? undefined : parsed;
  } catch {
    return undefined;
  }
}

/** Coercion turns `"false"` into true, and 1.10 into `"1.1"`. */
function isMisread(result: unknown, { value, text }: ScalarNode, other: unknown): boolean {
  if (typeof value === 'string') return result === true && (other === false || other === 0);
  return result === String(value) && result !== text;
}

/** Whether the issues only say that the schema wanted another kind of value, in the words of zod and valibot. */
function isTypeMismatch(issues: readonly SchemaIssue[], input: unknown): boolean {
  const isShallow = typeof input !== 'object' || issues.every(({ path }) => !path?.length);
  return isShallow && issues.every(({ message }) => /^invalid (input|type|option)|^expected/i.test(message));
}

function resultOf(verdict: Verdict<unknown>, schema: StandardSchema): unknown {
  if (verdict.issues === undefined) return deepFreeze(verdict.value);
  return new Failure(
    verdict.issues.map(({ message, path = [] }) => ({
      code: 'type',
      message,
      author: schema,
      at: path
        .map((part) => (typeof part === 'object' ? part.key : part))
        .map((key) => (typeof key === 'number' ? key : String(key))),
    })),
  );
}

function probe(schema: StandardSchema, input: unknown): { value: unknown } | undefined {
  try {
    const verdict = schema['~standard'].validate(input);
    if (!isPromise(verdict))
      return verdict.issues === undefined ? { value: deepFreeze(verdict.value) } : undefined;
    abandon(verdict);
  } catch {
    // A schema that throws on this input does not accept it.
  }
  return undefined;
}
