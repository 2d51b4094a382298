import { dirname } from 'node:path';
import type { DocumentOptions } from '../formats/reading/document';
import { EditRefusal } from '../formats/writing/refusal';
import type { Fetched } from '../load/layers/read-sources';
import { Loader, type Attempt } from '../load/loader';
import type { LoadOptions } from '../load/options';
import { isNotFetched } from '../load/references/answers';
import type { Issue } from '../model/issues/issue';
import { mapNode, type ConfigNode } from '../model/node';
import type { Outcome } from '../model/outcome';
import { STAND_IN_PROBLEM } from '../resolve/problems/stand-in';
import { skips, type ClassSchema, type FieldSchema } from '../schema/field-tree';
import { maskCredentials } from '../secrets/credentials/mask';
import { declaresSecret } from '../secrets/declared';
import { REDACTED } from '../secrets/secret-value';
import { addSecretParts } from '../secrets/texts';
import type { Source } from '../sources/source';
import { pathOf, type Route } from './route';

/** What a load makes of the new value. */
export interface Verdict {
  readonly problems: readonly Issue[];
  readonly hasSecret: boolean;
}

const BLANK: Omit<FieldSchema, 'shape'> = {
  index: 0,
  property: 'value',
  key: 'value',
  aliases: [],
  plain: undefined,
  optional: true,
  secret: false,
  default: undefined,
  derive: undefined,
  switchTo: undefined,
  collection: undefined,
  emitted: undefined,
  isObjectLiteral: false,
  when: undefined,
  merge: undefined,
  from: undefined,
  env: undefined,
  variableName: 'value',
  arg: undefined,
  checks: [],
  validation: undefined,
  transform: undefined,
  doc: undefined,
  deprecated: undefined,
};

/**
 * Checks a value against its type alone. A load of the file cannot stand in for this: it passes over a field that
 * `@When` leaves out, or whose variant another layer chooses.
 */
export async function checkType(
  schema: ClassSchema,
  options: LoadOptions,
  route: Route,
  value: ConfigNode,
): Promise<Verdict> {
  const step = route.at(-1);
  if (step?.shape === undefined) return { problems: [], hasSecret: false };
  const field = {
    ...BLANK,
    shape: step.shape,
    secret: route.some(declaresSecret),
    transform: step.field?.transform,
  };
  const fields = new Map([[field.key, field]]);
  const alone = {
    ...schema,
    Class: Object,
    fields: [field],
    byKey: fields,
    byProperty: fields,
    checks: [],
  };
  const root = mapNode([{ key: field.key, offset: -1, value }], -1);
  const source: Source = { name: 'value', read: (context) => context.layer({ root }) };
  const record = await load(alone, { ...options, at: [] }, source);
  const problems = record.problems
    .filter(({ code }) => ['type', 'constraint', 'unknown-key', 'duplicate-key', 'limit'].includes(code))
    .map(({ code, path, message, hint }) => ({
      code,
      path: pathOf(route) + path.slice(field.key.length),
      message: message.replace(`did you mean ${field.key}`, () => `did you mean ${pathOf(route)}`),
      hint,
    }))
    .filter((issue) => !awaitsLowerItems(route, issue));
  // The load passes over a part that `@When` leaves out.
  if (problems.length === 0 && addSecretParts(value, step.shape, new Set()).has(REDACTED))
    problems.push({ ...STAND_IN_PROBLEM, path: pathOf(route) });
  return { problems, hasSecret: field.secret || holdsSecret(record.root) };
}

export interface Candidate extends DocumentOptions {
  readonly file: string;
  readonly bytes: Uint8Array;
  /** The source that is taken to read it. */
  readonly source: 'file' | 'dotenv';
  readonly prefix: string | undefined;
  readonly placeholders: boolean;
  /** What has the items that an index means. */
  readonly below: readonly Fetched[];
}

/** Loads a file over the defaults, and over `below`, without the checks of the whole class. */
export function loadFile(schema: ClassSchema, options: LoadOptions, candidate: Candidate): Promise<Attempt> {
  const { file, bytes, source: kind, prefix, placeholders, below, ...document } = candidate;
  const facts = {
    source: kind,
    directory: dirname(file),
    placeholders,
    prefix,
    kinds: kind === 'file' ? ['discover'] : [],
  };
  const source: Source = {
    name: kind,
    read: (context) => context.parse(bytes, { ...document, file }, facts),
  };
  return load({ ...schema, checks: [] }, options, source, below);
}

/** The problems of one setting in a load of the edited file. Other settings' problems do not count. */
export function problemsAt(route: Route, { problems, fetched }: Attempt): Issue[] {
  const path = pathOf(route);
  const layer = fetched[0]?.layers[0];
  if (layer && route.some(({ field }) => field !== undefined && skips(field, layer)))
    return [{ code: 'forbidden', path, message: 'would be passed over in this file, by its @From' }];
  const above = route.map((_, depth) => pathOf(route.slice(0, depth)));
  const isOwn = (issue: Issue): boolean =>
    issue.path === path || issue.path.startsWith(`${path}.`) || issue.path.startsWith(`${path}[`)
      ? issue.code !== 'required'
      : above.includes(issue.path) && (issue.code === 'forbidden' || issue.code === 'limit');
  // The lines are those of a text that is never written.
  return problems
    .filter((issue) => isOwn(issue) && !isNotFetched(issue) && !awaitsLowerItems(route, issue))
    .map(({ code, path: at, message, hint }) => ({ code, path: at, message, hint }));
}

/** Items that are written under their indexes do not move up when one goes. */
export function refuseGap(list: Route, before: Attempt, after: Attempt): void {
  const hasGap = (attempt: Attempt): boolean =>
    problemsAt(list, attempt).some(({ code }) => code === 'limit');
  if (hasGap(after) && !hasGap(before))
    throw new EditRefusal(
      'conflict',
      'would leave a gap before the items that follow it',
      'set the whole list',
    );
}

/** A list that keeps the items of lower layers may be too short here, since neither check sees the other files. */
function awaitsLowerItems(route: Route, { code, path, message }: Issue): boolean {
  const isWholeList = (route.at(-1)?.field?.merge ?? 'replace') !== 'replace' && path === pathOf(route);
  return isWholeList && code === 'constraint' && /^must have at least \d+ items?\b/.test(message);
}

async function load(
  schema: ClassSchema,
  options: LoadOptions,
  source: Source,
  below: readonly Fetched[] = [],
): Promise<Attempt> {
  const { name, envPrefix, at, env, cwd, limits, profile, references } = options;
  const loader = new Loader(schema.name, {
    name,
    envPrefix,
    at,
    env,
    cwd,
    limits,
    profile,
    references,
    argv: [],
    sources: [source],
  });
  const context = { ...loader.newContext(true, schema), skips: (other: Source) => other !== source };
  const fetched = await loader.fetch(schema, context);
  return { ...(await loader.resolve(schema, [...below, ...fetched], context)), fetched };
}

function holdsSecret(outcome: Outcome): boolean {
  const { secret, written = '', children = [] } = outcome;
  return (
    (secret && outcome.origin()?.source === 'value') ||
    maskCredentials(written) !== written ||
    children.some(holdsSecret)
  );
}
