import { subtreeOf } from '../../load/options';
import { ConfigError } from '../../model/issues/config-error';
import type { Issue } from '../../model/issues/issue';
import { issueLine, layOutIssues } from '../../model/issues/layout';
import { describeOrigin } from '../../model/issues/place';
import { printable } from '../../model/issues/printable';
import { formatPath } from '../../model/path';
import { inlineValue, table } from '../../report/doctor';
import { explain, explainOutcome, realValue, type Explanation } from '../../report/explain';
import { jsonSafe } from '../../report/json-safe';
import { settingsOf, type LoadRecord } from '../../report/record';
import { explanationData, reportOf } from '../../report/report';
import { prefixAt, prefixOf } from '../../schema/variable-names';
import { matchVariable } from '../../sources/variables/matching/match';
import { CommandError, EXIT } from '../exit-codes';
import type { Excused } from '../no-secrets';
import type { Terminal } from '../output/terminal';

/** The commands that only look at a load. Each prints, and gives its exit code. */
export interface View {
  readonly record: LoadRecord & Pick<Excused, 'passedOver'>;
  /** Of each class, if there are several. `record` then has the problems and warnings of all. */
  readonly records?: readonly LoadRecord[];
  readonly terminal: Terminal;
  readonly json: boolean;
  /** `get` may print a secret. */
  readonly reveal?: boolean;
}

export function check({ record, terminal, json }: View, isAside = json): number {
  const { subject, cwd, problems, warnings, passedOver } = record;
  if (json) terminal.json({ name: subject, valid: problems.length === 0, problems, warnings, passedOver });
  else {
    warn(record, terminal);
    notePassedOver(record, terminal);
    if (problems.length > 0) terminal.complain(errorOf(record).message);
    else terminal.say(`${subject} is valid${passedOver?.length ? ', apart from what was passed over' : ''}`);
  }
  for (const [level, issues] of [
    ['warning', warnings],
    ['error', problems],
  ] as const)
    for (const issue of issues)
      terminal.annotate(level, issueLine(issue, subject, cwd), issue.origin, cwd, isAside);
  return exitCodeOf(record);
}

/** For a command whose standard output is data. */
export function refuse(view: View): number {
  return check(view, true);
}

export function notePassedOver({ passedOver = [], subject, cwd }: View['record'], terminal: Terminal): void {
  for (const issue of passedOver)
    terminal.complain(`passed over: ${issueLine({ ...issue, hint: undefined }, subject, cwd)}`);
}

export function doctor({ record, records = [record], terminal, json }: View): number {
  const [root, ...features] = records.map((one) => reportOf(one));
  if (json) terminal.json({ ...root?.toJSON(), ...(features.length > 0 && { features }) });
  else terminal.say([root, ...features].map((report) => report?.doctor()).join('\n\n'));
  return exitCodeOf(record);
}

export function list(view: View): number {
  const { record, terminal, json } = view;
  if (record.problems.length > 0) return refuse(view);
  const settings = (view.records ?? [record]).flatMap(({ root }) => settingsOf(root)).map(explainOutcome);
  warn(record, terminal);
  if (json)
    terminal.json({
      values: Object.fromEntries(settings.map(({ path, value }) => [path, jsonSafe(value) ?? null])),
    });
  else
    terminal.data(settings.map(({ path, value }) => `${printable(path)} = ${inlineValue(value)}\n`).join(''));
  return EXIT.ok;
}

/** Only the value, for a script. A problem with another setting does not stop it. */
export function get(view: View, key: string): number {
  const { record, terminal, json } = view;
  const { path, value: shown, origin } = explanationOf(record, key);
  const value = realValue(record, key);
  if (problemsOf(record, path).length > 0 || (value === undefined && record.problems.length > 0))
    return refuse(view);
  // The load goes on without such a key, but a script would take the default for what it says.
  const slips = record.warnings.filter((warning) => isMeantFor(record, warning, path));
  if (slips.length > 0 && (origin?.source ?? 'default') === 'default')
    return refuse({ ...view, record: { ...record, problems: slips, warnings: [] } });
  warn({ ...record, warnings: slips }, terminal);
  const data = jsonSafe(value);
  if (view.reveal !== true && JSON.stringify(data) !== JSON.stringify(jsonSafe(shown)))
    throw new CommandError(
      `${printable(path)} is or holds a secret; add --reveal to print it, or use explain`,
      EXIT.secret,
    );
  if (json) terminal.json({ path, value: data ?? null });
  else if (typeof data === 'string') terminal.data(`${terminal.isInteractive ? printable(data) : data}\n`);
  else if (data !== undefined) terminal.data(`${inlineValue(value)}\n`);
  return value === undefined ? EXIT.no : EXIT.ok;
}

