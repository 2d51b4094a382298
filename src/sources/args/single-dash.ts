import { Suggester } from '../../model/issues/suggestion';
import { areSwitches, type FlagIndex } from '../../schema/flag-names';
import { host } from '../host/host';

/** The arguments with `-port`, and on Windows `/port`, spelled `--port`. */
export function withTwoDashes(argv: readonly string[], flags: FlagIndex): string[] {
  const end = argv.includes('--') ? argv.indexOf('--') : argv.length;
  const known = ['--set', ...flags.keys()];
  const isLong = (name: string): boolean =>
    known.includes(`--${name}`) || known.includes(`--${name.replace(/^no-/, '')}`);
  let wantsValue = false;
  const respell = (argument: string): string => {
    const dashed = /^-([a-z][\w-]+)(?:=|$)/i.exec(argument)?.[1];
    // Neither a slip such as `-hots` nor another flag such as `-hostname` must become `-h` with a value.
    if (
      dashed !== undefined &&
      (isLong(dashed) ||
        (/^[a-z-]+$/.test(dashed) &&
          known.some((flag) => flag.length > 4 && `--${dashed}`.startsWith(flag))) ||
        (dashed.length > 3 && new Suggester().nearest(`--${dashed}`, known)))
    )
      return `-${argument}`;
    const [, name, value] = /^\/([\w?-]+)(?:[:=](.*))?$/s.exec(argument) ?? [];
    // After a flag that needs a value, it is a path.
    if (name === undefined || wantsValue || host.platform() !== 'win32') return argument;
    const flag = [`-${name}`, `--${name.toLowerCase()}`].find(
      (one) => flags.has(one) || (isLong(one.slice(2)) && one.startsWith('--')),
    );
    return flag === undefined ? argument : value === undefined ? flag : `${flag}=${value}`;
  };
  return argv.map((argument, at) => {
    const word = at < end ? respell(argument) : argument;
    wantsValue = known.includes(word) && !areSwitches(flags.get(word));
    return word;
  });
}
