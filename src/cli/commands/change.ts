import { isAbsolute } from 'node:path';
import { setValue, unsetValue } from '../../edit';
import type { LoadOptions } from '../../load/options';
import { issueLine } from '../../model/issues/layout';
import { describeOrigin, shortPath } from '../../model/issues/place';
import { printable } from '../../model/issues/printable';
import { inlineValue } from '../../report/doctor';
import { explain } from '../../report/explain';
import type { LoadRecord } from '../../report/record';
import type { ConfigClass } from '../../schema/facts';
import { CommandError, EXIT } from '../exit-codes';
import { lastValue, type Flags } from '../arguments/flags';
import type { Terminal } from '../output/terminal';

export interface Change {
  readonly Class: ConfigClass;
  readonly options: LoadOptions;
  readonly flags: Flags;
  readonly terminal: Terminal;
  readonly load: () => Promise<LoadRecord>;
}

const MOST_PROBLEMS = 5;

type Target = { file: string } | { scope: 'user' | 'local' };

/** `set` with a value, and `unset` without. */
export async function change(context: Change, key: string, value?: string): Promise<number> {
  const { Class, options, flags, terminal, load } = context;
  const { overrides: _overrides, ...where } = { ...options, ...(await targetOf(context)) };
  const before = await load();
  const { file, changed } = await (value === undefined
    ? unsetValue(Class, key, where)
    : setValue(Class, key, value, where));
  const record = await load();
  const { path, origin, value: now, overridden } = explainIfKnown(record, key);
  const isRead = record.sources().some((source) => source.file === file);
  const isHidden =
    value !== undefined &&
    origin?.file !== file &&
    (isRead || overridden.some((lower) => lower.origin.file === file));
  const shown = printable(shortPath(file, record.cwd));
  warnOfHarm(before, record, terminal);
  if (flags.given.has('--json')) {
    terminal.json({ path, file, changed, read: isRead, hiddenBy: isHidden ? (origin ?? null) : null });
    return EXIT.ok;
  }
  const verb =
    value === undefined
      ? changed
        ? 'removed from'
        : 'was not in'
      : changed
        ? 'set in'
        : 'already has that value in';
  terminal.say(`${printable(path)} ${verb} ${shown}`);
  const source = origin && `${inlineValue(now)} from ${printable(describeOrigin(origin, record.cwd))}`;
  if (value === undefined) {
    if (source !== undefined && now !== undefined) terminal.complain(`note: it is now ${source}`);
  } else if (!isRead)
    terminal.complain(`warning: ${shown} is not among the files that ${record.subject} reads here`);
  else if (isHidden)
    terminal.complain(
      `warning: a higher layer hides the new value${source === undefined ? '' : `: it is ${source}`}`,
    );
  // A relative path starts at the file, and not where the command was typed.
  else if (typeof now === 'string' && now !== value && isAbsolute(now))
    terminal.complain(`note: it reads as ${inlineValue(now)}`);
  return EXIT.ok;
}

/** The edit is made all the same: the next one may be what mends the load. */
function warnOfHarm(before: LoadRecord, after: LoadRecord, terminal: Terminal): void {
  const { subject, cwd } = after;
  const inUse = (record: LoadRecord, statuses: RegExp): string[] =>
    record.sources().flatMap(({ file, status }) => (file !== undefined && statuses.test(status) ? file : []));
  const stillRead = inUse(after, /loaded|empty|failed/);
  for (const file of inUse(before, /loaded/).filter((one) => !stillRead.includes(one)))
    terminal.complain(`warning: ${printable(shortPath(file, cwd))} is no longer read`);
  // A value that was missing before may well come from the environment of the real start.
  const missing = new Set(before.problems.flatMap(({ code, path }) => (code === 'required' ? path : [])));
  const problems = after.problems.filter(({ code, path }) => code !== 'required' || !missing.has(path));
  for (const problem of problems.slice(0, MOST_PROBLEMS))
    terminal.complain(`warning: the next load would fail: ${issueLine(problem, subject, cwd)}`);
}

async function targetOf({ options, flags, load }: Change): Promise<Target> {
  const scopes = [
    ...(flags.given.get('--scope') ?? []),
    ...['user', 'local'].filter((name) => flags.given.has(`--${name}`)),
  ];
  const files = flags.given.get('--file') ?? [];
  if (scopes.length + files.length > 1) throw new CommandError('give only one of --file, --user and --local');
  if (flags.given.has('--profile') && files.length === 0) {
    throw new CommandError("this would change every profile; name the profile's own file with --file FILE");
  }
  const [scope] = scopes;
  if (scope === 'user' || scope === 'local') return { scope };
  if (scope !== undefined) throw new CommandError('--scope is user or local');
  const named = files[0] ?? lastValue(flags, '--config');
  if (named !== undefined) return { file: named };
  if (options.name !== undefined && options.sources?.some(({ name }) => name === 'discover'))
    return { scope: 'local' };
  const [only, ...more] = (await load())
    .sources()
    .flatMap(({ source, file }) => (source === 'file' && file ? file : []));
  if (only === undefined || more.length > 0)
    throw new CommandError('say which file to change with --file FILE');
  return { file: only };
}

/** The setting may be one of a variant that is not chosen. */
function explainIfKnown(record: LoadRecord, key: string): ReturnType<typeof explain> {
  try {
    return explain(record, key);
  } catch {
    return { path: key, value: undefined, origin: undefined, overridden: [] };
  }
}
