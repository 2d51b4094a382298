import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { LoadOptions } from '../load/options';
import { Suggester } from '../model/issues/suggestion';
import type { LoadRecord } from '../report/record';

/**
 * With a warning if the profile has no file, where one that is spelled nearly so has. A check of `prodution` would
 * otherwise pass on the base files alone.
 */
export function withProfileChecked<Record extends LoadRecord>(record: Record): Record {
  const { profile, cwd } = record;
  const options: LoadOptions = record.options;
  if (profile === undefined) return record;
  const files = record
    .sources()
    .flatMap(({ source, file, status }) =>
      /^(?:file|dotenv)$/.test(source) && /loaded|empty/.test(status) ? (file ?? []) : [],
    );
  const names = [...new Set([cwd, join(cwd, 'config'), ...files.map(dirname)])].flatMap(namesIn);
  const starts = ['.env.', ...(options.name === undefined ? [] : [`${options.name}.`, `${options.name}-`])];
  const profiles = names.flatMap((name) =>
    starts.flatMap((start) =>
      name.startsWith(start)
        ? name
            .slice(start.length)
            .split('.')
            .slice(0, start === '.env.' ? undefined : -1)
        : [],
    ),
  );
  const isUsed = profiles.includes(profile) || files.some((file) => file.includes(profile));
  const nearest = isUsed
    ? undefined
    : (profiles.find((other) => isShortForm(profile, other) || isShortForm(other, profile)) ??
      new Suggester().nearest(
        profile,
        profiles.filter((other) => !isSibling(profile, other)),
      ));
  if (nearest === undefined) return record;
  const issue = {
    code: 'suspicious',
    path: '',
    message: `has no file for the profile ${profile}; did you mean ${nearest}?`,
    hint: 'for a profile of its own, give it a file, which may be empty',
  } as const;
  const list = options.warnings === 'error' ? 'problems' : 'warnings';
  return { ...record, [list]: [...record[list], issue] };
}

/** `prod` for `production`. */
function isShortForm(short: string, long: string): boolean {
  return short.length >= 3 && long.startsWith(short) && /^[a-z]+$/.test(long.slice(short.length));
}

/** `eu-1` and `eu-2`, or `production` and `preproduction`. */
function isSibling(a: string, b: string): boolean {
  return a.replace(/\d/g, '') === b.replace(/\d/g, '') || Math.abs(a.length - b.length) > 2;
}

function namesIn(directory: string): string[] {
  try {
    return readdirSync(directory);
  } catch {
    return [];
  }
}
