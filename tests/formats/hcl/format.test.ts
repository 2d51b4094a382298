import { Config, discover, Field, t, text } from 'classconf';
import { hcl } from 'classconf/formats';
import { problem, values } from '../read-text';
import { describeFormatContract } from '../format-contract';
import { catchConfigError } from '../../support/catch-config-error';
import { isolated } from '../../support/isolated-load';
import { tempDirectory } from '../../support/temp-directory';

const quoted = (value: string): string =>
  JSON.stringify(value).replaceAll('$', '\\u0024').replaceAll('%', '\\u0025');

describeFormatContract(hcl, {
  write: (entries) => entries.map(([key, value]) => `${key} = ${quoted(value)}\n`).join(''),
  comment: '# note',
  broken: ['a = 1\nb = HUNTER2', 'a = 1\nb = "HUNTER2', 'a = 1\nb = 1 HUNTER2 = 2', 'a = 1\n"HUNTER2" = 2'],
  duplicates: 'error',
  tokens: ['=', '{', '}', '[', ']', ',', '"', '\\', '${', '%{', '#', '/*', '*/', '<<E\n', 'E\n', 'a = 1\n'],
});

class Server {
  host = '';
}

class App {
  version = '';
  port = 0;
  @Field(t.list(Server)) server: Server[] = [];
}

const load = (document: string, env = {}): App => Config.load(App, { ...isolated(text(document, hcl)), env });

describe('hcl', () => {
  it('reads a block as a section, labels as keys, and repeated blocks as a list', () => {
    const document = 'db { n = 1 }\njob "a" b {}\njob "c" d {}\nx { n = [true, { k: null }] }\nx {}';
    expect(values(document, hcl)).toEqual({
      db: { n: 1 },
      job: { a: { b: {} }, c: { d: {} } },
      x: [{ n: [true, { k: null }] }, {}],
    });
  });

  it('fits one block to a list field', () => {
    expect(load('server { host = "a" }').server).toEqual([{ host: 'a' }]);
  });

  it.each(['1.10', '007', '9007199254740993'])('gives %s to a text field as written', (number) => {
    expect(load(`version = ${number}`).version).toBe(number);
  });

  it('refuses an integer that a number field would round', () => {
    expect(catchConfigError(() => load('port = 9007199254740993'))).toMatchObject({
      issues: [{ path: 'port' }],
    });
  });

  it('takes the indent off a heredoc only after <<-', () => {
    expect(values('a = <<-E\n  x\n   \\n\n  E\nb = <<E\n y\nE', hcl)).toEqual({
      a: 'x\n \\n\n',
      b: ' y\n',
    });
  });

  it('expands a name in a template as a placeholder', () => {
    expect(load('version = "${TAG} $${TAG} %%{x}"', { TAG: 'v1' }).version).toBe('v1 ${TAG} %{x}');
  });

  it('takes a fallback and a reference in a template', () => {
    const options = {
      ...isolated(text('version = "${TAG:-v2} ${store:a/b}"', hcl)),
      references: { store: String },
    };
    expect(Config.load(App, options).version).toBe('v2 a/b');
  });

  it('reads $${ as ${ also where placeholders are not expanded', () => {
    const source = text('version = "$${TAG}"', hcl, { placeholders: false });
    expect(Config.load(App, isolated(source)).version).toBe('${TAG}');
  });

  it.each(['1 + 2', 'var.x', 'f(1)', 'true ? 1 : 2', '"${1.10}"', '"%{ if a }b%{ endif }"', '1e999999999'])(
    'refuses to work out %s',
    (expression) => {
      expect(problem(`\na = ${expression}`, hcl)).toMatchObject({
        code: 'syntax',
        origin: { line: 2 },
      });
    },
  );

  it.each(['a = 1\na {}', 'a {}\na "x" {}', 'o = { a = 1, a = 2 }'])(
    'drops neither key of %j',
    (document) => {
      expect(problem(document, hcl).message).toBe('has the key "a" twice');
    },
  );

  it('refuses lines that end with CR alone, where a comment would hide them', () => {
    expect(problem('# note\ra = 1\r', hcl).message).toMatch('CR alone');
  });

  it.each([
    ['a = 1 b = 2', '1:7', 'end of the line'],
    ['a = [1\n2]', '2:1', 'a comma or ]'],
    ['a = { x = 1 y = 2 }', '1:13', 'a comma, a new line'],
    ['a =\n1', '1:1', 'on the line of its name'],
    ['a\n{\n}', '1:1', 'on the same line'],
    ['a { x = 1, y = 2 }', '1:10', 'one attribute at most'],
    ['a {\nx = 1\n', '1:3', 'a block is not closed'],
    ['a = [for x in y : x]', '1:6', 'not evaluated'],
    ['a "${x}" {}', '1:3', 'label'],
    ['a = "\\ud800"', '1:5', 'no escape'],
    ['a = <<E \nx\nE', '1:5', 'heredoc'],
    ['a = 1 /* x', '1:7', 'a comment is not closed'],
  ])('refuses %j at %s', (document, at, reason) => {
    expect(problem(document, hcl)).toMatchObject({ at, message: expect.stringContaining(reason) });
  });

  it.each(['a {\n', 'a = [{ ', 'a '])('stops at the limit on depth for %j without end', (start) => {
    expect(problem(start.repeat(1e5), hcl).hint).toMatch('limits.depth');
  });

  it('is found by discover', () => {
    const cwd = tempDirectory({ 'app.hcl': 'port = 80' });
    const options = isolated(discover({ formats: [hcl], directories: [cwd] }));
    expect(Config.load(App, { ...options, name: 'app', cwd }).port).toBe(80);
  });
});
