import { addMark, type ConfigNode, type ScalarNode } from '../../model/node';
import type { Format } from '../format';

const LONGEST_LOOK = 2000;
const QUOTED = /"(?:[^"\\\r\n]|\\.)*|'[^'\r\n]*|[^\r\n]*/y;
// A drive, `.\`, `%NAME%\` or `\\host\`, up to its first backslash.
const PATH_START =
  /(?:(?<![\w\\%/])[A-Za-z]\\?:|(?<![^\s=])\.\.?|(?<![\w%])%\w+%|(?<![\w\\])\\\\[\w.-]+)(?=\\)/;
// One word; or two, of which the first has letters and digits as a password does.
const WORD_COMMENT = String.raw`[#;](?:\S*[^\s#;]\S*|(?=\S*[A-Za-z])(?=\S*\d)\S+ \S+)[ \t]*(?:[\r\n]|$)`;
const COMMENT_AFTER = new RegExp(`^[ \\t]+${WORD_COMMENT}`);
const COMMENT_INSTEAD = new RegExp(`^(?:[^\\r\\n#]*?[:-])?[ \\t]+${WORD_COMMENT}`);

/** Marks each scalar whose text as written suggests that the format has read it otherwise than it was meant. */
export function markSlips(roots: readonly ConfigNode[], text: string, { name }: Format): void {
  // These have no escapes, and no comments after a value.
  if (name === 'muon' || name === 'phpSerialized') return;
  const seen = new Set<ConfigNode>();
  let aliases: Set<string> | undefined;
  const isUnused = (anchor: string | undefined): boolean =>
    anchor !== undefined && !(aliases ??= new Set(text.match(/(?<=\*)[^\s,[\]{}]+/g))).has(anchor);
  const visit = (node: ConfigNode): void => {
    // Only an alias leads to a node twice.
    if (name === 'yaml' && (node.kind !== 'scalar' || node.shared) && seen.size === seen.add(node).size)
      return;
    if (node.kind === 'list') node.items.forEach(visit);
    else if (node.kind === 'map') for (const { value } of node.entries) visit(value);
    else {
      for (let line: ScalarNode | undefined = node; line !== undefined; line = line.earlier) {
        const kind =
          line.offset < 0 || line.text === undefined ? undefined : slipOf(line, line.text, text, name);
        if (kind !== undefined && Object.isExtensible(line)) addMark(line, { kind });
      }
      if (name === 'yaml' && node.shared && isUnused(anchorOf(node, text))) addMark(node, { kind: 'anchor' });
    }
  };
  roots.forEach(visit);
}

function slipOf(
  node: ScalarNode,
  value: string,
  text: string,
  format: string,
): 'comment' | 'windows-path' | 'dropped-backslash' | 'escaped-placeholder' | undefined {
  const { offset } = node;
  const isUnquoted = text.startsWith(value, offset) && !/["']/.test(text.charAt(offset));
  if (isUnquoted || (value === '' && node.value === null)) {
    // An empty value stands where its comment starts, or in YAML where its key does.
    const after = value === '' && node.value !== null ? offset - 1 : offset + value.length;
    const pattern = node.value === null ? COMMENT_INSTEAD : COMMENT_AFTER;
    const mayBeText = typeof node.value === 'string' || format === 'yaml';
    if (mayBeText && pattern.test(text.slice(after, after + 200))) return 'comment';
  }
  if (typeof node.value !== 'string') return undefined;
  QUOTED.lastIndex = 0;
  const written =
    isUnquoted && format !== 'properties'
      ? value
      : (QUOTED.exec(text.slice(offset, offset + LONGEST_LOOK))?.[0] ?? '');
  if (!written.includes('\\')) return undefined;
  if (losesBackslash(written.replace(/^["']/, ''), value)) return 'windows-path';
  // Java drops a backslash before a letter that is no escape.
  if (
    format === 'properties' &&
    /^[\w.-]+(?:\\[\w.-]+)+$/.test(written.trim()) &&
    /\\[^tnrfu\W]/.test(written)
  )
    return 'windows-path';
  if (format === 'properties' && written.match(/\\./g)?.some((escape) => /[.A-Za-eg-mo-qsv-z]/.test(escape)))
    return 'dropped-backslash';
  const isEscaped = /(?<![\w\\}:.])\\\$\{[a-z_]/i.test(written) && /(?<!\$)\$\{/.test(value);
  // In Dhall that is how a placeholder is written.
  return isEscaped && !node.literal && format !== 'dhall' ? 'escaped-placeholder' : undefined;
}

function losesBackslash(written: string, value: string): boolean {
  const match = PATH_START.exec(written);
  if (match === null) return false;
  const path = written.slice(match.index).replace(/^(\w)\\:/, '$1:');
  const lone = [...path.matchAll(/\\\\|\\(?!u00[\da-f]{2})(?=[\w$])/gi)].filter(
    ([found]) => found.length === 1,
  );
  // A line break after a path that is written rightly, as in a message, is no slip.
  const isSlip =
    lone[0]?.index === match[0].replace('\\:', ':').length ||
    (match.index === 0 && !/\s/.test(path) && lone.length > 0);
  const hasOnlyLineBreaks = lone.every(({ index }) => path[index + 1] === 'n');
  if (hasOnlyLineBreaks && (/\s$/.test(written.slice(0, match.index)) || /\\n[^a-z]/.test(path)))
    return false;
  const last = lone.at(-1)?.index ?? 0;
  return isSlip && !value.includes(path.slice(0, last + 2));
}

function anchorOf({ offset, text: value }: ScalarNode, text: string): string | undefined {
  if (value === '') return /^[^\r\n#]*?[ \t]&(\S+)/.exec(text.slice(offset, offset + 200))?.[1];
  return /[ \t]&(\S+)[ \t]+$/.exec(text.slice(Math.max(0, offset - 200), offset))?.[1];
}
