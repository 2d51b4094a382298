import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, inspect } from 'node:util';
import {
  Check,
  Config,
  Default,
  Derived,
  Field,
  Ignore,
  Nested,
  Secret,
  Switch,
  When,
  dependent,
  file as fileSource,
  t,
  text,
  values,
} from 'classconf';
import type { SecretValue } from 'classconf';
import { setValue } from 'classconf/edit';
import { catchConfigError, catchConfigErrorAsync } from '../support/catch-config-error';
import { isolated, load, loadWithWarnings, problems, variables } from '../support/isolated-load';
import { tempDirectory } from '../support/temp-directory';
import { outcome, quiet, refusal, variable } from '../types/one-field';

class Database {
  host = 'db';
  @Secret() password = 'hunter2';
}

describe('[redacted] as input', () => {
  it.each([
    [t.secret(), 'value: "[redacted]"'],
    [t.secret(), 'value: Bearer [redacted]'],
    [t.secret(t.any()), 'value: { a: "[redacted]" }'],
    [t.list(t.secret()), 'value: [redacted]'],
    [t.list(t.secret()), 'value: "[redacted]"'],
    [t.map(Database), 'value: { a: { password: "[redacted]" } }'],
    [String, 'value: postgres://u:[redacted]@h'],
    [URL, 'value: postgres://u:%5Bredacted%5D@h'],
    [t.any(), 'value: { a: "Server=h;Password=[redacted]" }'],
  ])('is refused where a secret belongs: %#', (type, content) => {
    expect(refusal(type, content)).toContain('only stands for a secret');
  });

  it('is refused from a variable, from code, and over a secret source', () => {
    expect(refusal(t.secret(), variable('[redacted]'))).toContain('only stands for');
    expect(refusal(String, values({ value: 'x' }, { secret: true }), variable('[redacted]'))).toContain(
      'only stands for',
    );
    const overrides = Config.toObject(load(Database));
    expect(catchConfigError(() => Config.load(Database, { ...isolated(), overrides })).issues).toMatchObject([
      { path: 'password' },
    ]);
  });

  it('is warned of over a value that is made from others, and is text elsewhere', () => {
    class App {
      @Default('Bearer ${TOKEN}') header!: string;
    }
    expect(loadWithWarnings(App, 'header: "[redacted]"').warnings).toHaveLength(1);
    expect(outcome(String, 'value: "[redacted]"')).toEqual(quiet('[redacted]'));
    expect(outcome(t.list(String), 'value: [redacted]')).toEqual(quiet(['redacted']));
  });

  it('is refused by the editor, which leaves the file', async () => {
    class Part {
      @When(() => false) @Nested(() => Database) db?: Database;
    }
    class App {
      @Nested(() => Database) db!: Database;
      @Nested(() => Part) part!: Part;
      url = '';
      header = '';
    }
    const before = 'db: { password: real }\nheader: Bearer ${db.password}\n';
    const file = join(tempDirectory({ 'a.yaml': before }), 'a.yaml');
    const copy = Config.toObject(load(Database));
    for (const [path, value] of [
      ['db', copy],
      ['db.password', '[redacted]'],
      ['part', { db: copy }],
      ['header', '[redacted]'],
      ['url', 'a://u:[redacted]@h'],
    ] as const)
      expect((await catchConfigErrorAsync(setValue(App, path, value, { file }))).message).toContain(
        'only stands for',
      );
    expect(readFileSync(file, 'utf8')).toBe(before);
  });

  describe('in a copy that is written back', () => {
    class Mail {
      login = '';
      keys: string[] = ['none'];
      censor = '***';
      @Switch(String, (text: string) => /:(\w+)@/.exec(text)?.[1] ?? text) part = '';
    }
    class App {
      @Secret() token = 'none';
      @Nested(() => Mail) mail!: Mail;
    }
    const references = { store: () => 'hunter2' };

    it.each([
      ['a secret source', 'mail: { login: hunter2 }', '', { secret: true }],
      ['a reference in a list', 'mail: { keys: [a, "${store:a}"] }', '', {}],
      ['a reference in a lower layer', 'mail: { censor: x }', 'mail: { login: "${store:a}" }', {}],
      ['an alias of a secret', 'token: &a hunter2\nmail: { login: *a }', '', {}],
      ['a password that a conversion takes out', 'mail: { part: "a://u:hunter2@h" }', '', {}],
    ])('is refused where it stands for %s', async (_, before, lower, options) => {
      const path = join(tempDirectory({ 'a.yaml': before }), 'a.yaml');
      const given = { env: {}, references, sources: [text(lower, 'yaml'), fileSource(path, options)] };
      const copy = Config.toObject(Config.load(App, given).mail);
      const error = await catchConfigErrorAsync(setValue(App, 'mail', copy, { ...given, file: path }));
      expect([error.message, readFileSync(path, 'utf8')]).toEqual([
        expect.stringContaining('only stands for'),
        before,
      ]);
    });

    it('is ordinary text in the place of what is no secret', async () => {
      const file = join(
        tempDirectory({ 'a.yaml': 'token: hunter2\nmail:\n  login: ${USER:-a}\n' }),
        'a.yaml',
      );
      await setValue(App, 'mail.censor', '[redacted]', { file });
      expect(Config.load(App, { sources: [fileSource(file)] }).mail.censor).toBe('[redacted]');
    });
  });
});

