import { transformSync, type TransformConfig } from '@swc/core';
import * as classconf from 'classconf';
import fc from 'fast-check';
import { project } from './project';

/** A TypeScript type, with a value as code, as a file has it and as it loads; and one that it must refuse. */
interface Drawn {
  readonly type: string;
  readonly code?: string;
  readonly given: unknown;
  readonly loaded: unknown;
  readonly bad: unknown;
}

const TYPES = `export enum Level { Low = 'low', High = 'high' }
export enum Speed { Slow, Fast }
export type Mode = 'dev' | 'prod';
export type Count = number;
export type Pace = Speed;
export class Pool { size = 1; kind: 'a' | 'b' = 'a'; }
`;

const leaf = fc.constantFrom<Drawn>(
  { type: 'string', code: "'a'", given: 1.5, loaded: '1.5', bad: { a: 1 } },
  { type: 'number', code: '1', given: '2', loaded: 2, bad: 'x' },
  { type: 'Count', code: '1', given: '2', loaded: 2, bad: 'x' },
  { type: 'boolean', code: 'true', given: 'false', loaded: false, bad: 'x' },
  { type: 'bigint', code: '1n', given: '2', loaded: 2n, bad: 'x' },
  { type: 'Date', code: 'new Date(0)', given: '1970-01-02', loaded: new Date(86_400_000), bad: 'x' },
  { type: 'Mode', code: "'dev'", given: 'prod', loaded: 'prod', bad: 'x' },
  { type: "('on' | 'off')", code: "'on'", given: 'off', loaded: 'off', bad: 'x' },
  { type: '(1 | 2)', code: '1', given: '2', loaded: 2, bad: 3 },
  { type: 'Level', given: 'high', loaded: 'high', bad: 'x' },
  { type: 'Level.Low', given: 'low', loaded: 'low', bad: 'high' },
  { type: 'Pace', code: '0', given: 'Fast', loaded: 1, bad: 7 },
  { type: 'Pool', given: { size: '2' }, loaded: { size: 2, kind: 'a' }, bad: { kind: 'x' } },
);
const within = (inner: fc.Arbitrary<Drawn>) =>
  fc
    .tuple(inner, fc.nat(3), fc.boolean())
    .map(([{ type, code, given, loaded, bad }, form, isEmpty]): Drawn => {
      const item = isEmpty ? undefined : code;
      return form < 2
        ? {
            type: form ? `ReadonlyArray<${type}>` : `${type}[]`,
            code: `[${item ?? ''}]`,
            given: [given],
            loaded: [loaded],
            bad: [bad],
          }
        : {
            type: form > 2 ? `Record<string, ${type}>` : `{ [key: string]: ${type} }`,
            code: item ? `{ k: ${item} }` : '{}',
            given: { k: given },
            loaded: { k: loaded },
            bad: { k: bad },
          };
    });
const collected = fc.tuple(leaf, fc.boolean()).map(([{ type, given, loaded, bad }, isSet]): Drawn =>
  isSet
    ? { type: `Set<${type}>`, given: [given], loaded: new Set([loaded]), bad: [bad] }
    : {
        type: `Map<string, ${type}>`,
        given: { k: given },
        loaded: new Map([['k', loaded]]),
        bad: { k: bad },
      },
);
const field = fc.record({
  drawn: fc.oneof(leaf, leaf, within(leaf), within(within(leaf)), collected),
  form: fc.constantFrom('required', 'optional', 'initialiser', 'default', 'placeholder', 'undefined'),
  lead: fc.constantFrom('', 'readonly ', '@Env(false) ', '@Env(false)\n  ', '@Field() '),
});
const classes = fc.sample(fc.array(field, { minLength: 1, maxLength: 4 }), {
  seed: Number(process.env.LINT_SEED ?? 1),
  numRuns: 40,
});

