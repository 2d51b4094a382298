import { format, inspect } from 'node:util';
import { MaxLength, Validate, ValidatorConstraint, type ValidationArguments } from 'class-validator';
import { Transform } from 'class-transformer';
import {
  Check,
  Config,
  ConfigError,
  Default,
  Deprecated,
  Derived,
  Field,
  From,
  Secret,
  Switch,
  args,
  directory,
  dotenv,
  env,
  file,
  t,
  text,
  values,
  type LoadOptions,
} from 'classconf';
import fc from 'fast-check';
import * as v from 'valibot';
import { z } from 'zod';
import { tempDirectory } from '../support/temp-directory';

type Decorator = (target: object, key: string) => void;

const fail = (message: string): never => {
  throw new Error(message, { cause: message });
};

@ValidatorConstraint()
class Quoting {
  validate() {
    return false;
  }
  defaultMessage({ value, object }: ValidationArguments) {
    return `${String(value)} in ${JSON.stringify({ ...object })}`;
  }
}

/** The decorators of the secret field `token` and, second, of a field `other` that is not declared secret. */
const classes: Record<string, [Decorator[], Decorator[]?]> = {
  sound: [[Field(String)], [Derived((c: { token: string }) => `Bearer ${c.token}`)]],
  placeholder: [[Field(String)], [Field(String), Default('a ${token}')]],
  deprecated: [[Field(String), Deprecated('use another')]],
  forbidden: [[Field(String), From({ only: 'nowhere' })]],
  number: [[Field(t.int())]],
  pattern: [[Field(t.string({ pattern: /^x$/ }))]],
  choice: [[Field(t.enum(['a', 'b']))]],
  url: [[Field(t.url())]],
  regexp: [[Field(RegExp)]],
  list: [[Field(t.list(t.port()))]],
  map: [[Field(t.map(t.date()))]],
  wrapped: [[Field(t.secret(t.duration()))]],
  custom: [[Field(t.custom((input) => JSON.parse(input) as unknown))]],
  zod: [[Field(z.string().refine(() => false, { error: ({ input }) => `bad ${String(input)}` }))]],
  valibot: [[Field(v.pipe(v.string(), v.email()))]],
  check: [
    [
      Field(String),
      Check((value: string) => `refused ${JSON.stringify(value)} (${value.slice(2, 9).toLowerCase()})`),
    ],
  ],
  throwingCheck: [[Field(String), Check((value: string) => fail(btoa(encodeURI(value))))]],
  throwingSwitch: [[Switch(String, (value) => new URL(value))]],
  throwingDerived: [[Field(String)], [Derived((c: { token: string }) => fail(c.token))]],
  throwingDefault: [[Field(String)], [Field(String), Default((c: { token: string }) => BigInt(c.token))]],
  throwingTransform: [[Field(String), Transform(({ value }) => fail(String(value)))]],
  otherType: [[Field(String)], [Field(t.port()), Default('${token}')]],
  otherCheck: [
    [Field(String)],
    [Default('x'), Check((_, c: { token: string }) => `differs from ${c.token.slice(1)}`)],
  ],
  nestedName: [[Field(String)], [Field(String), Default('${a.${token}}')]],
  validator: [[Field(String), MaxLength(1, { message: '$value is too long' })]],
  validatorObject: [[Field(String)], [Default('x'), Validate(Quoting)]],
};

function classOf(name: string) {
  class App {}
  const [token = [], other] = classes[name] ?? [];
  for (const decorate of [Secret(), ...token]) decorate(App.prototype, 'token');
  for (const decorate of other ?? []) decorate(App.prototype, 'other');
  return App;
}

type Planted = LoadOptions & { files?: Record<string, string> };
const inFile = (name: string, content: string): Planted => ({
  files: { [name]: content },
  sources: [file(name)],
});

