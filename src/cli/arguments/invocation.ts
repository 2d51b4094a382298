import { printable } from '../../model/issues/printable';
import { Suggester } from '../../model/issues/suggestion';
import { CommandError } from '../exit-codes';
import { takeFlags, type Flags } from './flags';
import { COMMANDS, type CommandName, type CommandSyntax } from './usage';

/** A command line that fits its command's syntax. */
export interface Invocation {
  readonly name: CommandName;
  readonly leading: readonly string[];
  readonly operands: readonly string[];
  readonly flags: Flags;
}

/** Undefined if help is asked for. `leading` names an operand that comes, once or more, before the command's own. */
export function parseInvocation(
  [name, ...argv]: readonly string[],
  leading?: string,
): Invocation | undefined {
  if (name === 'help' || name === '--help' || name === '-h') return undefined;
  const names = Object.keys(COMMANDS);
  if (name === undefined || !names.includes(name)) {
    const nearest = new Suggester().nearest(name ?? '', names);
    const lead =
      name === undefined || name.startsWith('-')
        ? 'a command comes first'
        : `${printable(name)} is not a command`;
    throw new CommandError(
      `${lead}; ${nearest === undefined ? `use ${names.join(', ')}` : `did you mean ${nearest}?`}`,
    );
  }
  const syntax: CommandSyntax = COMMANDS[name as CommandName];
  const taken = takeFlags(argv, syntax.flags);
  if (taken.given.has('--help') || taken.given.has('-h')) return undefined;
  const unknown = taken.others.find((argument) => /^-(?![\d.]|$)/.test(argument));
  // What looks like a flag to `set` may be a value, and so a secret.
  if (unknown !== undefined && name === 'set')
    throw new CommandError('set got an unknown option; put -- before a value that starts with a dash');
  if (unknown !== undefined)
    throw new CommandError(`${name} has no option ${printable(unknown.replace(/=.*/s, ''))}`);
  const flags = name === 'set' ? { ...taken, rest: undefined } : taken;
  const operands = name === 'set' ? [...taken.others, ...(taken.rest ?? [])] : taken.others;
  const required = syntax.operands.filter((operand) => !operand.startsWith('[')).length;
  // An operand that may be left out is a format, and no path.
  const own = required + Number(syntax.operands.length > required && /^\w+$/.test(operands.at(-1) ?? ''));
  const count = leading === undefined ? 0 : Math.max(1, operands.length - own);
  const given = operands.length - count;
  // What is too many for `set` may be a part of a secret, which must not be taken for a file and named.
  const isPaths = operands.slice(1, count).every((one) => /\.[cm]?[jt]sx?(?:#|$)/.test(one));
  if (
    given > syntax.operands.length ||
    given < required ||
    !isPaths ||
    (name === 'run' && !flags.rest?.length)
  ) {
    const form = [name, leading ?? [], syntax.operands, name === 'run' ? '-- PROGRAM [ARGUMENTS]' : []];
    throw new CommandError(`write it as: ${form.flat().join(' ')}`);
  }
  return {
    name: name as CommandName,
    leading: operands.slice(0, count),
    operands: operands.slice(count),
    flags,
  };
}
