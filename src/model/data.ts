import { limitError, type Limits } from './limits/limits';
import {
  listNode,
  mapNode,
  scalarNode,
  type ConfigNode,
  type Finished,
  type MapEntry,
  type ScalarNode,
} from './node';
import type { Origin } from './origin';

/** True for `{}` and `Object.create(null)`, also from another realm such as a Jest sandbox. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** `Date`, `URL`, `Set`: the name of a built-in object's kind, which unlike `instanceof` holds across realms. */
export function builtInKind(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** `builtInKind`, with a plain object told from an instance of a class. */
export function kindOf(value: unknown): string {
  const kind = builtInKind(value);
  return kind === 'Object' && !isPlainObject(value) ? 'Instance' : kind;
}

/** Assigns a key that came from input: `__proto__` becomes a property like any other. */
export function setOwn(target: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Nodes for plain data. Instances of classes stay whole, as scalars. Throws a `ConfigError` past a limit. */
export function toNode(
  data: unknown,
  limits: Limits,
  origin: Origin,
  finished?: Finished,
  onNode?: () => void,
): ConfigNode {
  let count = 0;
  const refuse = (limit: keyof Limits): never => {
    throw limitError(limit, limits, origin);
  };
  const convert = (value: unknown, depth: number): ConfigNode =>
    finished === undefined ? build(value, depth) : Object.assign(build(value, depth), { finished });
  const build = (value: unknown, depth: number): ConfigNode => {
    if (++count > limits.nodes) refuse('nodes');
    onNode?.();
    const isList = Array.isArray(value);
    if (!isList && !isPlainObject(value)) {
      return scalarNode(value ?? null, typeof value === 'string' ? value : undefined, -1);
    }
    if (depth > limits.depth) refuse('depth');
    if (isList)
      return listNode(
        Array.from(value, (item) => convert(item, depth + 1)),
        -1,
      );
    const entries: MapEntry[] = [];
    for (const key of Object.keys(value)) {
      if (value[key] !== undefined) entries.push({ key, offset: -1, value: convert(value[key], depth + 1) });
    }
    return mapNode(entries, -1);
  };
  return convert(data, 1);
}

/** Fresh plain data for a node. */
export function toData(
  node: ConfigNode,
  read: (scalar: ScalarNode) => unknown = ({ value }) => value,
): unknown {
  if (node.kind === 'scalar') return read(node);
  if (node.kind === 'list') return node.items.map((item) => toData(item, read));
  const data: Record<string, unknown> = {};
  for (const { key, value } of node.entries) setOwn(data, key, toData(value, read));
  return data;
}

export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json };
