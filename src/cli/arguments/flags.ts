import { printable } from '../../model/issues/printable';
import { CommandError } from '../exit-codes';

/** Each flag, and the name of its value if it takes one. */
export type FlagTable = Readonly<Record<string, string | undefined>>;

export interface Flags {
  /** The values of each flag that was given, in order; empty text for one that takes none. */
  readonly given: ReadonlyMap<string, readonly string[]>;
  /** All other arguments before `--`. */
  readonly others: readonly string[];
  /** The arguments after `--`, if it is there. */
  readonly rest: readonly string[] | undefined;
}

/** Takes the flags of a table out of the arguments. `util.parseArgs` cannot hand the others back as they were. */
export function takeFlags(argv: readonly string[], table: FlagTable): Flags {
  const end = argv.includes('--') ? argv.indexOf('--') : argv.length;
  const given = new Map<string, string[]>();
  const others: string[] = [];
  for (let at = 0; at < end; at++) {
    const argument = argv[at] ?? '';
    const [, flag = '', attached] = /^(-[^=]+)(?:=(.*))?$/s.exec(argument) ?? [];
    if (!Object.hasOwn(table, flag)) {
      others.push(argument);
      continue;
    }
    const wanted = table[flag];
    if (wanted === undefined && attached !== undefined) throw new CommandError(`${flag} takes no value`);
    const value =
      wanted === undefined ? '' : (attached ?? (argv[at + 1]?.startsWith('--') ? undefined : argv[++at]));
    if (value === undefined || (wanted !== undefined && value === ''))
      throw new CommandError(`${flag} needs a value: ${flag} ${wanted}`);
    given.set(flag, [...(given.get(flag) ?? []), value]);
  }
  return { given, others, rest: end === argv.length ? undefined : argv.slice(end + 1) };
}

export function lastValue({ given }: Flags, flag: string): string | undefined {
  return given.get(flag)?.at(-1);
}

/** The arguments of a command that takes only files, which must be some. */
export function operandsOf(command: string, { others, rest = [] }: Flags, form: string): string[] {
  const flag = others.find((argument) => argument.startsWith('-'));
  if (flag !== undefined)
    throw new CommandError(`${command} has no option ${printable(flag.replace(/=.*/s, ''))}`);
  if (others.length + rest.length === 0) throw new CommandError(`write it as: ${form}`);
  return [...others, ...rest];
}