export function explainKey({ record, terminal, json }: View, key: string): number {
  const { subject, cwd } = record;
  const explanation = explanationOf(record, key);
  const { path, description, value, origin, overridden } = explanation;
  const problems = problemsOf(record, path);
  if (json) terminal.json({ ...explanationData(explanation), problems });
  else {
    const shown = value === undefined && problems.length > 0 ? '(has a problem)' : inlineValue(value);
    const lower = overridden.map((one) => [inlineValue(one.value), describeOrigin(one.origin, cwd)]);
    const parts = [
      printable(`${path} = ${shown}`) +
        (origin === undefined ? '' : `\n  from ${printable(describeOrigin(origin, cwd))}`),
      description?.trim().split(/\r?\n/).map(printable).join('\n'),
      lower.length > 0 && `Overrides\n${table(lower)}`,
      problems.length > 0 && `Problems\n${layOutIssues(problems, subject, cwd)}`,
    ];
    terminal.say(parts.filter(Boolean).join('\n\n'));
    const others = record.problems.length - problems.length;
    if (others > 0)
      terminal.complain(
        `note: ${subject} has ${others === 1 ? '1 problem' : `${others} problems`} elsewhere`,
      );
  }
  return problems.length > 0 ? EXIT.config : EXIT.ok;
}

export function warn({ warnings, subject, cwd }: LoadRecord, terminal: Terminal): void {
  for (const warning of warnings) terminal.complain(`warning: ${issueLine(warning, subject, cwd)}`);
}

/** A key that is not a setting is a mistake in the command, and not in the configuration. */
function explanationOf(record: LoadRecord, key: string): Explanation {
  try {
    return explain(record, key);
  } catch (error) {
    const issue = error instanceof ConfigError ? error.issues[0] : undefined;
    throw issue === undefined ? error : new CommandError(issueLine(issue, record.subject, record.cwd));
  }
}

/** The problems at a path, inside it or around it, a key that may be its own mistyped, and those of whole sources, which may bear on any path. */
function problemsOf(record: LoadRecord, path: string): Issue[] {
  return record.problems.filter(
    (issue) => issue.path === '' || touch(issue.path, path) || isMeantFor(record, issue, path),
  );
}

/** Whether it is about a key or a variable that is no setting, and is spelled nearly like one at that path. */
function isMeantFor(record: LoadRecord, issue: Issue, path: string): boolean {
  const meant = /; did you mean (.+)\?$/.exec(issue.message)?.[1];
  if (meant === undefined) return false;
  if (issue.code === 'unknown-key' && issue.path !== '') return touch(pathOf(record, meant), path);
  const { schema, options } = record;
  const matches = matchVariable(schema, prefixAt(prefixOf(options), subtreeOf(options)), meant) ?? [];
  return matches.some(({ steps }) => touch(formatPath(steps.map(({ segment }) => segment)), path));
}

function touch(a: string, b: string): boolean {
  const [outer, inner] = a.length < b.length ? [a, b] : [b, a];
  return inner.startsWith(outer) && /^$|^[.[]/.test(inner.slice(outer.length));
}

/** A suggestion names a key, and a path names properties. */
function pathOf(record: LoadRecord, key: string): string {
  try {
    return explain(record, key).path;
  } catch {
    return key;
  }
}

function errorOf({ problems, subject, cwd }: LoadRecord): ConfigError {
  return new ConfigError(problems, { subject, cwd });
}

function exitCodeOf({ problems }: LoadRecord): number {
  return problems.length > 0 ? EXIT.config : EXIT.ok;
}
