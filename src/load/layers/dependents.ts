import { allOf, andThen, type Eventual } from '../../model/async/eventual';
import type { Issue } from '../../model/issues/issue';
import type { ResolveInput } from '../../resolve/input';
import { withoutBadValues } from '../../resolve/lenient';
import { Preview, type SeenSetting } from '../../resolve/preview';
import { chooserOf, type Chooser } from '../../sources/dependent';
import { readsInPlace, type Place } from '../../sources/reading/emptied';
import type { LoadContext } from '../../sources/reading/load-context';
import { namedBy, namingOf } from '../../sources/reading/naming';
import type { Source } from '../../sources/source';
import { readSource, type Fetched } from './read-sources';

/** What a `dependent` source stands for while the settings that it read stay as they were. */
interface Choice {
  readonly seenSettings: readonly SeenSetting[];
  readonly sources: readonly Source[];
  readonly problem?: Issue;
}

/** For each `dependent` source, the places in the list that it gives. */
type Places = Map<Source, Place[]>;

type Choices = readonly (Choice | undefined)[];

const BLOCKED: Choice = { seenSettings: [], sources: [] };
const MOST_ROUNDS = 20;
const ORIGIN = { source: 'dependent' };

/** Chooses the `dependent` sources of a load, round after round, until nothing changes. */
export class Dependents {
  /** The choices of the last load. A reload that sees the same settings gets the same sources, and keeps watching them. */
  #earlier = new Map<Source, Choice[]>();
  readonly #places: Places = new Map();

  settle(
    fixed: readonly Fetched[],
    loadContext: LoadContext,
    inputFor: (soFar: readonly Fetched[]) => ResolveInput,
    isLenient: boolean,
  ): Eventual<readonly Fetched[]> {
    const made = new Map<Source, Choice[]>();
    const readings = new Map<Source, Eventual<Fetched>>();
    const history: Choices[] = [];
    const read = (source: Source): Eventual<Fetched> => {
      const fetched = readings.get(source) ?? readSource(source, loadContext);
      readings.set(source, fetched);
      return fetched;
    };
    const withChoices = (choices: Choices): Eventual<Fetched[]> =>
      allOf(
        fixed.flatMap((one, index): Eventual<Fetched>[] => {
          const choice = choices[index];
          if (choice === undefined) return [one];
          if (choice.sources.length > 0) return choice.sources.map(read);
          return [
            { ...one, problems: choice.problem ? [choice.problem] : [], isBlocked: choice === BLOCKED },
          ];
        }),
      );
    const round = (soFar: readonly Fetched[]): Eventual<readonly Fetched[]> => {
      const input = inputFor(soFar);
      return andThen(isLenient ? withoutBadValues(input) : input, (seen) =>
        chooseBy(new Preview(seen), soFar),
      );
    };

    const chooseBy = (preview: Preview, soFar: readonly Fetched[]): Eventual<readonly Fetched[]> => {
      const choices = fixed.map(({ source }) => {
        const choose = chooserOf(source);
        if (choose === undefined) return undefined;
        const own = made.get(source) ?? [];
        const known = [...own, ...(this.#earlier.get(source) ?? [])].find(({ seenSettings }) =>
          preview.agrees(seenSettings),
        );
        const choice = known ?? makeChoice(source, choose, preview, this.#places);
        if (choice !== BLOCKED && choice.problem === undefined && !own.includes(choice))
          made.set(source, [...own, choice]);
        return choice;
      });
      if (preview.pending.length > 0) return Promise.all(preview.pending).then(() => round(soFar));
      const repeated = history.findIndex((past) => past.every((choice, index) => choice === choices[index]));
      const hasFailed = choices.some((choice) => choice?.problem);
      // A source that spoils the setting that chose it is kept, so that the problem with that setting is shown.
      const isSpoilt = choices.some(
        (choice, index) => choice === BLOCKED && history.at(-1)?.[index]?.sources.length,
      );
      if (repeated < 0 && !hasFailed && !isSpoilt && history.push(choices) <= MOST_ROUNDS)
        return andThen(withChoices(choices), round);
      this.#earlier = made;
      if (hasFailed) return withChoices(choices);
      if (isSpoilt || repeated === history.length - 1) return soFar;
      return [
        ...soFar,
        ...fixed
          .slice(0, 1)
          .map(({ source }) => ({ source, layers: [], warnings: [], problems: [loopIssue(history)] })),
      ];
    };
    return round(fixed);
  }
}

function makeChoice(outer: Source, choose: Chooser, preview: Preview, places: Places): Choice {
  const result = preview.show(choose, 'could not be chosen');
  if (result === 'blocked') return BLOCKED;
  if ('problem' in result) return { ...BLOCKED, problem: { ...result.problem, origin: ORIGIN } };
  const chosen = [result.value || []].flat() as Partial<Source>[];
  if (chosen.every((source) => typeof source.read === 'function' && !chooserOf(source as Source))) {
    const own = places.get(outer) ?? [];
    places.set(outer, own);
    return {
      seenSettings: result.seenSettings,
      sources: chosen.map((source, index) => inPlaceOf(outer, source as Source, (own[index] ??= new Map()))),
    };
  }
  const message = 'must be given a function that returns a source, a list of sources, or undefined';
  return {
    ...BLOCKED,
    problem: {
      code: 'option',
      path: '',
      message,
      hint: 'it cannot be async, or return another dependent',
      origin: ORIGIN,
    },
  };
}

/** A chosen source, with the options of the `dependent` that chose it where it has none of its own. */
function inPlaceOf(outer: Source, inner: Source, place: Place): Source {
  const {
    name,
    async,
    final = outer.final,
    placeholders = outer.placeholders,
    secret = outer.secret,
    unknownKeys = outer.unknownKeys,
  } = inner;
  const naming = namingOf(inner);
  return {
    name,
    async,
    final,
    placeholders,
    secret,
    unknownKeys,
    ...(naming && namedBy(naming)),
    read: (context) => inner.read(readsInPlace(context, place)),
    watch: inner.watch?.bind(inner),
  };
}

function loopIssue(history: readonly Choices[]): Issue {
  const paths = new Set(
    history.flat().flatMap((choice) => choice?.seenSettings.map(({ path }) => path) ?? []),
  );
  return {
    code: 'cycle',
    path: '',
    message: `is chosen in a loop: each source that it chooses changes ${[...paths].join(', ')} again`,
    hint: 'remove that setting from the chosen sources, or set it in a higher layer',
    origin: ORIGIN,
  };
}
