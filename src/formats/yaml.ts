import type * as JsYaml from 'js-yaml';
import type { Format, FormatContext } from './format';
import { YamlTree } from './yaml-tree';

// js-yaml counts a level for a scalar, and one more while it looks for a key. The exact check comes later.
const SPARE_LEVELS = 3;
// A key, its value, and a second look at the value.
const MOST_STEPS_A_NODE = 3;
const MOST_DOCUMENTS = 10_000;

let parser: typeof JsYaml | undefined;

export const yamlFormat: Format = {
  name: 'yaml',
  title: 'YAML',
  extensions: ['.yaml', '.yml'],
  mediaTypes: ['application/yaml', 'application/x-yaml', 'text/yaml', 'text/x-yaml'],
  parse(text, context) {
    parser ??= require('js-yaml') as typeof JsYaml;
    const documents = new YamlTree(text, readEvents(parser, text, context), parser, context).documents();
    // They are passed as arguments, which take room on the stack.
    if (documents.length > MOST_DOCUMENTS) {
      context.fail('more than 10,000 documents', documents[MOST_DOCUMENTS]?.offset);
    }
    return context.tree(...documents);
  },
};

function readEvents(yaml: typeof JsYaml, text: string, context: FormatContext): JsYaml.Event[] {
  try {
    return yaml.parseEvents(text, { maxDepth: depthGuard(text, context) });
  } catch (error) {
    if (!(error instanceof yaml.YAMLException)) throw error;
    const at = error.mark?.position;
    if (error.reason.startsWith('nesting exceeded')) return context.exceed('depth', at);
    return context.fail(safeReason(error.reason), at);
  }
}

/**
 * js-yaml has no limit on nodes, and its events for 16 MiB of `[1,1,…]` take a gigabyte. It does compare its depth
 * with `maxDepth` at every node, so for a long text that option is an object that counts the comparisons.
 */
function depthGuard(text: string, context: FormatContext): number {
  const { depth, nodes } = context.limits;
  if (text.length <= nodes) return depth + SPARE_LEVELS;
  let steps = 0;
  const valueOf = (): number =>
    ++steps > nodes * MOST_STEPS_A_NODE + SPARE_LEVELS ? context.exceed('nodes') : depth + SPARE_LEVELS;
  return { valueOf } as unknown as number;
}

/** js-yaml puts what it quotes from the document in double quotes or after a colon. */
function safeReason(reason: string): string {
  if (reason.startsWith('tag ') || reason.startsWith('named tag') || reason.startsWith('undeclared tag')) {
    return 'a malformed tag; put a value that starts with ! in quotes';
  }
  if (reason === 'deficient indentation')
    return 'too little indentation, or a quote or bracket above is not closed';
  if (reason === 'expected valid JSON character') return 'a control character in quoted text';
  return reason.replace(/ ?"[^]*"|: [^]*/, '').replace('the stream', 'the text');
}
