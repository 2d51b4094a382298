import type { Binding, Layer } from '../model/layer';
import { Suggester } from '../model/suggestion';
import type { ClassSchema } from '../schema/field-tree';
import { variableIndex } from '../schema/variable-names';
import type { Variables } from './variables';

export function warnOfLinks(names: string[], binding: Binding, layer: Layer, variables: Variables): void {
  const first = names.sort()[0] ?? '';
  binding.warn({
    code: 'service-links',
    path: '',
    message: `is a Kubernetes service link, and was skipped${names.length > 1 ? ` with ${names.length - 1} more` : ''}`,
    hint: 'set enableServiceLinks: false in the pod, or use another envPrefix',
    origin: layer.origin(variables.get(first)),
  });
}

export function warnOfUnused(
  names: readonly string[],
  reserved: readonly (string | undefined)[],
  prefix: string | undefined,
  binding: Binding<ClassSchema>,
  layer: Layer,
  variables: Variables,
): void {
  const { slots } = variableIndex(binding.schema, prefix);
  const known = [...slots].flatMap(([name, all]) => (all.length > 0 ? name : []));
  const suggester = new Suggester();
  for (const name of names) {
    const bare = prefix && name.startsWith(`${prefix}_`) ? name.slice(prefix.length + 1) : '';
    const nearest = slots.get(bare)?.length ? bare : suggester.nearest(name, known, prefix?.length);
    let message = `is not a setting${nearest === undefined ? '' : `; did you mean ${nearest}?`}`;
    if (slots.has(name)) message = 'is ignored: that setting cannot come from the environment';
    if (reserved.includes(name)) message = 'is ignored: it is read only from the real environment';
    binding.warn({ code: 'unused', path: '', message, origin: layer.origin(variables.get(name)) });
  }
}
