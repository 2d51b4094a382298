import type { Issue } from '../../model/issues/issue';
import { defaultsLayer } from '../../model/layer';
import { groupBy } from '../../model/objects/group-by';
import { foldKey } from '../../model/path';
import { conversionOf, type Cell } from '../../resolve/cell';
import { admits } from '../../schema/field-tree';
import type { FieldStep } from '../../schema/slot';
import { variableNames } from '../../schema/variable-names';
import { nameAsRead } from '../../sources/variables/mapped';
import { matchVariable } from '../../sources/variables/matching/match';
import { isSystemVariable } from '../../sources/variables/system';
import type { Attempt } from '../loader';
import { warnOf } from '../problems/warn';
import { isKeptFromConversion, textOfCell } from './input';
import { fileVariables, mappingsOf, misreadings, renamings, variablePrefix } from './variables';
import { withoutExports, writeVariables, type Target } from './written';

/** Writes the settings of a load, and the other names of its `.env` files, into an environment. `all` are the classes that go there. */
export function exportEnv(record: Attempt, target: Target, all: readonly Attempt[] = [record]): Target {
  const { schema, root, options } = record;
  const original = withoutExports(target, schema, options);
  const prefix = variablePrefix(record);
  const warnings: Issue[] = [];

  const others = fileVariables(record, warnings, (name) => original[name] === undefined);

  const written = new Map<Cell, string | undefined>();
  const own = new Map<string, string>();
  const disputed = disputedAmong(all);
  const variables = [...variablesOf(root, prefix)];
  for (const [cell, name] of variables) {
    const text = wholeTextOf(cell);
    if (text !== undefined) own.set(name, text);
    if (text !== undefined || isHidden(cell)) written.set(cell, text);
    else if (hasOwnName(cell) && (isFromElsewhere(cell) || isConvertedDefault(cell)))
      warnings.push({
        code: 'unused',
        path: cell.path,
        message: `is not written to ${name}, since no text would load as its value`,
        origin: cell.origin(),
      });
  }

  const texts = new Map([...others].filter(([, text]) => text !== undefined));
  // Another name of a setting or of a part of it must not say anything else, and NAME_FILE may not stand beside NAME.
  const cellsOn = cellFinder(root);
  const mapping = mappingsOf(record).at(-1);
  for (const name of [...Object.keys(target), ...texts.keys()].filter((one) => !disputed.has(one))) {
    const read = nameAsRead(name, mapping) ?? name;
    const direct = matchVariable(schema, prefix, read);
    const steps = (direct ?? matchVariable(schema, prefix, read.replace(/_FILE$/, '')))?.[0]?.steps ?? [];
    const cells = cellsOn(steps);
    if (!cells.some((cell) => cell && written.has(cell)) || isSystem(root, prefix, name, steps)) continue;
    const cell = direct && cells.at(-1);
    texts.set(name, cell && textOfCell(cell));
  }
  for (const [name, text] of own) if (!disputed.has(name)) texts.set(name, text);
  const secrets = variables.flatMap(([cell, name]) => (cell.secret ? name : []));
  writeVariables(target, texts, secrets, schema, options);

  if (target === root.context.input.env) warnings.push(...misreadings(record, own));
  warnOf(record, [...warnings, ...renamings(record, own)]);
  return target;
}

/** The variables of settings that differ, so that any text would change one of them. */
function disputedAmong(records: readonly Attempt[]): Set<string> {
  const sharing = groupBy(
    records.flatMap((one) => [...variablesOf(one.root, variablePrefix(one))]),
    ([, name]) => name,
  );
  const differ = (settings: readonly [Cell, string][]): boolean =>
    settings.length > 1 && new Set(settings.flatMap(([cell]) => wholeTextOf(cell) ?? [])).size > 1;
  return new Set([...sharing].flatMap(([name, settings]) => (differ(settings) ? name : [])));
}

function wholeTextOf(cell: Cell): string | undefined {
  return cell.field?.merge === 'append' ? undefined : textOfCell(cell);
}

/** Each setting that the environment may set, with the variable that wins. */
function* variablesOf(section: Cell, prefix: string | undefined): Generator<[Cell, string]> {
  for (const cell of section.children ?? []) {
    const { field, steps } = cell;
    const isDefault = cell.winner?.layer === defaultsLayer;
    if (field && (!admits(field, ['env']) || (field.deprecated !== undefined && isDefault))) continue;
    const [name] = variableNames(steps, prefix);
    const parts = isByPart(cell) && !isKeptFromConversion(cell) ? [...variablesOf(cell, prefix)] : [];
    // A section is also written whole if `@Env` names it, since its fields may have no variables.
    const isWhole =
      !isByPart(cell) || (hasOwnName(cell) && (cell.schema !== undefined || parts.length === 0));
    if (name !== undefined && isWhole && !isSystem(cell, prefix, name, steps)) yield [cell, name];
    yield* parts;
  }
}

/** The whole of a list that is appended to would be appended again; an index says the same each time. */
function isByPart({ schema, field, children }: Cell): boolean {
  return children !== undefined && (schema !== undefined || field?.merge === 'append');
}

function hasOwnName({ field }: Cell): boolean {
  return Array.isArray(field?.env) && field.env.length > 0;
}

function isSystem(
  { context }: Cell,
  prefix: string | undefined,
  name: string,
  steps: readonly FieldStep[],
): boolean {
  return prefix === '' && isSystemVariable(name, steps, context.input);
}

/** A `null` has taken away what a lower layer says. */
function isHidden({ value, offer }: Cell): boolean {
  return (value ?? null) === null && offer?.node.kind === 'scalar' && offer.node.value === null;
}

function isConvertedDefault(cell: Cell): boolean {
  return cell.value !== undefined && conversionOf(cell) !== undefined && cell.winner?.layer === defaultsLayer;
}

function isFromElsewhere({ winner }: Cell): boolean {
  return winner !== undefined && winner.layer !== defaultsLayer && winner.layer.facts.names === undefined;
}

/** Gives the cell at each step of a way. A map's keys are indexed once, since each may have a variable. */
function cellFinder(root: Cell): (steps: readonly FieldStep[]) => (Cell | undefined)[] {
  const tables = new Map<Cell, Map<string, Cell[]>>();
  const keyOf = ({ segment }: Cell | FieldStep): string => foldKey(String(segment));
  const childOf = (cell: Cell, step: FieldStep): Cell | undefined => {
    const { children = [] } = cell;
    const { segment, field } = step;
    if (field !== undefined)
      return children[field.index]?.field === field ? children[field.index] : undefined;
    if (typeof segment === 'number') return children[segment];
    if (!tables.has(cell)) tables.set(cell, groupBy(children, keyOf));
    return tables.get(cell)?.get(keyOf(step))?.[0];
  };
  return (steps) => {
    let cell: Cell | undefined = root;
    return steps.map((step) => (cell &&= childOf(cell, step)));
  };
}
