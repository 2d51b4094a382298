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
  const namespaces = [...modules.values()].flatMap(({ providers }) =>
    [...providers].flatMap(([token, { metatype }]) =>
      typeof token === 'string' && metatype && !own.has(metatype)
        ? (/^CONFIGURATION\((.+)\)$/.exec(token)?.[1] ?? [])
        : [],
    ),
  );
  const logger = new Logger('ClassconfModule');
  for (const name of new Set(namespaces)) {
    const setting = answers.setting(name);
    const token = `CONFIGURATION(${name})`;
    const givesOther = [...modules.values()].some(
      ({ providers }) => providers.has(token) && providers.get(token)?.instance !== setting?.value,
    );
    if (setting !== undefined && givesOther)
      logger.warn(
        `${token} also comes from a registerAs factory, which ConfigService does not ask; remove it from ConfigModule, or let it return the section`,
      );
    else if (setting === undefined && classes.some(hasUnexportedVariables))
      logger.warn(
        `${token} comes from a registerAs factory, which does not see .env; make it a section, or load the class before Nest starts and call Config.exportEnv`,
      );
  }
}

function hasUnexportedVariables({ current }: Loaded): boolean {
  const record = recordOf(current() as object) as Attempt | undefined;
  return (
    record !== undefined && fileVariables(record, [], (name) => process.env[name] === undefined).size > 0
  );
}
