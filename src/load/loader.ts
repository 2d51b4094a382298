import { andThen, type Eventual } from '../model/async/eventual';
import { hiddenField } from '../model/objects/hidden-field';
import { ConfigError } from '../model/issues/config-error';
import { outcomeOf } from '../model/outcome';
import type { LoadRecord } from '../report/record';
import type { ResolveInput } from '../resolve/input';
import { resolve, type Resolution } from '../resolve/resolve';
import type { ClassSchema } from '../schema/field-tree';
import { declaresVariable, prefixOf } from '../schema/variable-names';
import { chooserOf } from '../sources/dependent';
import type { BuiltInValues } from '../sources/host/built-in-values';
import { absolutePath } from '../sources/host/host';
import type { LoadContext } from '../sources/reading/load-context';
import type { AppClass } from './application/shared-sources';
import type { Dependents } from './layers/dependents';
import { loadContextOf } from './layers/load-context';
import { defaultSources, subtreeOf, type LoadOptions } from './options';
import { readSources, type Fetched } from './layers/read-sources';
import type { Asked, Stores } from './references/stores';
import { fetchedOverrides, stackLayers, type Stack } from './layers/stack';
import { warnOf } from './problems/warn';

/** The record of a load, and the sources that it read. */
export interface Attempt extends LoadRecord {
  readonly root: Resolution['root'];
  readonly fetched: readonly Fetched[];
}

/** On the error of a load, or on the outcome of its instance, which unlike the instance is not frozen. */
const records = hiddenField<LoadRecord>();

/** The record of the load that returned an instance or threw an error. */
export function recordOf(config: object): LoadRecord | undefined {
  return Object(config) === config ? records.get(outcomeOf(config) ?? config) : undefined;
}

/** Loads with one set of options, any number of times. */
export class Loader {
  readonly at: readonly string[];
  readonly #isLenient: boolean;
  #builtIns: BuiltInValues | undefined;
  #dependents: Dependents | undefined;
  #stores: Stores | undefined;

  /** The options are final: `optionsFor` has made them. `others` are the classes that share its sources. */
  constructor(
    readonly subject: string,
    readonly options: LoadOptions,
    private readonly others: readonly AppClass[] = [],
  ) {
    this.at = subtreeOf(options);
    this.#isLenient = options.invalidValues === 'warn' && options.warnings !== 'error';
  }

  newContext(async: boolean, schema?: ClassSchema, env = this.options.env): LoadContext {
    const { options, others } = this;
    const classes = schema === undefined ? others : [{ schema, options }, ...others];
    return loadContextOf(
      env === options.env ? options : { ...options, env },
      this.subject,
      async,
      (variable) =>
        classes.some((one) =>
          declaresVariable(one.schema, prefixOf(one.options), subtreeOf(one.options), variable),
        ),
    );
  }

  read(loadContext: LoadContext): Eventual<Fetched[]> {
    const { sources = defaultSources, overrides } = this.options;
    const highest = overrides === undefined ? [] : [fetchedOverrides(overrides, this.at, loadContext)];
    return andThen(readSources(sources, loadContext), (fetched) => [...fetched, ...highest]);
  }

  /** `read`, with the sources that `dependent` ones choose. */
  fetch(schema: ClassSchema, loadContext: LoadContext): Eventual<readonly Fetched[]> {
    const complete = (fetched: readonly Fetched[]): Eventual<readonly Fetched[]> => {
      if (!fetched.some(({ source }) => chooserOf(source))) return fetched;
      const inputFor = (soFar: readonly Fetched[]): ResolveInput =>
        this.#input(schema, stackLayers(soFar, schema, this.at), loadContext, this.at);
      return (this.#dependents ??= new (
        require('./layers/dependents') as typeof import('./layers/dependents')
      ).Dependents()).settle(fetched, loadContext, inputFor, this.#isLenient);
    };
    return andThen(this.read(loadContext), complete);
  }

  /** Reads and resolves. Problems with the values are in the record, and are not thrown. */
  attempt(schema: ClassSchema, loadContext: LoadContext): Eventual<Attempt> {
    return andThen(this.fetch(schema, loadContext), (fetched) => this.resolve(schema, fetched, loadContext));
  }

