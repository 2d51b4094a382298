import { withoutRepeats } from '../../load/application/features';
import { describeOrigin } from '../../model/issues/place';
import { printable } from '../../model/issues/printable';
import type { Origin } from '../../model/origin';
import { eachCell, type Outcome } from '../../model/outcome';
import { differingOutcomes, shownPair } from '../../report/diff';
import { inlineValue, table } from '../../report/doctor';
import { jsonSafe } from '../../report/json-safe';
import { maskCredentials } from '../../secrets/credentials/mask';
import { hasSecretPart } from '../../secrets/declared';
import { REDACTED } from '../../secrets/secret-value';
import type { Traced } from '../../secrets/traced';
import { EXIT } from '../exit-codes';
import { check, notePassedOver, warn, type View } from './inspect';

interface Side {
  readonly value: unknown;
  readonly origin: Origin | undefined;
}

interface Difference {
  readonly path: string;
  readonly profile: Side | undefined;
  readonly against: Side | undefined;
}

/** Shows each setting that differs between the loads of two profiles, with both origins. */
export function diff(own: View, other: View): number {
  const { terminal, json } = own;
  const broken = [own, other].find(({ record }) => record.problems.length > 0);
  if (broken !== undefined) {
    terminal.complain(`error: the profile ${nameOf(broken)} does not load`);
    return check(broken);
  }
  const [ours, theirs] = [own, other].map(({ record, records = [record] }) =>
    records.map(({ root }) => root),
  );
  const differences = (ours ?? []).flatMap((root, index) => [
    ...differingOutcomes(root, theirs?.[index])
      .filter((pair) => !pair.some(isPassedOver))
      .map((pair) => {
        const [profile, against] = shownPair(pair).map((value, side) => ({
          value,
          origin: pair[side]?.origin(),
        }));
        return { path: (pair[0] ?? pair[1])?.path ?? '', profile, against };
      }),
    ...differingTexts(root as Traced, theirs?.[index] as Traced),
  ]);
  for (const { record } of [own, other]) if (!json) warn(record, terminal);
  // A hint names the file of its profile, and would tell two notes of one secret apart.
  const passedOver = withoutRepeats(
    [own, other]
      .flatMap(({ record }) => record.passedOver ?? [])
      .map((issue) => ({ ...issue, hint: undefined })),
  );
  if (json) {
    const side = (one: Side | undefined): object => ({
      value: jsonSafe(one?.value) ?? null,
      origin: one?.origin ?? null,
    });
    terminal.json({
      profile: own.record.profile ?? null,
      against: other.record.profile ?? null,
      differences: differences.map(({ path, profile, against }) => ({
        path,
        profile: side(profile),
        against: side(against),
      })),
      passedOver,
    });
  } else {
    const row = (view: View, one: Side | undefined): string[] => [
      nameOf(view),
      inlineValue(one?.value),
      one?.origin === undefined ? '' : describeOrigin(one.origin, view.record.cwd),
    ];
    const parts = differences.map(
      ({ path, profile, against }) =>
        `${printable(path)}\n${table([row(own, profile), row(other, against)])}`,
    );
    const but = passedOver.length > 0 ? ', apart from what was passed over' : '';
    terminal.say(parts.join('\n') || `${nameOf(own)} and ${nameOf(other)} have the same values${but}`);
    notePassedOver({ ...own.record, passedOver }, terminal);
  }
  return differences.length > 0 ? EXIT.no : EXIT.ok;
}

function isPassedOver(outcome: Outcome | undefined): boolean {
  return outcome?.failed === true && outcome.form === 'value';
}

/** A setting that was passed over has no value, so what is written for it is compared. */
function differingTexts(ours: Traced, theirs: Traced): Difference[] {
  const others = new Map<string, Traced>();
  eachCell(theirs, (cell) => others.set(cell.path, cell));
  const differences: Difference[] = [];
  eachCell(ours, (cell) => {
    const pair = [cell, others.get(cell.path)];
    const [one, other] = pair.map((side) =>
      side?.offer?.node.kind === 'scalar' ? side.offer.node.text : undefined,
    );
    if (!pair.some(isPassedOver) || one === undefined || other === undefined || one === other) return;
    const isSecret = pair.some((side) => side && (side.secret || hasSecretPart(side.shape)));
    const [profile, against] = [one, other].map((text, side) => {
      const offer = pair[side]?.offer;
      return { value: isSecret ? REDACTED : maskCredentials(text), origin: offer?.layer.origin(offer.node) };
    });
    differences.push({ path: cell.path, profile, against });
  });
  return differences;
}

function nameOf({ record }: View): string {
  return record.profile ?? '(none)';
}
