import { builtInKind } from '../model/data';
import type { ScalarNode } from '../model/node';
import type { Failure } from './failure';
import { mismatch, showScalar, violation } from './failure';
import { scalarLeaf } from './scalar-leaf';
import type { Leaf } from './type';

export interface StringOptions {
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: RegExp | string;
}

export function stringLeaf({ minLength, maxLength, pattern: given }: StringOptions = {}): Leaf {
  // Without g and y, which would make `test` remember its last position.
  const pattern =
    given === undefined
      ? undefined
      : new RegExp(given, typeof given === 'string' ? '' : given.flags.replace(/[gy]/g, ''));
  return scalarLeaf({ name: 'string', minLength, maxLength, pattern }, 'text', (node) => {
    const { text } = node;
    if (text === undefined) return notText('text', node);
    if (minLength !== undefined && characters(text) < minLength) {
      return violation(`must have at least ${countOf(minLength)}`, showScalar(node));
    }
    if (maxLength !== undefined && characters(text) > maxLength) {
      return violation(`must have at most ${countOf(maxLength)}`, showScalar(node));
    }
    return pattern?.test(text) === false
      ? violation(`must match ${String(pattern)}`, showScalar(node))
      : text;
  });
}

export function pathLeaf(): Leaf {
  return scalarLeaf({ name: 'path' }, 'a path', (node, layer, paths) => {
    if (node.text === undefined) return notText('a path', node);
    if (node.text.includes('\0')) return mismatch('a path', node, { reason: 'it has a NUL character' });
    return paths(node.text, layer.facts.directory);
  });
}

export function regExpLeaf(): Leaf {
  const expected = 'a regular expression';
  return scalarLeaf({ name: 'regexp' }, expected, (node) => {
    if (builtInKind(node.value) === 'RegExp') return new RegExp(node.value as RegExp);
    if (node.text === undefined) return notText(expected, node);
    const [, source = node.text, flags] = /^\/(.+)\/([dgimsuvy]*)$/s.exec(node.text) ?? [];
    try {
      return new RegExp(source, flags);
    } catch {
      return mismatch(expected, node);
    }
  });
}

/** A number that came without its text may have been rewritten (`1.10` to 1.1), so it is never turned back. */
function notText(expected: string, node: ScalarNode): Failure {
  return mismatch(
    expected,
    node,
    typeof node.value === 'object' ? undefined : { hint: 'put quotes around it' },
  );
}

function characters(text: string): number {
  return text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, '_').length;
}

function countOf(length: number): string {
  return length === 1 ? '1 character' : `${length} characters`;
}
