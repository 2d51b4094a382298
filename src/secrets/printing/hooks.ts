import { declaresSecret } from '../declared';
import { mayHoldPassword } from '../credentials/may-hold-password';
import { INSPECT } from '../secret-value';
import { isReshaped, textsOffered, type Traced } from '../traced';

const HOOKS: PropertyDescriptorMap = {
  [INSPECT]: {
    value(this: object, ...parameters: unknown[]): unknown {
      return (require('./printing') as typeof import('./printing')).inspected(this, parameters);
    },
  },
  toJSON: {
    value(this: object, key: string): unknown {
      return (require('./printing') as typeof import('./printing')).jsonOf(this, key);
    },
  },
};

/**
 * Gives a section the two hidden members that `console.log` and `JSON.stringify` look for. Its fields stay plain
 * data, so that spreading it gives the real values.
 */
export function addPrintHooks(section: object): void {
  Object.defineProperties(section, HOOKS);
}

/** A quick answer that errs on the safe side, and is good before the other settings are resolved. */
export function needsPrintHooks(section: Traced): boolean {
  for (let above: Traced | undefined = section; above !== undefined; above = above.parent)
    if (mayBeSecret(above)) return true;
  return section.children?.some(mayNeedHiding) === true;
}

function mayBeSecret(setting: Traced): boolean {
  return declaresSecret(setting) || setting.secretInput || (setting.reads ?? setting.pieces) !== undefined;
}

function mayNeedHiding(setting: Traced): boolean {
  if (mayBeSecret(setting) || isReshaped(setting)) return true;
  const { value, children } = setting;
  if (typeof value !== 'object') return typeof value === 'string' && mayHoldPassword(value);
  if (setting.form === 'value') return value !== null;
  // A section hides its own.
  return (
    setting.form !== 'section' &&
    (children?.some(mayNeedHiding) === true || textsOffered(setting).some(mayHoldPassword))
  );
}
