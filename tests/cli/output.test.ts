import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Config, Doc, Field } from 'classconf';
import { runConfigCommand } from 'classconf/cli';
import { tempDirectory } from '../support/temp-directory';

class Shop {
  port = 1;
}

const Later = class Shop {
  port = 2;
  host = 'a';
};

const quiet = { write: () => true };
const run = (Class: typeof Shop, cwd: string, ...argv: string[]) =>
  runConfigCommand(Class, argv, { name: 'shop', cwd, stdout: quiet, stderr: quiet });

describe.each([
  ['gen', '.env'],
  ['gen', 'shop.yaml'],
  ['gen', 'shop.json5'],
  ['schema', 'package.json'],
  ['docs', 'README.md'],
  ['docs', 'shop.5'],
  ['docs', 'settings.json'],
])('%s --output %s', (name, file) => {
  it('replaces its own earlier output', async () => {
    const cwd = tempDirectory();
    expect([
      await run(Shop, cwd, name, '--output', file),
      await run(Later, cwd, name, '--output', file),
    ]).toEqual([0, 0]);
    expect(readFileSync(join(cwd, file), 'utf8')).toContain(file === '.env' ? 'HOST' : 'host');
  });

  it('replaces any other file only with --force', async () => {
    const cwd = tempDirectory({ [file]: 'SHOP_PASSWORD=only-copy\n' });
    expect(await run(Shop, cwd, name, '--output', file)).toBe(73);
    expect(readFileSync(join(cwd, file), 'utf8')).toContain('only-copy');
    expect(await run(Shop, cwd, name, '--output', file, '--force')).toBe(0);
  });
});

it('keeps an example that was filled in', async () => {
  const cwd = tempDirectory();
  await run(Shop, cwd, 'gen', '--output', '.env');
  appendFileSync(join(cwd, '.env'), 'SHOP_PORT=8\n');
  expect(await run(Shop, cwd, 'gen', '--output', '.env')).toBe(73);
});

it.each([
  ['gen', '.env', '# SHOP_PASSWORD=only-copy\n'],
  ['gen', 'shop.yaml', '# ask the night shift first\n'],
  ['docs', 'settings.md', '\n## Runbook\n\nRestart it.\n'],
  ['docs', 'settings.txt', '\nRestart it.\n'],
])('%s keeps %s once something is added to it by hand', async (name, file, added) => {
  const cwd = tempDirectory();
  await run(Shop, cwd, name, '--output', file);
  appendFileSync(join(cwd, file), added);
  expect(await run(Shop, cwd, name, '--output', file)).toBe(73);
});

it.each(['.env', 'a.yaml', 'a.toml', 'a.json5'])(
  'gen replaces %s after an example has changed and a section has gone',
  async (file) => {
    class Part {
      size = 1;
    }
    @Config({ name: 'shop' })
    class Before {
      @Doc('Where it is', { example: 'http://a.example' }) @Field(String) url!: string;
      @Field(Number) count!: number;
      @Field(Boolean) isOpen!: boolean;
      @Field(Part) part!: Part;
    }
    @Config({ name: 'shop' })
    class After {
      @Doc('Where it is', { example: 'http://b.example' }) @Field(String) url!: string;
    }
    const cwd = tempDirectory();
    await run(Before, cwd, 'gen', '--output', file);
    expect(await run(After, cwd, 'gen', '--output', file)).toBe(0);
  },
);
