import { builtInKind } from '../../model/data';
import { abandon, isPromise, USE_LOAD_ASYNC } from '../../model/async/eventual';
import { describeOrigin } from '../../model/issues/place';
import { listWords } from '../../model/issues/printable';
import { eachCell } from '../../model/outcome';
import type { ClassCheck } from '../../schema/facts';
import type { FieldSchema, Validation } from '../../schema/field-tree';
import { REDACTED, revealed } from '../../secrets/secret-value';
import { withParts } from '../../secrets/traced';
import type { Cell, Problem } from '../cell';
import { reportMissing } from '../problems/missing';
import { blame, callsOf, INPUT_FAILED, TOOK_STAND_IN } from './user-calls';

const ASYNC_RULE = {
  code: 'async',
  message: 'has an async rule',
  hint: USE_LOAD_ASYNC,
} as const;

/** Runs `@Check` functions and class-validator rules on whatever has a value. Async ones join `context.pending`. */
export function validate(root: Cell): void {
  eachCell(root, (cell) => {
    const { field, schema } = cell;
    // A field that `@When` left out has no rules to keep.
    const isLeftOut = field?.when !== undefined && cell.value === undefined;
    if (field !== undefined && cell.stage === 'done' && !isLeftOut) {
      if (field.validation !== undefined) runRules(cell, field.validation);
      if (field.checks.length > 0 && cell.value !== undefined) runFieldChecks(cell, field);
    }
    if (schema !== undefined) for (const check of schema.checks) runClassCheck(cell, check);
  });
}

function runFieldChecks(cell: Cell, { checks }: FieldSchema): void {
  for (const check of checks) {
    judge(
      cell,
      check,
      () => check(cell.value, callsOf(cell).self(cell)),
      () => ({ origin: cell.origin() }),
    );
  }
}

function runRules(cell: Cell, { conditions, requiredIfValidated, rules }: Validation): void {
  const { input } = cell.context;
  const calls = callsOf(cell);
  if (!input.async && rules.some((rule) => rule.isAsync())) {
    cell.report(ASYNC_RULE);
    return;
  }
  const { parent } = cell;
  const value = revealed(cell.value);
  // `@Optional()` does what `@IsOptional()` does, unless a `@ValidateIf` says when the rules apply.
  if (cell.optional && conditions.length === 0 && (value === undefined || value === null)) return;
  // Rules may compare or keep the object, so they get the real one where there is one.
  const isWhole = parent?.stage === 'done' && !parent.converted;
  const object = isWhole ? (parent.value as object) : calls.self(cell);
  const place = (): Partial<Problem> => ({ origin: cell.origin(), shielded: true });
  let applies = conditions.length === 0;
  if (!applies) {
    const subject = parent === cell.context.root ? overEnvironment(object, parent) : object;
    judge(
      cell,
      conditions,
      () => ((applies = conditions.every((condition) => condition(subject, value))), true),
      place,
    );
  }
  if (!applies) return;
  if (value === undefined && requiredIfValidated) reportMissing(cell);
  else
    for (const rule of rules)
      judge(
        cell,
        rule,
        () => rule.test(rule.takesText ? asWritten(cell, value) : value, object, cell.secret),
        place,
      );
}

/** A converted value as the text that it came from; a list, item by item. */
function asWritten({ children, winner }: Cell, value: unknown): unknown {
  if (Array.isArray(value))
    return value.map((item: unknown, index) => (children?.[index] ? asWritten(children[index], item) : item));
  if (!/^(Number|Boolean|BigInt|Date|URL)$/.test(builtInKind(value))) return value;
  const written =
    winner?.node.kind === 'scalar' && typeof winner.node.value === 'string' ? winner.node.value : undefined;
  return written?.trim() ?? (value as Partial<Date>).toJSON?.() ?? String(value);
}

/**
 * @nestjs/config copies every variable onto the instance, so a `@ValidateIf` may read one that the class does not
 * declare, such as NODE_ENV. Without it, the rules for production would be skipped in silence.
 */
function overEnvironment(object: object, { schema, context }: Cell): object {
  return new Proxy(
    {},
    {
      // The target is empty because a proxy may not give other values than a frozen target's.
      get: (_, key): unknown => {
        const own: unknown = Reflect.get(object, key);
        const isVariable = own === undefined && typeof key === 'string' && !schema?.byProperty.has(key);
        return isVariable ? context.input.env[key] : own;
      },
      has: (_, key) => key in object,
      ownKeys: () => Reflect.ownKeys(object),
      getPrototypeOf: () => Reflect.getPrototypeOf(object),
      getOwnPropertyDescriptor: (_, key) => {
        const descriptor = Reflect.getOwnPropertyDescriptor(object, key);
        return descriptor && { ...descriptor, configurable: true };
      },
    },
  );
}

function runClassCheck(section: Cell, check: ClassCheck): void {
  const { input } = section.context;
  const calls = callsOf(section);
  const at = section.children?.find(({ segment }) => segment === check.at);
  judge(
    at ?? section,
    check.test,
    () => check.test(calls.draft(section)),
    (reads) => {
      const settings = withParts(reads).filter(({ children }) => children === undefined);
      const culprit = at === undefined ? blame(settings) : undefined;
      const others = settings.filter((cell) => cell !== culprit && blame([cell]) !== undefined);
      const places = others.map(
        (cell) => `${cell.path} in ${describeOrigin(cell.origin() ?? { source: '' }, input.cwd)}`,
      );
      const unset =
        at ?? (culprit === undefined ? settings.find(({ value }) => value === undefined) : undefined);
      const hints = [
        unset && input.howToSet(unset.steps),
        places.length > 0 && `see also ${listWords(places, 'and')}`,
      ];
      return {
        origin: culprit?.origin(),
        hint: hints.filter(Boolean).join('; ') || undefined,
        at: at === undefined && check.at !== undefined ? [check.at] : undefined,
        // The helpers' messages name fields, and never values.
        ...(check.mentions !== undefined && { shielded: true }),
      };
    },
  );
}

/** Reports the verdict of one rule, now or when it arrives. Anything but `true` is a problem. */
function judge(
  cell: Cell,
  author: object,
  test: () => unknown,
  place: (reads: readonly Cell[]) => Partial<Problem>,
): void {
  const { input, pending } = cell.context;
  const calls = callsOf(cell);
  const { value, reads, aborted, thrown } = calls.run(test);
  const complain = (message: string, error?: Problem['thrown']): void => {
    cell.report({ code: 'check', message, author, thrown: error, reads, ...place(reads) });
  };
  const accept = (verdict: unknown): void => {
    if (verdict !== true)
      complain(typeof verdict === 'string' && verdict !== '' ? verdict : 'does not pass its check');
  };
  const crash = (error: unknown): void => {
    if (error !== INPUT_FAILED) complain('could not be checked', { error });
  };
  // In a message, `[redacted]` is where it belongs.
  if (thrown?.error === TOOK_STAND_IN && !aborted) {
    if (isPromise(value)) abandon(value);
    if (typeof value === 'string' && value.includes(REDACTED)) accept(value);
    else crash(thrown.error);
  } else if (isPromise(value)) {
    if (input.async && !aborted) pending.push(value.then(accept, crash));
    else abandon(value);
    if (!input.async && !cell.problems?.includes(ASYNC_RULE)) cell.report(ASYNC_RULE);
  } else if (!aborted) {
    if (thrown === undefined) accept(value);
    else crash(thrown.error);
  }
}
