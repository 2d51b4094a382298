import { listWords, printable } from '../model/issues/printable';
import { wrapped } from '../model/text/wrap';
import type { SettingDescription } from './describe';

/** A value as one would type it: text is bare where that is unmistakable. */
export function valueText(value: unknown): string {
  return printable(typeof value === 'string' && /^\S(.*\S)?$/.test(value) ? value : JSON.stringify(value));
}

export function isGroup({ type }: SettingDescription): boolean {
  return type === 'section' || type === 'variant';
}

/** What stands in place of a default that cannot be shown. */
export function standing(setting: SettingDescription): string | undefined {
  if (setting.derived) return 'computed, cannot be set';
  if (setting.default !== undefined) return undefined;
  if (setting.hiddenDefault)
    return setting.hiddenDefault === 'secret' ? 'has a secret default' : 'has a computed default';
  if (setting.required) return isGroup(setting) ? undefined : 'required';
  return setting.optional || !isGroup(setting) ? 'optional' : undefined;
}

/** The rules, and what else limits a setting's use. */
export function conditions(setting: SettingDescription): string[] {
  return [
    ...(setting.secret ? ['secret'] : []),
    ...setting.rules,
    ...setting.cases.map(({ key, tag }) => `when ${key} is ${tag}`),
    ...(setting.conditional ? ['only when its condition holds'] : []),
  ];
}

/** The description, and the sentences that follow it. */
export function prose({ description, deprecated, aliases, example }: SettingDescription): string[] {
  return [
    ...(description === undefined ? [] : [description]),
    ...(deprecated === undefined ? [] : [`Deprecated: ${deprecated}`]),
    ...(aliases.length === 0 ? [] : [`Formerly ${listWords(aliases, 'or')}.`]),
    ...(example === undefined ? [] : [`Example: ${valueText(example)}`]),
  ];
}

/** `int; default 10; at least 1`. */
export function summary(setting: SettingDescription): string {
  const fallback =
    setting.default === undefined ? standing(setting) : `default ${valueText(setting.default)}`;
  return [
    ...(setting.derived ? [] : [setting.type]),
    ...(fallback ? [fallback] : []),
    ...conditions(setting),
  ].join('; ');
}

/** `Variable: SHOP_PORT`, `Flags: --port, -p`. */
export function otherNames({ variables, flags }: SettingDescription): string[] {
  const line = (label: string, names: readonly string[]): string[] =>
    names.length === 0 ? [] : [`${label}${names.length > 1 ? 's' : ''}: ${names.join(', ')}`];
  return [...line('Variable', variables), ...line('Flag', flags)];
}

/** `-p, --port PORT`. */
export function flagUsage({ flags: [long = '', short], type }: SettingDescription): string {
  if (long === '--') return '-- ARGUMENT…';
  const usage =
    type === 'boolean' ? long.replace('--', '--[no-]') : `${long} ${type.replace(/ .*/, '').toUpperCase()}`;
  return short === undefined ? usage : `${short}, ${usage}`;
}

export const SET_FLAG = ['--set KEY=VALUE', 'Sets any setting by its key.'] as const;

/** Texts as lines within 80 columns, each after `margin`. */
export function indented(texts: readonly string[], margin: string): string[] {
  return texts.flatMap((text) => wrapped(text, 80 - margin.length)).map((line) => (margin + line).trimEnd());
}
