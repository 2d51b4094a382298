import { cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Consumer } from './consumer';
import { runCommand, type Command } from './run-command';

export type ModuleSystem = 'commonjs' | 'module';

/** One way to get from a user's TypeScript to a running program. */
export interface Toolchain {
  readonly name: string;
  readonly compilerOptions: object;
  /** Compiles the project in `directory` if need be, and gives the command that runs its file `main`. */
  build(consumer: Consumer, directory: string, main: string): Command;
}

export const legacyDecorators = { experimentalDecorators: true, emitDecoratorMetadata: true };

/** The compiler is the consumer's own, unless another project is named that has it. */
export const tscFrom =
  (owner?: () => Consumer): Toolchain['build'] =>
  (consumer, directory, main) => {
    runCommand(
      [process.execPath, (owner?.() ?? consumer).path('node_modules/typescript/bin/tsc')],
      directory,
    );
    return [process.execPath, join(directory, 'out', main.replace(/\.ts$/, '.js'))];
  };

const tsx: Toolchain['build'] = (consumer, directory, main) => [
  process.execPath,
  consumer.path('node_modules/tsx/dist/cli.mjs'),
  '--tsconfig',
  join(directory, 'tsconfig.json'),
  join(directory, main),
];

export const toolchains = {
  tscLegacy: { name: 'tsc with legacy decorators', compilerOptions: legacyDecorators, build: tscFrom() },
  tscStandard: { name: 'tsc with standard decorators', compilerOptions: {}, build: tscFrom() },
  tsxLegacy: { name: 'tsx with legacy decorators', compilerOptions: legacyDecorators, build: tsx },
  tsxStandard: { name: 'tsx with standard decorators', compilerOptions: {}, build: tsx },
} satisfies Record<string, Toolchain>;

/** Copies the file `app` into a new folder of the consumer and builds it there. Gives the command that runs it. */
export function buildApp(consumer: Consumer, app: string, toolchain: Toolchain, type: ModuleSystem): Command {
  const folder = `${basename(app, '.ts')} ${toolchain.name} ${type}`.replace(/\W+/g, '-');
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    outDir: 'out',
    // Together these prove that our declarations are sound for a user who has no @types/node.
    types: [],
    skipLibCheck: false,
    ...toolchain.compilerOptions,
  };
  consumer.write({
    [`${folder}/package.json`]: JSON.stringify({ type }),
    [`${folder}/tsconfig.json`]: JSON.stringify({ compilerOptions }),
  });
  cpSync(app, consumer.path(folder, 'main.ts'));
  return toolchain.build(consumer, consumer.path(folder), 'main.ts');
}
