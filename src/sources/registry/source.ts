import { andThen, type Eventual } from '../../model/async/eventual';
import type { Layer } from '../../model/layer';
import { identityOf, refuseEmptied } from '../reading/emptied';
import { host } from '../host/host';
import { commonOptions, type Source, type SourceContext, type SourceOptions } from '../source';
import { treeOf } from './nodes';
import { readKey } from './reg-exe';

export interface RegistryOptions extends SourceOptions {
  /** The key may be missing, as it is on every other system. One that is there and cannot be read is still an error. */
  readonly optional?: boolean;
}

const HIVES = new Map([
  ['HKLM', 'HKEY_LOCAL_MACHINE'],
  ['HKCU', 'HKEY_CURRENT_USER'],
  ['HKCR', 'HKEY_CLASSES_ROOT'],
  ['HKU', 'HKEY_USERS'],
  ['HKCC', 'HKEY_CURRENT_CONFIG'],
]);

export function registry(key: string, options: RegistryOptions = {}): Source {
  const source: Source = {
    ...commonOptions(options),
    name: 'windowsRegistry',
    read(context) {
      const file = fullName(key, context);
      const missing = (message: string, hint: string): Layer =>
        options.optional ? context.layer({ file, found: false }) : context.fail(message, { file, hint });
      if (host.platform() !== 'win32')
        return missing('can be read only on Windows', 'make the source optional, to pass over it elsewhere');
      return andThen(readKey(file, context), (found): Eventual<Layer> => {
        const layer = found
          ? context.layer({ file, root: treeOf(found, context) })
          : missing('does not exist', 'create the key, or make the source optional');
        refuseEmptied(context, identityOf(context, source, file), [layer], {
          file,
          isBlank: !found,
          isGone: !found,
        });
        return layer;
      });
    },
  };
  return source;
}

/** Since it starts with a hive, reg.exe cannot take it for a switch or for another machine. */
function fullName(key: unknown, context: SourceContext): string {
  const [first = '', ...names] = typeof key === 'string' && !key.includes('\0') ? key.split('\\') : [];
  const hive = [...HIVES].find((spellings) => spellings.includes(first.toUpperCase()))?.[1];
  const path = names.filter((name) => name !== '');
  if (hive === undefined || path.length === 0) {
    context.fail(`needs a key below one of ${[...HIVES.keys()].join(', ')}`, {
      hint: String.raw`write it as 'HKCU\\Software\\Shop', with each backslash doubled`,
    });
  }
  return [hive, ...path].join('\\');
}
