import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ConfigNode } from '../../src/model/node';
import { checkInvalid, parseFile, type Case, type Suite } from './case';

export const tomlTest: Suite = {
  name: 'toml-test 1.1.0',
  exceptions: {
    'UTF-16 is read on purpose, though TOML allows only UTF-8': [
      'invalid/encoding/utf16-bom.toml',
      'invalid/encoding/utf16-comment.toml',
      'invalid/encoding/utf16-key.toml',
    ],
  },
  cases(dataDirectory) {
    const directory = join(dataDirectory, 'toml-test', 'tests');
    const names = readFileSync(join(directory, 'files-toml-1.1.0'), 'utf8').split('\n');
    return names
      .filter((name) => name.endsWith('.toml'))
      .map((name) => tomlCase(name, join(directory, name)));
  },
};

function tomlCase(name: string, file: string): Case {
  if (name.startsWith('invalid/')) return { name, kind: 'invalid', check: () => checkInvalid(file, {}) };
  const expected: unknown = JSON.parse(readFileSync(file.replace(/toml$/, 'json'), 'utf8'));
  return { name, kind: 'valid', check: () => compare(parseFile(file).roots[0]!, expected) };
}

function compare(node: ConfigNode, expected: unknown): void {
  if (node.kind === 'list') {
    assert(Array.isArray(expected));
    assert.equal(node.items.length, expected.length);
    node.items.forEach((item, index) => compare(item, expected[index]));
  } else if (node.kind === 'map') {
    assert(!Array.isArray(expected));
    const table = new Map(Object.entries(expected as object));
    assert.deepEqual(node.entries.map(({ key }) => key).sort(), [...table.keys()].sort());
    for (const { key, value } of node.entries) compare(value, table.get(key));
  } else {
    const { type, value } = expected as { type: string; value: string };
    if (/date|time/.test(type)) assert.equal(canonicalTime(node.value as string), canonicalTime(value));
    else assert.equal(node.value, typedValue(type, value));
  }
}

function typedValue(type: string, value: string): unknown {
  if (type === 'bool') return value === 'true';
  if (type === 'float') return Number(value.replace('inf', 'Infinity'));
  if (type === 'integer') return Number.isSafeInteger(Number(value)) ? Number(value) : BigInt(value);
  return value;
}

/** Dates stay as written, where the suite fills in the seconds and pads their fraction. */
function canonicalTime(text: string): string {
  return text
    .toUpperCase()
    .replace(' ', 'T')
    .replace(/(^|T)(\d\d:\d\d)(?!:)/, '$1$2:00')
    .replace(/(\.\d+?)0+(?!\d)/, '$1');
}
