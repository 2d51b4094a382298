import { EditRefusal } from '../formats/writing/refusal';
import { lowestFirst } from '../model/layer';
import type { ConfigNode, ScalarNode } from '../model/node';
import { STAND_IN_PROBLEM } from '../resolve/problems/stand-in';
import { REDACTED } from '../secrets/secret-value';
import type { Traced } from '../secrets/traced';
import { pathOf, type Route } from './route';

/**
 * Refuses `[redacted]` in the place of what is secret now, or may be once its placeholders are filled in. Elsewhere it
 * is text like any other, such as a logger's word for what it hides. `present` gives loads from before the edit.
 */
export async function refuseStandIns(
  route: Route,
  value: ConfigNode,
  present: () => Promise<readonly Traced[]>,
): Promise<void> {
  if (!someScalar(value, isStandIn)) return;
  for (const root of await present()) {
    const setting = route.reduce<Traced | undefined>((above, { segment }) => partOf(above, segment), root);
    if (replacesSecret(value, setting))
      throw new EditRefusal(
        STAND_IN_PROBLEM.code,
        STAND_IN_PROBLEM.message,
        STAND_IN_PROBLEM.hint,
        pathOf(route),
      );
  }
}

function replacesSecret(value: ConfigNode, setting: Traced | undefined): boolean {
  if (setting === undefined) return false;
  if (value.kind === 'map')
    return value.entries.some((entry) => replacesSecret(entry.value, partOf(setting, entry.key)));
  return someScalar(value, isStandIn) && mayBeSecret(setting);
}

/** What is not resolved part by part stands for all its parts, and so does a list, whose items may have moved. */
function partOf(whole: Traced | undefined, segment: string | number): Traced | undefined {
  if (whole?.children === undefined || whole.form === 'list' || whole.form === 'value') return whole;
  return (
    (whole.fieldNamed(String(segment)) as Traced | undefined) ??
    whole.children.find((child) => child.segment === segment)
  );
}

function mayBeSecret({ secret, offer, children = [] }: Traced): boolean {
  return (
    secret ||
    lowestFirst(offer).some(({ node }) => someScalar(node, ({ text }) => text?.includes('${') === true)) ||
    children.some(mayBeSecret)
  );
}

function isStandIn({ value }: ScalarNode): boolean {
  return value === REDACTED;
}

function someScalar(node: ConfigNode, test: (scalar: ScalarNode) => boolean): boolean {
  if (node.kind === 'scalar') return test(node);
  return (node.kind === 'list' ? node.items : node.entries.map(({ value }) => value)).some((part) =>
    someScalar(part, test),
  );
}
