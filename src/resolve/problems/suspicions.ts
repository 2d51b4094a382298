import type { Layer } from '../../model/layer';
import type { Mark } from '../../model/mark';
import type { ScalarNode } from '../../model/node';
import type { Path } from '../../model/path';
import { factsOf, inputShape, isSection } from '../../schema/field-tree';
import { fieldByKey } from '../../schema/find-field';
import { isDeclaredSecret } from '../../secrets/declared';
import { revealed } from '../../secrets/secret-value';
import type { Cell, Problem } from '../cell';
import { variableText } from '../input';
import { leftovers, type Suspicion } from './leftovers';
import { refuseStandIn } from './stand-in';
import { unfetched, unresolved } from './unresolved';

/** Where in a cell's value a node is. */
export interface Position {
  /** The path of a part of a value that has no fields. */
  readonly at?: Path;
  /** A placeholder takes its text. */
  readonly isPiece?: boolean;
}

/** Warns of whatever suggests that a value is not what its writer meant, and fails the cell if it cannot be. */
export function examine(cell: Cell, node: ScalarNode, layer: Layer, position: Position = {}): void {
  const place = { origin: layer.origin(node), at: position.at };
  const marks = node.marks ?? [];
  const has = (kind: Mark['kind']): boolean => marks.some((mark) => mark.kind === kind);
  if (has('verbatim') && /.\ufffd|\ufffd./s.test(node.text ?? '')) {
    const hint = 'set it in UTF-8, or in Base64 if it is binary';
    cell.fail({ code: 'encoding', message: 'has bytes that are not UTF-8, which are lost', hint, ...place });
  } else if (has('bare-key') && !position.isPiece && needsValue(cell)) {
    cell.fail({
      code: 'type',
      message: 'has no value',
      hint: 'write = and the value after the key',
      ...place,
    });
  }
  if (node.text?.includes('redacted')) refuseStandIn(cell, node, layer, place);
  const doubts = [
    ...marks.map((mark) => doubtOf(mark, cell, node, layer, position)),
    unresolved(cell, node, layer),
  ];
  for (const doubt of doubts) if (doubt) cell.warn({ ...doubt, ...place });
  if (!position.isPiece) warnOfOctal(cell, node, place);
}

/** A key alone turns a switch on; a map or free-form value keeps it as it is. */
function needsValue(cell: Cell): boolean {
  const name = factsOf(cell.shape)?.name ?? '';
  return !/^(boolean|any|schema)$/.test(name) && (cell.field !== undefined || name !== 'string');
}

