import { shorten } from '../../model/issues/printable';
import { hasPlaceholders, type Layer } from '../../model/layer';
import { limitProblem } from '../../model/limits/limits';
import { isWorthExamining, type ConfigNode, type ScalarNode } from '../../model/node';
import { mayHoldPassword } from '../../secrets/credentials/may-hold-password';
import type { Cell, Problem } from '../cell';
import { asLiteral } from '../offers/code-values';
import { LookUp, STOP, type Expander, type Holder } from './look-up';
import { meaningOf, VARIABLE_NAME } from './meaning';
import type { Fetcher } from './reference';
import { parseTemplate, type Placeholder, type Template } from './syntax';

const INVALID_NAME = 'has a placeholder whose name is not valid';
const LITERAL_HINT = 'for a plain ${, write $${';
// A shell removes them, and Compose does not.
const QUOTED_FALLBACK = {
  message: 'has quotes around a fallback, which are part of the value',
  hint: 'remove them; to keep them, write ${env:NAME:-"…"}',
};
const IN_SECRET_TEXT = {
  message: 'has a placeholder that cannot be filled in, inside its secret text',
  hint: LITERAL_HINT,
};

/** The node with its placeholders expanded; undefined if that failed the cell. `name` is for a part of a cell. */
export function expand(cell: Cell, node: ScalarNode, layer: Layer, name?: string): ConfigNode | undefined {
  if (!hasPlaceholders(node, layer)) return node;
  try {
    return new Expansion(cell, name !== undefined).node({
      node,
      layer,
      name: node.origin?.variable ?? name ?? cell.path,
      uses: 0,
    });
  } catch (error) {
    if (error !== STOP) throw error;
    cell.stage = 'failed';
    return undefined;
  }
}

/** The expansion of one value, through whatever variables and keys it leads to. */
class Expansion implements Expander {
  readonly chain: Holder[] = [];
  /** Each text is expanded once, or a few lines that double each other would take forever. */
  readonly #known = new Map<ScalarNode, string | Error>();
  readonly #names: LookUp;
  #fetcher: Fetcher | undefined;
  #hasFilled = false;
  /** What `${NAME:=value}` has set, for the rest of the value. */
  readonly #assigned = new Map<string, string>();

  constructor(
    private readonly cell: Cell,
    isPart: boolean,
  ) {
    this.#names = new LookUp(cell, this, isPart);
  }

  node(holder: Holder): ConfigNode | undefined {
    const text = this.text(holder, true);
    if (this.#names.copy !== undefined) return asLiteral(this.#names.copy, holder.node);
    // What a placeholder gave is input, also in an initialiser.
    const finished = this.#hasFilled ? undefined : holder.node.finished;
    const reference = this.#fetcher?.used;
    const origin = reference ? { ...holder.node.origin, reference } : holder.node.origin;
    return { ...holder.node, value: text, text, literal: true, finished, origin };
  }

  /** `isWhole` is whether the text is all of the cell's value. */
  text(holder: Holder, isWhole: boolean): string {
    const { node, layer } = holder;
    const { context } = this.cell;
    if (node.secret === true || layer.facts.secret === true) this.cell.secretInput = true;
    if (node.problem !== undefined) {
      this.cell.report({ ...node.problem, origin: layer.origin(node) });
      throw STOP;
    }
    if (this.chain.length > 0 && isWorthExamining(node)) this.examine(node, layer);
    if (!hasPlaceholders(node, layer)) return node.text ?? String(node.value);
    const known = this.#known.get(node);
    if (known instanceof Error) throw known;
    if (known !== undefined) return known;
    const start = this.chain.findIndex((other) => other.node === node);
    if (start >= 0) {
      const names = [...this.chain.slice(start), holder].map(({ name }) => name);
      this.stop({
        code: 'cycle',
        message: `has placeholders that depend on themselves: ${names.join(' → ')}`,
      });
    }
    this.chain.push(holder);
    try {
      if (++context.placeholderDepth > context.input.limits.depth)
        this.stop(limitProblem('depth', context.input.limits));
      const text = this.join(this.#parse(node.text ?? ''), isWhole);
      context.memory.take(text.length * 2, layer);
      this.#known.set(node, text);
      return text;
    } finally {
      if (!this.#known.has(node)) this.#known.set(node, STOP);
      context.placeholderDepth--;
      this.chain.pop();
    }
  }

  #parse(text: string): Template {
    const { limits } = this.cell.context.input;
    this.cell.context.memory.takeForText(text, 'json', limits, this.holder.layer);
    const template = parseTemplate(text, limits.depth);
    if (typeof template !== 'string') return template;
    if (template === 'depth') return this.stop(limitProblem('depth', limits));
    return this.#malformed(template === 'unclosed' ? 'has a ${ that is never closed' : INVALID_NAME);
  }

  #malformed(message: string): never {
    return this.stop({
      code: 'placeholder',
      message,
      hint: `write \${name} or \${name:fallback}; ${LITERAL_HINT}`,
    });
  }

  examine(node: ScalarNode, layer: Layer): void {
    (require('../problems/suspicions') as typeof import('../problems/suspicions')).examine(
      this.cell,
      node,
      layer,
      { isPiece: true },
    );
    if (this.cell.failed) throw STOP;
  }

  join(template: Template, isWhole: boolean): string {
    const { limits, references } = this.cell.context.input;
    let result = '';
    let hasGap = false;
    const marked: [start: number, end: number][] = [];
    for (const part of template) {
      try {
        const text = typeof part === 'string' ? part : this.#fill(part, isWhole && template.length === 1);
        if (text !== part && /[^\w.-]/.test(text)) marked.push([result.length, result.length + text.length]);
        result += text;
      } catch (error) {
        // The references of one text are asked for together, and reported together.
        if (error !== STOP || references === undefined) throw error;
        hasGap = true;
      }
      if (result.length > limits.valueBytes) this.stop(limitProblem('valueBytes', limits));
    }
    if (hasGap) throw STOP;
    if (marked.length > 0 && template.length > 1 && mayHoldPassword(result))
      this.#hideSpilled(result, marked);
    return result;
  }

  #hideSpilled(text: string, pieces: readonly (readonly [number, number])[]): void {
    const { spilledPieces } =
      require('../../secrets/credentials/spilled') as typeof import('../../secrets/credentials/spilled');
    for (const piece of spilledPieces(text, pieces)) {
      this.cell.secretInput = true;
      (this.cell.fetched ??= []).push(piece);
    }
  }

