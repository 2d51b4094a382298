import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { tempDirectory } from './temp-directory';

/** The path of a script for a child process, bundled with the library, which it requires as `./index`. */
export function bundledScript(contents: string): string {
  const outfile = join(tempDirectory(), 'main.js');
  buildSync({
    stdin: { contents, resolveDir: join(__dirname, '../../src') },
    bundle: true,
    platform: 'node',
    outfile,
  });
  return outfile;
}
