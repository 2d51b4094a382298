import { builtInKind, isPlainObject, toData } from '../model/data';
import { scalarText, type ConfigNode, type ScalarNode } from '../model/node';
import { Failure } from './failure';
import type { Leaf } from './type';

export function anyLeaf(): Leaf {
  return {
    kind: 'leaf',
    facts: { name: 'any' },
    takesData: true,
    keepsEmpty: true,
    parse: (node) => deepFreeze(toData(node, ownCopy)),
  };
}

export function customLeaf(parse: (input: never) => unknown): Leaf {
  return {
    kind: 'leaf',
    facts: { name: 'custom' },
    takesData: true,
    keepsEmpty: false,
    parse: (node, layer) => {
      // An object from code, as in `overrides`, has the property's type: it is a result and not an input.
      if (layer.facts.fromCode && node.kind === 'scalar' && typeof node.value === 'object')
        return ownCopy(node);
      try {
        return parse(inputOf(node) as never);
      } catch (error) {
        return new Failure({ code: 'type', message: 'is not valid', author: parse, thrown: { error } });
      }
    },
  };
}

/** A scalar is text whatever its source, so that one function serves files and variables. */
function inputOf(node: ConfigNode): unknown {
  if (node.kind !== 'scalar') return toData(node, ownCopy);
  return scalarText(node) ?? node.value;
}

/** A default is written once and loaded many times, so no load gets the mutable object itself. */
export function ownCopy({ value }: ScalarNode): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const kind = builtInKind(value);
  if (kind === 'Date') return new Date(value as Date);
  if (kind === 'Set') return new Set(value as Set<unknown>);
  if (kind === 'Map') return new Map(value as Map<unknown, unknown>);
  return kind === 'URL' ? new URL((value as URL).href) : value;
}

export function deepFreeze(value: unknown): unknown {
  if ((Array.isArray(value) || isPlainObject(value)) && !Object.isFrozen(value)) {
    Object.values(Object.freeze(value)).forEach(deepFreeze);
  }
  return value;
}
