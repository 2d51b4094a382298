import { resolve } from 'node:path';
import { parseDocument } from '../../formats/reading/document';
import { formatByFile } from '../../formats/registry';
import { ConfigError } from '../../model/issues/config-error';
import { printable } from '../../model/issues/printable';
import { defaultLimits } from '../../model/limits/limits';
import { LineIndex } from '../../model/text/position';
import { readFileAt } from '../../sources/host/file-access';
import { CommandError, EXIT } from '../exit-codes';
import { operandsOf, takeFlags } from '../arguments/flags';
import type { Terminal } from '../output/terminal';
import { moduleText } from './module-text';
import { sampleOfFiles, type ReadFile } from './sample';

/** Prints a class for existing files. */
export async function init(argv: readonly string[], terminal: Terminal): Promise<number> {
  const paths = operandsOf('init', takeFlags(argv, {}), 'init FILE…');
  const files: ReadFile[] = [];
  for (const path of paths) files.push(await read(path));
  terminal.data(moduleText(sampleOfFiles(files), files));
  return EXIT.ok;
}

async function read(path: string): Promise<ReadFile> {
  const origin = { source: 'file', file: resolve(path) };
  const bytes = readFileAt(origin.file, 'file', defaultLimits);
  if (bytes === undefined) throw new CommandError(`${printable(path)} is not a file`, EXIT.noInput);
  const isShared = formatByFile(path)?.name === 'env';
  const document = await parseDocument(
    bytes,
    { documents: 'all' },
    { origin, limits: defaultLimits, isShared },
  );
  // The class would lack that variable, and the further lines of a key would be taken for names.
  for (const { key, value } of document.roots.flatMap(({ entries }) => entries))
    if (value.kind === 'scalar' && value.problem !== undefined) {
      const { line } = new LineIndex(document.text).at(value.offset);
      throw new ConfigError([{ ...value.problem, path: key, origin: { ...origin, line } }], {
        cwd: process.cwd(),
      });
    }
  return { path, document };
}
