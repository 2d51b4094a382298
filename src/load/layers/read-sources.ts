import {
  abandon,
  allOf,
  andThen,
  attempt,
  isPromise,
  USE_LOAD_ASYNC,
  type Eventual,
} from '../../model/async/eventual';
import { ConfigError } from '../../model/issues/config-error';
import type { Issue } from '../../model/issues/issue';
import { Layer } from '../../model/layer';
import type { LoadContext } from '../../sources/reading/load-context';
import { rootOf } from '../../sources/memory';
import { SourceReader } from '../../sources/reading/reader';
import type { Source } from '../../sources/source';

/** What came of reading one source. */
export interface Fetched {
  readonly source: Source;
  readonly layers: readonly Layer[];
  readonly problems: readonly Issue[];
  readonly warnings: readonly Issue[];
  /** Absent if the source was not asked. */
  readonly context?: SourceReader;
  /** It is a `dependent` source that could not be chosen, because a setting that it reads has no value. */
  readonly isBlocked?: boolean;
  /** Its lowest document says `$final: true`. */
  readonly isFinal?: boolean;
}

/** Reads all sources at once, and gives them back the lowest first. A source that fails does not stop the others. */
export function readSources(sources: readonly Source[], loadContext: LoadContext): Eventual<Fetched[]> {
  const ordered = sources.toSorted((a, b) => (a.priority ?? 0) - (b.priority ?? 0));
  return allOf(ordered.map((source) => readSource(source, loadContext)));
}

export function readSource(source: Source, loadContext: LoadContext): Eventual<Fetched> {
  if (loadContext.skips?.(source)) return { source, layers: [], problems: [], warnings: [] };
  const context = new SourceReader(source, loadContext);
  const { warnings } = context;
  const failed = (problems: readonly Issue[]): Fetched => ({
    source,
    layers: [],
    problems,
    warnings,
    context,
  });
  const origin = { source: source.name };
  const needsAsync = (): Fetched =>
    failed([
      {
        code: 'async',
        path: '',
        message: 'is an async source',
        hint: USE_LOAD_ASYNC,
        origin,
      },
    ]);
  if (loadContext.signal?.aborted === true)
    return failed([{ code: 'source', path: '', message: 'is not read, since its handle is closed', origin }]);
  if (source.async === true && !loadContext.async) return needsAsync();
  const fetched = attempt(
    () =>
      andThen(source.read(context), (result): Fetched => {
        const layers = layersOf(result, context, source);
        return {
          source,
          layers,
          problems: layers.flatMap(({ facts }) => facts.problems ?? []),
          warnings,
          context,
        };
      }),
    (error) =>
      failed(
        error instanceof ConfigError
          ? error.issues
          : [
              {
                code: 'source',
                path: '',
                message: (require('./source-failure') as typeof import('./source-failure')).sourceFailure(
                  error,
                  source,
                ),
                origin,
              },
            ],
      ),
  );
  if (loadContext.async || !isPromise(fetched)) return fetched;
  abandon(fetched);
  return needsAsync();
}

function layersOf(result: unknown, context: SourceReader, { name }: Source): readonly Layer[] {
  if (result === undefined) return [];
  if (result instanceof Layer) return [result];
  if (Array.isArray(result) && result.every((item) => item instanceof Layer)) return result;
  return [context.layer({ root: rootOf(result, name, context), fromCode: true })];
}