function declaration(
  { drawn: { type, code, given }, form, lead }: (typeof classes)[number][number],
  name: string,
): string {
  if (form === 'optional') return `${lead}${name}?: ${type};`;
  if (form === 'undefined') return `${lead}${name}: ${type} | undefined;`;
  if (form === 'placeholder' && typeof given === 'string')
    return `@Default('\${UNSET:${given}}') ${lead}${name}!: ${type};`;
  if (
    form === 'required' ||
    form === 'placeholder' ||
    code === undefined ||
    (form === 'default' && type.includes('Date'))
  )
    return `${lead}${name}!: ${type};`;
  return form === 'default'
    ? `@Default(${code}) ${lead}${name}!: ${type};`
    : `${lead}${name}: ${type} = ${code};`;
}

const source = `import { Config, Default, Env, Field } from 'classconf';
import type { Count, Level, Mode, Pace, Pool } from './types';
${classes
  .map(
    (fields, index) => `
class Base${index} {
${fields.map((one, place) => `  /** Above ${place}. */\n  ${declaration(one, `f${place}`)} // after ${place}`).join('\n\n')}
}
@Config()
export class App${index} extends Base${index} {}`,
  )
  .join('\n')}
`;

const MODES: Record<string, TransformConfig> = {
  legacy: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
  'legacy with define': { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: true },
  'legacy without metadata': {
    legacyDecorator: true,
    decoratorMetadata: false,
    useDefineForClassFields: false,
  },
  standard: { decoratorVersion: '2023-11', useDefineForClassFields: true },
};

function run(
  text: string,
  transform: TransformConfig,
  types?: object,
): Record<string, classconf.ConfigClass> {
  const jsc = { target: 'es2022', parser: { syntax: 'typescript', decorators: true }, transform } as const;
  const { code } = transformSync(text, { swcrc: false, jsc, module: { type: 'commonjs' } });
  const exports = {};
  // eslint-disable-next-line @typescript-eslint/no-implied-eval, @typescript-eslint/no-unsafe-call -- running the mended module is the test
  new Function('exports', 'require', code)(exports, (name: string) =>
    name === 'classconf' ? classconf : types,
  );
  return exports;
}

const { run: lint, read, typeErrors } = project({ 'types.ts': TYPES, 'app.ts': source });
beforeAll(() => lint('--fix'), 120_000);

it('leaves classes that compile with either kind of decorators, and in which a second run finds nothing', () => {
  expect(lint()).toEqual({ code: 0, out: '0 findings in 81 configuration classes\n' });
  expect(
    typeErrors() +
      typeErrors({ experimentalDecorators: true, emitDecoratorMetadata: true, isolatedModules: true }),
  ).toBe('');
}, 120_000);

it('changes nothing but decorators and imports', () => {
  const rest = (text: string) =>
    text
      .replace(/^import .*\n/gm, '')
      .replace(/@(?:Field|Nested|Optional|Switch)\(.*?\)\s+(?=@|readonly|f\d)/g, '');
  expect(read('app.ts')).not.toBe(source);
  expect(rest(read('app.ts'))).toBe(rest(source));
});

it.each(Object.entries(MODES))(
  'loads the same values and refuses the same ones with %s decorators',
  (_, mode) => {
    const exports = run(read('app.ts'), mode, run(read('types.ts'), mode));
    classes.forEach((fields, index) => {
      const load = (data: object) =>
        classconf.Config.load(exports[`App${index}`]!, {
          sources: [classconf.text(JSON.stringify(data), 'json')],
          warnings: 'error',
        });
      const each = (part: 'given' | 'loaded') =>
        Object.fromEntries(fields.map(({ drawn }, place) => [`f${place}`, drawn[part]]));
      expect(classconf.Config.toObject(load(each('given')))).toEqual(each('loaded'));
      fields.forEach(({ drawn, form }, place) => {
        expect(() => load({ ...each('given'), [`f${place}`]: drawn.bad })).toThrow(`\n  f${place}`);
        if (form === 'optional' || form === 'undefined')
          expect(load({ ...each('given'), [`f${place}`]: undefined })).toHaveProperty(`f${place}`, undefined);
      });
    });
  },
);
