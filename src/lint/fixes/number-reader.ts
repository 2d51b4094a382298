import type * as TypeScript from 'typescript';
import { parseTemplate, type Template } from '../../resolve/placeholders/syntax';
import { storedValue } from '../../schema/defaults';
import { Failure } from '../../types/failure';
import { bytesLeaf } from '../../types/scalars/bytes';
import { durationLeaf } from '../../types/scalars/duration';
import { numberLeaf } from '../../types/scalars/numbers';
import type { Compiler } from '../compiler';

const DEEPEST = 8;

/** The first type for numbers that takes every text in some defaults. Undefined if none does. */
export function numberReaderOf(
  compiler: Compiler,
  defaults: readonly TypeScript.Expression[],
): 'Number' | 'duration' | 'bytes' | undefined {
  const texts = defaults
    .flatMap((value) => textsIn(compiler, value))
    .flatMap((text) => {
      const template = parseTemplate(text, DEEPEST);
      return typeof template === 'string' ? text : fallbackOf(template).split(',').filter(Boolean);
    });
  const readers = [
    ['Number', numberLeaf()],
    ['duration', durationLeaf()],
    ['bytes', bytesLeaf()],
  ] as const;
  return readers.find(([, leaf]) =>
    texts.every((text) => !(storedValue(leaf, text) instanceof Failure)),
  )?.[0];
}

function textsIn(compiler: Compiler, given: TypeScript.Expression): string[] {
  const { ts } = compiler;
  const value = compiler.bare(given);
  if (ts.isArrayLiteralExpression(value)) return value.elements.flatMap((item) => textsIn(compiler, item));
  if (ts.isObjectLiteralExpression(value))
    return value.properties
      .filter(ts.isPropertyAssignment)
      .flatMap(({ initializer }) => textsIn(compiler, initializer));
  return [compiler.textOf(value) ?? []].flat();
}

/** What a text gives where nothing is set, with 1 for what has no fallback. */
function fallbackOf(template: Template): string {
  const isAlone = template.length === 1;
  return template
    .map((part) => {
      if (typeof part === 'string') return part;
      // What follows a colon alone may be the key of a reference.
      const isKey = part.operator === ':' && !/^[-\d$P]/.test(part.writtenOperand);
      return !isKey && /^(?::|:?[-=])$/.test(part.operator ?? '')
        ? fallbackOf(part.operand)
        : isAlone
          ? ''
          : '1';
    })
    .join('');
}
