import { shorten } from '../../model/issues/printable';
import { defaultsLayer, Layer, lowestFirst, type Offer } from '../../model/layer';
import {
  isImplied,
  isWorthExamining,
  verbatimNode,
  type ConfigNode,
  type ScalarNode,
} from '../../model/node';
import { eachCell } from '../../model/outcome';
import { parsePath } from '../../model/path';
import { inputShape } from '../../schema/field-tree';
import { isDeclaredSecret } from '../../secrets/declared';
import { revealed } from '../../secrets/secret-value';
import { isReadWhole } from '../../secrets/traced';
import { conversionOf, type Cell, type Problem } from '../cell';
import { variableText } from '../input';
import { copyOf, isChangedNumber, textOfSetting, warnOfSecondConversion } from './copy';
import { VARIABLE_NAME, type Names } from './meaning';
import { findSetting, type Setting } from './settings';
import type { Placeholder, Template } from './syntax';

/** A text that is being expanded, and the name by which a placeholder reached it. */
export interface Holder {
  readonly node: ScalarNode;
  readonly layer: Layer;
  readonly name: string;
  /** How many `random.*` and `package.*` it has asked for, so that two in one text differ. */
  uses: number;
}

/** The expansion that a look-up is a part of. */
export interface Expander {
  /** The texts that led here. The last is the `holder`. */
  readonly chain: readonly Holder[];
  readonly holder: Holder;
  text(holder: Holder, isWhole: boolean): string;
  join(template: Template, isWhole: boolean): string;
  examine(node: ScalarNode, layer: Layer): void;
  stop(problem: Problem): never;
}

export const STOP = new Error('The expansion failed, and the cell has its problem or waits for a store');
const ENVIRONMENT = new Layer({ source: 'env' });

/** What the names in one value's placeholders stand for: a setting, a key, a variable or something built in. */
export class LookUp implements Names {
  /** The setting that the whole value names, if it does. */
  copy: ConfigNode | undefined;

  /** `isPart` is for text inside a value that has no fields. Nothing types it, so a typed setting goes there as text. */
  constructor(
    private readonly cell: Cell,
    private readonly expander: Expander,
    private readonly isPart: boolean,
  ) {}

  get maxDepth(): number {
    return this.cell.context.input.limits.depth;
  }

  get isForSecret(): boolean {
    return isDeclaredSecret(this.cell);
  }

  hasKey(name: string): boolean {
    return (
      (findSetting(this.cell, this.expander.holder.layer, name) ??
        this.cell.context.keys.at(parsePath(name))) !== undefined
    );
  }

  hasVariable(name: string): boolean {
    return variableText(this.cell.context.input, name) !== undefined;
  }

  storeLike(name: string): string | undefined {
    return this.cell.context.input.references?.nearest(name);
  }

