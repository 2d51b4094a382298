import { scalarNode, type ScalarNode } from '../../model/node';
import type { FormatContext } from '../format';
import {
  below,
  type Addition,
  type Address,
  type Concatenation,
  type Definition,
  type Expression,
  type ListExpression,
  type Substitution,
  type Table,
} from './syntax';

const LONGEST_CHAIN = 500;
/** For each node that the limit allows. Work that leaves no node behind has to end too. */
const STEPS_FOR_A_NODE = 10;
const UNRESOLVED =
  'a substitution names nothing that the document sets; ' +
  'for a variable or another source, write a placeholder in quotes, as in "${NAME:-fallback}"';

/** An expression that is worked out one level deep, so that a key can refer to another of the same object. */
export type Value = ScalarNode | ListExpression | Merged;

/** Objects that are merged, the earliest first. */
interface Merged {
  readonly kind: 'merged';
  readonly offset: number;
  readonly tables: readonly Table[];
}

/** What a path leads to. A key can be written and have no value: `a = ${?UNSET}`, or `a = ${a}` seen from within. */
interface Found {
  readonly value: Value | undefined;
  readonly isWritten: boolean;
}

/** Merges and substitutes, on demand and once for each definition. */
export class Resolver {
  readonly #values = new Map<Definition, Value | undefined>();
  /** The definitions that are being worked out, the outermost first. */
  readonly #open: { readonly definition: Definition; readonly hasEarlier: boolean }[] = [];
  /** Where each of those is in that list. */
  readonly #depths = new Map<Definition, number>();
  #steps = 0;
  #joinedLength = 0;

  constructor(
    private readonly root: Definition,
    private readonly context: FormatContext,
  ) {}

  /** What the definitions of one key come to, and where the key that won is. What is hidden is never worked out. */
  settle(definitions: readonly Definition[]): { value: Value; offset: number } | undefined {
    const objects: Merged[] = [];
    let offset: number | undefined;
    for (let index = definitions.length - 1; index >= 0; index--) {
      const definition = definitions[index];
      const value = definition && this.#valueOf(definition, index > 0);
      if (definition === undefined || value === undefined) continue;
      offset ??= definition.offset;
      if (value.kind === 'merged') objects.push(value);
      else if (objects.length === 0) return { value, offset };
      else break;
    }
    return offset === undefined ? undefined : { value: this.#merge(objects.reverse(), offset), offset };
  }

  /** All that is written for a key of an object, the earliest first. */
  field({ tables, offset }: Merged, key: string): Definition[] {
    const definitions = tables.flatMap(({ fields }) => fields.get(key) ?? []);
    this.#spend(tables.length + definitions.length, offset);
    return definitions;
  }

  #valueOf(definition: Definition, hasEarlier: boolean): Value | undefined {
    const { value: expression, offset } = definition;
    if (expression.kind === 'scalar' || expression.kind === 'list' || expression.kind === 'table')
      return this.#evaluate(expression);
    if (!this.#values.has(definition)) {
      this.#depths.set(definition, this.#open.length);
      if (this.#open.push({ definition, hasEarlier }) > LONGEST_CHAIN)
        this.context.fail(`more than ${LONGEST_CHAIN} substitutions wait for one another`, offset);
      this.#values.set(definition, this.#evaluate(expression));
      this.#open.pop();
      this.#depths.delete(definition);
    }
    return this.#values.get(definition);
  }

  #evaluate(expression: Expression): Value | undefined {
    switch (expression.kind) {
      case 'table':
        return { kind: 'merged', offset: expression.offset, tables: [expression] };
      case 'substitution':
        return this.#substitute(expression);
      case 'concatenation':
        return this.#concatenate(expression);
      case 'addition':
        return this.#add(expression);
      default:
        return expression;
    }
  }

