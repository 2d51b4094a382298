import { jsonNode } from '../../formats/json/members';
import { formatByFile, formatByMediaType } from '../../formats/registry';
import type { Eventual } from '../../model/async/eventual';
import type { Layer } from '../../model/layer';
import { limitProblem } from '../../model/limits/limits';
import { impliedMap, type MapEntry } from '../../model/node';
import { asLiteral } from '../../resolve/offers/code-values';
import { sameBytes } from '../../sources/host/host';
import type { SourceContext } from '../../sources/source';
import { Refusal, type Connector, type Pair, type Snapshot } from '../connector';

/** A refusal in the words of a limit. */
export function overLimit(limit: Parameters<typeof limitProblem>[0], { limits }: SourceContext): Refusal {
  const { message, hint } = limitProblem(limit, limits);
  return new Refusal(message, hint, 'limit');
}

export function layersOf(
  snapshot: Snapshot,
  { address: file, documentOptions = {} }: Connector,
  context: SourceContext,
): Eventual<Layer[]> {
  if (snapshot.kind === 'missing') return [context.layer({ file, variable: snapshot.key, found: false })];
  const kinds = ['remote'];
  if (snapshot.kind === 'pairs')
    return [context.layer({ file, kinds, root: impliedMap(entriesOf(snapshot.pairs, context)) })];
  const { bytes, mediaType, key } = snapshot;
  const { formats, format = mediaType === undefined ? undefined : formatByMediaType(mediaType, formats) } =
    documentOptions;
  const charset = /;\s*charset="?([\w-]+)/i.exec(mediaType ?? '')?.[1];
  const byKey = key === undefined ? undefined : formatByFile(key, formats);
  const chosen = format ?? byKey ?? formatByFile(file ?? '', formats);
  // JSON has no charset (RFC 8259), though many a server names one.
  const isJson =
    chosen === undefined
      ? bytes.find((byte) => byte > 0x20) === 0x7b
      : /^json/.test(typeof chosen === 'string' ? chosen : chosen.name);
  const isUtf8 =
    /^utf-?8$/i.test(charset ?? 'utf8') ||
    /^[^;]*[/+]json\s*;/i.test(mediaType ?? '') ||
    (isJson && isValidUtf8(bytes));
  const encoding = documentOptions.encoding ?? (isUtf8 ? undefined : charset);
  return context.parse(
    bytes,
    { ...documentOptions, format: format ?? byKey, encoding, file },
    { kinds, variable: key },
  );
}

function isValidUtf8(bytes: Uint8Array): boolean {
  return !new TextDecoder().decode(bytes).includes('\ufffd');
}

export function isSameSnapshot(a: Snapshot | undefined, b: Snapshot): boolean {
  if (a?.kind !== 'document' || b.kind !== 'document')
    return a?.kind === b.kind && JSON.stringify(a) === JSON.stringify(b);
  return a.mediaType === b.mediaType && sameBytes(a.bytes, b.bytes);
}

function entriesOf(pairs: readonly Pair[], context: SourceContext): MapEntry[] {
  const { limits } = context;
  if (pairs.length > limits.nodes) throw overLimit('nodes', context);
  if (pairs.some(({ path }) => path.length > limits.depth)) throw overLimit('depth', context);
  if (pairs.reduce((size, { key, text }) => size + key.length + (text?.length ?? 0), 0) > limits.sourceBytes)
    throw overLimit('sourceBytes', context);
  return pairs.map(({ key: variable, path, text, json, secret }) => {
    const plain = {
      kind: 'scalar',
      value: text,
      text: text ?? undefined,
      offset: -1,
      origin: { variable },
      secret,
    } as const;
    const typed = json && jsonNode(text ?? '', limits);
    const value = typed ? asLiteral(typed, plain) : plain;
    const leaf: MapEntry = { key: path.at(-1) ?? '', offset: -1, value };
    return path
      .slice(0, -1)
      .reduceRight((inner, key): MapEntry => ({ key, offset: -1, value: impliedMap([inner]) }), leaf);
  });
}
