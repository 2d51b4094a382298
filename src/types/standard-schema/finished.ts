import { isPlainObject, kindOf, setOwn, toData } from '../../model/data';
import { allOf, andThen, type Eventual } from '../../model/async/eventual';
import { isFinished, type ConfigNode, type FinishedNode } from '../../model/node';
import { isSame } from '../../model/objects/same-value';
import type { SchemaVerdict, StandardSchema } from '../../schema/leaf';
import { frozenCopy, ownCopy } from '../own-data';
import { mayBeInput, SAMPLE_INPUTS } from '../samples';
import { outputIssues } from './output-rules';
import { pathOf, type Refusal } from './refusals';
import { branchesOf, isKnownVendor, memberOf, membersOf, outputOf, transformsWhole } from './transforms';
import { probe, validateNode } from './validate';

type Verdict = SchemaVerdict<unknown>;

/**
 * Validates a node whose finished parts must come out as they went in. A schema can only be run as a whole, so they
 * are put back into its output; and what it says against one is passed over where a transform stands between.
 */
export function validateKeepingFinished(schema: StandardSchema, node: ConfigNode): Eventual<Verdict> {
  if (!hasFinished(node)) return validateNode(schema, node);
  const isOutput = isFinished(node) && node.finished.from !== 'copy' && !mayBeInput(dataOf(node));
  if (isOutput && isKnownVendor(schema) && transformsWhole(schema)) return asOutput(schema, node);
  return andThen(validateNode(schema, node), (verdict) => {
    if (verdict.issues !== undefined) return despiteIssues(schema, node, verdict);
    const value = restored(verdict.value, node, schema);
    return isFinished(node) && kindOf(value) === kindOf(dataOf(node))
      ? asOutput(schema, node, value)
      : isSame(value, verdict.value)
        ? verdict
        : ruled(schema, value);
  });
}

function hasFinished(node: ConfigNode): boolean {
  return isFinished(node) || partsOf(node).some(([, part]) => hasFinished(part));
}

function partsOf(node: ConfigNode): (readonly [string | number, ConfigNode])[] {
  if (node.kind === 'scalar') return [];
  return node.kind === 'list'
    ? [...node.items.entries()]
    : node.entries.map(({ key, value }) => [key, value] as const);
}

function dataOf(node: ConfigNode): unknown {
  return toData(node, ownCopy);
}

/** Checks a finished value against what the schema demands of its output, if it says. */
function asOutput(schema: StandardSchema, node: FinishedNode, value = dataOf(node)): Eventual<Verdict> {
  const output = isKnownVendor(schema) ? outputOf(schema) : undefined;
  return andThen(output?.['~standard'].validate(value), (verdict) =>
    verdict?.issues ? verdict : ruled(schema, value),
  );
}

function ruled(schema: StandardSchema, value: unknown): Eventual<Verdict> {
  if (!isKnownVendor(schema)) return { value };
  return andThen(outputIssues(schema, value), (issues) => (issues.length > 0 ? { issues } : { value }));
}

/** The output with the finished parts of the node in their places. A part that came out as another kind was input. */
function restored(output: unknown, node: ConfigNode, schema: StandardSchema | undefined): unknown {
  if (!hasFinished(node)) return output;
  const given = dataOf(node);
  if (kindOf(output) !== kindOf(given)) return output;
  const isKnown = schema !== undefined && isKnownVendor(schema);
  // Without a transform of the whole, the schema may still fill in the members that are left out.
  if (isFinished(node) && (node.kind === 'scalar' || (isKnown && transformsWhole(schema)))) return given;
  const parts = partsOf(node);
  const has = (key: string | number): boolean => Object.hasOwn(output as object, key);
  if (!isKnown && !parts.every(([key]) => has(key))) return isFinished(node) ? given : output;
  const copy = (Array.isArray(output) ? [...(output as unknown[])] : { ...(output as object) }) as Record<
    string,
    unknown
  >;
  for (const [key, part] of parts) {
    const member = isKnown ? memberOf(schema, key) : undefined;
    // What a transform adds is made anew from the other members.
    if (has(key) && (member !== undefined || !isKnown || !transformsWhole(schema)))
      setOwn(copy, String(key), restored(copy[key], part, member));
  }
  return copy;
}

