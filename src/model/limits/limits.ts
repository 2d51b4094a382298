import { ConfigError } from '../issues/config-error';
import type { Origin } from '../origin';

/** Bounds on input, so that a wrong or hostile file is refused before it can exhaust the process. */
export interface Limits {
  /** Bytes in one source. Default 16 MiB. */
  readonly sourceBytes: number;
  /** Levels of nesting. Default 100. */
  readonly depth: number;
  /** Nodes in one source, an alias counting as all that it stands for. Default 1,000,000. */
  readonly nodes: number;
  /** Length of one value after its placeholders are expanded. Default 1 MiB. */
  readonly valueBytes: number;
}

export const defaultLimits: Limits = {
  sourceBytes: 16 * 1024 * 1024,
  depth: 100,
  nodes: 1_000_000,
  valueBytes: 1024 * 1024,
};

/** The words for input that passes a limit. */
export function limitProblem(
  limit: keyof Limits,
  limits: Limits,
): { code: 'limit'; message: string; hint: string } {
  const count = String(limits[limit]).replace(/\B(?=(\d{3})+$)/g, ',');
  const size = limits[limit] % 2 ** 20 === 0 ? `${limits[limit] / 2 ** 20} MiB` : `${count} bytes`;
  const messages = {
    sourceBytes: `is larger than the limit of ${size}`,
    depth: `is nested deeper than the limit of ${count} levels`,
    nodes: `has more than the limit of ${count} nodes`,
    valueBytes: `expands to more than the limit of ${size}`,
  };
  return {
    code: 'limit',
    message: messages[limit],
    hint: `if that is intended, raise the option limits.${limit}`,
  };
}

/** The error of a whole source that passes a limit. */
export function limitError(limit: keyof Limits, limits: Limits, origin: Origin): ConfigError {
  return new ConfigError([{ ...limitProblem(limit, limits), path: '', origin }]);
}
