import { DATE_RULES, NUMBER_RULES, TEXT_RULES } from '../compile/bridges/rule-types';
import type { Classes } from './classes';
import type { Compiler } from './compiler';
import { classesIn, kindOfValue, type Kind } from './kinds';
import { isOurs, type Property, type Use } from './property';

/**
 * What a property with no type in a decorator loads as where no metadata is emitted, as `compile/inference/infer-type.ts` has it.
 * Undefined if nothing tells.
 */
export function loadedKind(
  compiler: Compiler,
  classes: Classes,
  { declared, uses, values }: Property,
): Kind | undefined {
  const samples = values
    .flatMap((value) => kindOfValue(compiler, value) ?? [])
    .filter((kind) => classesIn(kind).every((one) => classes.isSection(one)));
  const sample = samples.find(({ is }) => is !== 'String') ?? samples[0];
  const rules = uses.filter(({ from }) => from === 'class-validator');
  const isForEach = ({ args }: Use): boolean =>
    args.some((argument) => /\beach\s*:\s*true\b/.test(argument.getText()));
  const isList =
    rules.some((rule) => isForEach(rule) || /^(?:IsArray$|Array)/.test(rule.name)) ||
    values.some((value) => compiler.ts.isArrayLiteralExpression(compiler.bare(value)));
  if (uses.some(({ from, name }) => from === 'class-transformer' && name === 'Type'))
    return declared.is === 'list' && !isList && sample === undefined ? undefined : KNOWN;
  if (sample === undefined && uses.some((use) => isOurs(use, 'Arg.rest')))
    return { is: 'list', item: { is: 'String' } };
  if (isList) {
    const item = kindOfRules(rules.filter(isForEach));
    return item === undefined ? sample : { is: 'list', item };
  }
  const byRules = kindOfRules(rules);
  return (byRules?.is === 'String' ? sample : undefined) ?? byRules ?? sample;
}

/** The rule or decorator has the same type as its argument, which is not looked into. */
const KNOWN: Kind = { is: 'other' };

function kindOfRules(rules: readonly Use[]): Kind | undefined {
  const has = (pattern: RegExp): boolean =>
    rules.some(({ name }) => pattern.test(name.charAt(0).toLowerCase() + name.slice(1)));
  if (has(/^(?:isEnum|isIn)$/)) return KNOWN;
  if (has(NUMBER_RULES)) return { is: 'Number' };
  if (has(/^isBoolean$/)) return { is: 'Boolean' };
  if (has(DATE_RULES)) return { is: 'Date' };
  return has(TEXT_RULES) || has(/^length$/) ? { is: 'String' } : undefined;
}