  /**
   * A name in capitals is a variable before it is another spelling of a key, or `${USER}` and `${HOST}` would
   * mean different things from one class to the next.
   */
  textOf(
    name: string,
    { written, operator }: Placeholder,
    isWhole: boolean,
    isVariable = false,
  ): string | undefined {
    const holder = this.expander.holder;
    if (name === holder.node.origin?.variable) return this.#variable(name, isWhole, holder.layer);
    if (isVariable) return this.#variable(name, isWhole);
    const setting = findSetting(this.cell, holder.layer, name);
    if (setting === 'failed') throw STOP;
    if (setting?.cell === this.cell) return this.#outerValue(name, setting);
    const isVariableFirst = VARIABLE_NAME.test(name) && setting?.exact !== true;
    // `${DEBUG:+-v}` asks about the variable, and a field `debug` is always set.
    if (isVariableFirst && setting && operator?.endsWith('+')) return this.#variable(name, false);
    return (
      (isVariableFirst ? this.#variable(name, isWhole) : undefined) ??
      (setting === undefined
        ? this.#undeclaredKey(name, written, isWhole)
        : this.#setting(setting.cell, written, isWhole)) ??
      this.#builtIn(name) ??
      (isVariableFirst ? undefined : this.#variable(name, isWhole))
    );
  }

  #setting(setting: Cell, written: string, isWhole: boolean): string | undefined {
    const { cell } = this;
    if (!cell.context.finish(setting)) throw STOP;
    if (setting.value === undefined || setting.value === null) return undefined;
    if (isReadWhole(setting)) (cell.reads ??= []).push(setting);
    else eachCell(setting, (part) => (cell.reads ??= []).push(part));
    const text = textOfSetting(setting, cell.shape);
    if (isWhole && revealed(setting.value) !== '') {
      const copy = copyOf(setting, cell.shape, cell);
      if (cell.failed) throw STOP;
      const shape = inputShape(cell.shape);
      const takesAnything =
        shape.kind !== 'leaf' || shape.takesData || (copy?.finished && conversionOf(cell));
      const isText = this.isPart && copy?.finished === undefined && setting.field?.plain !== undefined;
      if (!isText && (takesAnything || (copy?.kind === 'scalar' && text !== undefined))) this.copy = copy;
    }
    if (isChangedNumber(setting))
      warnOfSecondConversion(
        cell,
        setting,
        this.expander.holder,
        this.copy ? (this.isPart ? 'part' : 'value') : 'text',
      );
    return text ?? (this.copy ? '' : this.#notText(written));
  }

  /** `out: ${out}/x` builds on a variable of that name, or on what a lower layer says. */
  #outerValue(name: string, { exact }: Setting): string | undefined {
    const variable = this.#variable(name, false);
    if (variable !== undefined) return variable;
    const holder = this.expander.holder;
    let offer: Offer | undefined = this.cell.offer;
    while (offer !== undefined && offer.node !== holder.node) offer = offer.below;
    const lower = offer?.below;
    if (
      lower?.node.kind === 'scalar' &&
      exact &&
      (lower.node.text !== undefined || lower.layer !== defaultsLayer)
    ) {
      return lower.node.value === null
        ? undefined
        : this.expander.text({ node: lower.node, layer: lower.layer, name, uses: 0 }, false);
    }
    const isCycle = exact && !VARIABLE_NAME.test(name) && !holder.node.text?.includes(`\${${name}:`);
    if (!isCycle) return undefined;
    const names = [...this.expander.chain.map((link) => link.name), name].join(' → ');
    return this.expander.stop({
      code: 'cycle',
      message: `depends on itself: ${names}`,
      hint: 'give it a value of its own',
    });
  }

  /** With `below`, only what is outside that layer: `OUT=${OUT:-build}` means the outer `OUT`. */
  #variable(name: string, isWhole: boolean, below?: Layer): string | undefined {
    const { input, variablesRead } = this.cell.context;
    variablesRead.add(name);
    const real = Object.hasOwn(input.env, name) ? input.env[name] : undefined;
    if (real !== undefined) {
      const node = verbatimNode(real, name);
      if (isWorthExamining(node)) this.expander.examine(node, ENVIRONMENT);
      return real;
    }
    for (const layer of input.variables.slice(below === undefined ? 0 : input.variables.indexOf(below) + 1)) {
      const node = layer.facts.lookUp?.(name);
      if (node !== undefined) return this.expander.text({ node, layer, name, uses: 0 }, isWhole);
    }
    return undefined;
  }

  #undeclaredKey(name: string, written: string, isWhole: boolean): string | undefined {
    // A key may also be the start of longer ones.
    const offers = lowestFirst(this.cell.context.keys.at(parsePath(name)));
    const offer = offers.findLast(({ node }) => !isImplied(node)) ?? offers.at(-1);
    if (offer === undefined || offer.node === this.expander.holder.node) return undefined;
    const { node, layer } = offer;
    if (node.kind !== 'scalar') return VARIABLE_NAME.test(name) ? undefined : this.#notText(written);
    return node.value === null ? undefined : this.expander.text({ node, layer, name, uses: 0 }, isWhole);
  }

  #builtIn(name: string): string | undefined {
    if (!/^(random|package)\./.test(name)) return undefined;
    // A variable of .env is the same for all who use it, so the place is the holder and not the cell.
    const holder = this.expander.holder;
    return this.cell.context.input.builtIn(name, `${holder.name}#${holder.uses++}`);
  }

  #notText(written: string): never {
    return this.expander.stop({
      code: 'placeholder',
      message: `has \${${shorten(written)}}, which names a section and not a value`,
    });
  }
}
