import { Logger, type FactoryProvider } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { fileVariables } from '../../load/export/variables';
import { recordOf, type Attempt } from '../../load/loader';
import type { Loaded } from '../class-providers';
import type { Answers } from './answers';

/** A `registerAs` factory that is still registered reads `process.env`, and no source of ours can change what it gives. */
export function warnOfFactories(
  modules: ModulesContainer,
  classes: readonly Loaded[],
  answers: Answers,
  ours: readonly FactoryProvider[],
): void {
  const own = new Set<unknown>(ours.map(({ useFactory }) => useFactory));
  const logger = new Logger('ClassconfModule');
  const warnings = new Set<string>();
  for (const [token, { metatype: factory, instance }] of [...modules.values()].flatMap(({ providers }) => [
    ...providers,
  ])) {
    const name = typeof token === 'string' ? /^CONFIGURATION\((.+)\)$/.exec(token)?.[1] : undefined;
    if (name === undefined || !factory || own.has(factory)) continue;
    const setting = answers.setting(name);
    const [missed] = setting ? [] : classes.flatMap((one) => unseenBy(String(factory), one));
    if (setting !== undefined && instance !== setting.value)
      warnings.add(
        `CONFIGURATION(${name}) also comes from a registerAs factory, which ConfigService does not ask; remove it from ConfigModule, or let it return the section`,
      );
    else if (missed !== undefined)
      warnings.add(
        `CONFIGURATION(${name}) comes from a registerAs factory, which does not see ${missed} in .env; make it a section, or load the class before Nest starts and call Config.exportEnv`,
      );
  }
  for (const warning of warnings) logger.warn(warning);
}

/** The variables of `.env` that some code names, and that `process.env` lacks. */
function unseenBy(code: string, { current }: Loaded): string[] {
  const record = recordOf(current() as object) as Attempt | undefined;
  const words = new Set(code.match(/\w+/g));
  const isUnseen = (name: string): boolean => words.has(name) && process.env[name] === undefined;
  return record === undefined ? [] : [...fileVariables(record, [], isUnseen).keys()];
}
