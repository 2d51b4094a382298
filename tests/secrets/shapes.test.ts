import { format, inspect } from 'node:util';
import { Transform } from 'class-transformer';
import {
  Check,
  Config,
  ConfigError,
  Default,
  Derived,
  Field,
  Merge,
  Optional,
  Secret,
  Switch,
  When,
  t,
  text,
} from 'classconf';
import type { ConfigClass, SecretValue } from 'classconf';
import { runConfigCommand } from 'classconf/cli';
import fc from 'fast-check';
import { z } from 'zod';

type Decorator = (target: object, key: string) => void;
type AnyType = Parameters<typeof t.list>[0];

/** A type with a secret somewhere in it. */
interface Drawn {
  readonly name: string;
  readonly type: AnyType;
  readonly data: (marker: string) => unknown;
  /** What a higher layer can say to have no secret left. */
  readonly empty: unknown;
}

function classOf(fields: Record<string, Decorator[]>): ConfigClass {
  class Part {}
  for (const [key, decorators] of Object.entries(fields))
    for (const decorate of decorators) decorate(Part.prototype, key);
  return Part;
}

const url = (marker: string) => `pg://u:${marker}@h/db`;
const passwordOf = (address: unknown) => new URL(String(address)).password;
const inSection = (name: string, decorators: Decorator[], data: Drawn['data'] = String): Drawn => ({
  name,
  type: classOf({ a: [...decorators, Optional()] }),
  data: (marker) => ({ a: data(marker) }),
  empty: { a: null },
});

const LEAVES: Drawn[] = [
  { name: 'wrapped', type: t.secret(), data: String, empty: 'none' },
  { name: 'wrapped data', type: t.secret(t.any()), data: (marker) => ({ a: [marker] }), empty: 0 },
  { name: 'url', type: t.url(), data: url, empty: 'pg://h' },
  { name: 'ado', type: String, data: (marker) => `Password="a;${marker}";Server=h`, empty: '' },
  { name: 'split', type: t.list(String), data: (marker) => url(`a,${marker}`), empty: [] },
  { name: 'pairs', type: t.map(String), data: (marker) => `host=h,password=${marker}`, empty: {} },
  { name: 'key', type: t.custom((given) => ({ [passwordOf(given)]: 1 })), data: url, empty: 'pg://h' },
  { name: 'custom', type: t.custom((given) => ({ p: passwordOf(given) })), data: url, empty: 'pg://h' },
  { name: 'schema', type: z.string().transform((given) => btoa(given)), data: url, empty: '' },
  inSection('declared', [Secret(), Field(String)]),
  inSection('switch', [Switch(t.url(), (given) => given.password.toUpperCase())], url),
  inSection('unwrapped', [Switch(t.secret(), (given: SecretValue) => [given.reveal()])]),
  inSection('transform', [Field(String), Transform(({ value }) => passwordOf(value))], url),
];

const WRAPPERS: Record<string, (inner: Drawn) => Omit<Drawn, 'name'>> = {
  list: ({ type, data }) => ({ type: t.list(type), data: (marker) => [data(marker)], empty: [] }),
  map: ({ type, data }) => ({
    type: t.map(type),
    data: (marker) => ({ k: data(marker) }),
    empty: { k: null },
  }),
  section: ({ type, data }) => inSection('', [Field(type)], data),
  replaced: ({ type, data, empty }) => ({
    ...inSection('', [Field(type), Merge('replace')], data),
    empty: { a: empty },
  }),
  off: ({ type, data }) => inSection('', [Field(type), When(() => false)], data),
  switched: ({ type, data }) => inSection('', [Switch(type, (given) => ({ given }))], data),
  checked: ({ type, data }) =>
    inSection('', [Field(type), Check((given) => `refused ${inspect(given, { depth: null })}`)], data),
  variant: ({ type, data }) => ({
    type: t.variant('kind', { one: classOf({ a: [Field(type)] }), other: classOf({ b: [Default(1)] }) }),
    data: (marker) => ({ kind: 'one', a: data(marker) }),
    empty: { kind: 'other' },
  }),
};

