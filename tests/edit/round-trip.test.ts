import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Config, file as fileSource } from 'classconf';
import { setValue, unsetValue } from 'classconf/edit';
import fc from 'fast-check';
import { tempDirectory } from '../support/temp-directory';
import { Shop } from './shop';

const STARTS = {
  'a.toml': "host = 'a' # c\nport = 7\ndb = { poolSize = 3 }\n",
  'a.yaml': 'host: a # c\nport: 7\ndb: { poolSize: 3 }\n',
  'a.json5': "{\n  host: 'a', // c\n  port: 7,\n  db: { poolSize: 3 }\n}\n",
  'a.env': 'SHOP_HOST=a # c\nSHOP_PORT=7\nSHOP_DB_POOL_SIZE=3\n',
  'a.ini': 'host = a ; c\nport = 7\n[db]\npoolSize = 3\n',
  'a.properties': 'host=a\nport=7\ndb.poolSize=3\n',
};
const PIECES = [
  '${X}',
  '$${',
  'null',
  '1.0',
  ': ',
  ' #',
  ...Array.from('$\'"`\\#;:=,[]{}&*!|>-~ \t\n\r“”\u00a0\u2028a'),
];
const anyText = fc.oneof(
  fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 6 }),
  fc.string({ unit: 'binary', maxLength: 6 }),
);

it.each(Object.entries(STARTS))(
  'any text set in %s loads as itself, and unsets cleanly',
  async (name, start) => {
    const file = join(tempDirectory(), name);
    const load = (): Shop => Config.load(Shop, { sources: [fileSource(file)], env: { X: 'expanded' } });
    // These formats have no escape for a NUL, nor INI for a line break.
    const barred = { 'a.ini': /[\0\r\n]/, 'a.env': /\0/ }[name];
    const text = anyText.filter((value) => barred?.test(value) !== true);
    const item = text.filter((value) => value !== '');
    const property = fc.asyncProperty(
      text,
      text,
      fc.array(item, { maxLength: 2 }),
      async (host, userName, tags) => {
        writeFileSync(file, start);
        await setValue(Shop, 'host', host, { file });
        await setValue(Shop, 'db.userName', userName, { file });
        await setValue(Shop, 'tags', tags, { file });
        expect(load()).toMatchObject({ host, tags, port: 7, db: { userName, poolSize: 3 } });
        await unsetValue(Shop, 'host', { file });
        expect(load()).toMatchObject({ host: 'localhost', tags, port: 7, db: { userName } });
      },
    );
    await fc.assert(property, { seed: 5, numRuns: Number(process.env.EDIT_RUNS ?? 40) });
  },
  120_000,
);
