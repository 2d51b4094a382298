import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { toData } from '../../src/model/data';
import { parseFile, type Case, type Suite } from './case';

export const dotenvFiles: Suite = {
  name: 'dotenv variables',
  exceptions: {
    '# starts a comment only after a space, so that a password is not cut short': [
      '.env INLINE_COMMENTS_SPACE',
    ],
  },
  cases(dataDirectory) {
    const directory = join(dataDirectory, 'dotenv', 'motdotla');
    return readdirSync(directory)
      .filter((name) => name.startsWith('.env'))
      .flatMap((name) => variableCases(name, join(directory, name)));
  },
};

/** The files come without expected values, so Node's parser is the reference, given one assignment at a time. */
function variableCases(fileName: string, file: string): Case[] {
  const assignments = readFileSync(file, 'utf8')
    .replace(/^\ufeff/, '')
    .split(/^(?=[ \t]*(?:export +)?[A-Z_]+ *=)/m);
  return assignments.map((assignment, index) => {
    // Node's versions differ over the spaces and `export` around a name, though not over these values.
    const [, name = '', written] = /^\s*(?:export +)?(\w+) *= *([^]*)/.exec(assignment) ?? [];
    const expected = (parseEnv(`NAME=${written ?? ''}`) as Record<string, string>).NAME;
    const check = (): void => {
      const variables = Object.entries(toData(parseFile(file).roots[0]!) as object);
      assert.equal(variables.length, assignments.length);
      assert.deepEqual(variables[index], [name, expected]);
    };
    return { name: `${fileName} ${name}`, kind: 'valid', check };
  });
}
