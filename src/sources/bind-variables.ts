import type { Binding, Layer } from '../model/layer';
import type { MapNode, ScalarNode } from '../model/node';
import { formatPath, upperSnake } from '../model/path';
import type { ClassSchema } from '../schema/field-tree';
import { ownVariable, prefixAt, variableIndex } from '../schema/variable-names';
import { entryFor, rootAt } from './entry-chain';
import { absolutePath } from './host';
import { isServiceLink } from './service-links';
import type { SourceContext } from './source';
import { readValueFile } from './value-file';
import { matchVariable, type Match } from './variable-match';
import { warnOfLinks, warnOfUnused } from './variable-warnings';
import type { Naming, Variables } from './variables';

const FILE_SUFFIX = '_FILE';

interface Found {
  readonly name: string;
  readonly match: Match;
  node: ScalarNode;
}

/** Matches variables to the fields of a class, and gives them the form of a document. */
export function bindVariables(
  variables: Variables,
  naming: Naming,
  binding: Binding<ClassSchema>,
  layer: Layer,
  context: SourceContext,
): MapNode {
  const { schema, at } = binding;
  const prefix = prefixAt(naming.prefix, at);
  const ours = prefix ? `${prefix}_` : undefined;
  const reserved = [ownVariable(context, 'PROFILE'), ownVariable(context, 'CONFIG_FILE')];
  const match = (name: string): readonly Match[] | undefined =>
    matchVariable(schema, prefix, name) ?? (naming.dedicated ? matchBare(binding, prefix, name) : undefined);
  const subtree = prefixAt('', at);
  // With `at`, the rest of a file or directory belongs to other classes.
  const isOurs = (name: string): boolean =>
    (ours !== undefined && name.startsWith(ours)) ||
    (naming.dedicated && (!subtree || upperSnake(name).startsWith(`${subtree}_`)));
  // Built even if no variable is set, so that two fields with one name are always reported.
  const { initials } = variableIndex(schema, prefix);
  const found: Found[] = [];
  const unused: string[] = [];
  const links: string[] = [];
  for (const name of variables.names()) {
    // Most of an environment is other programs', and its first letter is enough to tell.
    if (!naming.dedicated && !initials.has(name.charCodeAt(0))) continue;
    const direct = match(name);
    const isReserved = reserved.includes(name);
    const mayNameFile =
      name.endsWith(FILE_SUFFIX) && !isReserved && (direct === undefined || direct.some(isSecretKey));
    const viaFile = mayNameFile ? match(name.slice(0, -FILE_SUFFIX.length)) : undefined;
    const matches = viaFile ?? direct ?? [];
    if (matches.length === 0 && !isOurs(name)) continue;
    const node = variables.get(name);
    if (node === undefined) continue;
    // A field may ask for a link's host or port by name; a link's `tcp://…` in the place of a port is never meant.
    const isAskedFor =
      matches.some(({ exact }) => exact) && !(name.endsWith('_PORT') && node.text?.includes('://'));
    if (!isAskedFor && isServiceLink(name, variables)) links.push(name);
    else if (matches.length === 0) {
      if (!isReserved || context.env[name] !== node.text) unused.push(name);
    } else if (viaFile === undefined || node.text !== '') {
      const value = viaFile === undefined ? node : readNamedFile(node, layer, context);
      for (const one of matches) found.push({ name, match: one, node: value });
    }
  }
  if (links.length > 0) warnOfLinks(links, binding, layer, variables);
  if (unused.length > 0) warnOfUnused(unused, reserved, naming, binding, layer, variables);
  // What names a part goes over what names the whole.
  found.sort((a, b) => a.match.steps.length - b.match.steps.length || a.match.rank - b.match.rank);
  if (found.some(({ name }) => name.includes('__') || name.endsWith(FILE_SUFFIX))) markConflicts(found);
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
  return matches?.map((match) => ({ ...match, rank: match.rank - 100 }));
}

/** `SHOP_PATHS__LOG_FILE` sets the key `log_file`; only in a map of secrets does it name a file. */
function isSecretKey({ steps }: Match): boolean {
  const holder = steps.at(-2)?.field;
  if (steps.at(-1)?.field !== undefined || holder === undefined) return false;
  return (
    holder.secret ||
    holder.shape.kind === 'secret' ||
    ('item' in holder.shape && holder.shape.item.kind === 'secret')
  );
}

function readNamedFile(pointer: ScalarNode, layer: Layer, context: SourceContext): ScalarNode {
  const written = pointer.text ?? '';
  if (layer.facts.placeholders === true && pointer.literal !== true && written.includes('${')) {
    const follow = (text: string): ScalarNode =>
      readNamedFile({ ...pointer, text, literal: true }, layer, context);
    return { ...pointer, secret: true, follow };
  }
  const file = absolutePath(written, layer.facts.directory ?? context.cwd, context.env);
  const node = written.includes('\0') ? undefined : readValueFile(context, file);
  // The secret itself may have been put where its file's name belongs.
  const looksLikePath = /^([/~.]|[a-z]:\\)[^\n+=]*$|^[\w/-]+\.[a-z]{2,5}$/i.test(written);
  if (node !== undefined && (node.problem === undefined || looksLikePath)) {
    return { ...node, origin: { ...pointer.origin, file }, secret: true, literal: true };
  }
  const message = `is to be read from a file that does not exist${looksLikePath ? `: ${file}` : ''}`;
  return { ...pointer, secret: true, problem: node?.problem ?? { code: 'source', message } };
}

/** `NAME` beside `NAME_FILE`, or beside another spelling of itself that says something else. */
function markConflicts(found: readonly Found[]): void {
  const seen = new Map<string, Found>();
  for (const current of found) {
    const key = `${current.match.rank} ${formatPath(current.match.steps.map(({ segment }) => segment))}`;
    const other = seen.get(key);
    seen.set(key, current);
    if (other === undefined || other.name === current.name) continue;
    const isFile = current.node.secret !== other.node.secret;
    // Compose files often define both and leave one empty.
    const empty = [other, current].find(({ node }) => node.text === '' && node.secret !== true);
    if (empty !== undefined) empty.node = (empty === other ? current : other).node;
    else if (isFile || other.node.text !== current.node.text) {
      const message = `is set by both ${[other.name, current.name].sort().join(' and ')}`;
      const problem = { code: 'conflict', message, hint: 'unset one of them' } as const;
      // The mistake is in the variable, and not in the file that it may name.
      current.node = { ...current.node, origin: { variable: current.name }, problem };
    }
  }
}
