// Shows that a small heap holds all the input that the library accepts for it. Each kind of input starts at a size that
// is refused and shrinks until it is not, each time in a new process; a process that dies or hangs fails the run.
const { spawnSync } = require('node:child_process');
const { URL } = require('node:url');
const {
  Check,
  Config,
  ConfigError,
  Default,
  Derived,
  Field,
  Secret,
  env,
  t,
  text,
  values,
} = require('classconf');
const { hcl, hjson, hocon, ron, xml } = require('classconf/formats');
const { table, whole } = require('./markdown');

const HEAP_MB = 256;
const SHRINK = 0.8;

const join = (count, item, separator = '\n') => {
  const chunks = [];
  for (let start = 0; start < count; start += 1000)
    chunks.push(
      Array.from({ length: Math.min(1000, count - start) }, (_, index) => item(start + index)).join(
        separator,
      ),
    );
  return chunks.join(separator);
};

function classOf(fields) {
  class App {}
  for (const [key, decorators] of Object.entries(fields))
    for (const decorate of [decorators].flat()) decorate(App.prototype, key);
  return App;
}

const one = (type) => classOf({ v: Field(type) });
const numbers = t.list(Number);
const zod = () => require('zod');
const wide = () => classOf(Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`f${i}`, Default(i)])));
const jsonList = (n, item) => `{"v":[${join(n, item, ',')}]}`;
const jsonMap = (n) => `{"v":{${join(n, (i) => `"k${i}":${i}`, ',')}}}`;

/** Each has the size to start from, and gives a class with a document and its format, or with load options. */
const cases = {
  'numbers in a JSON list': [1_200_000, (n) => [one(numbers), jsonList(n, () => 1), 'json']],
  'texts in a JSON list': [1_200_000, (n) => [one(t.list(String)), jsonList(n, (i) => `"t${i}"`), 'json']],
  'URLs in a JSON list': [400_000, (n) => [one(t.list(URL)), jsonList(n, () => '"http://a/b"'), 'json']],
  'keys of a JSON map': [300_000, (n) => [one(t.map(Number)), jsonMap(n), 'json']],
  'keys in t.any': [300_000, (n) => [one(t.any()), jsonMap(n), 'json']],
  'lists in t.any': [500_000, (n) => [one(t.any()), jsonList(n, () => '[]'), 'json']],
  'empty sections of 20 defaults': [40_000, (n) => [one(t.list(wide())), jsonList(n, () => '{}'), 'json']],
  'sections with a function': [
    80_000,
    (n) => [
      one(t.list(classOf({ a: Field(Number), b: Derived((item, root) => item.a + root.v.length) }))),
      jsonList(n, () => '{"a":1}'),
      'json',
    ],
  ],
  'wrong items': [150_000, (n) => [one(numbers), jsonList(n, (i) => `"x${i}"`), 'json']],
  'wrong items for zod': [
    100_000,
    (n) => [one(zod().array(zod().number())), jsonList(n, (i) => `"x${i}"`), 'json'],
  ],
  'failed checks beside secrets': [
    60_000,
    (n) => [
      one(t.list(classOf({ p: [Secret(), Field(String)], q: [Field(Number), Check((q) => `bad ${q}`)] }))),
      jsonList(n, (i) => `{"p":"pw${i}xx","q":0}`),
      'json',
    ],
  ],
  'unknown keys': [150_000, (n) => [one(Number), `{${join(n, (i) => `"k${i}":1`, ',')}}`, 'json']],
  'escapes in a JSON text': [4_000_000, (n) => [one(String), `{"v":"${'\\n'.repeat(n)}"}`, 'json']],
  'items of a YAML list': [600_000, (n) => [one(numbers), `v:\n${join(n, () => '- 1')}`, 'yaml']],
  'items of a YAML flow list': [800_000, (n) => [one(numbers), `v: [${'1,'.repeat(n)}]`, 'yaml']],
  'keys of a YAML map': [200_000, (n) => [one(t.map(Number)), `v:\n${join(n, (i) => ` k${i}: 1`)}`, 'yaml']],
  'lines of a YAML text': [800_000, (n) => [one(String), `v: >\n${' a\n'.repeat(n)}`, 'yaml']],
  'YAML aliases': [
    900_000,
    (n) => [one(t.any()), `x-a: &a [${'[],'.repeat(1000)}]\nv: [${'*a,'.repeat(n / 1000)}]`, 'yaml'],
  ],
  'TOML tables': [150_000, (n) => [one(t.any()), join(n, (i) => `[v.k${i}]`), 'toml']],
  'dotted TOML keys': [
    200_000,
    (n) => [one(t.any()), join(n / 20, (i) => `v.k${i}${'.a'.repeat(19)}=1`), 'toml'],
  ],
  'repeated INI keys': [200_000, (n) => [one(numbers), 'v=1\n'.repeat(n), 'ini']],
  'indented INI lines': [800_000, (n) => [one(String), `v=\n${' a\n'.repeat(n)}`, 'ini']],
  'dotted .properties keys': [
    400_000,
    (n) => [one(t.any()), join(n / 20, (i) => `v.k${i}${'.a'.repeat(19)}=1`), 'properties'],
  ],
  'escapes in .properties': [2_500_000, (n) => [one(String), `v=${'\\t'.repeat(n)}`, 'properties']],
  'variables of .env': [100_000, (n) => [one(t.map(Number)), join(n, (i) => `V__K${i}=1`), 'env']],
  'blank lines before an error': [1_000_000, (n) => [one(Number), `${'\n'.repeat(n)}v=x`, 'properties']],
  'items of a RON list': [250_000, (n) => [one(numbers), `(v:[${'1,'.repeat(n)}])`, ron]],
  'elements of XML': [200_000, (n) => [one(numbers), `<a>${'<v>1</v>'.repeat(n)}</a>`, xml]],
  'keys of an Hjson map': [
    100_000,
    (n) => [one(t.map(Number)), `v: {\n${join(n, (i) => `k${i}: 1`)}\n}`, hjson],
  ],
  'objects in values()': [
    450_000,
    (n) => [
      one(t.list(t.map(Number))),
      { sources: [values({ v: Array.from({ length: n }, (_, x) => ({ x })) })] },
    ],
  ],
  'a HOCON list': [400_000, (n) => [one(numbers), `v = [${join(n, () => 1, ',')}]`, hocon]],
  'an HCL list': [400_000, (n) => [one(numbers), `v = [${join(n, () => 1, ',')}]`, hcl]],
  'items in a variable': [
    1_200_000,
    (n) => [
      one(t.list(String, { separator: ' ' })),
      { name: 'a', sources: [env()], env: { A_V: 'ab '.repeat(n) } },
    ],
  ],
  'JSON in a variable': [
    200_000,
    (n) => [one(t.list(t.any())), { name: 'a', sources: [env()], env: { A_V: `[${'{},'.repeat(n)}{}]` } }],
  ],
  'placeholders of 100 kB': [
    600,
    (n) => [
      one(t.list(String)),
      `x-a: ${'a'.repeat(100_000)}\nv:\n${join(n, (i) => `- \${x-a}${i}`)}`,
      'yaml',
    ],
  ],
  'copies of a list of 1,000': [
    400,
    (n) => [
      classOf({ a: Field(numbers), v: Field(t.list(numbers)) }),
      `a: [${'1,'.repeat(1000)}]\nv:\n${join(n, () => '- ${a}')}`,
      'yaml',
    ],
  ],
};

