import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { Default, Field, Secret, dotenv, t, text } from 'classconf';
import { loadWithWarnings, variables } from '../../support/isolated-load';
import { tempDirectory } from '../../support/temp-directory';
import { outcome, quiet, refusal, warned } from '../../types/one-field';

const expanded = (template: string, env: Record<string, string> = {}) =>
  outcome(String, `value: ${JSON.stringify(template)}`, variables(env));

describe('for a name in capitals, a placeholder gives what sh gives', () => {
  const operators = ['-', ':-', '+', ':+', '=', ':=', '?', ':?'];
  const words = ['x', 'localhost:5432', '--quiet', 'a b', 'http://h/?a=b', '${B}', '${C-c:1}', '${B:+on}'];
  const templates = [
    ...operators.flatMap((operator) => words.map((word) => `<\${A${operator}${word}}>`)),
    '${A-}|${A:-}|${A+}',
    '${A=one}/${A}',
    '${A:=one}/${A:-two}',
  ];

  it.each([{ A: 'set' }, { A: '' }, {}])('with %j', (given) => {
    const env = { ...given, B: 'b' } as Record<string, string>;
    const script = templates.map((template) => `(printf '%s\\n' "${template}") || echo refused`).join('\n');
    const lines = spawnSync('sh', ['-c', script], { env, encoding: 'utf8' }).stdout.split('\n');
    const ours = (template: string) => {
      try {
        return expanded(template, env);
      } catch (error) {
        return quiet(/needs \$\{A\}/.test(String(error)) ? 'refused' : error);
      }
    };
    expect(templates.map((template) => [template, ours(template)])).toEqual(
      templates.map((template, index) => [template, quiet(lines[index])]),
    );
  });
});

it.each([
  ['${env:BROKER}:5672', 'mq:5672'],
  ['${env:UNSET:-local}', 'local'],
  ['${env:BROKER:+01:00}', '01:00'],
  ['${env:lower}', 'case'],
  ['${MY-NAME}', 'dashed'],
  ['${env:NO-NAME:-x}', 'x'],
  ['${UNSET:-+5}', '+5'],
  ['${zone:+01:00}', '+01:00'],
  ['${ssm:-x}', 'x'],
  ['${region:eu}', 'eu'],
])('%s is %s', (template, value) => {
  expect(expanded(template, { BROKER: 'mq', lower: 'case', 'MY-NAME': 'dashed' })).toEqual(quiet(value));
});

it('needs the variable of ${env:NAME}', () => {
  expect(refusal(String, 'value: ${env:BROKER}')).toContain('BROKER}, which is not set');
});

it.each([
  ['${OFFSET:+5}', '+5', /^1: .*\+ is read as the start of a fallback/],
  ['${PHONE:+1-555-0100}', '+1-555-0100', /start of a fallback/],
  ['${ENV:BROKER}', 'BROKER', /write \$\{env:NAME\}/],
  ['${NO-NAME:x}', 'x', /^1: .*dash is read as a part of the name/],
  ['${ssm:/shop/key}', '/shop/key', /^1: .*ssm is no store/],
  ['${vault:secret/data#key}', 'secret/data#key', /^1: .*vault is no store/],
  ['${env.BROKER:-local}', 'local', /write \$\{env:BROKER\}/],
])('%s keeps its meaning, with a warning', (template, value, warning) => {
  expect(expanded(template, { BROKER: 'mq' })).toEqual(warned(value, warning));
});

it.each([
  ['${env:BROKER:-none}', 'mq'],
  ['${env:OTHER:-none}', 'none'],
  ['${env:BROKER:+5}', '5'],
])('beside a setting that is called env, %s still reads the variable', (template, broker) => {
  class App {
    env = 'staging';
    @Field(String) broker!: string;
  }
  const { config, warnings } = loadWithWarnings(App, `broker: ${template}`, variables({ BROKER: 'mq' }));
  expect([config.broker, warnings]).toEqual([broker, []]);
});

it('reads a setting that is called env', () => {
  class App {
    env = 'staging';
    @Default('${env:dev}') stage!: string;
    @Field(String) broker!: string;
  }
  const { config, warnings } = loadWithWarnings(App, 'broker: ${env:BROKER}', variables({ BROKER: 'mq' }));
  expect(config).toEqual({ env: 'staging', stage: 'staging', broker: 'staging' });
  expect(warnings).toEqual([expect.stringMatching(/^1: .*reads the setting env/)]);
});

