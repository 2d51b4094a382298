import { builtInKind, isPlainObject } from '../../model/data';
import { outcomeOf } from '../../model/outcome';
import { showValue } from '../redact';
import { redactorOf } from '../search/redactor';
import { scrubFragments, SecretTexts } from '../scrub';
import { forEyes, INSPECT, REDACTED, standIns } from '../secret-value';

type Method = (...parameters: unknown[]) => unknown;

/** What `JSON.stringify` gets for a section. */
export function jsonOf(section: object, key: string): unknown {
  return printed(section, 'toJSON', [key]);
}

/** What `util.inspect` gets. */
export function inspected(section: object, parameters: unknown[]): unknown {
  return forEyes(() => printed(section, INSPECT, parameters));
}

/** A redacted copy of a section, or what its class's own method makes of that. */
function printed(section: object, name: string | symbol, parameters: unknown[]): unknown {
  const { count } = standIns;
  const copy = showValue(section, { classes: true }) as Record<string | symbol, unknown>;
  const method = copy[name] as Method | undefined;
  if (typeof method !== 'function') return copy;
  const outcome = outcomeOf(section);
  const hidesNothing = standIns.count === count;
  try {
    // On the copy, it cannot pass a secret on.
    if (!hidesNothing)
      return method.apply(
        withIgnored(showValue(section, { classes: true, urls: true }) as object, section),
        parameters,
      );
  } catch {
    // A copy has no private fields, and a redacted value may not be of use to it.
  }
  const secrets = outcome?.secrets() ?? new Set<string>();
  try {
    const result = method.apply(section, parameters);
    if (result === section) return { ...copy };
    return hidesNothing
      ? showValue(result)
      : scrubbed(showValue(result), scrubberOf(section, secrets), new Set());
  } catch (error) {
    if (secrets.size === 0) throw error;
  }
  throw new TypeError(
    `The ${String(name)} of ${section.constructor.name} threw; its error may quote a secret, and is withheld`,
  );
}

/** The class's method may use members that are no settings. */
function withIgnored(copy: object, section: object): object {
  for (const [key, value] of Object.entries(section))
    if (!Object.hasOwn(copy, key)) Reflect.set(copy, key, showValue(value));
  return copy;
}

function scrubberOf(section: object, secrets: ReadonlySet<string>): (text: string) => string {
  const [redact, texts] = [redactorOf(section), new SecretTexts(secrets)];
  return (text) => scrubFragments(texts.scrub(redact(text)), [texts]);
}

function scrubbed(value: unknown, scrub: (text: string) => string, above: Set<unknown>): unknown {
  if (typeof value === 'string') return scrub(value);
  if (typeof value === 'number' || typeof value === 'bigint')
    return scrub(String(value)) === String(value) ? value : REDACTED;
  if (typeof value !== 'object' || value === null || builtInKind(value) === 'Date') return value;
  if (above.has(value) || ArrayBuffer.isView(value)) return REDACTED;
  const inner = (part: unknown): unknown => scrubbed(part, scrub, new Set(above).add(value));
  if (Array.isArray(value)) return value.map(inner);
  const { toJSON } = value as { toJSON?: () => unknown };
  if (toJSON !== undefined && !isPlainObject(value)) return inner(toJSON.call(value));
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, inner(part)]));
}