  /** Reads and resolves, and gives the instance or throws. */
  load(schema: ClassSchema, loadContext: LoadContext): Eventual<object> {
    return andThen(this.attempt(schema, loadContext), (record) => this.conclude(record));
  }

  resolve(
    schema: ClassSchema,
    fetched: readonly Fetched[],
    loadContext: LoadContext,
    at = this.at,
  ): Eventual<Attempt> {
    const { profile, cwd } = loadContext;
    const stack = stackLayers(fetched, schema, at);
    const input = this.#input(schema, stack, loadContext, at);
    const isStrict = this.options.warnings === 'error';
    const resolution = this.#isLenient
      ? (require('../resolve/lenient') as typeof import('../resolve/lenient')).resolveLeniently(input)
      : resolve(input);
    return andThen(resolution, (resolved) => {
      const stores = this.#references(loadContext)?.fetched() ?? [];
      const warnings = [...stack.warnings, ...resolved.warnings, ...stores.flatMap((one) => one.warnings)];
      const isClean =
        warnings.length + stack.problems.length + resolved.problems.length === 0 &&
        this.options.jsonSchema === undefined &&
        !fetched.some(({ isBlocked }) => isBlocked);
      const issues = isClean
        ? { problems: [], warnings }
        : (require('./problems/issues') as typeof import('./problems/issues')).issuesOf(
            { stack, resolved, fetched, warnings },
            this.options,
            this.others,
          );
      return {
        subject: this.subject,
        schema,
        options: this.options,
        profile,
        cwd,
        sources: stack.statuses,
        root: resolved.root,
        fetched: [...fetched, ...stores],
        problems: isStrict ? [...issues.problems, ...issues.warnings] : issues.problems,
        warnings: Object.freeze(isStrict ? [] : issues.warnings),
      };
    });
  }

  /** Passes the warnings on, then gives the instance or throws. A warning often explains a problem. */
  conclude(record: Attempt): object {
    const { subject, cwd, problems, warnings, root, fetched } = record;
    const late = problems.length > 0 ? [] : fetched.flatMap(({ context }) => context?.confirm() ?? []);
    if (late.length > 0 && this.options.warnings === 'error')
      return this.conclude({ ...record, problems: late });
    warnOf(record, [...warnings, ...late]);
    const result = problems.length > 0 ? new ConfigError(problems, { subject, cwd }) : (root.value as object);
    records.set(problems.length > 0 ? result : root, record);
    if (result instanceof ConfigError) throw result;
    return result;
  }

  /** Makes a newer record the one of an instance, when a reload found the same values in other places. */
  adopt(config: object, record: LoadRecord): void {
    records.set(outcomeOf(config) ?? config, record);
  }

  #input(schema: ClassSchema, stack: Stack, loadContext: LoadContext, at: readonly string[]): ResolveInput {
    const { env: variables, profile, cwd, limits, memory, async } = loadContext;
    return {
      schema,
      at,
      offer: stack.offer,
      variables: stack.layers.filter(({ facts }) => facts.lookUp !== undefined).reverse(),
      env: variables,
      profile,
      cwd,
      limits,
      memory,
      async,
      reloading: loadContext.reloading === true,
      references: this.#references(loadContext),
      unknownKeys: this.options.unknownKeys ?? 'error',
      freezes: this.options.freeze !== false,
      paths: (path, directory) => absolutePath(path, directory ?? cwd, variables),
      builtIn: (name, place) =>
        (this.#builtIns ??= new (
          require('../sources/host/built-in-values') as typeof import('../sources/host/built-in-values')
        ).BuiltInValues()).get(name, place, cwd, limits),
      howToSet: (steps) =>
        (require('./problems/how-to-set') as typeof import('./problems/how-to-set')).howToSet(
          steps,
          stack.layers,
          at,
          cwd,
        ),
    };
  }

  #references(loadContext: LoadContext): Asked | undefined {
    const { references } = this.options;
    return (
      references &&
      (this.#stores ??= new (require('./references/stores') as typeof import('./references/stores')).Stores(
        references,
        this.subject,
      )).of(loadContext)
    );
  }
}
