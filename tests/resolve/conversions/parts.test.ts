import { Config, Field, Switch, t } from 'classconf';
import * as v from 'valibot';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { catchConfigError } from '../../support/catch-config-error';
import { isolated, load, loadWithWarnings, problems } from '../../support/isolated-load';
import { classWith } from '../../types/one-field';

const toMilliseconds = (count: number) => count * 1000;
const split = (text: string) => text.split(',');
const isOrdered = ({ min, max }: { min: number; max: number }) => min <= max;

function withInitialiser(type: Parameters<typeof Field>[0], value: unknown) {
  class App {
    @Field(type) value: unknown = value;
  }
  return App;
}

describe('a schema with a finished member', () => {
  it.each([
    [
      'zod 4',
      z
        .object({ hosts: z.string().transform(split), min: z.number(), max: z.number() })
        .refine(isOrdered, 'is out of order'),
    ],
    [
      'zod 3',
      z3
        .object({ hosts: z3.string().transform(split), min: z3.number(), max: z3.number() })
        .refine(isOrdered, 'is out of order'),
    ],
    [
      'valibot',
      v.pipe(
        v.object({ hosts: v.pipe(v.string(), v.transform(split)), min: v.number(), max: v.number() }),
        v.check((range) => isOrdered(range), 'is out of order'),
      ),
    ],
  ])('still runs the rules of the whole, in %s', (_, schema) => {
    const App = withInitialiser(schema, { hosts: ['a'], min: 1, max: 10 });
    expect(load(App, 'value: { min: 2 }').value).toEqual({ hosts: ['a'], min: 2, max: 10 });
    expect(problems(App, 'value: { min: 200 }')).toEqual(['value: is out of order']);
  });

  it('runs them on that member as it is', () => {
    const schema = z.object({ min: z.number().transform(toMilliseconds), max: z.number() }).refine(isOrdered);
    const App = withInitialiser(schema, { min: 5000, max: 6000 });
    expect(load(App, 'value: { max: 7000 }').value).toEqual({ min: 5000, max: 7000 });
    expect(problems(App, 'value: { max: 4000 }')).toHaveLength(1);
  });

  it('fills in the other members', () => {
    const App = classWith(z.object({ hosts: z.string().transform(split), tries: z.number().default(3) }));
    const config = Config.load(App, { sources: [], overrides: { value: { hosts: ['a'] } } });
    expect(config.value).toEqual({ hosts: ['a'], tries: 3 });
  });

  const timed = z.object({ ttl: z.number().max(60).transform(toMilliseconds) });
  it.each([
    ['a union', z.discriminatedUnion('kind', [timed.extend({ kind: z.literal('a') })])],
    ['an intersection', timed.and(z.object({ kind: z.string() }))],
    ['a lazy schema', z.lazy(() => timed.extend({ kind: z.string() }))],
  ])('keeps it inside %s', (_, schema) => {
    const App = withInitialiser(schema, { kind: 'a', ttl: 5000 });
    expect(load(App).value).toEqual({ kind: 'a', ttl: 5000 });
    expect(load(App, 'value: { ttl: 2 }').value).toEqual({ kind: 'a', ttl: 2000 });
    expect(problems(App, 'value: { ttl: 61 }')).not.toEqual([]);
  });
});

it.each([
  [
    'zod',
    z
      .string()
      .transform(Number)
      .refine((count) => count <= 100),
  ],
  ['valibot', v.pipe(v.string(), v.transform(Number), v.maxValue(100))],
])('holds a finished value to the rules that %s has after its transform', (_, schema) => {
  const loaded = (value: number) => Config.load(classWith(schema), { ...isolated(), overrides: { value } });
  expect(loaded(50).value).toBe(50);
  expect(catchConfigError(() => loaded(500)).issues).toMatchObject([{ path: 'value' }]);
});

describe('input for a part of a finished default', () => {
  class Retry {
    ttl = 1;
    tries = 1;
  }
  const withTotal = ({ ttl, tries }: Retry) => ({ ttl: ttl * 1000, tries, total: ttl * 1000 * tries });
  const first = { ttl: 5000, tries: 1, total: 5000 };
  class BySwitch {
    @Switch(Retry, withTotal) value = first;
  }
  const BySchema = withInitialiser(
    z.object({ ttl: z.number(), tries: z.number() }).transform(withTotal),
    first,
  );

  it.each([BySwitch, BySchema])('is warned of where another member is converted again', (App) => {
    expect(loadWithWarnings<object>(App, 'value: { tries: 2 }').warnings).toEqual([
      expect.stringMatching(/^1: is set in part.*: total may be wrong/),
    ]);
    expect(loadWithWarnings<object>(App, 'value: { ttl: 3, tries: 2 }')).toEqual({
      config: { value: { ttl: 3000, tries: 2, total: 6000 } },
      warnings: [],
    });
  });

  it('is not where the conversion gives the default again', () => {
    class App {
      @Switch(Retry, ({ ttl, tries }: Retry) => ({ ttl, tries, total: ttl * tries })) value = first;
    }
    expect(loadWithWarnings(App, 'value: { tries: 2 }')).toEqual({
      config: { value: { ttl: 5000, tries: 2, total: 10000 } },
      warnings: [],
    });
  });
});

describe('a converted setting that is copied into a value which is converted as a whole', () => {
  class Part {
    ttl = 1;
  }
  const each = (list: unknown) => (list as number[]).map(toMilliseconds);
  const warningsWith = (decorate: (target: object, key: string) => void, written: string) => {
    class App {
      main = 0;
    }
    Switch(Number, toMilliseconds)(App.prototype, 'main');
    decorate(App.prototype, 'other');
    return loadWithWarnings(App, `main: 30\nother: ${written}`).warnings;
  };

  it.each([
    [Switch(Part, ({ ttl }: Part) => ({ ttl: ttl * 1000 })), '{ ttl: "${main}" }'],
    [Switch(t.list(Number), each), '["${main}", 5]'],
    [Field(t.custom(each)), '["${main}", 5]'],
  ])('is warned of', (decorator, written) => {
    expect(warningsWith(decorator, written)).toEqual([expect.stringMatching(/^2: .*converts it again/)]);
  });

  it('is not if it comes through unchanged', () => {
    expect(
      warningsWith(
        Switch(Part, ({ ttl }: Part) => [`wait ${ttl}`]),
        '{ ttl: "${main}" }',
      ),
    ).toEqual([]);
  });
});

it("takes a finished value that is the schema's own default, whatever its rules", () => {
  const positive = z
    .string()
    .transform(Number)
    .refine((count) => count > 0);
  for (const schema of [positive.default(0), positive.catch(0)])
    expect(load(withInitialiser(schema, 0)).value).toBe(0);
});

it('refuses a finished member that a custom schema refuses', () => {
  const schema = z.object({
    n: z.string().transform(Number),
    m: z.custom((given) => (given as { a: number }).a > 0),
  });
  expect(problems(withInitialiser(schema, { n: 1, m: { a: -1 } }))).toEqual([
    expect.stringMatching(/^value\.m: /),
  ]);
});
