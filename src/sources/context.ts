import { parseDocument, type DocumentOptions, type ParsedDocument } from '../formats/document';
import { ConfigError } from '../model/config-error';
import { abandon, andThen, isPromise, type Eventual } from '../model/eventual';
import type { Issue } from '../model/issue';
import { Layer, type LayerFacts } from '../model/layer';
import type { Limits } from '../model/limits';
import { readDirectoryAt, readFileAt, statusOf } from './file-access';
import { dirname, sameBytes } from './host';
import type { Details, ParseOptions, Source, SourceContext } from './source';
import { documentVariables, variableFacts } from './variables';

/** What all the sources of one load share. */
export interface Surroundings extends Pick<
  SourceContext,
  'name' | 'envPrefix' | 'profile' | 'env' | 'argv' | 'cwd' | 'limits' | 'async'
> {
  /** Parsed files to use again while they are unchanged, by source and path. */
  readonly cache?: WeakMap<Source, Map<string, ParsedFile>>;
}

interface ParsedFile {
  readonly stamp: string | undefined;
  readonly bytes: Uint8Array;
  /** The option `documents` may choose by it. */
  readonly profile: string | undefined;
  readonly document: ParsedDocument;
}

/** The context of one source in one load. */
export class Reading implements SourceContext {
  readonly name: string | undefined;
  readonly envPrefix: string | undefined;
  readonly profile: string | undefined;
  readonly env: SourceContext['env'];
  readonly argv: readonly string[];
  readonly cwd: string;
  readonly limits: Limits;
  readonly async: boolean;
  readonly warnings: Issue[] = [];
  readonly #source: Source;
  readonly #cache: Surroundings['cache'];

  constructor(source: Source, surroundings: Surroundings) {
    ({ name: this.name, envPrefix: this.envPrefix, profile: this.profile, env: this.env } = surroundings);
    ({ argv: this.argv, cwd: this.cwd, limits: this.limits, async: this.async } = surroundings);
    this.#source = source;
    this.#cache = surroundings.cache;
  }

  parse(
    content: string | Uint8Array,
    options: ParseOptions = {},
    facts: Partial<LayerFacts> = {},
  ): Eventual<Layer[]> {
    const { file, mediaType } = options;
    const document = this.#document(content, options, { file, ...facts }, mediaType);
    return andThen(document, (parsed) => this.#layers(parsed, { file, ...facts }));
  }

  parseFile(
    path: string,
    options: DocumentOptions = {},
    extra: Partial<LayerFacts> = {},
  ): Eventual<Layer[]> | undefined {
    const facts = { source: 'file', file: path, directory: dirname(path), placeholders: true, ...extra };
    const status = statusOf(path, facts.source);
    const files = this.#cache && (this.#cache.get(this.#source) ?? new Map<string, ParsedFile>());
    if (files !== undefined) this.#cache?.set(this.#source, files);
    const known = files?.get(path);
    const cached = known?.profile === this.profile ? known : undefined;
    const stamp = status?.stamp;
    if (stamp !== undefined && cached?.stamp === stamp) return this.#layers(cached.document, facts);
    const bytes = status && readFileAt(path, facts.source, this.limits, status);
    if (bytes === undefined) return undefined;
    const parsed =
      cached && sameBytes(cached.bytes, bytes) ? cached.document : this.#document(bytes, options, facts);
    return andThen(parsed, (document) => {
      files?.set(path, { stamp, bytes, profile: this.profile, document });
      return this.#layers(document, facts);
    });
  }

  readFile(path: string): Uint8Array | undefined {
    return readFileAt(path, this.#source.name, this.limits);
  }

  readDirectory(path: string): string[] | undefined {
    return readDirectoryAt(path, this.#source.name);
  }

  layer(facts: Partial<LayerFacts>): Layer {
    const { name, placeholders = facts.placeholders, secret = facts.secret } = this.#source;
    const source = facts.source ?? name;
    return new Layer({
      ...facts,
      source,
      kinds: [name, source, ...(facts.kinds ?? [])],
      placeholders,
      secret,
    });
  }

  fail(message: string, details?: Details): never {
    throw new ConfigError([this.#issue(message, details)]);
  }

  warn(message: string, details?: Details): void {
    this.warnings.push(this.#issue(message, details));
  }

  #issue(message: string, { hint, ...place }: Details = {}): Issue {
    return { code: 'source', path: '', message, hint, origin: { source: this.#source.name, ...place } };
  }

  #document(
    content: string | Uint8Array,
    options: DocumentOptions,
    facts: Partial<LayerFacts>,
    mediaType?: string,
  ): Eventual<ParsedDocument> {
    const { source = this.#source.name, file, variable } = facts;
    const origin = new Layer({ source, file, variable }).origin();
    const { limits, profile } = this;
    const document = parseDocument(content, options, { origin, limits, mediaType, profile });
    if (this.async || !isPromise(document)) return document;
    abandon(document);
    const hint = 'load with await Config.loadAsync(…)';
    throw new ConfigError([
      { code: 'async', path: '', message: 'is in a format with an async parser', hint, origin },
    ]);
  }

  #layers({ format, text, roots }: ParsedDocument, facts: Partial<LayerFacts>): Layer[] {
    const kinds = [format.name, ...(facts.kinds ?? [])];
    return roots.map((root) => {
      if (format.name !== 'env') return this.layer({ root, ...facts, text, kinds });
      // A file that was named as configuration is all meant for the class; `.env` is shared with other programs.
      const naming = { prefix: facts.prefix ?? this.envPrefix, dedicated: facts.source !== 'dotenv' };
      return this.layer({ ...facts, ...variableFacts(documentVariables(root), naming, this), text, kinds });
    });
  }
}
