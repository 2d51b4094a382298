import { andThen, attempt, type Eventual } from '../../model/async/eventual';
import type { ConfigNode } from '../../model/node';
import type { SchemaVerdict, StandardSchema } from '../../schema/leaf';
import { frozenCopy } from '../own-data';
import { Readings } from './readings';

/** The schema's verdict on the first reading of a node that it accepts, or else on the last. */
export function validateNode(schema: StandardSchema, node: ConfigNode): Eventual<SchemaVerdict<unknown>> {
  return firstAccepted(schema, new Readings(node));
}

function firstAccepted(schema: StandardSchema, readings: Readings): Eventual<SchemaVerdict<unknown>> {
  return andThen(schema['~standard'].validate(readings.data()), (verdict) => {
    const hasAnother =
      verdict.issues === undefined ? readings.correct(verdict.value) : readings.refuse(verdict.issues);
    return hasAnother ? firstAccepted(schema, readings) : verdict;
  });
}

/** A schema that throws on the input does not accept it. */
export function probe(schema: StandardSchema, input: unknown): Eventual<{ value: unknown } | undefined> {
  return attempt(
    () =>
      andThen(schema['~standard'].validate(input), (verdict) =>
        verdict.issues === undefined ? { value: frozenCopy(verdict.value) } : undefined,
      ),
    () => undefined,
  );
}
