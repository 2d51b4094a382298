import { ConfigError } from '../../model/issues/config-error';
import { Suggester } from '../../model/issues/suggestion';
import type { Source } from '../../sources/source';

/** The sources that the option `onlySources` keeps. Throws a `ConfigError` for a name that is misspelled, or if none is left. */
export function sourcesAmong(
  sources: readonly Source[],
  only: readonly (string | RegExp)[],
  subject: string,
): Source[] {
  // Origins call what `discover` finds a file.
  const namesOf = ({ name }: Source): string[] => (name === 'discover' ? [name, 'file'] : [name]);
  const names = sources.flatMap(namesOf);
  const patterns = only.map((given) => {
    if (typeof given !== 'string') return given;
    const nearest =
      given.includes('*') || names.includes(given) ? undefined : new Suggester().nearest(given, names);
    if (nearest === undefined)
      return new RegExp(`^${given.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`);
    const message = `has no source ${given} for its option onlySources; did you mean ${nearest}?`;
    throw new ConfigError([{ code: 'option', path: '', message }], { subject });
  });
  // Unlike `test`, `search` keeps no place in an expression with the flag `g`.
  const kept = sources.filter((source) =>
    namesOf(source).some((name) => patterns.some((pattern) => name.search(pattern) >= 0)),
  );
  if (kept.length > 0 || only.length === 0 || sources.length === 0) return kept;
  const message = `has none of the sources that its option onlySources names; it has ${[...new Set(names)].join(', ')}`;
  throw new ConfigError([{ code: 'option', path: '', message, hint: 'to read none, give an empty list' }], {
    subject,
  });
}