function despiteIssues(schema: StandardSchema, node: ConfigNode, verdict: Verdict): Eventual<Verdict> {
  const isKnown = isKnownVendor(schema);
  if (isFinished(node) && (!isKnown || transformsWhole(schema))) {
    const choices = verdict.issues?.flatMap((issue) => (issue as { values?: unknown[] }).values ?? []) ?? [];
    return andThen(mayBeOutput(schema, node, choices), (may) => (may ? asOutput(schema, node) : verdict));
  }
  if (!isKnown || transformsWhole(schema)) return verdict;
  const { branches, isAll } = branchesOf(schema);
  if (branches.length === 0) return memberByMember(schema, node, verdict);
  return andThen(allOf(branches.map((branch) => validateKeepingFinished(branch, node))), (all) => {
    const values = all.flatMap((one) => (one.issues === undefined ? [one.value] : []));
    if (values.length < (isAll ? all.length : 1)) return verdict;
    return ruled(schema, isAll && values.every(isPlainObject) ? Object.assign({}, ...values) : values[0]);
  });
}

/** The schema gives no output once a member fails, so each member is taken by itself, and then its own rules are run. */
function memberByMember(schema: StandardSchema, node: ConfigNode, verdict: Verdict): Eventual<Verdict> {
  const given = partsOf(node).map(([key, part]) => ({ key, part, member: memberOf(schema, key) }));
  const isOwn = (issue: Refusal): boolean =>
    !(issue.code === 'custom' || issue.type === 'check') || !given.some(({ member }) => member);
  const own = verdict.issues?.filter(
    (issue) => isOwn(issue) && !given.some(({ key, member }) => member && key === pathOf(issue)[0]),
  );
  if (own?.length !== 0) return verdict;
  const absent = Object.keys(membersOf(schema)).filter((key) => !given.some((one) => one.key === key));
  const parts = [...given, ...absent.map((key) => ({ key, part: undefined, member: memberOf(schema, key) }))];
  const verdicts = parts.map(
    ({ part, member }): Eventual<Verdict | undefined> =>
      member && (part ? validateKeepingFinished(member, part) : probe(member, undefined)),
  );
  return andThen(allOf(verdicts), (all) => {
    const issues = parts.flatMap(
      ({ key }, index) =>
        all[index]?.issues?.map((issue) => ({ message: issue.message, path: [key, ...pathOf(issue)] })) ?? [],
    );
    if (issues.length > 0) return { issues };
    const pairs = parts.flatMap(({ key }, index) => {
      const one = all[index];
      return one !== undefined &&
        one.issues === undefined &&
        (one.value !== undefined || node.kind === 'list')
        ? [[key, one.value] as const]
        : [];
    });
    return ruled(schema, node.kind === 'list' ? pairs.map(([, value]) => value) : Object.fromEntries(pairs));
  });
}

/** Whether a value that the schema refuses as input may be one of its results, by what it makes of samples. */
function mayBeOutput(
  schema: StandardSchema,
  node: FinishedNode,
  choices: readonly unknown[],
): Eventual<boolean> {
  const kind = kindOf(dataOf(node));
  const inputs = [...choices, ...SAMPLE_INPUTS];
  return andThen(allOf(inputs.map((input) => probe(schema, frozenCopy(input)))), (results) => {
    const accepted = results.flatMap((result, index) =>
      result ? [{ input: inputs[index], output: result.value }] : [],
    );
    if (accepted.length === 0)
      return isKnownVendor(schema) && (kind !== 'String' || node.finished.from !== 'code');
    const alike = accepted.filter(({ input }) => kindOf(input) === kind);
    const leavesAlone =
      !isKnownVendor(schema) && alike.length > 0 && alike.every(({ input, output }) => isSame(input, output));
    return !leavesAlone && accepted.some(({ output }) => kindOf(output) === kind);
  });
}
