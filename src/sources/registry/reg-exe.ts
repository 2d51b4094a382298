import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { andThen, attempt, type Eventual } from '../../model/async/eventual';
import { unicodeEscape } from '../../model/issues/printable';
import { limitError } from '../../model/limits/limits';
import { fileStatus, readBytes } from '../host/host';
import { runProgram } from '../processes/run-program';
import type { SourceContext } from '../source';
import { parseExport, type RegistryKey } from './export-file';

// Node has no call for the registry. The packages that do are native addons, or read what `reg query` prints, which
// loses every character that the console's code page lacks. Only `reg export` writes UTF-16, and only to a file.

const TIMEOUT = 30_000;
const GRANT = 'let the user of this process read it';

/** A key with all that is below it; undefined if there is none. */
export function readKey(file: string, context: SourceContext): Eventual<RegistryKey | undefined> {
  return andThen(exportKey(file, context), (content) => {
    if (content === undefined) return andThen(confirmMissing(file, context), () => undefined);
    const keys = parseExport(content) ?? context.fail('was exported in a form that is not known', { file });
    const checked = keys.reduce<Eventual<void>>(
      (before, key) => andThen(before, () => confirmWhole(key, context)),
      undefined,
    );
    return andThen(checked, () => keys[0]);
  });
}

function exportKey(key: string, context: SourceContext): Eventual<string | undefined> {
  const directory = mkdtempSync(join(tmpdir(), 'classconf-'));
  const path = join(directory, 'key.reg');
  const remove = (): void => rmSync(directory, { recursive: true, force: true, maxRetries: 3 });
  const read = (printed: string | undefined): string | undefined => {
    const status = printed === undefined ? undefined : fileStatus(path);
    const bytes = status && (readBytes(path, status, context.limits.sourceBytes) ?? tooLarge(key, context));
    remove();
    return bytes && Buffer.from(bytes).toString('utf16le');
  };
  return attempt(
    () => andThen(reg(context, 'export', key, path, '/y'), read),
    (error) => {
      remove();
      throw error;
    },
  );
}

/** An export leaves out a subkey that it may not read, without a word. The parent still lists it. */
function confirmWhole({ path: file, subkeys }: RegistryKey, context: SourceContext): Eventual<void> {
  return andThen(listSubkeys(file, context), (listed) => {
    if (listed === undefined) context.fail('changed while it was read', { file });
    if (listed.length > subkeys.size)
      context.fail('has a subkey to which access is denied', { file, hint: GRANT });
  });
}

/** reg.exe ends with status 1 whatever went wrong, and says why in the user's language. So the parent is asked. */
function confirmMissing(file: string, context: SourceContext): Eventual<void> {
  const cut = file.lastIndexOf('\\');
  if (cut < 0)
    context.fail('cannot be read by reg.exe', { file, hint: 'a policy may forbid registry tools' });
  const parent = file.slice(0, cut);
  return andThen(listSubkeys(parent, context), (listed) => {
    if (listed === undefined) return confirmMissing(parent, context);
    const printed = asPrinted(file.slice(cut));
    if (listed.some((line) => printed.test(line)))
      context.fail('cannot be read: access is denied', { file, hint: GRANT });
  });
}

/** What a code page may make of the end of a path: a character past ASCII is other bytes, `?` or its base letter. */
function asPrinted(name: string): RegExp {
  const pattern = name.replace(/./gs, (unit) =>
    unit < '\x80'
      ? unicodeEscape(unit)
      : `(?:\\?|[\\x80-\\xff].{0,2}?|${unicodeEscape(unit.normalize('NFD'))})`,
  );
  return new RegExp(`${pattern}$`, 'is');
}

/** `reg query` prints the values, an empty line, and then the path of each subkey. */
function listSubkeys(key: string, context: SourceContext): Eventual<string[] | undefined> {
  return andThen(reg(context, 'query', key), (printed) =>
    printed
      ?.split('\r\n\r\n')
      .at(-1)
      ?.split('\r\n')
      .filter((line) => line.startsWith('HKEY_')),
  );
}

/** What it printed, a character for each byte; undefined if it failed. No shell reads the key, and `PATH` is not searched. */
function reg(
  context: SourceContext,
  verb: string,
  file: string,
  ...rest: string[]
): Eventual<string | undefined> {
  const { limits, async, signal } = context;
  const cwd = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32');
  const run = { cwd, env: process.env, limits, async, signal };
  return andThen(runProgram(run, join(cwd, 'reg.exe'), [verb, file, ...rest], TIMEOUT), (ending) => {
    if (ending.errorCode === 'ENOBUFS') tooLarge(file, context);
    if (ending.errorCode !== undefined)
      context.fail(`cannot be read, since reg.exe failed with ${ending.errorCode}`, { file });
    return ending.status === 0 ? Buffer.from(ending.output).toString('latin1') : undefined;
  });
}

function tooLarge(file: string, { limits }: SourceContext): never {
  const origin = { source: 'windowsRegistry', file };
  throw limitError('sourceBytes', limits, origin);
}