const shapes = fc
  .tuple(fc.constantFrom(...LEAVES), fc.array(fc.constantFrom(...Object.keys(WRAPPERS)), { maxLength: 3 }))
  .map(([leaf, wrappers]) =>
    wrappers.reduce((inner, name) => ({ ...WRAPPERS[name]!(inner), name: `${name} of ${inner.name}` }), leaf),
  );

/** What happens above the layer that has the secret. */
const FATES: Record<string, (drawn: Drawn) => unknown> = {
  wins: () => undefined,
  emptied: ({ empty }) => empty,
  nulled: () => null,
  overridden: ({ data }) => data('Higher1'),
  wrong: () => [[true]],
};

const COMMANDS = [
  ['check'],
  ['doctor'],
  ['list'],
  ['get', 'holder'],
  ['get', 'holder.value'],
  ['explain', 'holder.value'],
  ['explain', 'copy'],
  ['diff', '--against', 'other'],
];
const GENERATORS = [
  ['gen', 'yaml'],
  ['gen', 'toml'],
  ['gen', 'json5'],
  ['gen', 'dhall'],
  ['gen', 'env'],
  ['schema'],
  ['docs', 'markdown'],
  ['docs', 'asciidoc'],
  ['docs', 'text'],
  ['docs', 'help'],
  ['docs', 'man'],
  ['docs', 'json'],
];

async function everythingShown(drawn: Drawn, fate: string, place: string, marker: string) {
  const planted = drawn.data(marker);
  const Holder = classOf({
    value: [Field(drawn.type), Optional(), ...(place === 'default' ? [Default.input(planted)] : [])],
  });
  const App = classOf({
    holder: [Field(Holder)],
    copy: [Derived((c: { holder: object }) => Config.toObject(c.holder, { reveal: true }))],
  });
  const layer = (value: unknown) => text(JSON.stringify({ holder: { value } }), 'json');
  const lower = {
    default: undefined,
    file: planted,
    text: typeof planted === 'string' ? planted : JSON.stringify(planted),
  }[place];
  const options = { name: 'app', env: {}, sources: [layer(lower), layer(FATES[fate]!(drawn))] };
  const shown: unknown[] = [];
  let isLoaded = false;
  try {
    const config = Config.load(App, { ...options, onWarning: (...warning) => shown.push(warning) });
    const report = Config.report(config);
    const spread = inspect(Config.toObject(config, { reveal: true }), { depth: null, maxStringLength: null });
    shown.push(config, Config.toObject(config), report, report.doctor(), Config.redactor(config)(spread));
    isLoaded = true;
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    shown.push(error, error.issues);
  }
  const stream = { write: (chunk: string) => shown.push(chunk) };
  for (const argv of [
    ...COMMANDS,
    ...COMMANDS.map((one) => [...one, '--json']),
    ...(place === 'default' ? GENERATORS : []),
  ])
    await runConfigCommand(App, argv, { ...options, stdout: stream, stderr: stream });
  return {
    isLoaded,
    output:
      inspect(shown, { depth: null, maxStringLength: null, maxArrayLength: null }) + format('%j', shown),
  };
}

it('shows a planted secret nowhere, whatever its shape and its fate', async () => {
  const outcomes = { loaded: 0, failed: 0 };
  const marker = 'Zq7vKx91WpRt';
  const forms = [marker, ...['', 'a', 'ab'].map((lead) => btoa(lead + marker).slice(4, 14))];
  const named = shapes.map((drawn) => Object.assign(drawn, { [fc.toStringMethod]: () => drawn.name }));
  await fc.assert(
    fc.asyncProperty(
      named,
      fc.constantFrom(...Object.keys(FATES)),
      fc.constantFrom('default', 'file', 'text'),
      async (drawn, fate, place) => {
        const { output, isLoaded } = await everythingShown(drawn, fate, place, marker);
        outcomes[isLoaded ? 'loaded' : 'failed']++;
        expect(new RegExp(`.{0,200}(?:${forms.join('|')})`, 'is').exec(output)?.[0]).toBeUndefined();
      },
    ),
    { seed: 20261220, numRuns: 400 },
  );
  expect(outcomes.loaded).toBeGreaterThan(100);
  expect(outcomes.failed).toBeGreaterThan(30);
}, 60_000);