  #substitute({ offset, path, isOptional, variable, file, holder }: Substitution): Value | undefined {
    const { hasVariable } = this.context;
    const isVariable = variable !== undefined && hasVariable !== undefined;
    const places = [file, { start: [this.root], path: [] }, ...(isVariable ? [] : [holder])];
    let isWritten = false;
    for (const place of places) {
      const found = this.#find(below(place, path), offset);
      if (found.value !== undefined) return found.value;
      isWritten ||= found.isWritten;
    }
    // A variable becomes a placeholder, so that secrecy follows it.
    if (isVariable) {
      if (isOptional && !hasVariable(variable)) return undefined;
      const node = scalarNode(`\${${variable}}`, `\${${variable}}`, offset);
      return isOptional && this.#open.at(-1)?.hasEarlier
        ? { ...node, marks: [{ kind: 'over-earlier' }] }
        : node;
    }
    // To leave out a name that the document never mentions would ignore a value that another source has.
    return isOptional && isWritten ? undefined : this.context.fail(UNRESOLVED, offset);
  }

  #find({ start, path }: Address, at: number, adapt = (one: Definition) => [one]): Found {
    let value = this.#lookBack(start.flatMap(adapt), at);
    let isWritten = true;
    for (const key of path) {
      if (value?.kind !== 'merged') return { value: undefined, isWritten: isWritten && value === undefined };
      const definitions = this.field(value, key);
      isWritten = definitions.length > 0;
      value = this.#lookBack(definitions.flatMap(adapt), at);
    }
    return { value, isWritten };
  }

  /** A key that is asked for while it is being worked out has the value that it had before. */
  #lookBack(definitions: readonly Definition[], at: number): Value | undefined {
    for (const [index, definition] of definitions.entries()) {
      const depth = this.#depths.get(definition);
      if (depth === undefined) continue;
      const between = this.#open.slice(depth + 1);
      const value = this.settle(definitions.slice(0, index))?.value;
      // If another key of the circle has an earlier value too, the result would depend on which is read first.
      if (between.some(({ hasEarlier }) => hasEarlier) || (between.length > 0 && value === undefined))
        this.context.fail('a substitution is circular', at);
      return value;
    }
    return this.settle(definitions)?.value;
  }

  #add({ offset, target, items }: Addition): Value {
    // As on the JVM, the `+=` of `b = ${a} { list += 1 }` does not see the list of `a`.
    const withoutCopies = (one: Definition): Definition[] => {
      const parts = one.value.kind === 'concatenation' ? one.value.parts : [];
      const tables = parts.map(({ value }) => value).filter((value) => value.kind === 'table');
      this.#spend(parts.length, offset);
      return tables.some((table) => target.within?.includes(table))
        ? tables.map((value) => ({ offset, value }))
        : [one];
    };
    const earlier = this.#find(target, offset, withoutCopies).value ?? { kind: 'list', offset, items: [] };
    if (earlier.kind !== 'list')
      return this.context.fail('+= adds to a list, and the key holds none', offset);
    return this.#append([earlier, { kind: 'list', offset, items }], offset);
  }

  #concatenate({ offset, parts }: Concatenation): Value | undefined {
    const values: Value[] = [];
    let text = '';
    let last = '';
    for (const { space, value: expression } of parts) {
      const value = this.#evaluate(expression);
      const word = (values.length > 0 ? space : '') + (value?.kind === 'scalar' ? (value.text ?? '') : '');
      if ((this.#joinedLength += word.length) > this.context.limits.sourceBytes)
        this.context.fail('substitutions make more text than limits.sourceBytes', offset);
      // The two would read as the escape for a plain `${`.
      if (last.endsWith('$') && word.startsWith('${'))
        this.context.fail('a $ cannot stand right before a variable; put it in the variable', offset);
      text += word;
      last = word || last;
      if (value !== undefined) values.push(value);
    }
    const [first] = values;
    if (first === undefined) return undefined;
    if (values.every((value) => value.kind === 'merged')) return this.#merge(values, offset);
    if (values.every((value) => value.kind === 'list')) return this.#append(values, offset);
    if (!values.every((value) => value.kind === 'scalar'))
      return this.context.fail('values of different kinds cannot be joined', offset);
    if (values.length === 1 && values[0]?.text === text) return first;
    const pieces = [text, ...values.flatMap((value) => value.pieces ?? value.text ?? [])];
    this.#spend(pieces.length, offset);
    return { ...scalarNode(text, text, offset), shared: true, pieces: [...new Set(pieces)] };
  }

  #append(lists: readonly ListExpression[], offset: number): Value {
    const length = lists.reduce((sum, { items }) => sum + items.length, 0);
    if (length > this.context.limits.nodes) this.context.exceed('nodes', offset);
    this.#spend(length, offset);
    return { kind: 'list', offset, items: lists.flatMap(({ items }) => items) };
  }

  #merge(objects: readonly Merged[], at: number): Merged {
    const [first, second] = objects;
    if (first !== undefined && second === undefined) return first;
    for (const { tables } of objects) this.#spend(tables.length, at);
    const all = objects.flatMap(({ tables }) => tables);
    // `a = ${a} { … }` names all earlier tables again, which would double them on each line. The last mention of a
    // table decides what it wins over, and the first what its own `+=` adds to.
    const last = new Map(all.map((table, index) => [table, index]));
    const seen = new Set<Table>();
    const tables = all.filter(
      (table, index) => seen.size < seen.add(table).size || last.get(table) === index,
    );
    return { kind: 'merged', offset: objects.at(-1)?.offset ?? at, tables };
  }

  #spend(steps: number, at: number): void {
    if ((this.#steps += steps) > this.context.limits.nodes * STEPS_FOR_A_NODE)
      this.context.exceed('nodes', at);
  }
}
