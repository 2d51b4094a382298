import { groupBy } from '../../model/objects/group-by';
import type { ConfigNode } from '../../model/node';
import { Brackets, tokenEnd } from '../writing/brackets';
import {
  addLinesAfter,
  addLinesBefore,
  appendLines,
  indentAt,
  joinLines,
  lineBreakOf,
  removeLines,
  startsLine,
  withComments,
} from '../writing/lines';
import { linksOf, type Trail } from '../writing/place';
import { EditRefusal } from '../writing/refusal';
import { splice, type Splice } from '../writing/splice';
import { doubleQuoted, isPrintable, nest, type Addition, type Syntax } from '../writing/syntax';
import { statementsByPath, TOML_TOKENS, type Statement, type TomlPath } from './statements';

export const tomlSyntax: Syntax = (text) => {
  const brackets = new Brackets(text, TOML_TOKENS);
  const within = statementsByPath(text);
  const removal = (path: TomlPath): Splice[] =>
    within(path).map(({ start, end }) => removeLines(text, start, end));
  return {
    replace(link, value, trail) {
      const { node, parent } = link;
      if (node.kind === 'scalar' || isInline(text, node, trail))
        return [splice(node.offset, tokenEnd(text, node.offset, TOML_TOKENS), rewrite(text, node, value))];
      // Dotted keys between braces made this table.
      if (innermostInline(text, trail) !== undefined) return this.remove(link, trail);
      const path = pathOf(trail);
      const tables = parent.kind === 'list' ? [value] : value.kind === 'list' ? value.items : [];
      const lines = tables.every(({ kind }) => kind === 'map')
        ? tables.flatMap((item) => listTable(path, item))
        : [];
      return removal(path).map((one, index) =>
        index > 0 ? one : { ...one, insert: joinLines(text, lines.slice(1)) },
      );
    },

    insert({ node, trail }, additions) {
      const path = pathOf(trail);
      const inline = innermostInline(text, trail);
      const items = (): ConfigNode[] => nest(additions).entries.map(({ value }) => value);
      if (inline === undefined) {
        if (node.kind !== 'list') return addStatements(text, within, path, additions);
        return [
          below(
            text,
            within,
            path,
            items().flatMap((item) => listTable(path, item)),
          ),
        ];
      }
      return brackets.add(inline.open, () =>
        node.kind === 'list'
          ? items().map((item) => write(item, text[node.items[0]?.offset ?? -1]))
          : additions.map(
              ({ keys, value }) => `${dotted([...path.slice(inline.depth), ...keys])} = ${write(value)}`,
            ),
      );
    },

    remove({ offset }, trail) {
      const inline = innermostInline(text, trail.slice(0, -1));
      return inline === undefined ? removal(pathOf(trail)) : brackets.remove(inline.open, { offset });
    },

    piecesOf({ node, trail }) {
      if (isInline(text, node, trail)) return brackets.pieces(node.offset);
      const ranges = linksOf(node).map(({ key }) => {
        const statements = within([...pathOf(trail), key]);
        return { start: statements[0]?.start ?? 0, end: statements.at(-1)?.end ?? 0 };
      });
      return withComments(text, ranges);
    },
  };
};

type Within = ReturnType<typeof statementsByPath>;

/** Adds lines after all that is at or below a path. */
function below(text: string, within: Within, path: TomlPath, lines: string[]): Splice {
  const last = within(path).at(-1);
  return last === undefined || last === within([]).at(-1)
    ? appendLines(text, lines)
    : addLinesAfter(text, last.end, lines);
}