  #fill(given: Placeholder, isWhole: boolean): string {
    this.#hasFilled = true;
    const givenName = this.join(given.name, false);
    const { references } = this.cell.context.input;
    if (given.operator === ':' && references?.has(givenName)) {
      const { Fetcher } = require('./reference') as typeof import('./reference');
      return (this.#fetcher ??= new Fetcher(this.cell, this, references)).text(
        givenName,
        given.operand,
        isWhole,
      );
    }
    const { placeholder, isVariable, doubt } = meaningOf(given, givenName, this.#names);
    const { operator, operand } = placeholder;
    const name = placeholder.name === given.name ? givenName : this.join(placeholder.name, false);
    if (doubt) this.cell.warn({ ...doubt, origin: this.holder.layer.origin(this.holder.node) });
    if (operator?.startsWith(':') === false && !isVariable && !VARIABLE_NAME.test(name))
      this.#malformed(INVALID_NAME);
    const isAlternative = operator?.endsWith('+') === true;
    const text =
      this.#assigned.get(name) ??
      this.#names.textOf(name, placeholder, isWhole && !isAlternative, isVariable);
    const isSet =
      text !== undefined && (text !== '' || operator?.length !== 2 || this.#names.copy !== undefined);
    if (isAlternative) return isSet ? this.join(operand, isWhole) : '';
    if (isSet) {
      (this.cell.pieces ??= []).push(text);
      return text;
    }
    if (operator === undefined || operator.endsWith('?')) return this.#missing(placeholder, text, isWhole);
    const fallback = this.join(operand, isWhole);
    if (
      !isVariable &&
      this.holder.layer.facts.source === 'dotenv' &&
      /^"[^"]*"$/.test(placeholder.writtenOperand)
    )
      this.cell.warn({ ...QUOTED_FALLBACK, origin: this.holder.layer.origin(this.holder.node) });
    if (operator.endsWith('=')) this.#assigned.set(name, fallback);
    return fallback;
  }

  #missing(placeholder: Placeholder, text: string | undefined, isWhole: boolean): never {
    const { operator, written } = placeholder;
    const advice = VARIABLE_NAME.test(written) ? `set ${written}` : 'correct the name';
    const reason = placeholder.writtenOperand === '' ? '' : `: ${shorten(placeholder.writtenOperand, 200)}`;
    // In a password, `${` may be there by chance, and what follows it is a part of the password.
    const isReference = isWhole || VARIABLE_NAME.test(written);
    return this.stop({
      code: 'placeholder',
      message: `needs \${${shorten(written)}}, which is ${text === undefined ? 'not set' : 'empty'}${reason}`,
      hint:
        operator === undefined
          ? `${advice}, or give a fallback as in \${${shorten(written)}:-value}; ${LITERAL_HINT}`
          : advice,
      discreet: isReference
        ? undefined
        : { message: 'has a placeholder that is not set', hint: LITERAL_HINT },
    });
  }

  get holder(): Holder {
    return this.chain.at(-1) as Holder;
  }

  /** The problem is shown where the placeholder is written, which may be another file than the cell's own. */
  stop(problem: Problem): never {
    const { node, layer } = this.holder;
    // What looks like a name in a decrypted text may be a piece of a password.
    const words = node.secret === true && problem.code === 'placeholder' ? IN_SECRET_TEXT : undefined;
    this.cell.report({ ...problem, ...words, origin: layer.origin(node) });
    throw STOP;
  }
}
