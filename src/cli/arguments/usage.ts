import { table } from '../../report/doctor';
import type { FlagTable } from './flags';

export interface CommandSyntax {
  /** Optional ones are in brackets. */
  readonly operands: readonly string[];
  readonly flags: FlagTable;
  readonly summary: string;
}

const ALWAYS = { '--json': undefined, '--help': undefined, '-h': undefined };
const LOADING = {
  ...ALWAYS,
  '--config': 'FILE',
  '--profile': 'NAME',
  '--set': 'KEY=VALUE',
  '--unknown-keys': 'error|warn|ignore',
};
const CHECKING = { ...LOADING, '--no-secrets': undefined, '--format': 'github|text' };
const EDITING = {
  ...LOADING,
  '--file': 'FILE',
  '--scope': 'user|local',
  '--user': undefined,
  '--local': undefined,
};
const GENERATING = { ...ALWAYS, '--output': 'FILE', '--check': 'FILE', '--force': undefined };

export const COMMANDS = {
  check: {
    operands: [],
    flags: { ...CHECKING, '--strict': undefined },
    summary: 'Say whether the configuration is valid',
  },
  diff: {
    operands: [],
    flags: { ...CHECKING, '--against': 'NAME' },
    summary: 'Show what differs between two profiles',
  },
  doctor: {
    operands: [],
    flags: LOADING,
    summary: 'Show the sources, the problems, and each value with its origin',
  },
  list: { operands: [], flags: LOADING, summary: 'Show each setting and its value' },
  get: { operands: ['KEY'], flags: { ...LOADING, '--reveal': undefined }, summary: 'Print one value' },
  explain: {
    operands: ['KEY'],
    flags: LOADING,
    summary: 'Show where a value comes from, and what it overrides',
  },
  set: { operands: ['KEY', 'VALUE'], flags: EDITING, summary: 'Write a value into a file' },
  unset: { operands: ['KEY'], flags: EDITING, summary: 'Remove a value from a file' },
  gen: {
    operands: ['[FORMAT]'],
    flags: { ...GENERATING, '--format': 'FORMAT', '--schema': 'PATH' },
    summary: 'Print an example file: toml, yaml, json5, env or dhall',
  },
  schema: {
    operands: [],
    flags: { ...GENERATING, '--whole': undefined },
    summary: 'Print the JSON Schema of a file; with --whole, of all layers together',
  },
  docs: {
    operands: ['[FORMAT]'],
    flags: { ...GENERATING, '--format': 'FORMAT' },
    summary: 'Print the reference: markdown, asciidoc, text, man, help or json',
  },
  run: {
    operands: [],
    flags: LOADING,
    summary: 'Run the program after -- with the settings as its variables',
  },
} as const satisfies Record<string, CommandSyntax>;

export type CommandName = keyof typeof COMMANDS;

export const LOAD_FLAGS_HELP = [
  ['--config FILE', 'Also read this file, over the other files'],
  ['--profile NAME', 'Use this profile'],
];

/** `line` is how the command is called, up to its operands. */
export function usage(line: string, ...others: string[]): string {
  const commands = Object.entries(COMMANDS).map(([name, { operands, summary }]) => [
    [name, ...operands].join(' '),
    summary,
  ]);
  const options = [
    ...LOAD_FLAGS_HELP,
    ['--set KEY=VALUE', 'Give a setting a value for this run'],
    ['--unknown-keys warn', 'Allow keys that belong to other classes'],
    ['-- ARGUMENTS', 'Load as if the application had these arguments; for set, what follows is KEY or VALUE'],
    ['--strict', 'check: fail on a warning too'],
    ['--no-secrets', 'check, diff: pass over the secrets and references that are missing, and list them'],
    ['--against NAME', 'diff: the profile to compare with'],
    [
      '--format github',
      'check, diff, lint: also print problems as annotations; the default under GitHub Actions',
    ],
    ['--schema PATH', 'gen: link this JSON Schema, for editors'],
    ['--reveal', 'get: print the value even if it is a secret'],
    ['--local', 'set, unset: change the file in the working directory (the default)'],
    ['--user', "set, unset: change the file in the user's config directory"],
    ['--file FILE', 'set, unset: change this file'],
    ['--output FILE', 'gen, schema, docs: write to this file'],
    ['--force', 'gen, schema, docs: let --output replace a file that they did not write'],
    ['--check FILE', 'gen, schema, docs: fail if this file is not up to date'],
    ['--json', 'Print JSON'],
    ['-h, --help', 'Print this help'],
  ];
  return `Usage:\n  ${[`${line} [OPTIONS]`, ...others].join('\n  ')}\n\nCommands:\n${table(commands)}\n\nOptions:\n${table(options)}`;
}