/** Prints `refused` for input past a limit. Any other problem is a load that came to its end. */
function attempt(name, size) {
  const [Class, content, format] = cases[name][1](size);
  const options = typeof content === 'string' ? { sources: [text(content, format)] } : content;
  try {
    JSON.stringify(Config.load(Class, { ...options, onWarning() {} }));
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    if (error.issues.some(({ code }) => code === 'limit')) console.log('refused');
  }
}

function row(name) {
  let refused;
  for (let size = cases[name][0]; ; size = Math.round((size * SHRINK) / 20) * 20) {
    const start = performance.now();
    const argv = [`--max-old-space-size=${HEAP_MB}`, __filename, name, String(size)];
    const { status, stdout, stderr, error } = spawnSync(process.execPath, argv, {
      encoding: 'utf8',
      timeout: 30_000,
    });
    if (status !== 0) {
      process.exitCode = 1;
      return [
        name,
        `${whole(size)}: ${error ? 'not done in 30 s' : /heap/.test(stderr) ? 'out of memory' : stderr.slice(0, 300)}`,
        '',
        '',
      ];
    }
    if (stdout === '')
      return [name, whole(size), whole(performance.now() - start), refused ? whole(refused) : 'none'];
    refused = size;
  }
}

const [name = '', size] = process.argv.slice(2);
if (size !== undefined) attempt(name, Number(size));
else {
  const names = Object.keys(cases).filter((one) => one.includes(name));
  console.log(table(['Input', 'Largest accepted', 'Time, ms', 'Smallest refused'], names.map(row)));
}
