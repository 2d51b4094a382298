import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { project } from './project';

const HEAD = "import { Config, Env, Field, Optional, t } from 'classconf';\n";

/** Each finding's sentence. */
function findingsIn(source: string): string[] {
  const { out } = project({ 'a.ts': HEAD + source }).run('--json');
  return (JSON.parse(out) as { findings: { message: string }[] }).findings.map(({ message }) => message);
}
const namesIn = (source: string) => findingsIn(source).map((message) => message.split(' ')[0]);

it('leaves the type of a generic property to the subclass, and checks the rest of a generic class', () => {
  expect(
    findingsIn(`class Box<T, K extends string> {
        @Env('ONE') one!: T;
        many: Record<string, T[]> = {};
        @Optional() @Env('KEY') key!: K;
        @Env('MAYBE') maybe?: T;
        size: 1 | 2 = 1;
      }
      @Config() class App extends Box<number, 'a'> {}`),
  ).toEqual([
    'Box.maybe is declared as optional, but a load requires it; add @Optional()',
    'Box.size is declared as 1 | 2, but loads as any number; add @Field(t.enum([1, 2]))',
  ]);
});

it('follows mixins, in a parent and in the argument of a load', () => {
  expect(
    namesIn(`type Class = new (...parts: any[]) => object;
      function logged<B extends Class>(Base: B) { class Log extends Base { level: 'a' | 'b' = 'a' } return Log }
      function timed<B extends Class>(Base: B) { class Time extends Base { unit: 's' | 'm' = 's' } return Time }
      class Root { zone: 'eu' | 'us' = 'eu'; @Optional() @Field(String) note?: string }
      class Plain { size: 1 | 2 = 1 }
      @Config() class App extends logged(Root) { declare note?: string }
      Config.load(timed(Plain));`),
  ).toEqual(['Log.level', 'Time.unit', 'Root.zone', 'Plain.size']);
});

it('makes no setting of state, and no section of its class', () => {
  const source = `${HEAD}class Counts { hits!: number }
    @Config() class App {
      private counts?: Counts;
      protected seen!: number;
      started?: Date;
      start = this.begin.bind(this);
      private cache = new Map<string, number>();
      begin() { this.started ??= new Date(); }
    }`;
  const { run, read } = project({ 'a.ts': source });
  expect(run('--fix').out).toMatch(
    /^.* App\.cache .*, or @Ignore\(\) if it is no setting \(no automatic fix is safe\)\n1 finding in 1 /,
  );
  expect(read('a.ts')).toBe(source);
});

it('checks a private property that is a setting', () => {
  expect(namesIn("class App { @Env('A') private a!: number; private b: 'x' | 'y' = 'x' }")).toEqual([
    'App.a',
    'App.b',
  ]);
});

it('says once of an undecorated optional property that it is no setting', () => {
  expect(findingsIn('@Config() class App { a?: string; b: number | undefined = undefined }')).toEqual([
    'App.a is no setting, since it has neither a decorator nor a default; add @Optional() @Field(String)',
    'App.b is no setting, since it has neither a decorator nor a default; add @Optional() @Field(Number)',
  ]);
});

it('knows by its type whether a schema fills in a missing value', () => {
  expect(
    namesIn(`import * as v from 'valibot';
      import { z } from 'zod';
      const shared = z.string().default('a');
      class App {
        @Field(shared) named?: string;
        @Field(shared.transform((text) => text.length)) piped?: number;
        @Field(z.coerce.number().default(1)) coerced?: number;
        @Field(z.string().catch('a')) caught?: string;
        @Field(v.optional(v.string(), 'a')) optional?: string;
        @Field(v.fallback(v.string(), 'a')) fallback?: string;

        @Field(z.enum(['default', 'Default'])) word?: string;
        @Field(z.object({ a: z.string().default('a') })) inner?: { a: string };
        @Field(v.string()) plain?: string;
      }`),
  ).toEqual(['App.word', 'App.inner', 'App.plain']);
});

