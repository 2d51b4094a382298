import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { parseDocument, type DocumentOptions, type ParsedDocument } from '../../src/formats/reading/document';
import type { Format } from '../../src/formats/format';
import { ConfigError } from '../../src/model/issues/config-error';
import type { Issue } from '../../src/model/issues/issue';
import { defaultLimits } from '../../src/model/limits/limits';
import { listNode, mapNode, type ConfigNode } from '../../src/model/node';

export interface Case {
  readonly name: string;
  /** `other` is valid in its format but no configuration, since its top level is not a map. */
  readonly kind: 'valid' | 'other' | 'invalid';
  /** Throws if the case fails. */
  check(): void;
}

export interface Suite {
  readonly name: string;
  cases(dataDirectory: string): Case[];
  /** Cases that are known to fail, by the reason why. */
  readonly exceptions: Readonly<Record<string, readonly string[]>>;
}

export function parseFile(file: string, options: DocumentOptions = {}): ParsedDocument {
  const origin = { source: 'file', file };
  return parseDocument(readFileSync(file), options, { origin, limits: defaultLimits }) as ParsedDocument;
}

/** The documents of a file whatever their top level, so that a list's or scalar's values are checked too. */
export function parseAnyDocuments(file: string, format: Format): readonly ConfigNode[] {
  const wrapped: Format = {
    name: format.name,
    parse: (text, context) =>
      format.parse(text, {
        ...context,
        tree: (...documents) =>
          context.tree(mapNode([{ key: '', offset: 0, value: listNode(documents, 0) }], 0)),
      }),
  };
  const documents = parseFile(file, { format: wrapped }).roots[0]?.entries[0]?.value;
  assert(documents?.kind === 'list');
  return documents.items;
}

export function refusalOf(file: string, options: DocumentOptions = {}): Issue {
  try {
    parseFile(file, options);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    assert(error.issues[0]?.origin?.line !== undefined, 'the error has no line');
    return error.issues[0];
  }
  return assert.fail('it loads');
}

/** Being refused only for a top level that is not a map would hide that the parser let the mistake pass. */
export function checkInvalid(file: string, options: DocumentOptions): void {
  assert.match(refusalOf(file, options).code, /^(syntax|encoding|duplicate-key)$/);
}

export function isMap(data: unknown): data is Record<string, unknown> {
  return typeof data === 'object' && data !== null && !Array.isArray(data);
}
