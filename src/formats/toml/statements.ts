import { groupBy } from '../../model/objects/group-by';
import { matchAt } from '../../model/text/match-at';
import { tokenEnd, type Tokens } from '../writing/brackets';
import { stringValue } from './scalar';

export const TOML_TOKENS: Tokens = {
  gap: /(?:\s+|#[^\r\n]*)*/y,
  word: /"""(?:[^\\]|\\[^])*?"{3,5}|'''[^]*?'{3,5}|"(?:[^"\\]|\\.)*"|'[^']*'|\d{4}-\d\d-\d\d \d[^\s,\]}#]*|[^\s,=[\]{}#"']+/y,
};
const KEY_PART = /[ \t]*(?:"((?:[^"\\]|\\[^])*)"|'([^']*)'|([\w-]+))[ \t]*(\.?)/y;

export type TomlPath = readonly (string | number)[];

/** A header or a top-level `key = value`. The nodes do not tell which of the two made a table. */
export interface Statement {
  readonly start: number;
  readonly end: number;
  /** From the top, with the indexes of `[[lists]]`. */
  readonly path: TomlPath;
  /** The path of the header that it is, or is under. */
  readonly table: TomlPath;
  /** The `=` with its spaces; absent for a header. */
  readonly equals?: string;
}

/** Gives the statements at or below a path, in their order. */
export function statementsByPath(text: string): (path: TomlPath) => readonly Statement[] {
  const pairs = statementsOf(text).flatMap((statement) =>
    [0, ...statement.path.map((_, depth) => depth + 1)].map((depth) => ({
      id: JSON.stringify(statement.path.slice(0, depth)),
      statement,
    })),
  );
  const groups = new Map(
    Array.from(
      groupBy(pairs, ({ id }) => id),
      ([id, group]) => [id, group.map(({ statement }) => statement)],
    ),
  );
  return (path) => groups.get(JSON.stringify(path)) ?? [];
}

/** The statements of valid TOML. */
function statementsOf(text: string): Statement[] {
  const statements: Statement[] = [];
  const lastIndexes = new Map<string, number>();
  let table: TomlPath = [];
  for (let at = 0; (at += matchAt(TOML_TOKENS.gap, text, at).length) < text.length;) {
    const start = at;
    const brackets = matchAt(/\[{0,2}/y, text, at).length;
    const { keys, end } = readKey(text, at + brackets);
    if (brackets === 0) {
      const after = matchAt(/=[ \t]*/y, text, end);
      at = tokenEnd(text, end + after.length, TOML_TOKENS);
      const equals = (text[end - 1] === ' ' ? ' =' : '=') + after.slice(1, 2);
      statements.push({ start, end: at, path: [...table, ...keys], table, equals });
      continue;
    }
    table = keys.reduce<TomlPath>((above, key, position) => {
      const id = JSON.stringify([...above, key]);
      if (brackets === 2 && position === keys.length - 1)
        lastIndexes.set(id, (lastIndexes.get(id) ?? -1) + 1);
      const index = lastIndexes.get(id);
      return index === undefined ? [...above, key] : [...above, key, index];
    }, []);
    statements.push({ start, end: (at = end + brackets), path: table, table });
  }
  return statements;
}

function readKey(text: string, start: number): { keys: string[]; end: number } {
  const keys: string[] = [];
  for (let end = start; ;) {
    KEY_PART.lastIndex = end;
    const [whole = '', basic, literal, bare, dot] = KEY_PART.exec(text) ?? [];
    keys.push(basic === undefined ? (literal ?? bare ?? '') : stringValue(basic, true, false));
    end += whole.length;
    if (!dot) return { keys, end };
  }
}