it('takes an enum with computed members for choices', () => {
  expect(
    findingsIn("enum Size { One = 'a'.length, Two = 'ab'.length }\n@Config() class App { size = Size.One }"),
  ).toEqual(['App.size is declared as Size, but loads as any number; add @Field(t.enum(Size))']);
});

it("does not take a library's object with methods for a set of keys", () => {
  expect(findingsIn("class App { @Env('KEY') key!: Buffer }")).toEqual([
    expect.stringContaining('; add @Field(…) with a schema or t.custom(parse)'),
  ]);
});

it('knows that @Arg.rest() is a list of text', () => {
  const source = `import { Arg } from 'classconf';
    class One { @Arg.rest() files!: string[] }
    class Two { @Arg.rest() files: string[] = [] }
    class Three { @Arg.rest() ports!: number[] }`;
  expect(namesIn(source)).toEqual(['Three.ports']);
});

it("does not print a constant's value as its type", () => {
  const findings = findingsIn(`import { Secret } from 'classconf';
    enum Level { Low = 'low', High = 'high' }
    @Config() class App { readonly url = 'pg://u:hunter2@h'; @Secret() readonly pin = 4711; readonly level = Level.Low }`);
  expect(findings).toHaveLength(3);
  expect(findings.join()).not.toMatch(/hunter2|4711/);
  expect(findings[2]).toContain('level: Level');
});

it('finds a default that tells a load no type', () => {
  expect(
    namesIn(`const DEFAULTS = { hosts: [] as string[], ports: [80] };
      @Config() class App {
        limits: Map<string, number> = new Map();
        key = new Uint8Array(2);
        hosts = DEFAULTS.hosts;
        tags: readonly string[] = Object.freeze([]);
        ports = DEFAULTS.ports;
        codes = new Map([[404, 1]]);
      }`),
  ).toEqual(['App.limits', 'App.key', 'App.hosts', 'App.tags']);
});

it('gives a number the type that takes its default, and none if none does', () => {
  const fields = ["'${D:PT30S}'", "'${E:00:00:30}'", "'${ssm:/a/b}'", "'${S}s'", "'soon'"].map(
    (text, index) => `@Default(${text}) n${index}!: number;`,
  );
  const findings = findingsIn(`import { Default } from 'classconf';
    @Config() class App {
      ${fields.join('\n')}
      @Default(['30s', '1m']) waits!: number[];
      @Default({ a: '10MB' }) sizes!: Record<string, number>;
    }`);
  expect(findings.map((message) => /add @Field\((\S*)\)$/.exec(message)?.[1])).toEqual([
    't.duration()',
    't.duration()',
    'Number',
    't.duration()',
    undefined,
    't.list(t.duration())',
    't.map(t.bytes())',
  ]);
});

it('knows process.env under another name', () => {
  expect(
    namesIn(`import { env as imported } from 'node:process';
      const alias = process.env, { env } = process, other = { HOST: 'a' };
      @Config() class App { a = imported.A ?? ''; b = alias.B ?? ''; c = env.C ?? ''; d = other.HOST }`),
  ).toEqual(['App.a', 'App.b', 'App.c']);
});

it('refuses a tsconfig.json that extends what is not there', () => {
  const { directory, run } = project({ 'a.ts': HEAD });
  writeFileSync(join(directory, 'tsconfig.json'), '{ "extends": "./base.json" }');
  expect(run).toThrow(/tsconfig\.json: .*base\.json/);
});

it('never mends t.secret away', () => {
  const source = `${HEAD}@Config() class App { @Field(t.secret(String)) key!: string; @Field(t.list(t.secret())) keys!: string[] }`;
  const { run, read } = project({ 'a.ts': source });
  expect(run('--fix').out.match(/declare it as a SecretValue/g)).toHaveLength(2);
  expect(read('a.ts')).toBe(source);
});