it.each([
  ['pg://$STORE/shop', warned('pg://$STORE/shop', /^2: has \$STORE.*write \$\{STORE\}/)],
  ["'pg://$STORE/shop'", quiet('pg://$STORE/shop')],
  ['"#4 #5 $STORE"', warned('#4 #5 $STORE', /has \$STORE/)],
  ['pa$word', quiet('pa$word')],
  ['\\${STORE}', warned('\\db', /^2: .*backslash does not keep/)],
  ['"\\${STORE}"', quiet('${STORE}')],
])('in .env, %s', (written, expected) => {
  const file = text(`# The store is set outside.\nAPP_VALUE=${written}`, 'env');
  expect(outcome(String, file, variables({ STORE: 'db' }))).toEqual(expected);
});

describe.each([
  ['dotenvx', `encrypted:${'BKx9'.repeat(20)}`],
  ['sops', 'ENC[AES256_GCM,data:Tr7o,iv:1=,tag:k=,type:str]'],
  ['Azure', '@Microsoft.KeyVault(SecretUri=https://v.example/secrets/key/)'],
  ['1Password', 'op://shop/db/password'],
])('what %s has not resolved', (tool, written) => {
  const told = new RegExp(tool);

  it('is warned of wherever it arrives', () => {
    const quoted = JSON.stringify(written);
    expect(outcome(String, variables({ APP_VALUE: written }))).toEqual(warned(written, told));
    expect(outcome(t.list(String), `value: [${quoted}]`)).toEqual(warned([written], told));
    expect(outcome(t.any(), `value: { a: ${quoted} }`)).toEqual(warned({ a: written }, told));
    expect(expanded('<${KEY}>', { KEY: written })).toEqual(warned(`<${written}>`, told));
  });

  it('is not shown for a secret', () => {
    class App {
      @Secret() @Field(String) key!: string;
    }
    const { warnings } = loadWithWarnings(App, variables({ APP_KEY: written }));
    expect(warnings).toEqual([expect.not.stringContaining(written.slice(-12))]);
  });

  it('is taken by a field that expects it, or if a higher layer hides it', () => {
    const pattern = /^(encrypted|ENC|@Microsoft|op)/;
    expect(outcome(t.string({ pattern }), variables({ APP_VALUE: written }))).toEqual(quiet(written));
    expect(outcome(String, variables({ APP_VALUE: written }), 'value: x')).toEqual(quiet('x'));
  });
});

it('asks about the variable, and not about a field of that name', () => {
  class App {
    debug = false;
    flags = '${DEBUG:+--verbose}';
  }
  expect(loadWithWarnings(App).config.flags).toBe('');
});

it.each(['Xk9$STORE!2b', 'x${vault:zz}q', 'x${env.STORE:zz}q'])(
  'shows no part of the secret %s',
  (written) => {
    const file = text(`APP_VALUE=${written}`, 'env');
    expect(outcome(t.secret(), file, variables({ STORE: 'db' })).warnings).toEqual([
      expect.not.stringMatching(/STORE|vault|zz/),
    ]);
  },
);

it.each(['${SSM:/shop/db}', '${secretsManager:db}', '${openbao:secret/db}', '${ourStore:prod/db}'])(
  'warns of %s as a secret, with no such store',
  (template) => {
    expect(outcome(t.secret(), `value: ${template}`).warnings).toHaveLength(1);
  },
);

it.each(['${FILE:a.txt}', '${VAULT:http://localhost}', '${dataDir:/var/lib}'])(
  'takes %s for a fallback',
  (template) => {
    expect(expanded(template).warnings).toEqual([]);
  },
);

it('warns of the quotes around a fallback in .env, which a shell would remove', () => {
  const read = (value: string) => {
    const cwd = tempDirectory({ '.env': `APP_VALUE=${value}` });
    return outcome(String, dotenv(join(cwd, '.env')));
  };
  expect(read('${NAME:-"a b"}')).toEqual(warned('"a b"', /^1: has quotes around a fallback/));
  expect(read('${env:NAME:-"a b"}')).toEqual(quiet('"a b"'));
});
