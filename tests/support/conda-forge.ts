import { dirname } from 'node:path';
import { runCommand } from '../package/install/run-command';

/** Installs one program into a new directory of its own, since its versions share one name. It needs micromamba. */
export function fromCondaForge(directory: string, ...request: string[]): string {
  const options = [
    '--yes',
    '--quiet',
    '--prefix',
    directory,
    '--override-channels',
    '--channel',
    'conda-forge',
  ];
  runCommand(['micromamba', 'create', ...options, ...request], dirname(directory));
  return directory;
}
