import { join } from 'node:path';
import ts from 'typescript';
import { entryPoints } from '../../scripts/entry-points';
import tsconfig from '../../tsconfig.json';
import { expectGolden } from '../support/golden';
import { describeExports } from './describe-exports';

const root = join(__dirname, '../..');
const { options } = ts.parseJsonConfigFileContent(tsconfig, ts.sys, root, {}, join(root, 'tsconfig.json'));
const program = ts.createProgram(
  entryPoints.map(({ source }) => join(root, source)),
  options,
);

// Whatever is exported stays supported. If a change is meant, record it with UPDATE_GOLDEN=1.
test.each(entryPoints)('$specifier exports the recorded values and types', ({ specifier, source }) => {
  expectGolden(describeExports(program, join(root, source)), `${specifier.replaceAll('/', '-')}.txt`);
});
