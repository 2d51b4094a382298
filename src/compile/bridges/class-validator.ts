import { builtInKind } from '../../model/data';
import { allOf, andThen, type Eventual } from '../../model/async/eventual';
import type { ConfigClass, UserFunction } from '../../schema/facts';
import type { Rule } from '../../schema/field-tree';
import { REDACTED } from '../../secrets/secret-value';
import { lineage } from '../registry';
import { TEXT_RULES } from './rule-types';

export { typeOfRules } from './rule-types';

/** The class-validator decorators on one property. */
export interface ValidatorFacts {
  readonly conditions: UserFunction[];
  readonly rules: Rule[];
  optional?: true;
  /** Some decorator has `each: true`. */
  each?: true;
}

interface Metadata {
  readonly type: string;
  readonly name?: string;
  readonly propertyName: string;
  readonly constraintCls?: unknown;
  readonly constraints?: readonly unknown[];
  readonly each?: boolean;
  readonly message?: Message;
  readonly validateIf?: (object: object, value: unknown) => boolean;
}

interface Constraint {
  readonly name?: string;
  readonly async?: boolean;
  readonly instance: {
    validate(value: unknown, context: RuleContext): Eventual<unknown>;
    defaultMessage?(context: RuleContext): string;
  };
}

interface RuleContext {
  readonly targetName: string;
  readonly property: string;
  readonly object: object;
  readonly value: unknown;
  readonly constraints: readonly unknown[] | undefined;
}

type Message = string | ((context: RuleContext) => string);

export interface ValidatorStorage {
  getTargetValidationMetadatas(
    Class: ConfigClass,
    schema: undefined,
    always: boolean,
    strict: boolean,
  ): Metadata[];
  getTargetValidatorConstraints(constraintClass: unknown): Constraint[];
}

/**
 * Reads the rules of a class. class-validator's `validate` is not used: it cannot leave out a field that already failed,
 * skips async rules in silence when run synchronously, and writes `$value` into messages, secret or not.
 */
export function validatorFactsIn(
  storage: ValidatorStorage,
  Class: ConfigClass,
  accumulates: (property: string) => boolean,
): ReadonlyMap<string, ValidatorFacts> {
  const all = new Map<string, ValidatorFacts>();
  const read = (Level: ConfigClass): Metadata[] =>
    storage.getTargetValidationMetadatas(Level, undefined, false, false);
  const replaced = lineage(Class)
    .slice(0, -1)
    .reverse()
    .flatMap(read)
    .filter(({ propertyName }) => accumulates(propertyName));
  for (const metadata of new Set([...read(Class), ...replaced])) {
    const facts = all.get(metadata.propertyName) ?? { conditions: [], rules: [] };
    all.set(metadata.propertyName, facts);
    if (metadata.each) facts.each = true;
    if (metadata.name === 'isOptional' || metadata.type === 'whitelistValidation') facts.optional = true;
    if (metadata.type === 'conditionalValidation')
      facts.conditions.push(metadata.constraints?.[0] as UserFunction);
    for (const constraint of storage.getTargetValidatorConstraints(metadata.constraintCls)) {
      // Decorators run from the bottom up; this puts them back as they were written.
      facts.rules.unshift(ruleOf(metadata, constraint, Class.name));
    }
  }
  return all;
}

function ruleOf(metadata: Metadata, constraint: Constraint, targetName: string): Rule {
  const { propertyName: property, constraints, each = false } = metadata;
  // class-validator finds an instance by searching all of them. One of a user's class may come from a container
  // that is set up later, so only those that it made itself are kept.
  let own: Constraint['instance'] | undefined;
  const isOwn = (metadata.constraintCls as { name?: string } | undefined)?.name === 'CustomConstraint';
  const validator = (): Constraint['instance'] =>
    isOwn ? (own ??= constraint.instance) : constraint.instance;
  const name = constraint.name ?? metadata.name ?? metadata.type;
  return {
    name,
    constraints: constraints ?? [],
    each,
    takesText: isOwn && name !== 'isString' && TEXT_RULES.test(name),
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it is not called
    isAsync: () => constraint.async === true && builtInKind(validator().validate) === 'AsyncFunction',
    test: (value, object, hide) => {
      if (metadata.validateIf?.(object, value) === false) return true;
      const context: RuleContext = { targetName, property, object, value, constraints };
      const isCollection = each && (Array.isArray(value) || value instanceof Set || value instanceof Map);
      const items: unknown[] = isCollection ? [...(value as Set<unknown>).values()] : [value];
      return andThen(allOf(items.map((item) => validator().validate(item, context))), (verdicts) => {
        if (verdicts.every(Boolean)) return true;
        const shown = hide ? { ...context, value: REDACTED } : context;
        return (
          fillIn(metadata.message ?? validator().defaultMessage?.(shown) ?? '', shown) ||
          `breaks the rule ${name || (metadata.constraintCls as { name: string }).name}`
        );
      });
    },
  };
}

function fillIn(message: Message, context: RuleContext): string {
  const template = typeof message === 'function' ? message(context) : message;
  // Our messages read on from the path, which is printed beside them.
  const text = template.replace(/^\$property /, '').replace(/^each value in \$property /, 'each value ');
  return text.replace(
    /\$(?:constraint(\d+)|value|property|target)/g,
    (token, position: string | undefined) => {
      if (position !== undefined)
        return [context.constraints?.[Number(position) - 1]].flat().map(String).join(', ');
      if (token === '$value') return spell(context.value);
      return token === '$property' ? context.property : context.targetName;
    },
  );
}

function spell(value: unknown): string {
  return typeof value === 'object'
    ? 'the value'
    : ((value as string | number | undefined)?.toString() ?? 'undefined');
}
