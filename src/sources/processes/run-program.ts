import { spawn, spawnSync, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { isatty } from 'node:tty';
import type { Eventual } from '../../model/async/eventual';
import type { SourceContext } from '../source';

export interface Ending {
  readonly output: Uint8Array;
  readonly status: number | null;
  readonly signal: string | null;
  /** `ETIMEDOUT` and `ENOBUFS` for our own limits; otherwise why it could not be started. */
  readonly errorCode: string | undefined;
}

/** Standard error is dropped: a program that handles secrets may print them there. */
export function runProgram(
  context: Pick<SourceContext, 'cwd' | 'env' | 'limits' | 'async' | 'signal'>,
  file: string,
  args: readonly string[],
  timeout: number,
): Eventual<Ending> {
  const { cwd, env, limits } = context;
  // Windows spells it `Path`, and of two spellings Node would pass on ours.
  const hasPath =
    process.platform === 'win32' && Object.keys(env).some((name) => name.toUpperCase() === 'PATH');
  const options = {
    cwd,
    env: hasPath ? env : { PATH: process.env.PATH, ...env },
    stdio: ['ignore', 'pipe', 'ignore'],
    windowsHide: true,
    detached: mayDetach(),
  } satisfies SpawnOptions;
  if (!context.async) {
    const { output, status, signal, error, pid } = spawnSync(file, args, {
      ...options,
      timeout,
      killSignal: 'SIGKILL',
      maxBuffer: limits.sourceBytes,
    });
    if (error !== undefined && options.detached) killGroup(pid);
    const written = (output as (Buffer | null)[] | null)?.[1] ?? new Uint8Array();
    return {
      output: written,
      status,
      signal,
      errorCode: error && 'code' in error ? String(error.code) : undefined,
    };
  }
  let child: ChildProcess;
  try {
    child = spawn(file, args, options);
  } catch (error) {
    // Node emits a few of the reasons for which a program does not start, and throws the others.
    const { code = 'unknown error' } = error as NodeJS.ErrnoException;
    return { output: new Uint8Array(), status: null, signal: null, errorCode: code };
  }
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const end = (status: number | null, signal: string | null, errorCode?: string): void => {
      clearTimeout(timer);
      context.signal?.removeEventListener('abort', timeUp);
      // What a program that ended well has left, such as an agent for keys, stays.
      if (errorCode !== undefined && options.detached) killGroup(child.pid);
      child.kill('SIGKILL');
      // A program of its own that it started may hold the pipe open.
      child.stdout?.destroy();
      resolve({ output: Buffer.concat(chunks), status, signal, errorCode });
    };
    const timeUp = (): void => end(null, null, 'ETIMEDOUT');
    const timer = setTimeout(timeUp, timeout);
    context.signal?.addEventListener('abort', timeUp);
    child.stdout?.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      if ((size += chunk.length) > limits.sourceBytes) end(null, null, 'ENOBUFS');
    });
    child.on('error', (error: NodeJS.ErrnoException) => end(null, null, error.code ?? 'unknown error'));
    child.on('close', end);
  });
}

/** A group of its own can be ended whole, but has no terminal on which to ask for a passphrase. */
export function mayDetach(): boolean {
  return process.platform !== 'win32' && ![0, 1, 2].some((descriptor) => isatty(descriptor));
}

export function killGroup(leader: number | undefined): void {
  try {
    if (leader) process.kill(-leader, 'SIGKILL');
  } catch {
    // All of it has ended already.
  }
}
