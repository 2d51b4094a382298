import { flatValue, textOf } from '../../formats/writing/flat-text';
import { builtInKind } from '../../model/data';
import { defaultsLayer, Layer, offerOf, type Offer } from '../../model/layer';
import {
  isFinished,
  listNode,
  mapNode,
  scalarNode,
  scalarText,
  type ConfigNode,
  type MapEntry,
} from '../../model/node';
import { isSame } from '../../model/objects/same-value';
import { conversionOf, type Cell } from '../../resolve/cell';
import { trial } from '../../resolve/conversions/trial';
import { mergeData } from '../../resolve/offers/merge-data';
import { admits, factsOf, inputShape } from '../../schema/field-tree';
import type { Leaf, PathResolver } from '../../schema/leaf';
import { revealed } from '../../secrets/secret-value';

const VARIABLES = new Layer({ source: 'env' });

/** The text from which a variable would give a setting the value that it has. Undefined if there is none. */
export function textOfCell(cell: Cell): string | undefined {
  const node = inputOf(cell);
  if (node === undefined) return textOfValue(cell);
  if (node.kind === 'scalar' && node.value === null) return undefined;
  const name = factsOf(cell.shape)?.name;
  // In a variable, `t.any()` has only text, and a function of the user's gets text in the place of a list or map.
  if (name === 'any' && !cell.field?.transform && (node.kind !== 'scalar' || typeof node.value !== 'string'))
    return undefined;
  if ((name === 'custom' || cell.field?.transform?.converted === false) && node.kind !== 'scalar')
    return undefined;
  const text = textOf(flatValue(node, cell.shape));
  return text.includes('\0') ? undefined : text;
}

/** For a value that had no input: its own text, if a load makes the same of that. */
function textOfValue(cell: Cell): string | undefined {
  const value = revealed(cell.value);
  if (!/^(?:string|number|boolean|bigint)$/.test(typeof value)) return undefined;
  const text = String(value);
  const again = trial(cell, 'export', offerOf(scalarNode(text, text, -1), VARIABLES, undefined));
  return !again.failed && revealed(again.value) === value && !text.includes('\0') ? text : undefined;
}

/** A converted setting is given as its input, since a load converts it again. */
function inputOf(cell: Cell): ConfigNode | undefined {
  const { winner, children, field, value } = cell;
  if (value === undefined || value === null) return scalarNode(null, undefined, -1);
  if (isKeptFromConversion(cell)) return undefined;
  const shape = inputShape(cell.shape);
  if (children !== undefined) return inputOfParts(cell, children);
  if (winner === undefined) return undefined;
  if (shape.kind === 'leaf' && !shape.takesData && field?.transform?.converted !== false)
    return inputOfScalar(shape, winner, cell.context.input.paths);
  const node = winner.node.kind === 'scalar' ? winner.node : mergeData(cell, winner);
  if (node !== undefined && factsOf(shape)?.schema) return asPlainData(withSpellings(node), true);
  return node && asPlainData(node, shape.kind !== 'leaf' || shape.facts.name !== 'any');
}

/** A finished value cannot be turned back into input, and a `@Transform` leaves any default alone. */
export function isKeptFromConversion(cell: Cell): boolean {
  const { winner, field } = cell;
  if (conversionOf(cell) === undefined || winner === undefined) return false;
  return isFinished(winner.node) || (field?.transform !== undefined && winner.layer === defaultsLayer);
}

function inputOfParts(cell: Cell, children: readonly Cell[]): ConfigNode | undefined {
  const entries: MapEntry[] = [];
  for (const child of children) {
    const isUnset = child.value === undefined && child.offer === undefined;
    if (isUnset || (child.field && (child.field.derive || !admits(child.field, ['env'])))) continue;
    const value = inputOf(child);
    if (value !== undefined)
      entries.push({ key: child.field?.key ?? String(child.segment), offset: -1, value });
    // A field's own default comes back by itself.
    else if (child.field?.default === undefined || child.winner?.layer !== defaultsLayer) return undefined;
  }
  if (inputShape(cell.shape).kind !== 'list') return mapNode(entries, -1);
  return listNode(
    entries.map(({ value }) => value),
    -1,
  );
}

/** Other tools know `true` and `16` but not `on` and `0x10`, and they expect a quantity or a URL as it was written. */
function inputOfScalar(leaf: Leaf, { node, layer }: Offer, paths: PathResolver): ConfigNode | undefined {
  const value = leaf.parse(node, layer, paths);
  const written = node.kind === 'scalar' ? scalarText(node) : undefined;
  const usual = builtInKind(value) === 'Date' ? (value as Date).toJSON() : String(value);
  const { spell, name } = leaf.facts;
  const texts =
    spell !== undefined || /^(?:url|regexp|date)$/.test(name) ? [written, usual] : [usual, written];
  const text = [...texts, typeof value === 'number' ? spell?.(value) : undefined].find(
    (one) => one !== undefined && isSame(leaf.parse(scalarNode(one, one, -1), VARIABLES, paths), value),
  );
  return text === undefined ? undefined : scalarNode(text, text, -1);
}

/** JSON would make 1.1 of `1.10`. As text it keeps both readings, of which a schema takes the one it wants. */
function withSpellings(node: ConfigNode): ConfigNode {
  if (node.kind === 'list') return { ...node, items: node.items.map(withSpellings) };
  if (node.kind === 'map')
    return { ...node, entries: node.entries.map((one) => ({ ...one, value: withSpellings(one.value) })) };
  const { value, text = String(value) } = node;
  return typeof value === 'number' && text !== String(value) ? scalarNode(text, text, -1) : node;
}

/** Undefined if JSON cannot hold it. With `asWritten`, a lone number keeps its spelling. */
function asPlainData(node: ConfigNode, asWritten: boolean): ConfigNode | undefined {
  if (node.kind === 'scalar') {
    const text = scalarText(node);
    const isData =
      node.value === null ||
      (text !== undefined && (typeof node.value !== 'number' || Number.isFinite(node.value)));
    return isData ? scalarNode(node.value, asWritten ? text : String(node.value), -1) : undefined;
  }
  const parts = node.kind === 'list' ? node.items : node.entries.map(({ value }) => value);
  return parts.every((part) => asPlainData(part, false)) ? node : undefined;
}
