import { listNode, mapNode, scalarNode, type ConfigNode, type MapEntry } from '../../model/node';
import type { FormatContext } from '../format';
import { Cursor } from '../scanning/cursor';
import { emptyCollection } from '../scanning/empty-collection';
import { integerValue } from '../scanning/integer';

const INTEGER = /[+-]?\d+/y;
const FLOAT = /NAN|-?INF|[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const VISIBILITY = /^\0[^]*\0/;

export function parse(text: string, context: FormatContext): unknown {
  if (text.trim() === '') return context.tree();
  const cursor = new Cursor(text, context);
  cursor.take(/\s*/y);
  const root = new PhpReader(cursor).value(1);
  cursor.take(/\s*/y);
  if (cursor.peek() !== undefined) cursor.fail('expected the end of the document');
  return context.tree(root);
}

/** Written by hand, because each value needs its place, and the limits must hold while reading. */
class PhpReader {
  /** What references count, from 1. An array or object is undefined until it is closed. */
  readonly #values: (ConfigNode | undefined)[] = [];

  constructor(private readonly cursor: Cursor) {}

  value(depth: number): ConfigNode {
    const start = this.cursor.at;
    this.cursor.countNode();
    // PHP gives a number to each value but this one.
    if (this.cursor.eat('R:')) return this.#reference(start);
    const slot = this.#values.push(undefined) - 1;
    return (this.#values[slot] = this.#newValue(depth, start));
  }

  #newValue(depth: number, start: number): ConfigNode {
    const { cursor } = this;
    const text = (value: string): ConfigNode => scalarNode(value, value, start);
    switch (cursor.take(/N;|[bidsEaOCr]:/y)) {
      case 'N;':
        return scalarNode(null, 'null', start);
      case 'b:': {
        const value = this.#number(/[01]/y, ';') === '1';
        return scalarNode(value, String(value), start);
      }
      case 'i:': {
        const written = this.#number(INTEGER, ';');
        return scalarNode(integerValue(written), written, start);
      }
      case 'd:': {
        const written = this.#number(FLOAT, ';');
        return scalarNode(Number(written.replace('INF', 'Infinity')), written, start);
      }
      case 's:':
        return text(this.#string(';'));
      case 'E:':
        return text(this.#string(';').replace(/^[^:]*:/, ''));
      case 'a:': {
        const entries = this.#entries(depth, (key) => key);
        if (entries.length === 0) return emptyCollection(start);
        if (entries.some(({ key }) => !/^\d+$/.test(key))) return mapNode(entries, start);
        // `unset` and `array_filter` leave gaps in a list.
        if (entries.some(({ key }, index) => key !== String(index)))
          return { ...mapNode(entries, start), repeatable: true, asList: 'values' };
        return listNode(
          entries.map(({ value }) => value),
          start,
        );
      }
      case 'O:':
        this.#string(':');
        return mapNode(
          this.#entries(depth, (key) => key.replace(VISIBILITY, '')),
          start,
        );
      case 'r:':
        return this.#reference(start);
      case 'C:':
        return cursor.fail('only its own class can read a Serializable object; store an array', start);
      default:
        return cursor.fail('expected a value');
    }
  }

  #reference(start: number): ConfigNode {
    const target = this.#values[Number(this.#number(/\d+/y, ';')) - 1];
    if (target === undefined)
      this.cursor.fail('a reference leads to nothing, or to a value that holds it', start);
    return target.kind === 'scalar' ? Object.assign(target, { shared: true }) : target;
  }

  #entries(depth: number, nameOf: (key: string) => string): MapEntry[] {
    const { cursor } = this;
    cursor.checkDepth(depth);
    const entries = new Map<string, MapEntry>();
    for (let left = Number(this.#number(/\d+/y, ':{')); left > 0; left--) {
      const type =
        cursor.take(/[is]:/y) || cursor.fail('expected a key, as the count of entries is not reached');
      const offset = type === 's:' ? cursor.text.indexOf('"', cursor.at) : cursor.at;
      const key = type === 's:' ? this.#string(';') : String(integerValue(this.#number(INTEGER, ';')));
      cursor.addEntry(entries, { key: nameOf(key), offset, value: this.value(depth + 1) });
    }
    if (!cursor.eat('}')) cursor.fail('expected a closing }, as the count of entries is reached');
    return [...entries.values()];
  }

  #string(ending: string): string {
    const { cursor } = this;
    const lengthAt = cursor.at;
    let bytes = Number(this.#number(/\d+/y, ':"'));
    const start = cursor.at;
    for (; bytes > 0 && cursor.at < cursor.text.length; cursor.at++) {
      const code = cursor.text.charCodeAt(cursor.at);
      const isHalfOfPair = code >= 0xd800 && code <= 0xdfff;
      bytes -= code < 0x80 ? 1 : code < 0x800 || isHalfOfPair ? 2 : 3;
    }
    const value = cursor.text.slice(start, cursor.at);
    if (bytes !== 0 || !cursor.eat(`"${ending}`))
      cursor.fail('a string does not have this length, which counts bytes of UTF-8', lengthAt);
    return value;
  }

  #number(pattern: RegExp, ending: string): string {
    const { cursor } = this;
    const written = cursor.take(pattern);
    if (written === '' || !cursor.eat(ending)) cursor.fail(`expected a number and then ${ending}`);
    return written;
  }
}
