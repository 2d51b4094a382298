import { scalarText } from '../model/node';
import { mismatch } from './failure';
import { scalarLeaf } from './scalar-leaf';
import type { Leaf } from './type';

const EXPECTED = 'true or false (or yes/no, on/off, 1/0)';

export function booleanLeaf(): Leaf {
  return scalarLeaf({ name: 'boolean' }, EXPECTED, (node) => {
    const { value } = node;
    if (typeof value === 'boolean') return value;
    return readBoolean(scalarText(node) ?? '') ?? mismatch(EXPECTED, node);
  });
}

export function readBoolean(text: string): boolean | undefined {
  const word = text.trim();
  if (/^(true|yes|on|1)$/i.test(word)) return true;
  return /^(false|no|off|0)$/i.test(word) ? false : undefined;
}
