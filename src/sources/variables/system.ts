import { pathOfSteps, type Binding, type LayerFacts } from '../../model/layer';
import type { FieldStep } from '../../schema/slot';
import { host } from '../host/host';
import type { SourceContext } from '../source';
import type { Match } from './matching/matches';

// Those that say something about the machine or the session. TZ, PORT, EDITOR and the like are set for programs to read.
const EVERYWHERE =
  /^(PATH|HOME|USER|USERNAME|LOGNAME|SHELL|SHLVL|PWD|OLDPWD|LANG|LANGUAGE|TERM|HOSTNAME|MAIL|DISPLAY|COLUMNS|LINES)$/;
const ON_WINDOWS = /^(OS|PROMPT|PUBLIC|TEMP|TMP|APPDATA|COMPUTERNAME|USERDOMAIN)$/;
const UNDER_NPM = /^(NODE|COLOR)$/;

/** Whether a field's bare name is by chance that of one of the system's variables. A field that is spelled so, or asks with `@Env`, means it. */
export function isSystemVariable(
  name: string,
  steps: readonly FieldStep[],
  { env }: Pick<SourceContext, 'env'>,
): boolean {
  const field = steps.at(-1)?.field;
  const isSystem =
    EVERYWHERE.test(name) ||
    (host.platform() === 'win32' && ON_WINDOWS.test(name)) ||
    (env.npm_execpath !== undefined && UNDER_NPM.test(name));
  const isMeant =
    field?.key === name ||
    field?.property === name ||
    (field?.env && (field.env.length === 0 || field.env.includes(name)));
  return isSystem && !isMeant;
}

/** The matches that a variable of the real environment does set. A field that says nothing of its variable gets a warning. */
export function withoutSystem(
  name: string,
  matches: readonly Match[],
  binding: Binding,
  context: SourceContext,
): readonly Match[] {
  return matches.filter(({ steps }) => {
    if (!isSystemVariable(name, steps, context)) return true;
    if (steps.at(-1)?.field?.env === undefined) {
      binding.warn({
        code: 'suspicious',
        path: pathOfSteps(steps, binding.at),
        message: `is not read from ${name}, which is the system's own variable`,
        hint: `to read it, write @Env('${name}'); otherwise give the field a variable of its own with @Env('…'), or none with @Env(false)`,
        origin: { source: 'env', variable: name },
      });
    }
    return false;
  });
}

/** Nobody is told to set a variable that is not read. */
export function spellOwn(spell: LayerFacts['spell'], context: SourceContext): LayerFacts['spell'] {
  return (steps, at) => {
    const name = spell?.(steps, at);
    return name !== undefined && isSystemVariable(name, steps as readonly FieldStep[], context)
      ? undefined
      : name;
  };
}
