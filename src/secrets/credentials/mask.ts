import { mayHoldPassword } from './may-hold-password';
import { REDACTED } from '../secret-value';
import type { Credential } from './credential';
import { dsnCredentials } from './dsn';
import { pairCredentials } from './pairs';
import { urlCredentials } from './url';

/** The credentials in the URLs and connection strings of a text, in order. They may overlap. */
export function credentialsIn(text: string): Credential[] {
  if (!mayHoldPassword(text)) return [];
  if (isJson(text)) return [...text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"/g)].flatMap(inJsonString);
  return [...urlCredentials(text), ...dsnCredentials(text), ...pairCredentials(text)].sort(
    (a, b) => a.start - b.start || b.end - a.end,
  );
}

function isJson(text: string): boolean {
  try {
    return /^\s*[[{"]/.test(text) && JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

function inJsonString({ index, 0: written }: RegExpExecArray): Credential[] {
  const found = credentialsIn(JSON.parse(written) as string);
  // Where each character is written, and then the closing quote.
  const offsets =
    found.length === 0
      ? []
      : Array.from(written.slice(1).matchAll(/\\u.{4}|\\?[^]/g), (one) => index + 1 + one.index);
  return found.map(({ start, end, readings }) => ({
    start: offsets[start] ?? 0,
    end: offsets[end] ?? 0,
    readings,
  }));
}

export function maskCredentials(text: string): string {
  let [masked, at] = ['', 0];
  for (const { start, end } of credentialsIn(text)) {
    if (start >= at) masked += text.slice(at, start) + REDACTED;
    at = Math.max(at, end);
  }
  return masked + text.slice(at);
}
