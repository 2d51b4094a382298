import type { Doubt } from '../../model/issues/issue';
import { parseTemplate, type DashRule, type Placeholder } from './syntax';

export const VARIABLE_NAME = /^[A-Z_][A-Z\d_]*$/;

// What Serverless, Spring Cloud, Log4j, Kafka, OpenTelemetry and others put before a key in a store.
const STORES =
  /^(ssm|vault|(aws[-_.]?)?secrets?[-_]?manager|secrets?|aws|sm|gcp|gcp[-_]?sm|kms|doppler|infisical|akeyless|azure|key[-_]?vault|op|sops|consul|etcd|s3|cf|k8s|docker|file|sys|self|opt|param|base64|exec|cmd|openbao|bao|aws[-_]?s?sm|bitwarden|conjur)$/i;
/** A key in a store, which has levels or a member. */
const KEY = /^[\w./-]*[/#][\w./#-]+$/;
const NUMBER = /^\d[\d.:() -]*[a-z%]{0,3}$/;
const NO_STORE: Doubt = {
  message: 'has a placeholder that looks like a reference, and gives its fallback',
  hint: 'for a store, add it to the option references; for a variable, write ${env:NAME}; for a fallback, ${name:-…}; for a plain ${, write $${',
};

/** What exists in a load. Only that tells some forms of placeholder apart. */
export interface Names {
  /** A setting, set or not, or a key that no field declares. */
  hasKey(name: string): boolean;
  hasVariable(name: string): boolean;
  /** The store of this load that is spelled nearly so. */
  storeLike(name: string): string | undefined;
  readonly maxDepth: number;
  /** The value is that of a setting which the class calls secret. */
  readonly isForSecret: boolean;
}

/** A placeholder as its writer meant it. */
export interface Meaning {
  readonly placeholder: Placeholder;
  /** It is written `${env:NAME}`, and so names no setting. */
  readonly isVariable?: boolean;
  /** Another meaning is as likely. */
  readonly doubt?: Doubt;
}

/** `name` is the placeholder's own, with any placeholders in it expanded. */
export function meaningOf(placeholder: Placeholder, name: string, names: Names): Meaning {
  const { operator } = placeholder;
  if (operator === '-') return dashMeaning(placeholder, names, false);
  if (operator === ':+' || operator === ':=') return signMeaning(placeholder, name);
  if (operator === ':' && name === 'env') return envMeaning(placeholder, names);
  const store = operator === ':' ? storeMeantBy(name, placeholder.writtenOperand, names) : undefined;
  if (
    operator === ':' &&
    (store !== undefined || looksLikeStore(name, placeholder.writtenOperand, names)) &&
    !names.hasKey(name) &&
    !names.hasVariable(name)
  ) {
    const message = `has \${${name}:…}, but ${name} is no store here, so what follows the colon is taken as a fallback`;
    const mend = store === undefined ? `add ${name} to the option references` : `write ${store}`;
    const hint = `to read the store, ${mend}; for a fallback, write \${${name}:-…}`;
    return { placeholder, doubt: { message, hint, discreet: NO_STORE } };
  }
  if (operator === ':' && name === 'ENV' && names.hasVariable(placeholder.writtenOperand))
    return { placeholder, doubt: NO_STORE };
  const variable = /^env\.(\w+)$/.exec(name)?.[1];
  if (
    operator !== undefined &&
    variable !== undefined &&
    names.hasVariable(variable) &&
    !names.hasKey(name) &&
    !names.hasKey('env')
  ) {
    const message = `has \${${name}}, which does not read the variable ${variable}`;
    return { placeholder, doubt: { message, hint: `write \${env:${variable}}`, discreet: NO_STORE } };
  }
  return { placeholder };
}

/** A name in capitals is a variable's, unless it spells a store exactly and a key follows. */
function storeMeantBy(name: string, rest: string, names: Names): string | undefined {
  const isCapitals = VARIABLE_NAME.test(name);
  if (isCapitals && !KEY.test(rest)) return undefined;
  const near = names.storeLike(name.toLowerCase()) ?? names.storeLike(name);
  return !isCapitals || near?.toUpperCase() === name ? near : undefined;
}

/** In capitals, `${FILE:a}` and `${VAULT:http://…}` are variables with fallbacks. No password is a path by chance. */
function looksLikeStore(name: string, rest: string, { isForSecret }: Names): boolean {
  if (VARIABLE_NAME.test(name)) return name === 'SSM' && rest.startsWith('/');
  return STORES.test(name) || (isForSecret && !name.includes('.') && KEY.test(rest));
}

/** `${A-b}` is the shell's, unless something is called `A-b`. */
function dashMeaning(placeholder: Placeholder, names: Names, isVariable: boolean): Meaning {
  const whole = reread(placeholder.text, 'none', names);
  if (whole === undefined) return { placeholder, isVariable };
  const { written, operator } = whole;
  if (names.hasVariable(written) || (!isVariable && names.hasKey(written)))
    return { placeholder: whole, isVariable };
  const isNameWithFallback =
    /^[A-Z\d_-]+$/.test(written) && operator?.startsWith(':') && !names.hasVariable(placeholder.written);
  if (!isNameWithFallback) return { placeholder, isVariable };
  const message =
    'has a placeholder whose dash is read as a part of the name, and not as the start of a fallback';
  const doubt = {
    message,
    hint: 'for a name with a dash, write ${env:A-B:-fallback}; for a fallback, ${A:-fallback}',
  };
  return { placeholder: whole, isVariable, doubt: isVariable ? undefined : doubt };
}

/** After a colon, `+` and `=` may be the shell's operators, or the start of a fallback such as `+01:00`. */
function signMeaning(placeholder: Placeholder, name: string): Meaning {
  const { operator = '', operand, writtenOperand } = placeholder;
  const sign = operator.charAt(1);
  const isNumber = sign === '+' && NUMBER.test(writtenOperand);
  const isShellName = VARIABLE_NAME.test(name);
  if (isShellName && !isNumber && writtenOperand !== '') return { placeholder };
  const asFallback: Placeholder = { ...placeholder, operator: ':', operand: [sign, ...operand] };
  if (!isShellName && (isNumber || writtenOperand === '')) return { placeholder: asFallback };
  const message = `has a placeholder whose ${sign} is read as the start of a fallback, and not as the shell's :${sign}`;
  const hint = `for the fallback, write \${NAME:-${sign}…}; for the shell's meaning, \${env:NAME:${sign}…}`;
  return { placeholder: asFallback, doubt: { message, hint } };
}

function envMeaning(placeholder: Placeholder, names: Names): Meaning {
  const inner = reread(`\${${placeholder.writtenOperand}}`, 'all', names);
  const name = inner?.written ?? '';
  const looksLikeVariable = VARIABLE_NAME.test(name) || names.hasVariable(name);
  // Nobody means `NAME:-x` as the fallback of a setting.
  const isSpelledOut = VARIABLE_NAME.test(name) && inner?.operator?.length === 2;
  if (!isSpelledOut && (names.hasKey('env') || names.hasVariable('env'))) {
    const message = 'has ${env:…}, which reads the setting env with a fallback, and not a variable';
    const hint = 'for the variable, write ${NAME}; for the setting, ${env:-fallback}';
    return { placeholder, doubt: looksLikeVariable ? { message, hint } : undefined };
  }
  if (inner?.operator === '-') return dashMeaning(inner, names, true);
  if (inner && (looksLikeVariable || inner.operator !== undefined || name.includes('${')))
    return { placeholder: inner, isVariable: true };
  const message = 'has ${env:…} that names no variable, so what follows the colon is taken as a fallback';
  const hint = 'for a variable, write ${env:NAME} or ${env:NAME:-fallback}; for a fallback, ${env:-fallback}';
  return { placeholder, doubt: { message, hint } };
}

function reread(text: string, dashes: DashRule, { maxDepth }: Names): Placeholder | undefined {
  const template = parseTemplate(text, maxDepth, dashes);
  return typeof template[0] === 'object' && template.length === 1 ? template[0] : undefined;
}
