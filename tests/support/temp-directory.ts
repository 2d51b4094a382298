import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const created: string[] = [];

// Not afterEach, so that the tests of one `describe` can share a directory.
afterAll(() => {
  for (const directory of created) rmSync(directory, { recursive: true, force: true });
});

/**
 * The path of a new directory that holds `files`, removed when the test file ends.
 *
 * @example
 * const cwd = tempDirectory({ 'config/shop.yaml': 'port: 80\n' });
 */
export function tempDirectory(files: Record<string, string | Uint8Array> = {}): string {
  // The real path, because on macOS the temporary folder is behind a link and origins would not compare equal.
  const directory = realpathSync(mkdtempSync(join(tmpdir(), 'classconf-')));
  created.push(directory);
  for (const [name, content] of Object.entries(files)) {
    const file = join(directory, name);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
  }
  return directory;
}