function doubtOf(
  mark: Mark,
  cell: Cell,
  node: ScalarNode,
  layer: Layer,
  position: Position,
): Suspicion | false | undefined {
  const isSecret =
    isDeclaredSecret(cell) ||
    layer.facts.secret === true ||
    (position.isPiece === true && /pass|pwd?$|secret|token|key$/i.test(node.origin?.variable ?? ''));
  const expands = layer.facts.placeholders === true;
  switch (mark.kind) {
    case 'verbatim':
      return (
        (expands ? undefined : unfetched(cell, node.text ?? '')) ??
        leftovers(cell, node.text ?? '', isSecret, position.isPiece === true)
      );
    case 'windows-path':
      return {
        message: 'looks like a Windows path whose backslashes were read as escapes',
        hint: 'for a path, write each backslash twice, or use /; for an escape, write it as \\u0009 or the character itself',
      };
    case 'dropped-backslash':
      return {
        message: 'has a backslash that this format drops',
        hint: 'to keep it, write it twice; otherwise leave it out',
      };
    case 'escaped-placeholder':
      return (
        expands && {
          message: 'has \\${, where the backslash does not keep the placeholder from being expanded',
          hint: 'for a plain ${, write $${; for a backslash and then a placeholder, write \\\\${ in double quotes',
        }
      );
    case 'bare-names': {
      const name = mark.names.find((one) => variableText(cell.context.input, one) !== undefined);
      return (
        expands &&
        name !== undefined && {
          message: `has $${name}, which is plain text and not the variable ${name}`,
          hint: `for the variable, write \${${name}}; for the text, use single quotes`,
          discreet: {
            message: 'has a $ before the name of a variable, which is plain text',
            hint: 'for the variable, write ${NAME}; for the text, use single quotes',
          },
        }
      );
    }
    case 'comment':
    case 'anchor':
      // An empty value is likely to be the word itself. One that is cut short shows, unless it is a secret.
      return (
        (isSecret || (!node.text && !isSection(cell.shape))) &&
        (mark.kind === 'comment'
          ? {
              message: 'is followed by a word that is read as a comment',
              hint: 'if that is a part of the value, put the value in quotes; for a comment, put a space after its mark',
            }
          : {
              message: 'starts with a word that YAML reads as an anchor',
              hint: 'if that is a part of the value, put the value in quotes; or remove the anchor, which nothing uses',
            })
      );
    case 'continued':
      return {
        message: 'may go on in the next line, which is read as a setting of its own',
        hint: 'for one value, put it on one line; for two settings, start them in the same column, with a blank line between',
      };
    case 'joined': {
      const { kind } = inputShape(cell.shape);
      const schema = cell.parent?.schema;
      // Names in capitals are variables, as in tox's setenv.
      const isSetting = (key: string): boolean =>
        kind === 'leaf'
          ? /[^A-Z_]/.test(key.charAt(0))
          : kind === 'list' && !!schema && !!fieldByKey(schema, key);
      return (
        mark.keys.some(isSetting) && {
          message: 'goes on in indented lines, of which one looks like a setting of its own',
          hint: 'for a setting, start it in the same column as this key; for a part of the value, give the field a map type, or put it all on one line',
        }
      );
    }
    case 'repeated':
      return (
        /^(any|custom)$/.test(factsOf(cell.shape)?.name ?? '') && {
          message: 'is set more than once, and only the last line counts',
          hint: 'for a list, write key[] = value on each line; or remove the other lines',
        }
      );
    case 'over-earlier':
      return (
        node.text === '' && {
          message: "has an empty variable, which hides the file's earlier value and sets none",
          hint: 'unset the variable, or give it a value',
          applies: () => revealed(cell.value) !== '',
        }
      );
    case 'untyped':
      return {
        message:
          'is text, since only its default tells its type, though that looks like a number or a boolean',
        hint: 'add @Field(Boolean), @Field(Number) or @Field(String)',
      };
    case 'plain-copy':
      return (
        typeof node.value === 'string' &&
        /^[\d.]+$/.test(node.value) &&
        Number(node.value) !== 0 &&
        factsOf(cell.shape)?.written === 'amount' &&
        factsOf(cell.shape)?.needsUnit && {
          message: 'copies a plain number, which is read in the unit of this duration',
          hint: 'write the unit after the placeholder: ${name}s or ${name}ms',
        }
      );
    default:
      return undefined;
  }
}

function warnOfOctal(cell: Cell, { text = '' }: ScalarNode, place: Pick<Problem, 'origin' | 'at'>): void {
  const name = factsOf(cell.shape)?.name ?? '';
  if (!/^0[0-7]{2,4}$/.test(text) || Number(text) < 8 || !/^(number|int|bigint|any|schema)$/.test(name))
    return;
  const isFreeForm = name === 'any' || name === 'schema';
  const digits = String(Number(text));
  cell.warn({
    message: `is ${text}, which is read as the decimal number ${digits}`,
    hint: `for a file mode or another octal number, write 0o${digits}; otherwise leave out the zero`,
    discreet: {
      message: 'starts with a zero, and is read as a decimal number',
      hint: 'start an octal number with 0o',
    },
    // Such a field may have taken it as text.
    applies: () =>
      !isFreeForm ||
      (place.at ?? []).reduce(
        (part, key) => (part as Record<string, unknown> | undefined)?.[key],
        revealed(cell.value),
      ) === Number(text),
    ...place,
  });
}
