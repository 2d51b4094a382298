import fc from 'fast-check';
import JSON5 from 'json5';
import { parse as parseToml } from 'smol-toml';
import type { FormatContext } from '../../../src/formats/format';
import { JsonScanner } from '../../../src/formats/json/scanner';
import { TomlScanner } from '../../../src/formats/toml/scanner';
import { toData } from '../../../src/model/data';
import { defaultLimits } from '../../../src/model/limits/limits';

const PIECES = [
  ...'[]{}=:,."\'#\\/*_-+0 1ebnux\t\n\r\f\x7f\xa0é'.split(''),
  ...[
    '[[',
    ']]',
    '"""',
    '\r\n',
    '//',
    '/*',
    '*/',
    'true',
    'null',
    '\n[a]\n',
    '\n[[a]]\n',
    '\n[a.b]\n',
    '\nb = 1\n',
    '\na = []\n',
  ],
];
const TOML = `a = 1 # one\n"b c" = "x\\n\\""\n\n[t.u]\r\nl = [ 1.5, 'y', [true], # two\n]\n[[v]]\nk = -0\n[[v]]\n[t]\nw = ''`;
const JSON_TEXT = `{ // one\n"a": [1.5, -0, true, null,], b: 'x\\n\\"', /* two */ "c": {"d": {}},\r\n}`;

describe.each([
  ['TOML', TomlScanner, parseToml, TOML],
  ['JSON', JsonScanner, JSON5.parse, JSON_TEXT],
] as const)('the scanner of %s', (_, Scanner, judge, usual) => {
  const scan = (text: string) => new Scanner(text, { limits: defaultLimits } as FormatContext).scan();

  it('vouches for a usual text', () => expect(scan(usual).isSound).toBe(true));

  it('vouches only for what the package reads the same', () => {
    const edit = fc.tuple(fc.nat(usual.length), fc.nat(2), fc.constantFrom('', ...PIECES));
    let sound = 0;
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
        const text = edits.reduce<string>(
          (old, [at, cut, piece]) => old.slice(0, at) + piece + old.slice(at + cut),
          usual,
        );
        const { root, isSound } = scan(text);
        if (!isSound || root === undefined) return;
        sound++;
        expect(JSON.stringify(toData(root))).toBe(JSON.stringify(judge(text)));
      }),
      { seed: 1, numRuns: Number(process.env.SCANNER_RUNS ?? 5000) },
    );
    expect(sound).toBeGreaterThan(300);
  });
});
