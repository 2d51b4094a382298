import { allOf, andThen, type Eventual } from '../../model/async/eventual';
import { isSame } from '../../model/objects/same-value';
import { isStandardSchema, type SchemaIssue, type StandardSchema } from '../../schema/leaf';
import { definitionOf, innerOf, isTransformStep, listOf, type Definition } from './transforms';
import { probe } from './validate';

type Rule = (value: unknown) => Eventual<readonly SchemaIssue[]>;

/** An issue before zod has given it its words. */
interface RawIssue extends Partial<SchemaIssue> {
  readonly inst?: unknown;
}

/**
 * What the rules that a zod or valibot schema has for its own output say of a value. The schema itself cannot be run on
 * a finished value, since its transforms would run too.
 */
export function outputIssues(schema: StandardSchema, value: unknown): Eventual<SchemaIssue[]> {
  const rules = value === undefined || value === null ? [] : rulesOf(schema);
  return andThen(allOf(rules.map((rule) => rule(value))), (all) => {
    const issues = all.flat();
    // A schema's own default or fallback does not go through its rules either.
    return issues.length === 0
      ? issues
      : andThen(probe(schema, undefined), (own) => (own && isSame(own.value, value) ? [] : issues));
  });
}

function rulesOf(schema: StandardSchema): Rule[] {
  const { checks, out, pipe, effect } = definitionOf(schema);
  if (pipe !== undefined) {
    const steps = listOf(pipe) as Definition[];
    return steps
      .slice(steps.findLastIndex(isTransformStep) + 1)
      .flatMap((step) =>
        step.kind === 'validation' ? valibotRule(step) : isStandardSchema(step) ? rulesOf(step) : [],
      );
  }
  const { type, refinement } = Object(effect) as Definition;
  if (type === 'transform') return [];
  const next = isStandardSchema(out) ? out : innerOf(schema);
  return [
    ...(next === undefined ? [] : rulesOf(next)),
    ...listOf(checks).flatMap((check) => zodRule(check) ?? []),
    ...(typeof refinement === 'function' ? [zod3Rule(refinement as Parameters<typeof zod3Rule>[0])] : []),
  ];
}

function valibotRule(step: Definition): Rule {
  const runner = step as { '~run'(dataset: object, config: object): Eventual<{ issues?: SchemaIssue[] }> };
  return (value) => andThen(runner['~run']({ typed: true, value }, {}), ({ issues = [] }) => issues);
}

function zodRule(check: unknown): Rule | undefined {
  const { _zod } = check as { _zod?: { def: Definition; check(payload: object): Eventual<unknown> } };
  if (_zod === undefined || _zod.def.check === 'overwrite') return undefined;
  return (value) => {
    const issues: RawIssue[] = [];
    return andThen(_zod.check({ value, issues }), () => issues.map(worded));
  };
}

function zod3Rule(refinement: (value: unknown, context: object) => Eventual<unknown>): Rule {
  return (value) => {
    const issues: RawIssue[] = [];
    const context = { path: [], addIssue: (issue: RawIssue) => issues.push(issue) };
    return andThen(refinement(value, context), () => issues.map(worded));
  };
}

function worded(issue: RawIssue): SchemaIssue {
  const { error } = definitionOf(issue.inst);
  const own: unknown = issue.message ?? (error as ((issue: RawIssue) => unknown) | undefined)?.(issue);
  const message = typeof own === 'object' ? (own as Partial<SchemaIssue> | null)?.message : own;
  return { message: typeof message === 'string' ? message : 'breaks a rule of its schema', path: issue.path };
}