/** Beside a table's own keys where they fit there, and otherwise under new headers. */
function addStatements(
  text: string,
  within: Within,
  path: TomlPath,
  additions: readonly Addition[],
): Splice[] {
  const [first] = within([]);
  const own = within(path).filter(({ table }) => table.length <= path.length);
  const last = own.at(-1);
  const usesDots = own.some((statement) => statement.path.length > statement.table.length + 1);
  const anyPair = within([]).find(({ equals }) => equals);
  const pair = (key: TomlPath, value: ConfigNode, like?: Statement): string => {
    const model = like?.equals === undefined ? anyPair : like;
    const indent = model && (model === like || model.table.length > 0) ? indentAt(text, model.start) : '';
    return indent + dotted(key) + (model?.equals ?? ' = ') + write(value);
  };
  const tables = groupBy(additions, ({ keys }) =>
    last !== undefined && (keys.length === 1 || usesDots) ? '' : dotted([...path, ...keys.slice(0, -1)]),
  );
  const beside = (tables.get('') ?? []).map(({ keys, value }) =>
    last === undefined
      ? pair(keys, value).trimStart()
      : pair([...path.slice(last.table.length), ...keys], value, last),
  );
  const headed = [...tables].flatMap(([name, group]) =>
    name === '' ? [] : ['', `[${name}]`, ...group.map(({ keys, value }) => pair(keys.slice(-1), value))],
  );
  if (first === undefined) return [appendLines(text, [...beside, ...headed])];
  return [
    ...(beside.length === 0
      ? []
      : [last ? addLinesAfter(text, last.end, beside) : addLinesBefore(text, first.start, [...beside, ''])]),
    ...(headed.length === 0 ? [] : [below(text, within, path, headed)]),
  ];
}

function pathOf(trail: Trail): TomlPath {
  return trail.map(({ key }) => key);
}

/** A table that a header or a dotted key made has the offset of its key. */
function isInline(text: string, node: ConfigNode, trail: Trail): boolean {
  return trail.length > 0 && node.kind !== 'scalar' && '[{'.includes(text.charAt(node.offset));
}

function innermostInline(text: string, trail: Trail): { open: number; depth: number } | undefined {
  const index = trail.findLastIndex(({ node }) => isInline(text, node, trail));
  const link = trail[index];
  return link && { open: link.node.offset, depth: index + 1 };
}

function listTable(path: TomlPath, item: ConfigNode): string[] {
  return [
    '',
    `[[${dotted(path)}]]`,
    ...linksOf(item).map(({ key, node }) => `${dotted([key])} = ${write(node)}`),
  ];
}

function dotted(path: TomlPath): string {
  return path
    .flatMap((key) => (typeof key === 'number' ? [] : /^[\w-]+$/.test(key) ? key : doubleQuoted(key)))
    .join('.');
}

/** Keeps the old value's kind of quotes, a bare date bare, and a list with one item a line so. */
function rewrite(text: string, old: ConfigNode, value: ConfigNode): string {
  const first = old.kind === 'list' ? old.items[0] : undefined;
  const quote = text[(first ?? old).offset];
  if (
    first !== undefined &&
    value.kind === 'list' &&
    value.items.length > 0 &&
    startsLine(text, first.offset)
  ) {
    const lines = value.items.map((item) => `${indentAt(text, first.offset)}${write(item, quote)},`);
    return ['[', ...lines, `${indentAt(text, old.offset)}]`].join(lineBreakOf(text));
  }
  const wasDate = old.kind === 'scalar' && typeof old.value === 'string' && /\d/.test(quote ?? '');
  const date =
    value.kind === 'scalar' &&
    /^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d+)?(Z|[-+]\d\d:\d\d)?)?$/.exec(value.text ?? '');
  return wasDate && date ? date[0] : write(value, quote);
}

function write(node: ConfigNode, quote?: string): string {
  if (node.kind === 'list') return `[${node.items.map((item) => write(item, quote)).join(', ')}]`;
  if (node.kind === 'map') {
    const pairs = node.entries.map(({ key, value }) => `${dotted([key])} = ${write(value)}`);
    return pairs.length === 0 ? '{}' : `{ ${pairs.join(', ')} }`;
  }
  const { value, text } = node;
  if (text === undefined) throw new EditRefusal('format', 'cannot be null in TOML', 'to remove it, unset it');
  if (typeof value !== 'string') {
    // Past 2^53 only a float is read back as the number that it was.
    const isHuge =
      typeof value === 'number' && Number.isFinite(value) && Math.abs(value) > Number.MAX_SAFE_INTEGER;
    return isHuge ? value.toExponential() : text.replace('Infinity', 'inf').replace('NaN', 'nan');
  }
  return quote === "'" && isPrintable(value) && !value.includes("'") ? `'${value}'` : doubleQuoted(value);
}
