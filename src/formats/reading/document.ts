import { andThen, type Eventual } from '../../model/async/eventual';
import type { Issue } from '../../model/issues/issue';
import type { Includes } from '../../model/layer';
import type { Limits } from '../../model/limits/limits';
import type { MemoryBudget } from '../../model/limits/memory-budget';
import type { ConfigNode, MapNode } from '../../model/node';
import type { Origin } from '../../model/origin';
import type { Format, FormatAlias, FormatContext, FormatName } from '../format';
import { formatByFile, formatByMediaType, formatByName, isAlias, ownFormats } from '../registry';
import { decode } from './decode';
import type { DocumentChoice } from './document-choice';
import { runFormat, type FormatRun } from './run-format';

// A backslash, a comment of one word after something else, or an anchor.
const MAY_HAVE_SLIPS = /\\|\S[ \t]+[#;]\S|[ \t]&\S/;

export interface DocumentOptions {
  /** By default the extension or media type tells, or else the text itself. */
  format?: FormatName | Format;
  /** More formats, or more extensions and media types for one. They are matched before the built-in ones. */
  formats?: readonly (Format | FormatAlias)[];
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
  hasVariable?: FormatContext['hasVariable'];
  open?: FormatRun['open'];
  /** Other programs read it too. */
  isShared?: boolean;
  memory?: MemoryBudget;
  /** Sees the text before it is parsed, and may throw. */
  screen?: (text: string) => void;
}

export interface ParsedDocument {
  format: Format;
  /** Decoded, without a byte order mark, line ends untouched. All offsets index it. */
  text: string;
  /** One for each chosen document; later ones win. An empty or comment-only file gives one empty map. */
  roots: readonly MapNode[];
  warnings: readonly Issue[];
  includes?: Includes;
}

/** Decodes and parses a document, or throws a `ConfigError`. A promise only if the format's parser returns one. */
export function parseDocument(
  content: Uint8Array | string,
  options: DocumentOptions,
  context: DocumentContext,
): Eventual<ParsedDocument> {
  const { origin, limits, profile } = context;
  const declared = declaredFormat(options, context);
  const encoding =
    options.encoding ?? (typeof content === 'string' ? undefined : declared?.declaredEncoding?.(content));
  const text = decode(content, {
    encoding,
    fallbackEncoding: declared?.fallbackEncoding,
    allowsNul: declared?.allowsNul,
    limits,
    origin,
  });
  context.screen?.(text);
  const warnings: Issue[] = [];
  const run: FormatRun = { ...context, warnings };
  const finish = (format: Format, documents: readonly ConfigNode[]): ParsedDocument => {
    const [only] = documents;
    const isPlain = options.documents === undefined && documents.length === 1 && only?.kind === 'map';
    const roots = isPlain
      ? [only]
      : (require('./document-choice') as typeof import('./document-choice')).chooseRoots(
          documents,
          options.documents,
          { text, origin, profile },
        );
    const { includes } = run;
    const whole = includes?.text ?? text;
    if (MAY_HAVE_SLIPS.test(whole))
      (require('./slips') as typeof import('./slips')).markSlips(roots, whole, format);
    return { format, text: whole, roots, warnings, includes };
  };
  const claimants = ownFormats(options.formats).filter((format) => format.recognizes !== undefined);
  const chosen = declared ?? claimants.find((format) => format.recognizes?.(text));
  const format = chosen?.name ?? (text.startsWith('{') ? 'json' : undefined);
  context.memory?.takeForText(text, format, limits, { origin: () => origin });
  if (chosen !== undefined) {
    return andThen(runFormat(chosen, text, limits, origin, run), (documents) => finish(chosen, documents));
  }
  const { detectFormat } = require('./detect') as typeof import('./detect');
  const detected = detectFormat(text, context, claimants);
  return finish(detected.format, detected.documents);
}

function declaredFormat(
  { format, formats }: DocumentOptions,
  { origin, mediaType }: DocumentContext,
): Format | undefined {
  for (const entry of formats ?? []) if (isAlias(entry)) namedFormat(entry.format, formats, origin);
  if (format !== undefined) return namedFormat(format, formats, origin);
  const byFile = origin.file === undefined ? undefined : formatByFile(origin.file, formats);
  return byFile ?? (mediaType === undefined ? undefined : formatByMediaType(mediaType, formats));
}

function namedFormat(
  format: FormatName | Format,
  formats: DocumentOptions['formats'],
  origin: Origin,
): Format {
  const found = typeof format === 'string' ? formatByName(format, formats) : format;
  if (typeof found?.parse === 'function') return found;
  throw (require('./unknown-format') as typeof import('./unknown-format')).unknownFormat(
    format,
    formats,
    origin,
  );
}
