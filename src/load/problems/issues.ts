import { printableIssue } from '../../model/issues/config-error';
import type { Issue } from '../../model/issues/issue';
import type { Resolution } from '../../resolve/resolve';
import { isSystemVariable } from '../../sources/variables/system';
import { belongsToAnother, isAboutVariable, type AppClass } from '../application/shared-sources';
import type { LoadOptions } from '../options';
import type { Fetched } from '../layers/read-sources';
import type { Stack } from '../layers/stack';

/** What reading and resolving came to. */
interface Findings {
  readonly fetched: readonly Fetched[];
  readonly stack: Stack;
  readonly resolved: Resolution;
  /** Those of the sources, the resolver and the stores. */
  readonly warnings: readonly Issue[];
}

/** The problems and warnings that a load reports. `others` are the classes that share its sources. */
export function issuesOf(
  findings: Findings,
  options: LoadOptions,
  others: readonly AppClass[],
): { problems: Issue[]; warnings: Issue[] } {
  // A variable that a placeholder reads is in use, though it is no setting.
  const isRead = (issue: Issue): boolean =>
    isAboutVariable(issue) && findings.resolved.variablesRead.has(issue.origin?.variable ?? '');
  const own = (issues: readonly Issue[]): Issue[] =>
    issues.filter((issue) => !isRead(issue) && !belongsToAnother(issue, options, others)).map(printableIssue);
  return {
    problems: own([...problemsOf(findings), ...jsonSchemaProblems(findings, options)]),
    warnings: own(warningsOf(findings, options)),
  };
}

/** With a source unread, only what is wrong with something that was read is certain. */
function problemsOf({ stack, resolved: { problems }, fetched }: Findings): Issue[] {
  const { problems: unread, isIncomplete } = stack;
  if (unread.length + problems.length === 0 && fetched.some(({ isBlocked }) => isBlocked)) {
    const message = 'cannot be chosen by a setting that has an async schema';
    return [{ code: 'async', path: '', message, origin: { source: 'dependent' } }];
  }
  const isCertain = ({ code, origin }: Issue): boolean =>
    origin !== undefined &&
    origin.source !== 'default' &&
    !['required', 'placeholder', 'check', 'function'].includes(code);
  const explained = new Set(unread.map(({ path }) => path));
  return [
    ...unread,
    ...problems.filter((issue) =>
      isIncomplete ? isCertain(issue) : issue.code !== 'required' || !explained.has(issue.path),
    ),
  ];
}

function jsonSchemaProblems({ stack, resolved: { root } }: Findings, { jsonSchema }: LoadOptions): Issue[] {
  if (jsonSchema === undefined || stack.isIncomplete) return [];
  const { jsonSchemaIssues } = require('../json-schema/check') as typeof import('../json-schema/check');
  return jsonSchemaIssues(jsonSchema, root, root.context.input.at);
}

function warningsOf(
  { stack, warnings, resolved: { problems, root } }: Findings,
  options: LoadOptions,
): Issue[] {
  const ignores = (source: string | undefined): boolean =>
    options.unknownKeys === 'ignore' &&
    !stack.layers.some(({ facts }) => facts.source === source && facts.ownUnknownKeys === 'warn');
  const isMoot = ({ code, origin }: Issue): boolean =>
    (code === 'unused' && ignores(origin?.source)) ||
    // The line is ours after all, and is a problem.
    (code === 'syntax' &&
      problems.some(
        (one) => one.code === code && one.origin?.file === origin?.file && one.origin?.line === origin?.line,
      ));
  // The field has its value from `.env`, so nobody misses that of the system's own variable.
  const isReplaced = ({ code, origin: { source, variable = '' } = { source: '' } }: Issue): boolean =>
    code === 'suspicious' &&
    source === 'env' &&
    isSystemVariable(variable, [], root.context.input) &&
    stack.layers.some(({ facts }) => facts.source === 'dotenv' && facts.lookUp?.(variable) !== undefined);
  const replaced = new Set(stack.warnings.filter(isReplaced));
  return warnings.filter((warning) => !isMoot(warning) && !replaced.has(warning));
}
