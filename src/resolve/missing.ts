import { defaultsLayer } from '../model/layer';
import type { ConfigNode } from '../model/node';
import { inputShape, type FieldSchema } from '../schema/field-tree';
import type { Cell } from './cell';

/** Settles a cell that no layer gives a value. */
export function leaveUnset(cell: Cell): void {
  const fallback = cell.field?.default;
  if (cell.optional)
    cell.value = fallback?.kind !== 'computed' && fallback?.value === null ? null : undefined;
  else if (cell.problems?.some(({ warning }) => !warning)) cell.stage = 'failed';
  else reportMissing(cell);
}

/** Whether a table only stands for variables that are empty and so unset, which do not mention their section. */
export function setsNothing({ node }: { readonly node: ConfigNode }): boolean {
  if (node.kind !== 'map' || node.implied !== true) return false;
  return node.entries.every(({ value, field }) =>
    value.kind === 'scalar'
      ? value.value === '' &&
        value.problem === undefined &&
        field !== undefined &&
        !takesEmpty(field as FieldSchema)
      : setsNothing({ node: value }),
  );
}

function takesEmpty({ shape, secret, optional, default: fallback }: FieldSchema): boolean {
  const input = inputShape(shape);
  const isRequiredSecret = (secret || shape.kind === 'secret') && !optional && fallback === undefined;
  return input.kind === 'leaf' && input.keepsEmpty && !isRequiredSecret;
}

export function reportMissing(cell: Cell): void {
  const { offer } = cell;
  const isBlank = offer !== undefined && offer.layer !== defaultsLayer && offer.node.kind === 'scalar';
  const hint = cell.run.input.howToSet(cell.steps);
  const shape = inputShape(cell.shape);
  const choices = shape.kind === 'leaf' && shape.facts.choices ? ` (${shape.facts.choices.join(', ')})` : '';
  if (isBlank) {
    const message = `is required${choices}, but is ${offer.node.value === null ? 'null' : 'empty'}`;
    cell.fail({ code: 'required', message, hint, origin: offer.layer.origin(offer.node, offer.keyOffset) });
  } else
    cell.fail({
      code: 'required',
      message: `is required${choices}`,
      hint,
      origin: enclosingItem(cell)?.origin(),
    });
}

/** The list item or map value that a missing field belongs to: that is the line to add it at. */
function enclosingItem(cell: Cell): Cell | undefined {
  const { parent } = cell;
  if (parent?.parent === undefined) return undefined;
  return parent.field === undefined ? parent : enclosingItem(parent);
}