describe('a function that turns a secret into text', () => {
  class Base {
    @Field(t.secret()) @Default('hunter2') key!: SecretValue;
    @Nested(() => Database) db!: Database;
  }
  const withFunction = (decorator: (target: object, key: string) => void) => {
    class App extends Base {}
    decorator(App.prototype, 'other');
    return App;
  };

  it.each<(c: Base) => unknown>([
    (c) => `Bearer ${String(c.key)}`,
    (c) => btoa(String(c.key)),
    (c) => JSON.stringify({ key: c.key }),
    (c) => JSON.stringify(c.db),
    (c) => Config.toObject(c.db),
    (c) => format('Bearer', c.key),
    (c) => btoa(JSON.stringify(Config.toObject(c.db))),
    (c) => new URLSearchParams(Config.toObject(c.db) as Record<string, string>).toString(),
  ])('is refused: %s', (derive) => {
    expect(catchConfigError(() => load(withFunction(Derived(derive)))).issues).toMatchObject([
      { code: 'function', path: 'other', hint: expect.stringContaining('.reveal()') },
    ]);
  });

  it('is refused as a switch, a check and the chooser of a source', () => {
    class App {
      @Switch(t.secret(), (key) => String(key)) @Default.input('a') a!: string;
      @Check((key: SecretValue) => String(key).length > 8) @Field(t.secret()) @Default('b') b!: SecretValue;
    }
    expect(problems(App)).toEqual([
      expect.stringMatching(/^a: .*turns a secret/),
      expect.stringMatching(/^b: .*turns a secret/),
    ]);
    const source = dependent((c: Base) => text(`x-a: ${String(c.key)}`, 'yaml'));
    expect(problems(Base, source)).toEqual([expect.stringContaining('turns a secret')]);
  });

  it('may print it, name it in a message, or reveal it', () => {
    const App = withFunction(
      Derived((c: Base) => [
        inspect(c.db).length > 0 && Config.toObject(c.db).host === 'db',
        c.key.reveal(),
        Config.toObject(c.db, { reveal: true }),
      ]),
    );
    expect(load(App)).toMatchObject({ other: [true, 'hunter2', { password: 'hunter2' }] });
    expect(inspect(load(App), { depth: null })).not.toContain('hunter2');
    class Weak {
      @Check((key: SecretValue) => `${String(key)} is weak`) @Field(t.secret()) key!: SecretValue;
    }
    expect(problems(Weak, variables({ APP_KEY: 'hunter2' }))).toEqual(['key: [redacted] is weak']);
  });
});

describe("a class's own way to be printed", () => {
  class Counting {
    #calls = 0;
    @Secret() password = 'hunter2';
    mail = 'a@b.example';
    count() {
      this.#calls++;
    }
    toJSON() {
      return {
        calls: this.#calls,
        mail: this.mail,
        all: [this.password, Buffer.from(this.password).toString('hex'), this.password.slice(0, 5)],
      };
    }
    [inspect.custom]() {
      return `Counting ${this.#calls} ${this.password}`;
    }
  }

  it('is honoured with its private fields, and passes no secret on', () => {
    const config = load(Counting);
    config.count();
    expect(JSON.parse(JSON.stringify(config))).toEqual({
      calls: 1,
      mail: 'a@b.example',
      all: ['[redacted]', '[redacted]', '[redacted]'],
    });
    expect(inspect(config)).toBe('Counting 1 [redacted]');
  });

  it('can read the parts of a URL that has a password', () => {
    class App {
      url = new URL('pg://u:hunter2@db.example/shop');
      toJSON() {
        return [this.url.host, this.url, this.url.href, this.url.password.includes('hunter2')];
      }
    }
    const shown = 'pg://u:[redacted]@db.example/shop';
    expect(JSON.parse(JSON.stringify(load(App)))).toEqual(['db.example', shown, shown, false]);
  });

  it('sees members that are no settings', () => {
    class App extends Database {
      @Ignore() version = 2;
      toJSON() {
        return [this.version, this.password];
      }
    }
    expect(JSON.stringify(load(App))).toBe('[2,"[redacted]"]');
  });

  it('throws if it throws, without its message', () => {
    class App extends Database {
      toJSON(): never {
        throw new Error(this.password);
      }
    }
    expect(() => JSON.stringify(load(App))).toThrow(
      /^The toJSON of App threw; its error may quote a secret, and is withheld$/,
    );
  });
});
