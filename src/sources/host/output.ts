import { SHORTEST_SECRET, utf8 } from '../../secrets/search/encodings';
import { findSecrets, KnownSecrets, withoutSpans } from '../../secrets/search/redactor';

/** How long the last few characters of a prompt wait for the rest of a secret that they may start. */
const WAIT_MS = 50;
/** What is kept of the text that is written already: enough for those characters, and for what stands before a number. */
const CONTEXT = 8;

type Write = (chunk: unknown, ...rest: unknown[]) => boolean;

/** Redacts standard output and error until the function that it returns is called. */
export function redactOutput(config: object): () => void {
  // As bytes, since a write may end inside a character, or not be text at all.
  const secrets = new KnownSecrets(config, utf8);
  const filters = [process.stdout, process.stderr].map((stream) => new Filter(stream, secrets));
  const redact = (text: string): string => Buffer.from(secrets.redact(utf8(text)), 'latin1').toString();
  // Node prints an uncaught error by itself, and not through the stream.
  const onCrash = (error: unknown): void => redactMembers(error, redact);
  const onExit = (): void => filters.forEach((filter) => filter.stopHolding());
  process.on('uncaughtExceptionMonitor', onCrash).on('exit', onExit);
  return () => {
    process.off('uncaughtExceptionMonitor', onCrash).off('exit', onExit);
    for (const filter of filters) filter.remove();
    secrets.close();
  };
}

/** Takes the place of a stream's `write`, and holds back an end that may be the start of a secret. */
class Filter {
  /** The end of what was written, and then what is held back. */
  #text = '';
  #written = 0;
  #holds = true;
  #isRemoved = false;
  #timer: NodeJS.Timeout | undefined;
  readonly #inner: Write;
  readonly #restore: (() => void)[];

  constructor(
    stream: NodeJS.WriteStream,
    private readonly secrets: KnownSecrets,
  ) {
    this.#inner = stream.write.bind(stream) as Write;
    const end = stream.end.bind(stream) as (...rest: unknown[]) => unknown;
    this.#restore = [
      replaceMethod(stream, 'write', this.#write),
      // It writes its last chunk without calling `write`.
      replaceMethod(stream, 'end', (...given) => {
        const [chunk, encoding] = given.filter((one) => typeof one !== 'function');
        if (chunk !== undefined && chunk !== null) this.#write(chunk, encoding);
        this.#flush();
        return end(...given.filter((one) => typeof one === 'function'));
      }),
    ];
  }

  stopHolding(): void {
    this.#holds = false;
    this.#flush();
  }

  remove(): void {
    this.stopHolding();
    this.#isRemoved = true;
    for (const restore of this.#restore) restore();
  }

  readonly #write: Write = (chunk, ...rest) => {
    if (this.#isRemoved || (typeof chunk !== 'string' && !ArrayBuffer.isView(chunk)))
      return this.#inner(chunk, ...rest);
    const bytes =
      typeof chunk === 'string'
        ? Buffer.from(chunk, typeof rest[0] === 'string' ? (rest[0] as BufferEncoding) : 'utf8')
        : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength);
    const given = bytes.toString('latin1');
    const ready = this.#take(given, this.#holds);
    const held = this.#text.length - this.#written;
    clearTimeout(this.#timer);
    if (held > 0 && held < SHORTEST_SECRET) this.#timer = setTimeout(() => this.#flush(), WAIT_MS).unref();
    if (ready === given) return this.#inner(chunk, ...rest);
    return this.#inner(Buffer.from(ready, 'latin1'), ...rest.filter((one) => typeof one === 'function'));
  };

  #flush(): void {
    clearTimeout(this.#timer);
    if (this.#text.length > this.#written) this.#inner(Buffer.from(this.#take('', false), 'latin1'));
  }

  /** What can be written once `more` has come. */
  #take(more: string, holds: boolean): string {
    const text = this.#text + more;
    const { spans, open } = findSecrets(this.secrets.matcher, text);
    let end = holds ? text.length - open : text.length;
    end = Math.max(this.#written, spans.find(([from, to]) => from < end && end < to)?.[0] ?? end);
    const ready = withoutSpans(text, spans, this.#written, end);
    this.#written = Math.min(end, CONTEXT);
    this.#text = text.slice(end - this.#written);
    return ready;
  }
}

/** Gives the function that undoes it. If something else has wrapped the method since, ours stays in the chain. */
function replaceMethod(object: object, name: string, method: (...given: unknown[]) => unknown): () => void {
  const own = Object.getOwnPropertyDescriptor(object, name);
  Reflect.set(object, name, method);
  return () => {
    if (Reflect.get(object, name) !== method) return;
    if (own === undefined) Reflect.deleteProperty(object, name);
    else Object.defineProperty(object, name, own);
  };
}

/** The nearest members first, since Node prints only those. */
function redactMembers(error: unknown, redact: (text: string) => string): void {
  const pending = new Set([error]);
  for (const value of pending) {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) continue;
    if (value instanceof URL && redact(value.href) !== value.href)
      Object.assign(value, { password: value.password && 'redacted', search: redact(value.search) });
    for (const key of Object.getOwnPropertyNames(value)) {
      // An error's stack is a getter in some versions of Node. Any other getter is the application's code.
      const member: unknown =
        key === 'stack' ? Reflect.get(value, key) : Object.getOwnPropertyDescriptor(value, key)?.value;
      if (typeof member === 'string') Reflect.set(value, key, redact(member));
      else if (pending.size < 10_000) pending.add(member);
    }
  }
}
