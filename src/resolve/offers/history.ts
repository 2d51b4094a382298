import { toData } from '../../model/data';
import { isComputed, lowestFirst, type Layer } from '../../model/layer';
import type { Outcome } from '../../model/outcome';
import { inputShape } from '../../schema/field-tree';
import type { PathResolver } from '../../schema/leaf';
import type { Secrecy } from '../../secrets/secrecy';
import { addTexts } from '../../secrets/texts';
import type { Traced } from '../../secrets/traced';
import { Failure } from '../../types/failure';

/** What a value was made from. */
export function inputsOf({ children, winner, pieces, fetched }: Traced): unknown {
  if (children !== undefined) return children.map((child) => [child.segment, inputsOf(child)]);
  // A value with no fields may be merged from several layers.
  const offers = winner?.node.kind === 'scalar' ? [winner] : lowestFirst(winner);
  return [offers.map(({ node }) => toData(node)), pieces, fetched];
}

/** With the secrets of `.env` files that are no settings, which `exportEnv` and `ConfigService` hand on. */
export function withDecrypted(secrets: ReadonlySet<string>, layers: readonly Layer[]): ReadonlySet<string> {
  const all = new Set(secrets);
  for (const { facts } of layers.filter((layer) => layer.facts.source === 'dotenv')) {
    for (const name of facts.names?.() ?? []) {
      const node = facts.lookUp?.(name);
      if (node?.secret === true && node.problem === undefined) addTexts(node.text, all);
    }
  }
  return all;
}

/** What the layers below the winner said, the highest first. */
export function overriddenOf(
  cell: Traced,
  secrecy: Secrecy,
  paths: PathResolver,
): ReturnType<Outcome['overridden']> {
  const shape = inputShape(cell.shape);
  // A computed default that lost was never computed.
  const losers = lowestFirst(cell.winner?.below)
    .reverse()
    .filter((offer) => !isComputed(offer));
  return losers.map((offer) => {
    const { node, layer } = offer;
    // Converted where that runs no code of the user's and works; otherwise as written.
    const value = shape.kind === 'leaf' && !shape.takesData ? shape.parse(node, layer, paths) : undefined;
    return {
      value: value === undefined || value instanceof Failure ? toData(node) : value,
      origin: layer.origin(node),
      secret: secrecy.isLostSecret(cell, offer),
    };
  });
}
