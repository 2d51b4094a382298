import { isPromise } from '../../model/async/eventual';
import { shorten } from '../../model/issues/printable';
import type { Cell } from '../cell';
import type { NoText, References } from '../input';
import { STOP, type Expander } from './look-up';
import type { Template } from './syntax';

const LONGEST_SHOWN = 200;
const EMPTY: NoText = { code: 'placeholder', message: 'which is empty', fallback: 'silent' };

/** What a reference asks for, with the placeholders in it expanded. */
interface Target {
  readonly key: string;
  readonly member: string | undefined;
  /** Both, as messages and origins may show them. */
  readonly shown: string;
}

/** Fills in the references of one value: `${store:key#member:-fallback}`. */
export class Fetcher {
  readonly #used = new Set<string>();

  constructor(
    private readonly cell: Cell,
    private readonly expander: Expander,
    private readonly references: References,
  ) {}

  /** Those that gave text, for the origin. */
  get used(): string {
    return [...this.#used].join(', ');
  }

  text(store: string, written: Template, isWhole: boolean): string {
    const { cell, expander } = this;
    const [path, operator, operand] = splitAt(written, /:[-?]/);
    const { key, member, shown } = this.#target(path);
    const name = `${store}:${shown}`;
    if (key === '' || member === '')
      expander.stop({
        code: 'placeholder',
        message: `has \${${name}}, which names no ${key === '' ? 'key' : 'member'}`,
      });
    const answer = this.references.answer(store, key, member);
    if (isPromise(answer)) {
      cell.context.pending.push(answer);
      throw STOP;
    }
    if (typeof answer === 'string' && (answer !== '' || operator === undefined)) {
      this.#used.add(name);
      cell.secretInput = true;
      (cell.fetched ??= []).push(answer);
      return answer;
    }
    const { code, message: why, hint, fallback } = typeof answer === 'string' ? EMPTY : answer;
    const message = `needs \${${name}}, ${why}`;
    if (fallback === undefined || operator !== ':-') {
      const own =
        operator === ':?' && code === 'placeholder' && fallback && shorten(textOf(operand), LONGEST_SHOWN);
      const mend =
        fallback === 'silent' ? `create it, or give a fallback as in \${${name}:-value}` : undefined;
      return expander.stop({ code, message, hint: own || (hint ?? mend) });
    }
    const { node, layer } = expander.holder;
    if (fallback === 'warned')
      cell.report({
        code: 'source',
        warning: true,
        message,
        hint: 'its fallback is used',
        origin: layer.origin(node),
      });
    return expander.join(operand, isWhole);
  }

  /** What went into a key is no part of the value. If it is secret, the key is shown as it is written. */
  #target(path: Template): Target {
    const { cell, expander } = this;
    const [keyPart, hash, memberPart] = splitAt(path, /#/);
    const { secretInput, pieces } = cell;
    const known = cell.reads?.length ?? 0;
    Object.assign(cell, { secretInput: false, pieces: undefined });
    try {
      const key = expander.join(keyPart, false);
      const member = hash && expander.join(memberPart, false);
      const whole = member === undefined ? key : `${key}#${member}`;
      const isSecret =
        path.some((part) => typeof part !== 'string') &&
        (cell.secretInput ||
          cell.fetched?.some((text) => whole.includes(text)) === true ||
          cell.reads?.slice(known).some(({ secret }) => secret) === true ||
          cell.pieces?.some((piece) => cell.context.secrecy.givenTexts().has(piece)) === true);
      return { key, member, shown: shorten(isSecret ? textOf(path) : whole, LONGEST_SHOWN) };
    } finally {
      Object.assign(cell, { secretInput: secretInput || cell.secretInput, pieces });
    }
  }
}

/** Splits at the first mark that is written there, so that what a placeholder gives can never be one. */
function splitAt(template: Template, mark: RegExp): [Template, string | undefined, Template] {
  for (const [index, part] of template.entries()) {
    const match = typeof part === 'string' ? mark.exec(part) : null;
    if (match === null) continue;
    const [before, after] = [
      match.input.slice(0, match.index),
      match.input.slice(match.index + match[0].length),
    ];
    return [
      [...template.slice(0, index), before],
      match[0],
      [...(after === '' ? [] : [after]), ...template.slice(index + 1)],
    ];
  }
  return [template, undefined, []];
}

function textOf(template: Template): string {
  return template.map((part) => (typeof part === 'string' ? part : part.text)).join('');
}
