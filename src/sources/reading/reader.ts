import { parseDocument, type DocumentOptions, type ParsedDocument } from '../../formats/reading/document';
import { abandon, andThen, isPromise, USE_LOAD_ASYNC, type Eventual } from '../../model/async/eventual';
import { ConfigError } from '../../model/issues/config-error';
import type { Issue } from '../../model/issues/issue';
import { Layer, type LayerFacts } from '../../model/layer';
import type { Limits } from '../../model/limits/limits';
import type { MemoryBudget } from '../../model/limits/memory-budget';
import { readDirectoryAt, readFileAt, statusOf } from '../host/file-access';
import { dirname, sameBytes } from '../host/host';
import type { FileAccess, LoadContext, ParsedFile } from './load-context';
import type { Details, ParseOptions, Source, SourceContext } from '../source';
import { documentVariables, variableFacts } from '../variables/layer';

const MAY_BE_DOTENVX = /encrypted:|DOTENV_PUBLIC_KEY/;
const MAY_BE_SOPS = /ENC\[AES/;
const sops = (): typeof import('../encrypted/sops') =>
  require('../encrypted/sops') as typeof import('../encrypted/sops');

/** The context of one source in one load. */
export class SourceReader implements SourceContext {
  readonly name: string | undefined;
  readonly envPrefix: string | undefined;
  readonly profile: string | undefined;
  readonly env: SourceContext['env'];
  readonly argv: readonly string[];
  readonly cwd: string;
  readonly limits: Limits;
  readonly async: boolean;
  readonly reloading: boolean;
  readonly keepsValues: boolean;
  readonly signal: AbortSignal | undefined;
  readonly declared: LoadContext['declared'];
  readonly warnings: Issue[] = [];
  readonly #whenValid: (() => void)[] = [];
  readonly #files: FileAccess | undefined;
  readonly memory: MemoryBudget;
  #hasAskedForVariable = false;
  readonly #source: Source;
  readonly #cache: LoadContext['cache'];

  constructor(source: Source, loadContext: LoadContext) {
    ({ name: this.name, envPrefix: this.envPrefix, profile: this.profile, env: this.env } = loadContext);
    ({ argv: this.argv, cwd: this.cwd, limits: this.limits, async: this.async } = loadContext);
    this.reloading = loadContext.reloading === true;
    this.keepsValues = loadContext.keepsValues === true;
    this.signal = loadContext.signal;
    this.declared = loadContext.declared;
    this.#files = loadContext.files;
    this.#source = source;
    this.memory = loadContext.memory;
    this.#cache = loadContext.cache;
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
    if (this.#files !== undefined) {
      const content = this.#files.read(path, facts.source, true, options);
      return (
        content && andThen(this.#document(content, options, facts), (parsed) => this.#layers(parsed, facts))
      );
    }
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
      // The stamp says nothing of the files that it includes, or of the variables that it asks about.
      if (!document.includes && !this.#hasAskedForVariable)
        files?.set(path, { stamp, bytes, profile: this.profile, document });
      return this.#layers(document, facts);
    });
  }

  readFile(path: string): Uint8Array | undefined {
    const { name } = this.#source;
    return this.#files ? this.#files.read(path, name, false) : readFileAt(path, name, this.limits);
  }

  readDirectory(path: string, wanted: (name: string) => boolean = () => true): string[] | undefined {
    const { name } = this.#source;
    return this.#files ? this.#files.list(path, name, wanted) : readDirectoryAt(path, name)?.filter(wanted);
  }

  layer(facts: Partial<LayerFacts>): Layer {
    const { name, placeholders = facts.placeholders, secret = facts.secret, unknownKeys } = this.#source;
    const source = facts.source ?? name;
    // Not a spread: V8 makes a new hidden class each time that one is followed by more properties.
    return new Layer(
      Object.assign({}, facts, {
        source,
        kinds: [name, source, ...(facts.kinds ?? [])],
        placeholders,
        secret,
        ownUnknownKeys: unknownKeys,
      }),
    );
  }

  fail(message: string, details?: Details): never {
    throw new ConfigError([this.#issue(message, details)]);
  }

  warn(message: string, details?: Details): void {
    this.warnings.push(this.#issue(message, details));
  }

  whenValid(callback: () => void): void {
    this.#whenValid.push(callback);
  }

  /** Tells the source that the load is valid, and gives the warnings that came of it. */
  confirm(): Issue[] {
    const before = this.warnings.length;
    for (const callback of this.#whenValid.splice(0)) callback();
    return this.warnings.slice(before);
  }

  #hasVariable(name: string): boolean {
    this.#hasAskedForVariable = true;
    return typeof this.env[name] === 'string';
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
    const expands = this.#source.placeholders ?? facts.placeholders;
    const hasVariable = expands ? (name: string) => this.#hasVariable(name) : undefined;
    const document = parseDocument(content, options, {
      origin,
      limits,
      mediaType,
      profile,
      hasVariable,
      memory: this.memory,
      open: facts.directory
        ? (text) =>
            new (require('../files/includes') as typeof import('../files/includes')).IncludedFiles(
              text,
              origin,
              options,
              this,
              this.memory,
            )
        : undefined,
      isShared: source === 'dotenv',
      screen: (text) => {
        if (source !== 'dotenv' && MAY_BE_SOPS.test(text))
          sops().refuseSops(text, origin, facts.directory && file, this);
      },
    });
    if (this.async || !isPromise(document)) return document;
    abandon(document);

    throw new ConfigError([
      {
        code: 'async',
        path: '',
        message: 'is in a format with an async parser',
        hint: USE_LOAD_ASYNC,
        origin,
      },
    ]);
  }

  #layers({ format, text, roots, warnings, includes }: ParsedDocument, facts: Partial<LayerFacts>): Layer[] {
    this.warnings.push(...warnings);
    const kinds = [format.name, ...(facts.kinds ?? [])];
    const file = facts.directory && facts.file;
    return roots.map((root) => {
      if (format.name !== 'env') return this.layer({ root, ...facts, text, kinds, includes });
      // A file that was named as configuration is all meant for the class; `.env` is shared with other programs.
      const scope = { prefix: facts.prefix ?? this.envPrefix, dedicated: facts.source !== 'dotenv' };
      let variables = documentVariables(root);
      if (MAY_BE_SOPS.test(text)) variables = sops().sealedBySops(variables, file, this);
      if (MAY_BE_DOTENVX.test(text))
        variables = (require('../encrypted/dotenvx') as typeof import('../encrypted/dotenvx')).decrypting(
          variables,
          file,
          this,
        );
      return this.layer({
        ...facts,
        ...variableFacts(variables, scope, this),
        text,
        kinds,
      });
    });
  }
}
