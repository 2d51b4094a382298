import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { bundledScript } from '../../support/bundled-script';

const SECRET = 'Zq7"vKé91Wp';

let program: string;

beforeAll(() => {
  program = bundledScript(`
    const { Config, Field, Nested, Secret } = require('./index');
    class Db { host = 'db.example'; }
    Secret()(Db.prototype, 'password');
    Field(String)(Db.prototype, 'password');
    class App { url = 'pg://u:hunter2@h'; }
    Nested(() => Db)(App.prototype, 'db');
    const config = Config.load(App, { sources: [], overrides: { db: { password: ${JSON.stringify(SECRET)} } } });
    const load = require('node:module').createRequire(${JSON.stringify(join(__dirname, 'x.js'))});
    const sleep = require('node:timers/promises').setTimeout;
    new (async () => {}).constructor('Config', 'config', 'require', 'sleep', process.argv[2])(Config, config, load, sleep);`);
});

function run(code: string) {
  const { stdout, stderr, status } = spawnSync(process.execPath, [program, code], { timeout: 30_000 });
  return { out: stdout.toString(), bytes: stdout, err: stderr.toString(), status };
}

const PINO = `
  logger.info(config);
  logger.info({ config, copy: { ...config.db } }, 'with %s', config.db.password);
  logger.child({ db: { ...config.db } }).child({ url: config.url }).error(new Error(config.db.password));`;

// The first lines of each are the recipe of docs/secrets.md.
it.each([
  ['pino', `const logger = require('pino')({ hooks: { streamWrite: Config.redactor(config) } }); ${PINO}`],
  [
    'pino with redact',
    `const logger = require('pino')({ redact: ['config.db.port', '*.host.x'], hooks: { streamWrite: Config.redactor(config) } }); ${PINO}`,
  ],
  ['pino after redactOutput', `Config.redactOutput(config); const logger = require('pino')(); ${PINO}`],
  [
    'winston',
    `const { createLogger, format, transports } = require('winston');
    const redact = Config.redactor(config);
    const line = Symbol.for('message');
    const redacted = format((info) => Object.assign(info, { [line]: redact(String(info[line])) }));
    const logger = createLogger({ format: format.combine(format.json(), redacted()), transports: [new transports.Console()] });
    logger.info('start', config);
    logger.info(config.db.password, { ...config.db });
    logger.child({ url: config.url }).error('failed', { cause: config.db.password });`,
  ],
  [
    "Nest's logger",
    `Config.redactOutput(config);
    const { ConsoleLogger, Logger } = await import(require('node:url').pathToFileURL(require.resolve('@nestjs/common')));
    new Logger('App').log({ ...config.db });
    new Logger('App').error(config.url, new Error(config.db.password).stack);
    new ConsoleLogger({ json: true }).log({ ...config.db });`,
  ],
  [
    'console',
    `Config.redactOutput(config);
    console.log({ ...config.db }, config.db.password);
    console.dir(config);
    console.table([config.db]);
    console.error(new Error(config.url));`,
  ],
])('%s prints no secret, and all else', (name, code) => {
  const { out, err, status } = run(code);
  expect(status).toBe(0);
  expect(out + err).not.toMatch(/Zq7|91Wp|hunter2/);
  expect(out + err).toMatch(/db\.example[^]*pg:\/\/u:\[redacted\]@h/);
  if (/pino|winston/.test(name))
    expect(
      out
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line) as unknown),
    ).toHaveLength(3);
  expect(
    run(code.replace('Config.redactOutput(config)', '').replace('Config.redactor(config)', 'String')).out,
  ).toContain('91Wp');
});

describe('redactOutput', () => {
  it('finds a secret however its bytes are split between writes', () => {
    const { out } = run(`Config.redactOutput(config);
      const bytes = Buffer.from('<' + config.db.password + '>');
      for (let at = 1; at < bytes.length; at++) {
        process.stdout.write(bytes.subarray(0, at));
        await new Promise((done) => process.stdout.write(bytes.subarray(at), done));
      }
      for (const byte of bytes) process.stdout.write(Uint8Array.of(byte));
      process.stdout.write('<hunt');
      await sleep(150);
      process.stdout.end('er2>');`);
    expect(out).toBe('<[redacted]>'.repeat(15));
  });

  it('lets a prompt through, and still hides the rest of a secret', () => {
    const { out } = run(`Config.redactOutput(config);
      process.stdout.write('hu');
      await sleep(150);
      require('node:fs').writeSync(1, '|');
      process.stdout.write('nter2');`);
    expect(out).toBe('hu|[redacted]');
  });

  it.each(['', 'process.exit(0)', 'undo()', 'process.stdout.end()'])(
    'loses nothing that it held, at the end: %s',
    (end) => {
      expect(
        run(`const undo = Config.redactOutput(config); process.stdout.write('a hunter'); ${end}`).out,
      ).toBe('a hunter');
    },
  );

  it('passes other bytes on as they are', () => {
    const all = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
    expect(
      run(`Config.redactOutput(config); process.stdout.write('${all.toString('hex')}', 'hex');`).bytes,
    ).toEqual(all);
  });

  it('is undone in any order', () => {
    const { out } = run(`const undo = [Config.redactOutput(config), Config.redactOutput(config)];
      for (const one of undo) { console.log(config.url); one(); }
      console.log(config.url);`);
    expect(out).toBe('pg://u:[redacted]@h\npg://u:[redacted]@h\npg://u:hunter2@h\n');
  });

  it.each([
    'throw error',
    "process.on('uncaughtException', (one) => { throw one; }); throw error",
    'setTimeout(() => { throw error; })',
  ])('covers an error that ends the process: %s', (code) => {
    const { err, status } = run(`Config.redactOutput(config);
      const error = Object.assign(new Error(config.url, { cause: new Error(config.db.password) }), { input: new URL(config.url) });
      ${code}`);
    expect(status).toBeGreaterThan(0);
    expect(err).toContain('pg://u:[redacted]@h');
    expect(err).not.toMatch(/91Wp|hunter2/);
  });
});
