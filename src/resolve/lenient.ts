import { andThen, type Eventual } from '../model/async/eventual';
import type { Issue } from '../model/issues/issue';
import { chainOf, defaultsLayer, lowestFirst, type Layer, type Offer } from '../model/layer';
import type { ConfigNode } from '../model/node';
import { eachCell } from '../model/outcome';
import type { Path } from '../model/path';
import { inputShape } from '../schema/field-tree';
import type { Cell, Problem } from './cell';
import type { ResolveInput } from './input';
import { issueOf } from './problems/issues';
import { resolve, type Resolution } from './resolve';

/** A value that is bad by itself. A key that is unknown or forbidden, or a file that is missing, is no such thing. */
const BAD_VALUE = /^(?:type|constraint|check|function)$/;

/** A problem, and the layer that a setting has to do without to be rid of it. */
interface Fault {
  readonly cell: Cell;
  readonly problem: Problem;
  readonly setting: Cell;
  readonly layer: Layer;
}

/** Resolves again and again, each time without the layers whose values were bad, until no more can be left out. */
export function resolveLeniently(given: ResolveInput): Eventual<Resolution> {
  const refused = new Map<string, Set<Layer>>();
  const warnings: Issue[] = [];
  const sift: ResolveInput['sift'] = (cell) => {
    const layers = refused.size === 0 ? undefined : refused.get(cell.identity);
    if (layers !== undefined) cell.offer = without(cell.offer, layers);
  };
  const pass = (): Eventual<Resolution> =>
    andThen(resolve({ ...given, sift }), (resolution) => {
      const faults = faultsIn(resolution.root).filter(
        ({ setting, layer }) => !refused.get(setting.identity)?.has(layer),
      );
      if (faults.length === 0) return { ...resolution, warnings: [...warnings, ...resolution.warnings] };
      for (const { cell, problem, setting, layer } of firstOf(faults)) {
        refused.set(setting.identity, (refused.get(setting.identity) ?? new Set<Layer>()).add(layer));
        const issue = issueOf(cell, problem);
        warnings.push({ ...issue, hint: ['it is passed over', issue.hint ?? []].flat().join('; ') });
      }
      return pass();
    });
  return pass();
}

/** The same input, with the values that a lenient load passes over left out. */
export function withoutBadValues(given: ResolveInput): Eventual<ResolveInput> {
  return andThen(resolveLeniently(given), ({ root }) => root.context.input);
}

function faultsIn(root: Cell): Fault[] {
  const faults: Fault[] = [];
  eachCell(root, (cell) => {
    for (const problem of cell.problems ?? []) {
      const fault = faultOf(cell, problem);
      if (fault !== undefined) faults.push(fault);
    }
  });
  return faults;
}

/** A value that was judged by another bad one may be good once that is gone, so it waits for the next pass. */
function firstOf(faults: readonly Fault[]): readonly Fault[] {
  const bad = new Set(faults.map(({ cell }) => cell));
  const first = faults.filter(({ cell, problem }) => {
    const inputs = new Set([...(problem.reads ?? []), ...(cell.reads ?? [])]);
    for (const input of inputs) for (const further of input.reads ?? []) inputs.add(further);
    return ![...inputs].some((input) => input !== cell && bad.has(input));
  });
  return first.length > 0 ? first : faults;
}

/** Undefined if the problem has to stand. */
function faultOf(cell: Cell, problem: Problem): Fault | undefined {
  const { code, warning, origin, at = [] } = problem;
  // A class's own check is about several settings.
  const isOfClass = cell.schema !== undefined && code === 'check';
  if (warning || origin === undefined || isOfClass || !BAD_VALUE.test(code)) return undefined;
  const isThere = ({ layer, node }: Offer): boolean =>
    layer.facts.source === origin.source &&
    (layer.facts.file === undefined ||
      layer.facts.file === origin.file ||
      layer.origin(node).file === origin.file);
  const there = lowestFirst(cell.offer).filter(isThere);
  // The documents of one file are layers with one origin.
  const layer = (
    there.findLast(({ node }) => there.length === 1 || hasPart(node, at)) ??
    there.at(-1) ??
    cell.winner
  )?.layer;
  if (layer === undefined || layer === defaultsLayer || layer.facts.source === 'overrides') return undefined;
  // A list with a gap is no list, so an item that nothing else fills takes the list with it.
  let setting = cell;
  while (!mayDoWithout(setting, layer)) {
    if (typeof setting.segment !== 'number' && !isInItem(setting)) return undefined;
    setting = setting.parent as Cell;
  }
  return { cell, problem, setting, layer };
}

function hasPart(node: ConfigNode, [key, ...rest]: Path): boolean {
  // A list comes whole from one layer.
  if (key === undefined || node.kind !== 'map') return true;
  const part = node.entries.find((entry) => entry.key === key);
  return part !== undefined && hasPart(part.value, rest);
}

function mayDoWithout(cell: Cell, layer: Layer): boolean {
  const shape = inputShape(cell.shape);
  const isComplete =
    shape.kind === 'leaf'
      ? shape.whenMissing?.() !== undefined
      : shape.kind === 'section' && cell.schema === undefined && cell.field !== undefined;
  return cell.optional || without(cell.offer, new Set([layer])) !== undefined || isComplete;
}

function isInItem({ parent }: Cell): boolean {
  return parent?.parent !== undefined && (parent.field === undefined || isInItem(parent));
}

function without(top: Offer | undefined, layers: ReadonlySet<Layer>): Offer | undefined {
  return chainOf(lowestFirst(top).filter(({ layer }) => !layers.has(layer)));
}
