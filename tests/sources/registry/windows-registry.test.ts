import { Config, windowsRegistry } from 'classconf';
import fc from 'fast-check';
import { parseExport } from '../../../src/sources/registry/export-file';
import { catchConfigError } from '../../support/catch-config-error';

// tests/wine has the cases that need a registry.

class Shop {
  port = 3000;
}

const load = (...args: Parameters<typeof windowsRegistry>) =>
  Config.load(Shop, { sources: [windowsRegistry(...args)] });

it('is an error on another system, unless it is optional', () => {
  expect(catchConfigError(() => load('hklm\\Software\\Shop\\')).issues).toMatchObject([
    {
      message: 'can be read only on Windows',
      origin: { source: 'windowsRegistry', file: 'HKEY_LOCAL_MACHINE\\Software\\Shop' },
    },
  ]);
  expect(load('HKLM\\Software\\Shop', { optional: true }).port).toBe(3000);
});

it.each(['', 'HKCU', 'HKCUSoftwareShop', 'HKCU/Software', '/?', 'HKCU\\a\0', undefined])(
  'refuses %j as a key, even if it is optional',
  (key) => expect(() => load(key as string, { optional: true })).toThrow('needs a key below one of HKLM'),
);

describe('forms of an export that Wine does not write', () => {
  const start = '\ufeffWindows Registry Editor Version 5.00\r\n\r\n[HKEY_USERS\\a]\r\n';

  it('reads line breaks that are not escaped', () => {
    const [key] = parseExport(`${start}"x"="1\r\n[2]\r\r\n3"\r\n\r\n`)!;
    expect(key!.values[0]!.data.toString('utf16le')).toBe('1\n[2]\r\n3');
  });

  it.each(['"x"="1', '"x"="1"\r\n', '"x"=what:1\r\n\r\n', '\r\n[HKEY_USERS\\b\\c]\r\n\r\n'])(
    'takes no part of one that ends in %j',
    (end) => expect(parseExport(start + end)).toBeUndefined(),
  );
});

it('gives keys or nothing for an export with arbitrary damage, and never throws', () => {
  const whole = [
    'Windows Registry Editor Version 5.00',
    '',
    '[HKEY_USERS\\a]',
    '"x"="1 \\" 2"',
    '"n"=dword:0000002a',
    '"m"=hex(7):61,00,\\',
    '  00,00,00,00',
    '',
    '',
  ].join('\r\n');
  expect(parseExport(whole)).toMatchObject([{ values: { length: 3 } }]);
  const results = fc
    .sample(fc.tuple(fc.nat(whole.length), fc.nat(8), fc.string({ unit: 'binary', maxLength: 4 })), {
      seed: 1,
      numRuns: 2000,
    })
    .map(([at, cut, noise]) => parseExport(whole.slice(0, at) + noise + whole.slice(at + cut)));
  expect(new Set(results.map((keys) => keys && keys.length > 0))).toEqual(new Set([true, undefined]));
});
