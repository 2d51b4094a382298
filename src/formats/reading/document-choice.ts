import { toData } from '../../model/data';
import { abandon, isPromise } from '../../model/async/eventual';
import { describeNode, mapNode, type ConfigNode, type MapNode } from '../../model/node';
import type { Origin } from '../../model/origin';
import { originAt, refusal } from '../scanning/refusal';
import { typographyHint } from './typography-hint';

/**
 * Which documents of a YAML file to use: all, some by their index from 0, or those that a function accepts when it
 * is given their plain data. Later ones win.
 */
export type DocumentChoice =
  | 'all'
  | number
  | readonly number[]
  | ((document: unknown, context: { index: number; profile: string | undefined }) => boolean);

interface ChoiceContext {
  readonly text: string;
  readonly origin: Origin;
  readonly profile: string | undefined;
}

/** The top-level maps of the chosen documents. */
export function chooseRoots(
  documents: readonly ConfigNode[],
  choice: DocumentChoice | undefined,
  context: ChoiceContext,
): MapNode[] {
  if (documents.every(isEmpty)) return [mapNode([], 0)];
  return choose(documents, choice, context).map((document) => asRoot(document, context));
}

function choose(
  documents: readonly ConfigNode[],
  choice: DocumentChoice | undefined,
  context: ChoiceContext,
): readonly ConfigNode[] {
  if (choice === undefined) return onlyDocument(documents, context);
  if (choice === 'all') return documents;
  if (typeof choice === 'function') {
    return documents.filter((document, index) => accepts(choice, document, index, context));
  }
  return [choice].flat().map((index) => {
    const document = typeof index === 'number' ? documents[index] : undefined;
    if (document !== undefined) return document;
    const count = documents.length === 1 ? '1 document' : `${documents.length} documents`;
    throw refusal(
      {
        code: 'option',
        message: `has ${count}, but the option documents asks for ${String(index)}`,
        hint: 'documents are counted from 0',
      },
      context.origin,
    );
  });
}

/** A stray `---` at either end does not make a second document worth refusing the file for. */
function onlyDocument(documents: readonly ConfigNode[], { text, origin }: ChoiceContext): ConfigNode[] {
  const filled = documents.filter((document) => !isEmpty(document));
  if (filled.length === 1) return filled;
  throw refusal(
    {
      code: 'format',
      message: `has ${documents.length} documents, and nothing says which to use`,
      hint: "set the option documents to 'all', to an index from 0, or to a function that picks them",
    },
    originAt(origin, text, filled[1]?.offset),
  );
}

function accepts(
  choice: Extract<DocumentChoice, (...parameters: never[]) => unknown>,
  document: ConfigNode,
  index: number,
  { text, origin, profile }: ChoiceContext,
): boolean {
  let outcome = 'returned a promise';
  try {
    const answer: unknown = choice(isEmpty(document) ? {} : toData(document), { index, profile });
    if (!isPromise(answer)) return Boolean(answer);
    abandon(answer);
  } catch {
    // Its message may quote the document.
    outcome = 'threw an error';
  }
  throw refusal(
    { code: 'function', message: `cannot be read: the option documents ${outcome} for document ${index}` },
    originAt(origin, text, document.offset),
  );
}

function asRoot(document: ConfigNode, { text, origin }: ChoiceContext): MapNode {
  if (document.kind === 'map') return document;
  if (isEmpty(document)) return mapNode([], document.offset);
  throw refusal(
    {
      code: 'format',
      message: `must hold keys with values at its top level, but holds ${describeNode(document)}`,
      hint: typographyHint(text, document.offset),
    },
    originAt(origin, text, document.offset),
  );
}

/** Nothing is written, as opposed to a written `null`. */
export function isEmpty(document: ConfigNode): boolean {
  return document.kind === 'scalar' && document.value === null && !document.text;
}
