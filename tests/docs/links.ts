import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { checkout, manual, readme, readPage, type Page } from './pages';

/** As GitHub makes them from the headings. */
function anchorsOf({ prose }: Page): string[] {
  return [...prose.matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading!
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function resolves(from: string, link: string): boolean {
  const [path, anchor] = link.split('#');
  const file = path ? join(dirname(from), path) : from;
  if (!existsSync(join(checkout, file))) return false;
  return anchor === undefined || anchorsOf(readPage(file)).includes(anchor);
}

test('every relative link leads to a file, and to a heading of it', () => {
  const broken = [readme, ...manual].flatMap(({ file, prose }) =>
    [...prose.matchAll(/\]\((?!\w+:)([^)\s]+)\)/g)]
      .filter(([, link]) => !resolves(file, link!))
      .map(([, link]) => `${file}: ${link!}`),
  );
  assert.deepEqual(broken, []);
});
