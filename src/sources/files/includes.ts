import { decode } from '../../formats/reading/decode';
import type { DocumentOptions } from '../../formats/reading/document';
import { formatByFile } from '../../formats/registry';
import { refusal, type Problem } from '../../formats/scanning/refusal';
import { ConfigError } from '../../model/issues/config-error';
import type { Includes } from '../../model/layer';
import { limitProblem } from '../../model/limits/limits';
import type { MemoryBudget } from '../../model/limits/memory-budget';
import type { Origin } from '../../model/origin';
import { LineIndex } from '../../model/text/position';
import { refuseSops } from '../encrypted/sops';
import { absolutePath, dirname } from '../host/host';
import type { SourceContext } from '../source';

/** Each is a call to the file system, and under `watch` something to be watched, even if nothing is there. */
const MOST_LOOKUPS = 10_000;

interface Part {
  readonly file: string;
  readonly text: string;
  readonly offset: number;
  /** The files that lead to this one, and itself. */
  readonly chain: readonly string[];
  lines?: LineIndex;
}

/** Reads the files that one document includes, and tells which of them an offset is in. */
export class IncludedFiles implements Includes {
  readonly #parts: [Part, ...Part[]];
  #lookups = 0;
  #bytes: number;

  constructor(
    public text: string,
    private readonly origin: Origin,
    private readonly options: DocumentOptions,
    private readonly context: SourceContext,
    private readonly memory: MemoryBudget,
  ) {
    const { file = '' } = origin;
    this.#parts = [{ file, text, offset: 0, chain: [file] }];
    this.#bytes = new TextEncoder().encode(text).length;
  }

  read(path: string, at: number): { text: string; offset: number } | undefined {
    const { context } = this;
    const { limits } = context;
    const refuse = (problem: Problem): never => {
      throw refusal(problem, this.originAt(at));
    };
    if (++this.#lookups > MOST_LOOKUPS)
      refuse({ code: 'limit', message: 'looks for more than 10,000 files to include' });
    const { chain } = this.#partAt(at);
    const file = absolutePath(path, this.directoryAt(at), context.env);
    if (chain.includes(file))
      refuse({
        code: 'source',
        message: 'includes a file that leads back to this one',
        hint: 'remove this include',
      });
    const bytes = this.#readFile(file, at);
    if (bytes === undefined) return undefined;
    if (chain.length >= limits.depth) refuse(limitProblem('depth', limits));
    if ((this.#bytes += bytes.length) > limits.sourceBytes) {
      const problem = limitProblem('sourceBytes', limits);
      refuse({ ...problem, message: `${problem.message}, with all that is included` });
    }
    const text = this.#decode(bytes, file);
    const offset = this.text.length + 1;
    this.text += `\n${text}`;
    this.#parts.push({ file, text, offset, chain: [...chain, file] });
    return { text, offset };
  }

  originAt(offset = -1): Origin {
    if (!(offset >= 0)) return this.origin;
    const part = this.#partAt(offset);
    const position = (part.lines ??= new LineIndex(part.text)).at(offset - part.offset);
    return { ...this.origin, file: part.file, ...position };
  }

  directoryAt(offset: number): string {
    return dirname(this.#partAt(offset).file);
  }

  #readFile(file: string, at: number): Uint8Array | undefined {
    try {
      return this.context.readFile(file);
    } catch (error) {
      const issue = error instanceof ConfigError ? error.issues[0] : undefined;
      if (issue === undefined) throw error;
      throw refusal({ ...issue, message: `includes a file that ${issue.message}` }, this.originAt(at));
    }
  }

  #partAt(offset: number): Part {
    return this.#parts.findLast((part) => part.offset <= offset) ?? this.#parts[0];
  }

  #decode(bytes: Uint8Array, file: string): string {
    const { limits } = this.context;
    const origin = { ...this.origin, file };
    const fallbackEncoding = formatByFile(file)?.fallbackEncoding;
    const text = decode(bytes, { encoding: this.options.encoding, fallbackEncoding, limits, origin });
    refuseSops(text, origin, file, this.context);
    this.memory.takeForText(text, undefined, limits, { origin: () => origin });
    return text;
  }
}
