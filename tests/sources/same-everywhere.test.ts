import { join } from 'node:path';
import { Config, file } from 'classconf';
import { tempDirectory } from '../support/temp-directory';
import { loading, Shop } from './shop';

const { load, issues } = loading(Shop);
const HOST = 'Zoë Привет 世界 مرحبا 🛒';

/** In each, the host is on line 2 and the pool's size on line 4. */
const documents: Record<string, (host: string, size: string, value: string) => string[]> = {
  toml: (host, size, value) => ['# é', `${host} = "${HOST}"`, '[db]', `${size} = ${value}`],
  yaml: (host, size, value) => ['# é', `${host}: ${HOST}`, 'db:', `  ${size}: ${value}`],
  json: (host, size, value) => ['{', `"${host}": "${HOST}",`, '"db": {', `"${size}": ${value}`, '} }'],
  json5: (host, size, value) => ['{ // é', `${host}: '${HOST}',`, 'db: {', `'${size}': ${value},`, '} }'],
  ini: (host, size, value) => ['; é', `${host} = ${HOST}`, '[db]', `${size} = ${value}`],
  properties: (host, size, value) => ['# é', `${host} = ${HOST}`, '', `db.${size} = ${value}`],
  env: (host, size, value) => ['# é', `${host}=${HOST}`, '', `db_${size}=${value}`],
};

const encodings: Record<string, (text: string) => Uint8Array> = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a BOM': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16 LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16 LE with a BOM': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 BE with a BOM': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
};

const layouts = [
  (lines: string[]) => lines.join('\n'),
  (lines: string[]) => `${lines.join('\r\n')}\r\n`,
  (lines: string[]) => `${lines.join('  \n')}  \n\n`,
  (lines: string[]) => `${lines.join(' \t\r\n')} `,
];

const spellings = [
  ['host', 'poolSize'],
  ['HOST', 'POOL_SIZE'],
  ['Host', 'pool-size'],
] as const;

describe.each(Object.entries(documents))('%s', (extension, write) => {
  const name = join('réglages 設定', `магазин.${extension}`);

  it.each(Object.entries(encodings))(
    'gives the same values and places in %s, in any layout and key case',
    (_, encode) => {
      for (const layOut of layouts) {
        for (const [host, size] of spellings) {
          const cwd = tempDirectory({
            [name]: encode(layOut(write(host, size, '5'))),
            [`bad.${extension}`]: encode(layOut(write(host, size, '500'))),
          });
          const config = load({ cwd, sources: [file(name)] });
          expect(config).toMatchObject({ host: HOST, db: { poolSize: 5 } });
          expect(Config.report(config).explain('host').origin).toMatchObject({
            file: join(cwd, name),
            line: 2,
          });
          const column = write(host, size, '500')[3]!.indexOf('500') + 1;
          expect(issues({ cwd, sources: [file(`bad.${extension}`)] })).toMatchObject([
            { path: 'db.poolSize', origin: { line: 4, column } },
          ]);
        }
      }
    },
  );
});

it('finds files below a cwd in another script, and shows them relative to it', () => {
  const cwd = join(tempDirectory({ 'проект é/config/shop.yaml': 'port: x' }), 'проект é');
  expect(loading(Shop).error({ cwd }).message).toContain(`in ${join('config', 'shop.yaml')}:1:7`);
});
