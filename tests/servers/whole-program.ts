import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

/**
 * Watches the source that an expression gives in a process of its own, closes the handle both while it connects and
 * later, and gives the setting `size`. It rejects if the process does not end by itself.
 */
export async function runToItsEnd(source: string): Promise<string> {
  const program = `
    const { Config } = require('./src/index.ts');
    const remote = require('./src/remote/index.ts');
    class Shop { size = 0; }
    const watch = () => Config.watch(Shop, { sources: [${source}] });
    (async () => {
      await (await watch()).close();
      const live = await watch();
      await live.reload();
      await live.close();
      process.stdout.write(String(live.current.size));
    })();`;
  const options = { cwd: join(__dirname, '../..'), timeout: 30_000 };
  return (await promisify(execFile)(process.execPath, ['--require', 'tsx/cjs', '-e', program], options))
    .stdout;
}
