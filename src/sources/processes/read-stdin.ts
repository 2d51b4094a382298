import { readSync } from 'node:fs';
import { isatty } from 'node:tty';
import type { DocumentOptions } from '../../formats/reading/document';
import type { Eventual } from '../../model/async/eventual';
import type { Layer } from '../../model/layer';
import type { SourceContext } from '../source';

const CHUNK = 64 * 1024;

/** A process has one standard input, and it can be read only once. */
const input: { chunks: Uint8Array[]; size: number; hasEnded: boolean; reading?: Promise<void> } = {
  chunks: [],
  size: 0,
  hasEnded: false,
};

export function readStdin(context: SourceContext, options: DocumentOptions): Eventual<Layer[]> {
  if (isatty(0)) return [context.layer({ found: false })];
  // One byte past the limit is enough for the parser to refuse it.
  const isEnough = (): boolean => input.hasEnded || input.size > context.limits.sourceBytes;
  const parse = (): Eventual<Layer[]> =>
    context.parse(Buffer.concat(input.chunks), options, { placeholders: true });
  if (isEnough()) return parse();
  if (context.async)
    return (input.reading ??= readWaiting(isEnough).finally(() => (input.reading = undefined))).then(parse);
  if (input.reading !== undefined)
    context.fail('is still being read by an async load', { hint: 'await that load first' });
  readBlocking(isEnough);
  return parse();
}

function take(chunk: Uint8Array): void {
  input.chunks.push(chunk);
  input.size += chunk.length;
}

async function readWaiting(isEnough: () => boolean): Promise<void> {
  for await (const chunk of process.stdin as AsyncIterable<Buffer | string>) {
    take(Buffer.from(chunk));
    if (isEnough()) return;
  }
  input.hasEnded = true;
}

function readBlocking(isEnough: () => boolean): void {
  const buffer = Buffer.allocUnsafe(CHUNK);
  while (!isEnough()) {
    try {
      const count = readSync(0, buffer);
      take(Buffer.from(buffer.subarray(0, count)));
      input.hasEnded = count === 0;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Once anything has touched `process.stdin`, a pipe no longer waits for its writer.
      if (code === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
      else if (code === 'EOF' || code === 'EBADF') input.hasEnded = true;
      else throw error;
    }
  }
}
