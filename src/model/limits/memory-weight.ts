import { ConfigError } from '../issues/config-error';
import type { Limits } from './limits';
import type { Origin } from '../origin';

const MIB = 2 ** 20;
/** What the most costly format takes for one node. */
const MOST_FOR_A_NODE = 1500;

type Weights = readonly (readonly [characters: string, bytes: number])[];

// A parser allocates for the characters that part or escape values, so counting those bounds what it will need.
const IN_JSON: Weights = [
  [',', 110],
  [':', 200],
  ['[{', 130],
  ['\\$', 50],
  ['\n', 24],
];
const IN_LINES: Weights = [...IN_JSON, ['\n\r', 110], ['=', 200], ['<(', 130], ["&'", 50], ['.', 40]];
/** Each format's weights, and how much dearer than JSON's its nodes are. */
const FORMATS: Readonly<Record<string, readonly [Weights, factor: number] | undefined>> = {
  json: [IN_JSON, 1],
  toml: [[...IN_LINES, ['.', 250]], 2],
  yaml: [[...IN_LINES, ['-', 50]], 2.5],
  ini: [IN_LINES, 2],
  properties: [IN_LINES, 2],
  env: [[...IN_LINES, ['_', 50]], 4],
};
const OTHERS = [[...IN_LINES, ['.', 250], [' \t"', 20]], 8] as const;

/** The bytes that reading a text takes at most. */
export function weightOf(text: string, format: string | undefined, limits: Limits): number {
  const [weights, factor] = FORMATS[format ?? ''] ?? OTHERS;
  const byCode = new Uint16Array(128);
  for (const [characters, bytes] of weights)
    for (const character of characters)
      byCode[character.charCodeAt(0)] = (byCode[character.charCodeAt(0)] ?? 0) + bytes;
  let sum = 0;
  for (let at = 0; at < text.length; at++) sum += byCode[text.charCodeAt(at)] ?? 0;
  // No parser goes on past the limit on nodes.
  return text.length * 3 + Math.min(sum * factor, limits.nodes * MOST_FOR_A_NODE);
}

/** Leaves some of the heap to the application and the garbage collector. */
export function checkRoom(used: number, heapBytes: number, place: { origin(): Origin | undefined }): void {
  const room = heapBytes * 0.7;
  if (used <= room) return;
  const message = `is too large for this process: it would take more than ${Math.round(room / MIB)} MB of a heap of ${Math.round(heapBytes / MIB)} MB`;
  const hint = "if that is intended, raise Node's --max-old-space-size";
  throw new ConfigError([{ code: 'limit', path: '', message, hint, origin: place.origin() }]);
}
