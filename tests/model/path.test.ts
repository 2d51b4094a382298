import fc from 'fast-check';
import { formatPath, parsePath } from '../../src/model/path';

describe('a path', () => {
  it.each([
    [['db', 'poolSize'], 'db.poolSize'],
    [['servers', 0, 'port'], 'servers[0].port'],
    [['grid', 1, 2], 'grid[1][2]'],
    [['sites', 'a.example', 'port'], 'sites["a.example"].port'],
    [['headers', ''], 'headers[""]'],
  ])('%j is written %s', (path, written) => {
    expect(formatPath(path)).toBe(written);
  });

  it('is read back from what a message shows, whatever its keys', () => {
    const key = fc.string({ unit: fc.constantFrom('a', '.', '[', ']', '"', '\\', '0', ' ', '\n', 'é') });
    fc.assert(
      fc.property(fc.array(fc.oneof(key, fc.nat())), (path) => {
        expect(parsePath(formatPath(path))).toEqual(path.map(String));
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});
