import { join } from 'node:path';
import { Config } from 'classconf';
import fc from 'fast-check';
import { expectGolden } from '../support/golden';
import { tempDirectory } from '../support/temp-directory';
import { assertCompiles, initText, loadPrinted } from './init';

function printed(files: Record<string, string>) {
  const directory = tempDirectory(files);
  const text = initText(...Object.keys(files).map((name) => join(directory, name)));
  return {
    text,
    shown: text.replaceAll(`${directory}/`, ''),
    load: () => Config.toObject(loadPrinted(text), { reveal: true }),
  };
}

const SHOP = {
  'shop.yaml': `port: 8080 # Where to listen, it's */ said
db:
  # password: old-hunter1
  # The main database. Log in with hunter2.
  host: db.example
  # was hunter0
  password: hunter2
  url: postgres://shop:hunter3@db/shop
  pool_size: 5
levels: { shop.orders: debug, shop.mail: info }
servers:
  - { host: a, weight: 2 }
  - { host: b }
proxy:
constructor: 1
`,
  '.env':
    '# Set by the platform\nDB_HOST=localhost\nMAIL_FROM=a@b.example\nMAIL_API_KEY=12345\nDEBUG=false\nZIP=01234\n',
};
const FLAT = {
  'a.properties': 'log=on\nlog.level=2\nhosts[0].name=a\nhosts[1].name=b\n2fa.code=7\n',
  'b.ini': '[pool]\ntag = a\ntag = b\nquick\n',
};

it('prints sections, types, docs and secrets for a file and its variables', () => {
  const { shown, load } = printed(SHOP);
  expectGolden(shown, 'init.txt');
  expect(shown).not.toMatch(/hunter|12345/);
  expect(load()).toMatchObject({
    db: { host: 'localhost', password: 'hunter2', poolSize: 5 },
    levels: { 'shop.orders': 'debug' },
    servers: [{ weight: 2 }, { weight: undefined }],
    mail: { apiKey: '12345' },
    proxy: null,
    debug: false,
    zip: '01234',
  });
});

it('prints nothing of a secret that is in a comment, a key or a long value', () => {
  const { shown, load } = printed({
    'a.yaml': `# Use password hunter1 for staging
host: a # or token=hunter2
secrets:
  # was hunter3
  github: x
tokens: { hunter4: admin }
script: |
  echo
  # hunter5
next: 1
folded: >-
  #hunter6
last: 1
credentials:
  # was hunter7
  user: bob
`,
    '.env': 'A="x\n#hunter8"\nB=1\nCREDENTIALS_USER=eve\n',
  });
  expect(shown).not.toMatch(/hunter/i);
  expect(shown).toMatch(/@Secret.* secrets!.*\n.*@Secret.* tokens![^]*@Secret.* credentials!/);
  expect(load()).toMatchObject({ tokens: { hunter4: 'admin' }, credentials: { user: 'eve' } });
});

it('knows a secret by a word inside its name, or as a private key', () => {
  const { shown } = printed({
    'a.yaml': 'db_password_prod: x\npem: "-----BEGIN PRIVATE KEY-----"\npassword_min_length: 8',
  });
  expect(shown.match(/(?<=@Secret.* )\w+(?=!)/g)).toEqual(['dbPasswordProd', 'pem']);
});

it('keeps the digits of a code and of a version', () => {
  const { load } = printed({ 'a.yaml': 'zip: 01234\nversion: 1.10\nratio: 0.50' });
  expect(load()).toEqual({ zip: '01234', version: '1.10', ratio: 0.5 });
});

it('reads dotted keys, indexes and repeated keys as a load does', () => {
  expect(printed(FLAT).load()).toEqual({
    log: 'on',
    logLevel: 2,
    hosts: [{ name: 'a' }, { name: 'b' }],
    key2fa: { code: 7 },
    pool: { tag: ['a', 'b'], quick: true },
  });
});

it('prints what compiles under strict', () => {
  expect(() => assertCompiles(printed(SHOP).text, printed(FLAT).text)).not.toThrow();
});

it('prints a class that loads every value of any JSON', () => {
  const key = fc.constantFrom('a', 'b', 'a-b', 'aB', 'a.b', 'token', '1', "it's", 'toJSON', 'é', '名');
  const scalar = fc.oneof(fc.constantFrom('x', '', '1', null), fc.integer(), fc.boolean());
  const { value } = fc.letrec((self) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      scalar,
      fc.array(self('value'), { maxLength: 3 }),
      fc.dictionary(key, self('value'), { maxKeys: 3 }),
    ),
  }));
  const leaves = (data: unknown): string[] =>
    typeof data === 'object' || data === undefined
      ? Object.values(data ?? {})
          .flatMap(leaves)
          .sort()
      : data === ''
        ? []
        : [(data as string | number | boolean).toString()];
  fc.assert(
    fc.property(value, (top) => {
      expect(leaves(printed({ 'a.json': JSON.stringify({ top }) }).load())).toEqual(leaves({ top }));
    }),
    { seed: 2, numRuns: Number(process.env.INIT_RUNS ?? 100) },
  );
});

it('marks a secret by a word anywhere in its name, and by the key above it', () => {
  const names = ['SECRETKEY', 'GITHUB_TOKEN_RO', 'DB_PASS_PROD', 'ENCRYPTION_KEY_V2'];
  const { text } = printed({
    '.env': names.map((name) => `${name}=hunter2`).join('\n'),
    'a.yaml': 'password:\n  current: hunter2\n# was Zq7Kx91WpLm\nkey_format: json',
  });
  expect(JSON.stringify(loadPrinted(text))).not.toContain('hunter2');
  expect(JSON.stringify(loadPrinted(text))).toContain('"json"');
  expect(text).not.toContain('Zq7');
});
