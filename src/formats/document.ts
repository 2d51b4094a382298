import { andThen, type Eventual } from '../model/eventual';
import type { Limits } from '../model/limits';
import type { ConfigNode, MapNode } from '../model/node';
import type { Origin } from '../model/origin';
import { listWords, quote } from '../model/printable';
import { decode } from './decode';
import { detectFormat } from './detect';
import { chooseRoots, type DocumentChoice } from './document-choice';
import type { Format, FormatName } from './format';
import { refusal } from './refusal';
import { builtInFormats, formatByFile, formatByMediaType, formatByName } from './registry';
import { runFormat } from './run-format';

export type { DocumentChoice };

export interface DocumentOptions {
  /** By default the extension or media type tells, or else the text itself. */
  format?: FormatName | Format;
  /** More formats, matched by extension or media type before the built-in ones. */
  formats?: readonly Format[];
  /** For bytes that are neither UTF-8 nor UTF-16: `'latin1'`, `'windows-1251'`, `'shift_jis'`. */
  encoding?: string;
  /** Which documents of a YAML file to use, if it has several. */
  documents?: DocumentChoice;
}

export interface DocumentContext {
  /** The extension of its `file` picks the format. */
  origin: Origin;
  limits: Limits;
  mediaType?: string;
  profile?: string;
}

export interface ParsedDocument {
  format: Format;
  /** Decoded, without a byte order mark, line ends untouched. All offsets index it. */
  text: string;
  /** One for each chosen document; later ones win. An empty or comment-only file gives one empty map. */
  roots: readonly MapNode[];
}

/** Decodes and parses a document, or throws a `ConfigError`. A promise only if the format's parser returns one. */
export function parseDocument(
  content: Uint8Array | string,
  options: DocumentOptions,
  context: DocumentContext,
): Eventual<ParsedDocument> {
  const { origin, limits, profile } = context;
  const declared = declaredFormat(options, context);
  const { encoding } = options;
  const text = decode(content, { encoding, fallbackEncoding: declared?.fallbackEncoding, limits, origin });
  const finish = (format: Format, documents: readonly ConfigNode[]): ParsedDocument => ({
    format,
    text,
    roots: chooseRoots(documents, options.documents, { text, origin, profile }),
  });
  if (declared !== undefined) {
    return andThen(runFormat(declared, text, limits, origin), (documents) => finish(declared, documents));
  }
  const { format, documents } = detectFormat(text, limits, origin);
  return finish(format, documents);
}

function declaredFormat(
  { format, formats }: DocumentOptions,
  { origin, mediaType }: DocumentContext,
): Format | undefined {
  if (format === undefined) {
    const byFile = origin.file === undefined ? undefined : formatByFile(origin.file, formats);
    return byFile ?? (mediaType === undefined ? undefined : formatByMediaType(mediaType, formats));
  }
  const found = typeof format === 'string' ? formatByName(format, formats) : format;
  if (typeof found?.parse === 'function') return found;
  const names = [...(formats ?? []), ...builtInFormats].map(({ name }) => name);
  throw refusal(
    {
      code: 'option',
      message: `cannot be read in ${typeof format === 'string' ? `the unknown format ${quote(format)}` : 'a format that has no parse function'}`,
      hint: `set the option format to ${listWords([...names, 'a Format object'], 'or')}`,
    },
    origin,
  );
}
