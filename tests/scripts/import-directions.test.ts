import { join } from 'node:path';
import { Linter } from 'eslint';
import { configs } from 'typescript-eslint';
import projectConfig from '../../eslint.config';

const root = join(__dirname, '../..');
const linter = new Linter({ cwd: root });

/** What the project's own ESLint set-up says about the imports of a file, which need not exist. */
function complaints(file: string, code: string) {
  return linter
    .verify(code, [...projectConfig, configs.disableTypeChecked], join(root, 'src', file))
    .filter(({ ruleId }) => ruleId === null || ruleId === 'classconf/import-directions')
    .map(({ message }) => message);
}

describe('import directions', () => {
  test.each([
    ['model/a.ts', './b'],
    ['model/a.ts', 'node:path'],
    ['formats/yaml/a.ts', '../format'],
    ['formats/yaml/a.ts', '../../model/node'],
    ['formats/yaml/a.ts', 'js-yaml'],
    ['sources/a.ts', 'node:fs'],
    ['load/a.ts', '../sources/file'],
    ['config.ts', './load/a'],
    ['core.ts', './config'],
    ['index.ts', './core'],
    ['edit/a.ts', '../core'],
    ['edit/a.ts', 'node:fs/promises'],
  ])('%s may import %s', (file, specifier) => {
    expect(complaints(file, `import '${specifier}';`)).toEqual([]);
  });

  test.each([
    ['model/a.ts', '../types/text', 'model may not import types'],
    ['types/a.ts', '../schema/registry', 'types may not import schema'],
    ['schema/a.ts', '../decorators/field', 'schema may not import decorators'],
    ['decorators/a.ts', '../resolve/pick', 'decorators may not import resolve'],
    ['formats/yaml/a.ts', '../../sources/file', 'formats may not import sources'],
    ['sources/a.ts', '../resolve/pick', 'sources may not import resolve'],
    ['resolve/a.ts', '../formats/format', 'resolve may not import formats'],
    ['report/a.ts', '../sources/file', 'report may not import sources'],
    ['resolve/a.ts', '../core', 'resolve may not import core'],
    ['config.ts', './remote/http', 'config may not import remote'],
    ['core.ts', './nestjs', 'core may not import nestjs'],
    ['index.ts', './config', 'index may not import config'],
    ['nestjs/a.ts', '../model/config-error', 'nestjs may not import model'],
    ['formats/a.ts', 'node:fs', 'formats does no I/O'],
    ['resolve/a.ts', 'child_process', 'resolve does no I/O'],
    ['load/a.ts', 'node:fs/promises', 'load does no I/O'],
    ['cli/a.ts', 'classconf', 'Import a relative path'],
    ['extras/a.ts', './b', 'src/extras has no place in the architecture'],
  ])('%s may not import %s', (file, specifier, message) => {
    expect(complaints(file, `import '${specifier}';`)).toEqual([expect.stringContaining(message)]);
  });

  test.each([
    "import type { A } from '../sources/a';",
    "import a = require('../sources/a');",
    "export { a } from '../sources/a';",
    "export * from '../sources/a';",
    "const a = () => require('../sources/a');",
    "const a = () => import('../sources/a');",
    "type A = import('../sources/a').A;",
  ])('hold for %s', (code) => {
    expect(complaints('model/a.ts', code)).toEqual([
      'model may not import sources; it may import no other part',
    ]);
  });
});
