import type { Issue } from '../../model/issues/issue';
import type { LoadRecord } from '../../report/record';
import { host } from '../../sources/host/host';
import type { LoadOptions } from '../options';

/** Gives warnings to the option `onWarning` of a load, or else to the process. */
export function warnOf({ subject, cwd, options }: LoadRecord, warnings: readonly Issue[]): void {
  const { onWarning } = options as LoadOptions;
  for (const warning of warnings) {
    const { issueLine } = require('../../model/issues/layout') as typeof import('../../model/issues/layout');
    const text = issueLine(warning, subject, cwd);
    if (onWarning === undefined) host.warn(text, warning.code);
    else onWarning(warning, text);
  }
}
