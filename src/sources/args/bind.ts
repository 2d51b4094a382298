import { shorten } from '../../model/issues/printable';
import { Suggester } from '../../model/issues/suggestion';
import { pathOfSteps, type Binding } from '../../model/layer';
import {
  impliedMap,
  listNode,
  verbatimNode,
  type ConfigNode,
  type MapEntry,
  type MapNode,
  type ScalarNode,
} from '../../model/node';
import { upperSnake } from '../../model/path';
import { inputShape } from '../../schema/field-tree';
import { areSwitches, type FlagIndex, type FlagSlot } from '../../schema/flag-names';
import { listItems } from '../../schema/list-text';
import type { FieldStep } from '../../schema/slot';
import { entryFor, placedAt } from '../reading/entry-chain';
import { withTwoDashes } from './single-dash';
import { wordsOf } from './words';

/** Not `util.parseArgs`: it quotes values in its errors, and takes the next flag for a missing value. */
export function bindArguments(
  written: readonly string[],
  flags: FlagIndex,
  { strict, singleDash }: { readonly strict?: boolean; readonly singleDash?: boolean },
  binding: Binding,
): MapNode {
  const argv = singleDash ? withTwoDashes(written, flags) : written;
  // In the order of their last mention, so that the later of a flag and a `--set` wins.
  const given = new Map<FlagSlot | string, ScalarNode[]>();
  const give = (target: FlagSlot | string, node: ScalarNode): void => {
    const nodes = given.get(target) ?? [];
    nodes.push(node);
    given.delete(target);
    given.set(target, nodes);
  };
  const refuse = (flag: string, message: string, hint?: string, steps: readonly FieldStep[] = []): void => {
    const path = steps.length === 0 ? '' : pathOfSteps(steps, binding.at);
    binding.problem({ code: 'argument', path, message, hint, origin: { source: 'args', variable: flag } });
  };
  const assign = (text = ''): void => {
    const [, key, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
    if (key === undefined || value === undefined)
      refuse('--set', 'needs KEY=VALUE', 'write it as --set section.key=value');
    else give(key, verbatimNode(value, `--set ${shorten(/^[^\s:]*/.exec(key)?.[0] ?? '')}`));
  };
  warnOfSingleDashes(argv, flags, binding);
  const words = wordsOf(argv, flags);
  for (let at = 0; at < words.length; at++) {
    const { flag, text: attached } = words[at] ?? {};
    if (flag === undefined) continue;
    const negated = flags.has(flag) ? undefined : negatedSwitch(flag, flags);
    const slots = flags.get(flag) ?? negated;
    if (slots === undefined && flag !== '--set') {
      const meant = `--${upperSnake(flag).toLowerCase().replaceAll('_', '-')}`;
      if (strict) refuse(shorten(flag), unknownFlag(flag, flags));
      else if (flag.startsWith('--') && flags.has(meant)) {
        // Files take every spelling of a key, so people expect it here too.
        const origin = { source: 'args', variable: flag };
        binding.warn({ code: 'unused', path: '', message: `is ignored; did you mean ${meant}?`, origin });
      }
      continue;
    }
    const next = words[at + 1]?.flag === undefined ? words[at + 1]?.text : undefined;
    const isToggle = areSwitches(slots);
    const takesNext =
      attached === undefined && !negated && next !== undefined && (!isToggle || /^(true|false)$/i.test(next));
    const text = attached ?? (takesNext ? next : isToggle ? String(!negated) : undefined);
    if (slots === undefined) assign(text);
    else if (text === undefined) {
      const hint = `write ${flag} VALUE, or ${flag}=VALUE if it starts with a dash`;
      refuse(flag, 'needs a value', hint, slots[0]?.steps);
    } else if (negated && attached !== undefined)
      refuse(flag, 'takes no value here', `write ${flag} by itself`, slots[0]?.steps);
    else for (const slot of slots) give(slot, verbatimNode(text, flag));
  }
  const entries = [...given].flatMap(([target, nodes]): readonly MapEntry[] =>
    typeof target === 'string'
      ? nodes.map((value) => ({ key: target, offset: -1, value }))
      : placedAt(
          binding.at,
          joined(target, nodes).map((node) => entryFor(target.steps, node)),
        ),
  );
  const rest = argv.slice(argv.indexOf('--') + 1 || argv.length).map((text) => verbatimNode(text, '--'));
  const list = { ...listNode(rest, -1), origin: { variable: '--' } };
  const restEntries =
    rest.length === 0 ? [] : (flags.get('--') ?? []).map(({ steps }) => entryFor(steps, list));
  return impliedMap([...entries, ...placedAt(binding.at, restEntries)]);
}

/** Go and Java programs take `-port 5`, and a word processor makes a long dash of `--`. */
function warnOfSingleDashes(argv: readonly string[], flags: FlagIndex, binding: Binding): void {
  for (const argument of argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv) {
    const [, written, name] = /^((?:-|[\u2013\u2014]-?)(\w[\w-]+))(?:=|$)/.exec(argument) ?? [];
    const meant = `--${name}`;
    if (written === undefined || !(flags.has(meant) || meant === '--set' || negatedSwitch(meant, flags)))
      continue;
    const short = written.slice(0, 2);
    const isShort = wordsOf([argument], flags).every(({ flag = '' }) => flags.has(flag));
    binding.warn({
      code: 'suspicious',
      path: '',
      message: isShort
        ? `is read as ${short} with more after it, and not as ${meant}`
        : `is ignored; did you mean ${meant}?`,
      hint: isShort
        ? `write ${meant}, or put a space after ${short}`
        : `if it is for another program, put it after --`,
      origin: { source: 'args', variable: written },
    });
  }
}

function negatedSwitch(flag: string, flags: FlagIndex): readonly FlagSlot[] | undefined {
  const slots = flag.startsWith('--no-') ? flags.get(`--${flag.slice('--no-'.length)}`) : undefined;
  return areSwitches(slots) ? slots : undefined;
}

function unknownFlag(flag: string, flags: FlagIndex): string {
  const nearest = flag.startsWith('--')
    ? new Suggester().nearest(
        flag,
        [...flags.keys()].filter((name) => name.length > 2),
      )
    : undefined;
  return `is not a flag${nearest === undefined ? '' : `; did you mean ${nearest}?`}`;
}

/** A list's flag adds to it each time that it is given. Given once, it is text like a variable's, and may be JSON. */
function joined({ field }: FlagSlot, nodes: readonly ScalarNode[]): ConfigNode[] {
  const shape = inputShape(field.shape);
  if (shape.kind !== 'list' || nodes.length === 1) return [...nodes];
  const items = nodes.flatMap((node) => {
    const texts = shape.item.kind === 'leaf' ? listItems(node.text ?? '', shape) : [node.text ?? ''];
    return texts.flatMap((text) =>
      text.trim() === '' ? [] : { ...node, value: text.trim(), text: text.trim() },
    );
  });
  return [{ ...listNode(items, -1), origin: nodes[0]?.origin }];
}
