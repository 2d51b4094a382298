import { Config, Field, Merge, Nested, Optional, t, text, values } from 'classconf';
import fc from 'fast-check';

class Section {
  n = 1;
  @Optional() @Field(Number) maybe?: number;
}

class App extends Section {
  list = [0];
  @Merge('append') log = [0];
  map: Record<string, number> = { a: 0 };
  @Field(t.map(Number)) @Merge('replace') whole: Record<string, number> = { a: 0 };
  @Nested(() => Section) section!: Section;
  @Optional() @Nested(() => Section) extra?: Section;
}

const number = fc.nat(9);
const orNull = <T>(value: fc.Arbitrary<T>) => fc.option(value, { freq: 5 });
const partial = { requiredKeys: [], noNullPrototype: true };
const keys = fc.constantFrom('a', 'b', 'c');
const section = { n: orNull(number), maybe: orNull(number) };
const data = fc.record(
  {
    ...section,
    list: orNull(fc.array(number, { maxLength: 2 })),
    log: orNull(fc.array(number, { maxLength: 2 })),
    map: orNull(fc.dictionary(keys, orNull(number))),
    whole: orNull(fc.dictionary(keys, number)),
    section: orNull(fc.record(section, partial)),
    extra: orNull(fc.record(section, partial)),
  },
  partial,
);
const layers = fc.array(
  fc.record({
    data,
    priority: fc.integer({ min: -1, max: 1 }),
    final: fc.nat(7).map((n) => n === 0),
    asText: fc.boolean(),
  }),
  { maxLength: 5 },
);

type Data = typeof data extends fc.Arbitrary<infer T> ? T : never;

/** The rules once more, as plainly as they can be put: start from the defaults, and apply each layer in turn. */
function model(ordered: Data[]) {
  const state = Object.assign(new App(), { section: new Section() });
  const apply = (target: Section, { n, maybe }: Pick<Data, 'n' | 'maybe'>) => {
    if (n !== undefined) target.n = n ?? 1;
    if (maybe !== undefined) target.maybe = maybe ?? undefined;
  };
  for (const { list, log, map, whole, section: part, extra, ...rest } of ordered) {
    apply(state, rest);
    if (list !== undefined) state.list = list ?? [0];
    if (log !== undefined) state.log = log === null ? [0] : [...state.log, ...log];
    if (whole !== undefined) state.whole = whole ?? { a: 0 };
    if (map === null) state.map = { a: 0 };
    else
      state.map = Object.fromEntries(
        Object.entries({ ...state.map, ...map }).filter(
          (entry): entry is [string, number] => entry[1] !== null,
        ),
      );
    if (part) apply(state.section, part);
    if (extra === null) state.extra = undefined;
    else if (extra) apply((state.extra ??= new Section()), extra);
  }
  return state;
}

it('layers any sources as a simple model does', () => {
  fc.assert(
    fc.property(layers, (given) => {
      const sources = given.map(({ data: one, asText, ...options }) =>
        asText ? text(JSON.stringify(one), 'yaml', options) : values(one, options),
      );
      const ordered = given.toSorted((a, b) => a.priority - b.priority);
      const lowest = ordered.findLastIndex((one) => one.final && Object.keys(one.data).length > 0);
      expect(Config.load(App, { sources })).toEqual(
        model(ordered.slice(Math.max(0, lowest)).map((one) => one.data)),
      );
    }),
    { seed: 20261220, numRuns: 1000 },
  );
});
