import {
  parseDocument,
  type DocumentContext,
  type DocumentOptions,
  type ParsedDocument,
} from '../../src/formats/reading/document';
import { toData } from '../../src/model/data';
import type { Issue } from '../../src/model/issues/issue';
import { defaultLimits, type Limits } from '../../src/model/limits/limits';
import type { ConfigNode, ScalarNode } from '../../src/model/node';
import { LineIndex } from '../../src/model/text/position';
import { catchConfigError } from '../support/catch-config-error';

export type Content = string | Uint8Array;

/** A format's name, or the options together with the context of the call. */
export type Setting =
  | NonNullable<DocumentOptions['format']>
  | (DocumentOptions &
      Pick<DocumentContext, 'mediaType' | 'profile'> & { file?: string; limits?: Partial<Limits> });

export function parse(content: Content, setting: Setting = {}): ParsedDocument {
  const { file, limits, mediaType, profile, ...options } =
    typeof setting === 'string' || 'parse' in setting
      ? ({ format: setting } as Exclude<Setting, string | { parse: unknown }>)
      : setting;
  const context = {
    origin: { source: 'file', file },
    limits: { ...defaultLimits, ...limits },
    mediaType,
    profile,
  };
  return parseDocument(content, options, context) as ParsedDocument;
}

export function values(content: Content, setting?: Setting): unknown {
  return toData(parse(content, setting).roots[0]!);
}

export function texts(content: Content, setting?: Setting): unknown {
  return toData(parse(content, setting).roots[0]!, ({ text }) => text);
}

export function scalars(content: Content, setting?: Setting): Record<string, ScalarNode> {
  return toData(parse(content, setting).roots[0]!, (node) => node) as Record<string, ScalarNode>;
}

/** The one issue of a refused document, with its place as `line:column`. */
export function problem(content: Content, setting?: Setting): Issue & { at: string } {
  const issue = catchConfigError(() => parse(content, setting)).issues[0]!;
  return { ...issue, at: [issue.origin?.line, issue.origin?.column].join(':') };
}

/** `path key-place value-place` for each entry, and `path place` for each item, in the order of the tree. */
export function places(content: Content, setting?: Setting): string[] {
  return placesIn(parse(content, setting));
}

export function placesIn({ text, roots }: ParsedDocument): string[] {
  const lines = new LineIndex(text);
  const at = (offset: number): string => `${lines.at(offset).line}:${lines.at(offset).column}`;
  const below = (node: ConfigNode, path: string): string[] => {
    if (node.kind === 'scalar') return [];
    if (node.kind === 'list') {
      return node.items.flatMap((item, index) => [
        `${path}${index} ${at(item.offset)}`,
        ...below(item, `${path}${index}/`),
      ]);
    }
    return node.entries.flatMap(({ key, offset, value }) => [
      `${path}${key} ${at(offset)} ${at(value.offset)}`,
      ...below(value, `${path}${key}/`),
    ]);
  };
  return below(roots[0]!, '');
}
