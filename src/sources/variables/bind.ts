import type { Binding, Layer } from '../../model/layer';
import type { MapNode } from '../../model/node';
import { upperSnake } from '../../model/path';
import type { ClassSchema } from '../../schema/field-tree';
import { LOWER_CASE, ownVariable, prefixAt, variableIndex } from '../../schema/variable-names';
import { declaresSecret } from '../../secrets/declared';
import { entryFor, rootAt } from '../reading/entry-chain';
import type { SourceContext } from '../source';
import type { Found } from './conflicts';
import { matchVariable } from './matching/match';
import type { Match } from './matching/matches';
import { isServiceLink } from './service-links';
import type { Variables, VariableScope } from './variables';

const FILE_SUFFIX = '_FILE';

/** Matches variables to the fields of a class, and gives them the form of a document. */
export function bindVariables(
  variables: Variables,
  scope: VariableScope,
  binding: Binding<ClassSchema>,
  layer: Layer,
  context: SourceContext,
): MapNode {
  const { schema, at } = binding;
  const prefix = prefixAt(scope.prefix, at);
  const ours = prefix ? `${prefix}_` : undefined;
  const reserved = [ownVariable(context, 'PROFILE'), ownVariable(context, 'CONFIG_FILE')];
  const match = (name: string): readonly Match[] | undefined =>
    matchVariable(schema, prefix, name) ?? (scope.dedicated ? matchBare(binding, prefix, name) : undefined);
  const subtree = prefixAt('', at);
  // With `at`, the rest of a file or directory belongs to other classes.
  const isOurs = (name: string): boolean =>
    (ours !== undefined && name.startsWith(ours)) ||
    (scope.dedicated && (!subtree || upperSnake(name).startsWith(`${subtree}_`)));
  // Built even if no variable is set, so that two fields with one name are always reported.
  const { initials, byCapitals } = variableIndex(schema, prefix);
  const found: Found[] = [];
  const unused: string[] = [];
  const links: string[] = [];
  for (const listed of variables.names()) {
    const name = scope.ignoresCase && !match(listed) ? (byCapitals.get(listed) ?? listed) : listed;
    // Most of an environment is other programs', and its first letter is enough to tell.
    if (!scope.dedicated && !initials.has(name.charCodeAt(0) | LOWER_CASE)) continue;
    const direct = match(name);
    const isReserved = reserved.includes(name);
    const mayNameFile =
      name.endsWith(FILE_SUFFIX) && !isReserved && (direct === undefined || direct.some(isSecretKey));
    const viaFile = mayNameFile ? match(name.slice(0, -FILE_SUFFIX.length)) : undefined;
    let matches = viaFile ?? direct ?? [];
    if (scope.isSystem && prefix === '' && direct?.length)
      matches = (require('./system') as typeof import('./system')).withoutSystem(
        name,
        matches,
        binding,
        context,
      );
    if (matches.length === 0 && !isOurs(name)) {
      const capitals = name.toUpperCase();
      const meant = byCapitals.get(capitals) ?? capitals;
      const isMiscased =
        direct === undefined &&
        meant !== name &&
        (match(meant) ?? match(meant.replace(/_FILE$/, '')))?.length;
      if (isMiscased && variables.get(meant) === undefined)
        (require('./warnings') as typeof import('./warnings')).warnOfLetterCase(
          name,
          meant,
          binding,
          layer,
          variables,
        );
      continue;
    }
    const node = variables.get(listed);
    if (node === undefined) continue;
    // A field may ask for a link's host or port by name; a link's `tcp://…` in the place of a port is never meant.
    const isAskedFor =
      matches.some(({ exact }) => exact) && !(name.endsWith('_PORT') && node.text?.includes('://'));
    if (!isAskedFor && isServiceLink(name, variables)) links.push(name);
    else if (matches.length === 0) {
      // The load reads its own variables from the real environment, as they are before any mapping.
      const isReal = scope.isSystem ? node.origin?.variable === name : context.env[name] === node.text;
      if (!isReserved || !isReal) unused.push(name);
    } else if (viaFile === undefined || node.text !== '') {
      const value =
        viaFile === undefined
          ? node
          : (require('./named-file') as typeof import('./named-file')).readNamedFile(node, layer, context);
      // One variable for two fields is secret for both, if it is for one.
      const isShared = matches.length > 1 && matches.some(({ steps }) => steps.some(isSecretStep));
      for (const one of matches)
        found.push({ name, match: one, node: isShared ? { ...value, secret: true } : value });
    }
  }
  if (links.length > 0)
    (require('./warnings') as typeof import('./warnings')).warnOfLinks(links, binding, layer, variables);
  if (unused.length > 0)
    (require('./warnings') as typeof import('./warnings')).warnOfUnused(
      unused,
      reserved,
      scope,
      binding,
      layer,
      variables,
    );
  // What names a part goes over what names the whole.
  found.sort((a, b) => a.match.steps.length - b.match.steps.length || a.match.rank - b.match.rank);
  if (found.some(({ name }) => name.includes('__') || name.endsWith(FILE_SUFFIX)))
    (require('./conflicts') as typeof import('./conflicts')).markConflicts(found, scope.collision);
  return rootAt(
    at,
    found.map(({ match: { steps }, node }) => entryFor(steps, node)),
  );
}

/** In a file or directory of the class's own, `db.poolSize`, `db_pool_size` and `shop_db_pool_size` do as well as the full name. */
function matchBare(
  { schema, at }: Binding<ClassSchema>,
  prefix: string | undefined,
  name: string,
): readonly Match[] | undefined {
  const bare = prefixAt('', at);
  const matches =
    matchVariable(schema, bare, name) ??
    matchVariable(schema, bare, upperSnake(name)) ??
    matchVariable(schema, prefix, upperSnake(name));
  return matches?.map(({ steps, rank, exact }) => ({ steps, exact, rank: rank - 100 }));
}

function isSecretStep({ field }: Match['steps'][number]): boolean {
  return declaresSecret({ field, shape: field?.shape });
}

/** `SHOP_PATHS__LOG_FILE` sets the key `log_file`; only in a map of secrets does it name a file. */
function isSecretKey({ steps }: Match): boolean {
  const holder = steps.at(-2)?.field;
  if (steps.at(-1)?.field !== undefined || holder === undefined) return false;
  return (
    declaresSecret({ field: holder, shape: holder.shape }) ||
    ('item' in holder.shape && holder.shape.item.kind === 'secret')
  );
}
