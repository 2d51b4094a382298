import { loadOrExit, runConfigCommand } from 'classconf/cli';
import { Command } from 'commander';
import { NotesConfig } from './notes.config';

// npx tsx samples/cli/main.ts config set editor nano --user
// npx tsx samples/cli/main.ts config explain editor
const program = new Command('notes').enablePositionalOptions();

program
  .command('recent')
  .description('show the latest notes')
  .action(() => {
    const { pageSize, folder } = loadOrExit(NotesConfig, { argv: [] });
    console.log(`The last ${pageSize} notes in ${folder}`);
  });

program
  .command('config')
  .description('show and change the settings')
  .argument('[arguments...]')
  // All that follows `config` is classconf's, `--help` too.
  .helpOption(false)
  .allowUnknownOption()
  .passThroughOptions()
  .action(async (argv: string[]) => {
    process.exitCode = await runConfigCommand(NotesConfig, argv, { program: 'notes config' });
  });

void program.parseAsync();
