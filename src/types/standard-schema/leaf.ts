import { abandon, andThen, attempt, isPromise } from '../../model/async/eventual';
import type { Leaf, SchemaVerdict, StandardSchema } from '../../schema/leaf';
import { Failure } from '../failure';
import { frozenCopy } from '../own-data';
import { validateKeepingFinished } from './finished';
import { pathOf } from './refusals';
import { changesValues, isKnownVendor, transformsWhole } from './transforms';
import { probe, validateNode } from './validate';

export function standardSchemaLeaf(schema: StandardSchema): Leaf {
  const changes = !isKnownVendor(schema) || changesValues(schema);
  return {
    kind: 'leaf',
    facts: { name: 'schema', schema },
    takesData: true,
    converts: changes
      ? { scope: isKnownVendor(schema) && transformsWhole(schema) ? 'whole' : 'parts', by: schema }
      : undefined,
    get keepsEmpty() {
      const result = probe(schema, '');
      if (!isPromise(result)) return typeof result?.value === 'string';
      abandon(result);
      return false;
    },
    parse: (node) =>
      attempt(
        () =>
          andThen((changes ? validateKeepingFinished : validateNode)(schema, node), (verdict) =>
            resultOf(verdict, schema),
          ),
        (error) => new Failure({ code: 'type', message: 'is not valid', author: schema, thrown: { error } }),
      ),
    whenMissing: () =>
      andThen(probe(schema, undefined), (result) => (isCoerced(result?.value) ? undefined : result)),
  };
}

function resultOf(verdict: SchemaVerdict<unknown>, schema: StandardSchema): unknown {
  if (verdict.issues === undefined) return frozenCopy(verdict.value);
  return new Failure(
    verdict.issues.map((issue) => ({
      code: 'type',
      message: issue.message,
      author: schema,
      at: pathOf(issue),
    })),
  );
}

/** A schema that coerces has no default, but accepts `undefined` by spelling it out or by making NaN of it. */
function isCoerced(value: unknown): boolean {
  return value === 'undefined' || Number.isNaN(value);
}
