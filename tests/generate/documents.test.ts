import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { args, Config, Default, Doc, env, Field, Nested, Secret, t, type ConfigClass } from 'classconf';
import * as generate from 'classconf/generate';
import { expectGolden } from '../support/golden';
import { AwkwardConfig, ShopConfig } from './shop';

const outputs: Record<string, (Class: ConfigClass) => string> = {
  md: generate.markdown,
  adoc: generate.asciidoc,
  txt: generate.plainText,
  '5': generate.manPage,
  'help.txt': generate.helpText,
  'describe.json': (Class) => JSON.stringify(generate.describe(Class), null, 2),
  'schema.json': (Class) => JSON.stringify(generate.jsonSchema(Class), null, 2),
  toml: (Class) => generate.exampleFile(Class, 'toml'),
  yaml: (Class) => generate.exampleFile(Class, 'yaml'),
  json5: (Class) => generate.exampleFile(Class, 'json5'),
  env: (Class) => generate.exampleFile(Class, 'env'),
  dhall: (Class) => generate.exampleFile(Class, 'dhall'),
};

class Login {
  user = 'app';
  @Secret() @Doc('The password.', { example: 'hunter2' }) @Default('hunter2') password!: string;
}

class Plain {
  @Default('hunter2') key!: string;
}

class SecretsConfig {
  @Nested(() => Login) @Doc('A login.', { example: { password: 'hunter2' } }) login!: Login;
  @Secret() @Nested(() => Plain) vault!: Plain;
  @Field(t.list(Login)) @Default([{ user: 'a', password: 'hunter2' }]) logins!: Login[];
  @Field(t.list(Login)) @Default('[{"password":"hunter2"}]') asText!: Login[];
  @Field(t.map(t.secret(String))) @Default.input({ a: 'hunter2' }) keys!: Record<string, unknown>;
  url = new URL('https://a:hunter2@b.example/');
}

describe.each(Object.entries(outputs))('the %s output', (extension, write) => {
  it('describes every kind of setting', () => {
    expectGolden(write(ShopConfig), `shop.${extension}`);
  });

  it('keeps a description with markup in it as text', () => {
    expectGolden(write(AwkwardConfig), `awkward.${extension}`);
  });

  it('shows no default or example of a secret', () => {
    expect(write(ShopConfig) + write(SecretsConfig)).not.toContain('hunter2');
  });
});

describe('describe', () => {
  it('leaves out defaults that depend on the run or the machine', () => {
    class RunConfig {
      id = randomUUID();
      directory = tmpdir();
      started = Date.now();
      home = process.env.NO_SUCH_VARIABLE ?? 'none';
      fixed = '/tmp';
      mode = 'random';
    }
    const defaults = generate
      .describe(RunConfig)
      .settings.map((setting) => setting.hiddenDefault ?? setting.default);
    expect(defaults).toEqual(['computed', 'computed', 'computed', 'computed', '/tmp', 'random']);
  });

  it('names settings as the given sources and subtree do', () => {
    const sources = [env({ prefix: 'APP' }), args({ strict: true })];
    expect(generate.describe(Login, { sources, at: 'mail' }).settings[0]).toMatchObject({
      key: 'mail.user',
      variables: ['APP_MAIL_USER'],
      flags: ['--user'],
    });
  });

  it('lists no variable or flag that no source reads', () => {
    expect(generate.describe(ShopConfig, { sources: [] }).settings[1]).toMatchObject({
      key: 'port',
      variables: [],
      flags: [],
    });
  });

  it('asks for a description only where there is no @Doc', () => {
    const { description, settings } = generate.describe(Login, {
      descriptions: (Class, property) => property ?? Class.name,
    });
    expect([description, ...settings.map((setting) => setting.description)]).toEqual([
      'Login',
      'user',
      'The password.',
    ]);
  });
});

it("lets the call's onlySources win over the class's, as a load does", () => {
  @Config({ name: 'shop', onlySources: ['file'] })
  class Narrow {
    port = 80;
  }
  expect(generate.markdown(Narrow)).not.toContain('SHOP_PORT');
  expect(generate.markdown(Narrow, { onlySources: ['env'] })).toContain('SHOP_PORT');
});