/** Each puts the secret under a key, and lets `slip` spoil the text around it. */
const places: Record<string, (key: string, secret: string, slip: (line: string) => string) => Planted> = {
  yaml: (key, secret, slip) => inFile('a.yaml', slip(`${key}: ${JSON.stringify(secret)}`)),
  bareYaml: (key, secret, slip) => inFile('a.yaml', slip(`${key}: ${secret}`)),
  flowYaml: (key, secret, slip) => inFile('a.yaml', slip(`{ ${key}:${secret} }`)),
  toml: (key, secret, slip) => inFile('a.toml', slip(`${key} = ${JSON.stringify(secret)}`)),
  bareToml: (key, secret, slip) => inFile('a.toml', slip(`${key} = ${secret}`)),
  json: (key, secret, slip) => inFile('a.json', slip(JSON.stringify({ [key]: secret }))),
  ini: (key, secret, slip) => inFile('a.ini', slip(`${key} = ${secret}`)),
  properties: (key, secret, slip) => inFile('a.properties', slip(`${key}=${secret}`)),
  detected: (key, secret, slip) => ({ sources: [text(slip(`${key}: ${secret}`))] }),
  dotenv: (key, secret, slip) => ({
    files: { '.env': slip(`APP_${key.toUpperCase()}="${secret}"`) },
    sources: [dotenv()],
  }),
  env: (key, secret) => ({ env: { [`APP_${key.toUpperCase()}`]: secret }, sources: [env()] }),
  namedFile: (key, secret) => ({
    files: { s: secret },
    env: { [`APP_${key.toUpperCase()}_FILE`]: 's' },
    sources: [env()],
  }),
  inPlaceOfFile: (key, secret) => ({ env: { [`APP_${key.toUpperCase()}_FILE`]: secret }, sources: [env()] }),
  viaVariable: (key, secret) => ({ env: { S: secret }, sources: [text(`${key}: \${S}`, 'yaml')] }),
  set: (key, secret) => ({ argv: ['--set', `${key}=${secret}`], sources: [args()] }),
  flag: (key, secret) => ({ argv: [`--${key}=${secret}`], sources: [args({ strict: true })] }),
  directory: (key, secret) => ({ files: { [`d/${key}`]: secret }, sources: [directory('d')] }),
  values: (key, secret) => ({ sources: [values({ [key]: secret })] }),
  overridden: (key, secret) => ({ sources: [values({ [key]: secret }), values({ token: 'higher' })] }),
  overrides: (key, secret) => ({ sources: [], overrides: { [key]: secret } }),
  ownSource: (key, secret) => ({
    sources: [{ name: 'own', read: () => JSON.parse(`{"${key}": ${secret}}`) as object }],
  }),
  ownFormat: (key, secret) => ({ sources: [text(`${key}=${secret}`, { name: 'own', parse: fail })] }),
};

const slips: Record<string, (line: string) => string> = {
  none: (line) => line,
  twice: (line) => `${line}\n${line}`,
  cutShort: (line) => line.slice(0, -1),
  junkAfter: (line) => `${line} "]\n\t: {`,
  junkBefore: (line) => `[ "\n${line}`,
  noSeparator: (line) => line.replace(/[:=]/, ' '),
  indented: (line) => `${line}\n   ${line}`,
};

const core = fc.stringMatching(/^Zq[A-Z][a-z]\d[A-Za-z\d]{7}$/);
const secrets = fc.tuple(
  fc.constantFrom('', '', '*', '!', '&', '@', '[', '{', '\\', 'a${', 'a,', 'a b', 'a"', '%', '('),
  core,
);
const pick = (table: object) => fc.constantFrom(...Object.keys(table));

/** All that a program could print after the load. */
function everythingShown(
  className: string,
  { files, ...options }: Planted,
): { output: string; failed: boolean } {
  const shown: unknown[] = [];
  const cwd = files === undefined ? '/' : tempDirectory(files);
  let failed = false;
  try {
    const config = Config.load(classOf(className), {
      name: 'app',
      env: {},
      argv: [],
      cwd,
      ...options,
      onWarning: (...warning) => shown.push(warning),
    });
    const report = Config.report(config);
    shown.push(
      config,
      Config.toObject(config),
      report,
      report.doctor(),
      report.warnings,
      report.explain('token' as never),
    );
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    failed = true;
    shown.push(error, error.message, error.stack, error.cause, error.issues);
  }
  return {
    failed,
    output: inspect(shown, { depth: null, showHidden: true, maxStringLength: null }) + format('%j', shown),
  };
}

it('shows a planted secret nowhere, however the configuration is broken', () => {
  const outcomes = { loaded: 0, failed: 0 };
  const key = fc.constantFrom('token', 'token', 'token', 'tokne', 'unrelated');
  const slip = fc.oneof({ arbitrary: fc.constant('none'), weight: 2 }, { arbitrary: pick(slips), weight: 1 });
  const policy = fc.constantFrom('error', 'warn');
  fc.assert(
    fc.property(
      pick(classes),
      pick(places),
      key,
      slip,
      secrets,
      policy,
      (className, place, name, how, [lead, marker], unknownKeys) => {
        const planted = places[place]!(name, lead + marker, slips[how]!);
        const { output, failed } = everythingShown(className, { ...planted, unknownKeys });
        outcomes[failed ? 'failed' : 'loaded']++;
        for (const form of [marker.slice(2, 9), btoa(encodeURI(lead + marker)).slice(4, 14)]) {
          expect(output.toLowerCase()).not.toContain(form.toLowerCase());
        }
      },
    ),
    { seed: 20261220, numRuns: 1500 },
  );
  expect(outcomes.loaded).toBeGreaterThan(30);
  expect(outcomes.failed).toBeGreaterThan(30);
});
