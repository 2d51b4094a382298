import { Config, discover, Field, file, Secret, t, text } from 'classconf';
import { hocon } from 'classconf/formats';
import { places, problem, values } from '../read-text';
import { describeFormatContract } from '../format-contract';
import { catchConfigError } from '../../support/catch-config-error';
import { isolated, loadWithWarnings, variables } from '../../support/isolated-load';
import { tempDirectory } from '../../support/temp-directory';

describeFormatContract(hocon, {
  write: (entries) => entries.map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`).join(''),
  comment: '# note',
  broken: ['a = 1\nb = "HUNTER2', 'a = 1\nb = ${HUNTER2}', 'a = 1\nb = HUNTER2!', 'a = 1\nb = [1] HUNTER2'],
  duplicates: 'last wins',
  tokens: [
    '=',
    '+=',
    '{',
    '}',
    '[',
    ']',
    ',',
    '.',
    '"',
    '"""',
    '\\',
    '${',
    '${a}',
    '#',
    '${?a}',
    'include ',
    'a = 1\n',
  ],
});

class App {
  version = '';
  port = 0;
}

const load = (document: string, env = {}): App =>
  Config.load(App, { ...isolated(text(document, hocon)), env });

const lines = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');

describe('hocon', () => {
  it.each<[string, unknown]>([
    ['a { x = 1 }\na.y: 10 s // note', { a: { x: 1, y: '10 s' } }],
    ['{ "a": [null, [true], {}] }', { a: [null, [true], {}] }],
    ['a = ${b} ${b}x\nb = 1.10', { a: '1.10 1.10x', b: 1.1 }],
    ['a { x = 1 }\nb = ${a} { y = 2 }', { a: { x: 1 }, b: { x: 1, y: 2 } }],
    ['a = [1]\na += 2\na = ${a} [3]', { a: [1, 2, 3] }],
    ['a = """x\n"y""""', { a: 'x\n"y"' }],
    ['a = [[1] [2]]', { a: [[1, 2]] }],
    ['a = ${?a} [1]\nb = ${?b}', { a: [1] }],
    ['a = ${none}\na = 1', { a: 1 }],
    ['a { x = 1 }\na = 2\na { y = 3 }', { a: { y: 3 } }],
    ['a { x = 1, y = ${a.x}, z = ${x} }\na.x = 2', { a: { x: 2, y: 2, z: 2 } }],
    ['a { x { y = 1 } }\na = ${a.x}\na.x = 2', { a: { x: 2, y: 1 } }],
    ['a = 1\nb = ${a}\na = ${b}x', { a: '1x', b: 1 }],
    ['a.l = [1]\na = ${a} { l += 2 }', { a: { l: [1, 2] } }],
    [
      'a.l = [1]\nb = ${a} { l += 2 }\nc = ${a}\nc.l += 2',
      { a: { l: [1] }, b: { l: [2] }, c: { l: [1, 2] } },
    ],
    ['a.l += 1\na = { l = [5] } ${a}', { a: { l: [1] } }],
    ['a = [{ l += 1, l += 2 }]', { a: [{ l: [1, 2] }] }],
    ['require = include\nb = x | eval', { require: 'include', b: 'x | eval' }],
  ])('reads %j', (document, expected) => {
    expect(values(document, hocon)).toEqual(expected);
  });

  it('points at the setting that won', () => {
    expect(places('a = 1\na = 2', hocon)).toEqual(['a 2:1 2:5']);
  });

  it.each(['1.10', '007', '9007199254740993'])('gives %s to a text field as written', (number) => {
    expect(load(`version = ${number}`).version).toBe(number);
  });

  it('refuses an integer that a number field would round', () => {
    expect(catchConfigError(() => load('port = 9007199254740993'))).toMatchObject({
      issues: [{ path: 'port' }],
    });
  });

  it('keeps a path through __proto__ as data', () => {
    expect(JSON.stringify(values('__proto__.x = 1', hocon))).toBe('{"__proto__":{"x":1}}');
    expect({}).not.toHaveProperty('x');
  });

  it.each(['${PATH}', '${?PATH}', '${constructor}'])(
    'refuses %s, which the file does not set, where placeholders are off',
    (name) => {
      const { message, origin } = problem(`a = 1\na = ${name}`, hocon);
      expect([message, origin?.line]).toEqual([expect.stringContaining('placeholder in quotes'), 2]);
    },
  );

  it.each([
    ['port = 1\nport = ${?N}', { N: '80' }, { port: 80 }],
    ['port = 1\nport = ${?N}', {}, { port: 1 }],
    ['port = ${?N}', {}, { port: 0 }],
    ['version = "v"${?N}"-"${M}', { M: '${N}' }, { version: 'v-${N}' }],
    ['version = "v"${N}\nport = ${?PATH}', { N: '1.10' }, { version: 'v1.10', port: 0 }],
    ['version = ${PORT}\nPORT = 5', { PORT: '80' }, { version: '5', port: 5 }],
  ])("takes %j with the load's variables %j", (document, env, expected) => {
    expect(load(document, env)).toMatchObject(expected);
  });

  it('does not let a $ before a variable hide it', () => {
    expect(() => load('version = "$"${N}', { N: '1' })).toThrow('right before a variable');
  });

  it('gives a quoted placeholder the env of the load', () => {
    expect(load('port = "${N:-1}"\nversion = "${PATH:-none}"', { N: '80' })).toEqual({
      port: 80,
      version: 'none',
    });
  });

  it('adds no item for a variable that is not set', () => {
    class Hosts {
      @Field(t.any()) hosts: unknown;
    }
    expect(Config.load(Hosts, isolated(text('hosts += a\nhosts += ${?N}', hocon))).hosts).toEqual(['a']);
  });

  it('keeps secret what is copied or joined from a secret', () => {
    class Db {
      @Secret() pass = '';
      copy = '';
      joined = '';
      twice = '';
      @Field(t.any()) data: unknown;
      host = '';
    }
    const document =
      'pass = hunter2, copy = ${pass}, joined = "-p"${pass}, twice = ${joined}x, data.a = [${twice}], host = h${?N}1';
    const db = Config.load(Db, isolated(text(document, hocon)));
    expect(db.twice).toBe('-phunter2x');
    expect(JSON.stringify(db)).not.toMatch('hunter2');
    expect(JSON.stringify(db)).toMatch('"host":"h1"');
    const overridden = Config.load(Db, isolated(text(document, hocon), 'twice: other'));
    expect(JSON.stringify(Config.report(overridden).explain('twice'))).not.toMatch('hunter2');
  });

  it.each([
    ['lists', `a = [1]\n${'a = ${a} ${a}\n'.repeat(40)}`, 'nodes'],
    ['text', `a = x\n${'a = ${a}${a}\n'.repeat(40)}`, 'limits.sourceBytes'],
    ['objects', `a0 = 1\n${lines(40, (n) => `a${n + 1} { x = \${a${n}}, y = \${a${n}} }`)}`, 'nodes'],
    [
      'items with no value',
      `u = \${?u}\nb = [${'${?u},'.repeat(500)}]\n${lines(500, (n) => `a${n} = \${b}`)}`,
      'nodes',
    ],
    ['a chain', lines(5000, (n) => `a${n} = \${a${n + 1}}`), 'wait for one another'],
    ['brackets', `a = ${'[{a:'.repeat(1e5)}`, 'nested deeper'],
    ['dots', `${'a.'.repeat(1e5)}a = 1`, 'nested deeper'],
    ['copies', `a0 = 1\n${lines(101, (n) => `a${n + 1} = [\${a${n}}]`)}`, 'nested deeper'],
  ])('stops a bomb of %s, and names a line', (_, document, reason) => {
    const { message, origin } = problem(document, { format: hocon, limits: { nodes: 20_000 } });
    expect([message, origin?.line]).toEqual([expect.stringContaining(reason), expect.any(Number)]);
  });

  it('reads long runs of additions and of merges', () => {
    expect(
      values(
        lines(5000, (n) => `a.l += ${n}`),
        hocon,
      ),
    ).toHaveProperty('a.l.length', 5000);
    expect(values(`a {}\n${lines(100, (n) => `a = \${a} { x = ${n} }`)}`, hocon)).toEqual({ a: { x: 99 } });
  });

  it.each([
    ['a = ${b}\nb = ${a}', 'circular'],
    ['a = 1\nb = 1\na = ${b}x\nb = ${a}y', 'circular'],
    ['a { b = ${a} }', 'part of itself'],
    ['a = 1\na += 2', 'holds none'],
    ['a = ${?b}', 'names nothing'],
    ['[section]\na = 1', 'section header'],
    ['a = 1\n}', 'no opening one'],
  ])('refuses %j', (document, reason) => {
    expect(problem(document, hocon).message).toMatch(reason);
  });

  it('refuses lines that end with CR alone, where a comment would hide them', () => {
    expect(problem('# note\ra = 1\r', hocon).message).toMatch('CR alone');
  });

  it.each(['app.conf', 'app.hoconf'])('is found by discover as %s', (name) => {
    const cwd = tempDirectory({ [name]: 'port = 80' });
    const options = isolated(discover({ formats: [hocon], directories: [cwd] }));
    expect(Config.load(App, { ...options, name: 'app', cwd }).port).toBe(80);
  });
});

describe('an optional variable over an earlier value', () => {
  class Server {
    port = 3000;
  }
  const document = 'port = 8080\nport = ${?PORT}';

  it('is asked for anew by each load of a resolver', () => {
    const env: Record<string, string | undefined> = {};
    const cwd = tempDirectory({ 'a.conf': document });
    const resolver = Config.resolver(Server, { cwd, env, sources: [file('a.conf', { format: hocon })] });
    expect([undefined, '5', undefined].map((PORT) => ((env.PORT = PORT), resolver.load().port))).toEqual([
      8080, 5, 8080,
    ]);
  });

  it('is warned of if it is empty', () => {
    const warningsWith = (PORT: string) =>
      loadWithWarnings(Server, text(document, hocon), variables({ PORT })).warnings;
    expect([warningsWith(''), warningsWith('5')]).toEqual([
      [expect.stringMatching(/^2: has an empty variable/)],
      [],
    ]);
  });
});

it('warns of a secret that a # cuts short, and refuses a substitution in an include', () => {
  class Login {
    @Secret() password = '';
  }
  expect(loadWithWarnings(Login, text('password = hun#ter2', hocon)).warnings).toHaveLength(1);
  expect(loadWithWarnings(Login, text('password = hun # ter2', hocon)).warnings).toEqual([]);
  expect(() => loadWithWarnings(Login, text('include "${STAGE}.conf"', hocon))).toThrow(
    'nothing is substituted',
  );
});
