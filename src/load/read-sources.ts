import { ConfigError } from '../model/config-error';
import { abandon, allOf, andThen, attempt, isPromise, type Eventual } from '../model/eventual';
import type { Issue } from '../model/issue';
import { Layer } from '../model/layer';
import { maskUrlPasswords, shorten } from '../model/printable';
import { Reading, type Surroundings } from '../sources/context';
import { rootOf } from '../sources/memory';
import type { Source } from '../sources/source';

/** What came of reading one source. */
export interface Fetched {
  readonly source: Source;
  readonly layers: readonly Layer[];
  readonly problems: readonly Issue[];
  readonly warnings: readonly Issue[];
  /** Absent if the source was not asked. */
  readonly context?: Reading;
  /** It is a `dependent` source that could not be chosen, because a setting that it reads has no value. */
  readonly isBlocked?: boolean;
}

/** Reads all sources at once, and gives them back the lowest first. A source that fails does not stop the others. */
export function readSources(sources: readonly Source[], surroundings: Surroundings): Eventual<Fetched[]> {
  const ordered = sources.toSorted((a, b) => (a.priority ?? 0) - (b.priority ?? 0));
  return allOf(ordered.map((source) => readSource(source, surroundings)));
}

export function readSource(source: Source, surroundings: Surroundings): Eventual<Fetched> {
  const context = new Reading(source, surroundings);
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
        hint: 'load with await Config.loadAsync(…)',
        origin,
      },
    ]);
  if (source.async === true && !surroundings.async) return needsAsync();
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
          : [{ code: 'source', path: '', message: failureOf(error, source), origin }],
      ),
  );
  if (surroundings.async || !isPromise(fetched)) return fetched;
  abandon(fetched);
  return needsAsync();
}

function layersOf(result: unknown, context: Reading, { name }: Source): readonly Layer[] {
  if (result === undefined) return [];
  if (result instanceof Layer) return [result];
  if (Array.isArray(result) && result.every((item) => item instanceof Layer)) return result;
  return [context.layer({ root: rootOf(result, name, context.limits), fromCode: true })];
}

/** A parser's message quotes what it was parsing, and whatever a secret source says may hold a secret. */
export function failureOf(error: unknown, { secret }: Source): string {
  const { name, message, code, cause } = Object(error) as Record<string, unknown>;
  const kind = typeof name === 'string' && /^[A-Za-z]{1,40}$/.test(name) ? name : 'Error';
  // `fetch` says only "fetch failed", and keeps the reason in its cause.
  const reason = [code, (Object(cause) as { code?: unknown }).code].find(
    (candidate): candidate is string => typeof candidate === 'string' && /^E[A-Z_]+$/.test(candidate),
  );
  if (secret === true || /syntax|parse|yaml|toml/i.test(kind))
    return `failed: ${reason ?? kind} (its message may quote a secret, and is withheld)`;
  const said = [message, error].find((text): text is string => typeof text === 'string' && text !== '');
  const words = said === undefined ? (reason ?? kind) : shorten(maskUrlPasswords(said), 300);
  return `failed: ${words}${reason === undefined || words.includes(reason) ? '' : ` (${reason})`}`;
}
