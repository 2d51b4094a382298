import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/**
 * Compares `text` with the file `golden/NAME` beside the running test. With UPDATE_GOLDEN=1 it writes the file.
 *
 * @example
 * expectGolden(error.message, 'four-problems.txt');
 */
export function expectGolden(text: string, name: string): void {
  const { testPath } = expect.getState();
  if (testPath === undefined) throw new Error('expectGolden works only inside a test');
  const file = join(dirname(testPath), 'golden', name);
  // Editors add a final line ending when they save, and that should not fail a test.
  const content = text.endsWith('\n') ? text : `${text}\n`;

  if (process.env.UPDATE_GOLDEN === '1') {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
  } else if (existsSync(file)) {
    expect(content).toBe(readFileSync(file, 'utf8'));
  } else {
    throw new Error(`${file} does not exist; run with UPDATE_GOLDEN=1 to write it:\n\n${content}`);
  }
}
