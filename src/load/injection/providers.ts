import type { Outcome } from '../../model/outcome';
import type { ConfigClass } from '../../schema/facts';

/** An instance, and the token to register it under. */
export interface Provider {
  /** Its class; or its dotted path, if another section has the same class. */
  readonly provide: ConfigClass | string;
  readonly useValue: object;
  /** For containers that inject by name: `config` for the instance, `dbPoolConfig` for the section `db.pool`. */
  readonly name: string;
}

/** The instance, then its sections in field order. Items of lists and maps are not among them. */
function sectionsOf(outcome: Outcome, path = ''): { path: string; instance: object }[] {
  if (outcome.form !== 'section') return [];
  const inner = (outcome.children ?? []).flatMap((child) =>
    sectionsOf(child, path === '' ? String(child.segment) : `${path}.${child.segment}`),
  );
  return [{ path, instance: outcome.value as object }, ...inner];
}

export function providersOf(root: Outcome): Provider[] {
  const sections = sectionsOf(root);
  const counts = new Map<unknown, number>();
  for (const { instance } of sections)
    counts.set(instance.constructor, (counts.get(instance.constructor) ?? 0) + 1);
  return sections.map(({ path, instance }) => ({
    provide:
      path === '' || counts.get(instance.constructor) === 1 ? (instance.constructor as ConfigClass) : path,
    useValue: instance,
    name: nameOf(path),
  }));
}

/** From the path, since a minifier renames classes and two sections may have the same one. */
function nameOf(path: string): string {
  return path === ''
    ? 'config'
    : `${path.replace(/\.(.)/g, (_, first: string) => first.toUpperCase())}Config`;
}
