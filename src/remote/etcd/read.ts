import { printable } from '../../model/issues/printable';
import type { SourceContext } from '../../sources/source';
import { Outage, Refusal, type Pair, type Snapshot } from '../connector';
import { overLimit } from '../snapshot/layers';
import { SMALL_ANSWER, type Header, type Member } from './member';
import { rangeOf, type Target } from './options';

const PAGE_KEYS = 1000;
// The JSON around one key: its revisions, version and lease.
const BYTES_AROUND_KEY = 200;

interface Page {
  readonly header?: Header;
  readonly kvs?: readonly { readonly key: string; readonly value?: string }[];
  readonly more?: boolean;
}

interface Entry {
  readonly key: Buffer;
  readonly value: Buffer;
}

export interface Reading {
  readonly clusterId: string | undefined;
  readonly revision: bigint;
  readonly snapshot: Snapshot;
}

/** The most bytes of JSON that a page of keys and values of this size can take. */
export function answerSize(bytes: number): number {
  return Math.ceil((bytes * 4) / 3) + PAGE_KEYS * BYTES_AROUND_KEY + SMALL_ANSWER;
}

/** Reads are linearizable unless told otherwise. Later pages are asked for at the revision of the first. */
export async function readTarget(
  member: Member,
  target: Target,
  signal: AbortSignal,
  context: SourceContext,
): Promise<Reading> {
  const range = rangeOf(target);
  const entries: Entry[] = [];
  let room = context.limits.sourceBytes;
  let header: Header | undefined;
  for (;;) {
    const request = { ...range, limit: PAGE_KEYS, revision: header?.revision };
    const page: Page | undefined = await member.call('kv/range', request, signal, answerSize(room));
    if (page === undefined) throw overLimit('sourceBytes', context);
    // Any other server's `{}` would pass for an empty range.
    if (page.header?.revision === undefined) throw new Outage('its answer is not that of etcd');
    header ??= page.header;
    for (const { key, value = '' } of page.kvs ?? []) {
      const entry = { key: Buffer.from(key, 'base64'), value: Buffer.from(value, 'base64') };
      room -= entry.value.length + (target.isPrefix ? entry.key.length : 0);
      entries.push(entry);
    }
    if (room < 0) throw overLimit('sourceBytes', context);
    if (entries.length > context.limits.nodes) throw overLimit('nodes', context);
    const last = entries.at(-1);
    if (!page.more || last === undefined) break;
    range.key = Buffer.concat([last.key, Buffer.of(0)]).toString('base64');
  }
  const revision = BigInt(header.revision ?? 0);
  return { clusterId: header.cluster_id, revision, snapshot: snapshotOf(entries, target) };
}

function snapshotOf(entries: readonly Entry[], { key, isPrefix }: Target): Snapshot {
  if (isPrefix) return { kind: 'pairs', pairs: entries.flatMap((entry) => pairsOf(entry, key)) };
  const [entry] = entries;
  return entry === undefined ? { kind: 'missing', key } : { kind: 'document', bytes: entry.value, key };
}

function pairsOf(entry: Entry, prefix: string): Pair[] {
  const key = textOf(entry.key, () => 'a key');
  const text = textOf(entry.value, () => `a value at ${printable(key)}`);
  // Key browsers make such keys to stand for folders.
  if (text === '' && key.endsWith('/')) return [];
  const levels = key.slice(prefix.length).split('/');
  return [{ key, path: levels.filter((level) => level !== ''), text }];
}

function textOf(bytes: Buffer, describe: () => string): string {
  const { isUtf8 } = require('node:buffer') as typeof import('node:buffer');
  if (isUtf8(bytes)) return bytes.toString();
  throw new Refusal(`has ${describe()} that is not UTF-8`, 'store binary data as Base64', 'encoding');
}
