import { builtInKind, isPlainObject } from '../model/data';

/**
 * An already redacted value as data that `JSON.stringify` keeps whole. An object of the user's own class is only
 * named: nothing is known of what it holds.
 */
export function jsonSafe(value: unknown, above: readonly unknown[] = []): unknown {
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value)))
    return String(value);
  if (typeof value === 'function' || typeof value === 'symbol') return `[${typeof value}]`;
  if (typeof value !== 'object' || value === null) return value;
  if (above.includes(value)) return '[circular]';
  const inner = (item: unknown): unknown => jsonSafe(item, [...above, value]);
  const kind = builtInKind(value);
  if (kind === 'Date' || kind === 'URL') return (value as Date | URL).toJSON();
  if (kind === 'RegExp') return (value as RegExp).toString();
  if (kind === 'Array' || kind === 'Set') return Array.from(value as Iterable<unknown>, inner);
  if (kind !== 'Map' && !isPlainObject(value)) return `[${value.constructor.name || 'object'}]`;
  const entries = kind === 'Map' ? [...(value as Map<unknown, unknown>)] : Object.entries(value);
  return Object.fromEntries(entries.map(([key, item]) => [String(key), inner(item)]));
}
