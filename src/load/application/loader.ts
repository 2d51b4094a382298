import type { Issue } from '../../model/issues/issue';
import type { ClassSchema } from '../../schema/field-tree';
import type { LoadContext } from '../../sources/reading/load-context';
import { isLocal } from '../../sources/reading/local';
import type { Source } from '../../sources/source';
import { Loader, type Attempt } from '../loader';
import { readSource, type Fetched } from '../layers/read-sources';
import { isNotFetched } from '../references/answers';
import { withoutRepeats } from './features';

/** For each application, the last good load of each of its classes. */
const lastLoads = new WeakMap<object, Map<ApplicationLoader, Attempt>>();

/** Loads one class of an application. A reload fails if another class would, with what has changed, at the next start. */
export class ApplicationLoader extends Loader {
  readonly #loads: Map<ApplicationLoader, Attempt>;

  constructor(application: object, ...parameters: ConstructorParameters<typeof Loader>) {
    super(...parameters);
    this.#loads = lastLoads.get(application) ?? new Map<ApplicationLoader, Attempt>();
    lastLoads.set(application, this.#loads);
  }

  remember(attempt: Attempt): void {
    this.#loads.set(this, attempt);
  }

  override conclude(attempt: Attempt): object {
    const instance = super.conclude(attempt);
    this.remember(attempt);
    return instance;
  }

  override async attempt(schema: ClassSchema, context: LoadContext): Promise<Attempt> {
    const own = await super.attempt(schema, context);
    if (context.reloading !== true) return own;
    const others = [...this.#loads].filter(([loader, last]) => loader !== this && sharesASource(own, last));
    const problems = await Promise.all(
      others.map(([loader, last]) => loader.#problemsNow(last, own, context)),
    );
    return { ...own, problems: withoutRepeats([...own.problems, ...problems.flat()]) };
  }

  /** No store is asked and no program is started for this: each source counts with its latest answer. */
  async #problemsNow(last: Attempt, reload: Attempt, { files }: LoadContext): Promise<readonly Issue[]> {
    const context = {
      ...this.newContext(true, last.schema),
      files,
      skips: (source: Source) => !isLocal(source),
    };
    const latest = async (old: Fetched): Promise<Fetched> =>
      isLocal(old.source)
        ? readSource(old.source, context)
        : (reload.fetched.find(({ source }) => source === old.source) ?? old);
    const { problems } = await this.resolve(
      last.schema,
      await Promise.all(last.fetched.map(latest)),
      context,
    );
    return problems.filter((issue) => !isNotFetched(issue));
  }
}

function sharesASource(one: Attempt, other: Attempt): boolean {
  const placesOf = ({ fetched }: Attempt): unknown[] =>
    fetched.flatMap(({ source, layers }): unknown[] =>
      isLocal(source)
        ? layers.flatMap(({ facts }) => (facts.found === false ? [] : (facts.file ?? [])))
        : [source],
    );
  // A file that has only just come is one that the other class looked for in vain.
  const isSameSearch =
    one.cwd === other.cwd &&
    one.fetched.some(
      ({ source, layers }) =>
        layers.some(({ facts }) => facts.file !== undefined && facts.found !== false) &&
        other.fetched.some((theirs) => theirs.source === source),
    );
  const places = new Set(placesOf(one));
  return isSameSearch || placesOf(other).some((place) => places.has(place));
}
