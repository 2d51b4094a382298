import { toNode } from '../../model/data';
import { andThen, attempt, type Eventual } from '../../model/async/eventual';
import { ConfigError } from '../../model/issues/config-error';
import type { Issue } from '../../model/issues/issue';
import type { Includes } from '../../model/layer';
import { limitProblem, type Limits } from '../../model/limits/limits';
import type { ConfigNode } from '../../model/node';
import type { Origin } from '../../model/origin';
import type { Format, FormatContext, ReadingContext } from '../format';
import { originAt, refusal, type Problem } from '../scanning/refusal';
import { CURLY_QUOTES } from '../scanning/typography';

export interface FormatRun {
  readonly hasVariable?: FormatContext['hasVariable'];
  readonly isShared?: boolean;
  /** Gets the lines that are passed over. */
  readonly warnings?: Issue[];
  /** Starts to read included files. Only a local file has it. */
  readonly open?: (text: string) => Includes;
  /** Is set when the format first asks for a file. */
  includes?: Includes;
}

const MOST_SKIPPED = 20;

/** Parses text into one node for each document, within the limits. Throws or rejects with a `ConfigError` only. */
export function runFormat(
  format: Format,
  text: string,
  limits: Limits,
  origin: Origin,
  run: FormatRun = {},
): Eventual<readonly ConfigNode[]> {
  const { hasVariable, isShared = false, warnings, open } = run;
  // Only errors that were made here are known to quote nothing, so even a format's own ConfigError is replaced.
  let refused: Error | undefined;
  const stop = (problem: Problem, place: Origin): never => {
    throw (refused = refusal(problem, place));
  };
  const placeOf = (at?: number): Origin => run.includes?.originAt(at) ?? originAt(origin, text, at);
  const invalid = `is not valid ${format.title ?? format.name}`;
  const context: ReadingContext = {
    limits,
    hasVariable,
    isShared,
    include:
      open &&
      ((path, at) => {
        try {
          return (run.includes ??= open(text)).read(path, at);
        } catch (error) {
          throw (refused = error as Error);
        }
      }),
    skip(reason, at) {
      if (warnings === undefined || warnings.length === MOST_SKIPPED) return;
      warnings.push({
        code: 'syntax',
        path: '',
        message: `has a line that is passed over: ${reason}`,
        origin: placeOf(at),
      });
    },
    tree: (...documents) => new Tree(documents),
    fail(reason, at) {
      const hint =
        typeof at === 'number' && reason !== CURLY_QUOTES
          ? (require('./typography-hint') as typeof import('./typography-hint')).typographyHint(
              run.includes?.text ?? text,
              at,
            )
          : undefined;
      const place = typeof at === 'object' ? { ...origin, ...at } : placeOf(at);
      return stop({ code: 'syntax', message: `${invalid}: ${reason}`, hint }, place);
    },
    duplicate: (key, at) =>
      stop(
        {
          code: 'duplicate-key',
          message: `has the key ${(require('../../secrets/quote') as typeof import('../../secrets/quote')).quote(key)} twice`,
          hint: 'remove one of them',
        },
        placeOf(at),
      ),
    exceed: (limit, at) => stop(limitProblem(limit, limits), placeOf(at)),
    unavailable: (reason, hint) =>
      stop(
        { code: 'format', message: `cannot be read as ${format.title ?? format.name}: ${reason}`, hint },
        origin,
      ),
  };
  const toDocuments = (result: unknown): readonly ConfigNode[] => {
    if (result instanceof Tree) return checkLimits(result.documents, context);
    try {
      return [toNode(result, limits, origin)];
    } catch (error) {
      if (error instanceof ConfigError) refused = error;
      throw error;
    }
  };
  return attempt(
    () => andThen(format.parse(text, context), toDocuments),
    (error) => {
      if (refused !== undefined && error === refused) throw refused;
      if (isStackOverflow(error))
        throw refusal({ code: 'limit', message: 'is nested too deeply to read' }, origin);
      const { placeOfError } = require('./error-place') as typeof import('./error-place');
      throw refusal({ code: 'syntax', message: invalid }, placeOfError(error, text, origin));
    },
  );
}

class Tree {
  constructor(readonly documents: readonly ConfigNode[]) {}
}

/** A node that aliases share counts each time it is reached. The walk ends at the limit, so a bomb stays cheap. */
function checkLimits(documents: readonly ConfigNode[], context: FormatContext): readonly ConfigNode[] {
  const { limits } = context;
  let count = 0;
  const visit = (node: ConfigNode, depth: number, topKey: number): void => {
    if (++count > limits.nodes) context.exceed('nodes', topKey);
    if (node.kind === 'scalar') return;
    if (depth > limits.depth) context.exceed('depth', node.offset);
    if (node.kind === 'list') for (const item of node.items) visit(item, depth + 1, topKey);
    else for (const { value, offset } of node.entries) visit(value, depth + 1, depth === 1 ? offset : topKey);
  };
  for (const document of documents) visit(document, 1, document.offset);
  return documents;
}

/** Possible only where `limits.depth` was raised past what the engine can do. */
function isStackOverflow(error: unknown): boolean {
  const message = (error as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' && /^(Maximum call stack size|too much recursion)/.test(message);
}
