import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { packages as locked } from '../../../package-lock.json';
import { runCommand } from './run-command';

/** A user's project: a folder of its own that has only what was installed into it. */
export class Consumer {
  constructor(readonly directory: string) {
    this.write({ 'package.json': '{ "private": true }' });
  }

  install(...packages: string[]): void {
    runCommand(
      ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages],
      this.directory,
    );
  }

  has(packageName: string): boolean {
    return existsSync(this.path('node_modules', packageName));
  }

  write(files: Record<string, string>): void {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  path(...segments: string[]): string {
    return join(this.directory, ...segments);
  }
}

/** `name@version` as in our lock file, so that a new release of a tool cannot change the outcome. */
export function lockedVersion(name: string): string {
  const entry = (locked as Record<string, { version: string }>)[`node_modules/${name}`];
  if (!entry) throw new Error(`${name} is not in package-lock.json`);
  return `${name}@${entry.version}`;
}
