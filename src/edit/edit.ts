import { schemaOf } from '../compile/schema-of';
import type { FormatName } from '../formats/format';
import type { DocumentOptions } from '../formats/reading/document';
import { EditRefusal } from '../formats/writing/refusal';
import { Loader } from '../load/loader';
import { optionsFor, subtreeOf, type LoadOptions } from '../load/options';
import { ConfigError } from '../model/issues/config-error';
import { formatPath, splitKey } from '../model/path';
import type { ConfigClass } from '../schema/facts';
import type { ClassSchema } from '../schema/field-tree';
import { fieldByName } from '../schema/find-field';
import { replaceFile, type Replacement } from './file/replace';
import { codeOf, targetFile } from './file/target';
import { naturalValue } from './planning/natural-value';
import { readingOf } from './reading';
import { rewrite, type EditedFile } from './rewrite';
import { pathOf, routesTo, type Route } from './route';

/** Which file to edit, with exactly one of `file` and `scope`, and the options that the class is loaded with. */
export interface EditOptions
  extends Omit<LoadOptions, 'overrides'>, Pick<DocumentOptions, 'encoding' | 'documents'> {
  /** Relative to `cwd`. It is created, with its directory, if it is missing. */
  readonly file?: string;
  /** The file that `discover()` reads in the user's config directory, or in `cwd`. Needs the class's `name`. */
  readonly scope?: 'user' | 'local';
  /** By default that of the source that reads the file; or else the extension tells, or the text. */
  readonly format?: FormatName;
}

/** What an edit did. */
export interface EditResult {
  /** Absolute. */
  readonly file: string;
  /** False if the file already was as asked. */
  readonly changed: boolean;
}

/**
 * Sets one setting in a file, and keeps the rest of the file as it is. The value is text as typed on a command line,
 * or a value of the field's type. Rejects with a `ConfigError`, and then the file is untouched.
 *
 * @example
 * await setValue(ShopConfig, 'db.poolSize', 20, { file: 'shop.yaml' });
 */
export function setValue(
  Class: ConfigClass,
  path: string,
  value: unknown,
  options: EditOptions,
): Promise<EditResult> {
  return edit(Class, path, options, (target, bytes, route) => {
    if (value === undefined) throw new EditRefusal('type', 'needs a value', 'to remove it, unset it');
    const derived = route.findIndex(({ field }) => field?.derive !== undefined);
    if (derived >= 0) {
      const message = 'is computed from other settings, and cannot be set';
      throw new EditRefusal('forbidden', message, undefined, pathOf(route.slice(0, derived + 1)));
    }
    const step = route.at(-1);
    // Such a `@Transform` expects to split the text itself.
    const staysText = typeof value === 'string' && step?.field?.transform?.parsesText === true;
    const shape = staysText ? undefined : step?.shape;
    return rewrite(target, bytes, route, naturalValue(value, shape, target.loadContext.limits));
  });
}

/**
 * Removes one setting from a file, so that a lower layer or the default gives it.
 *
 * @example
 * await unsetValue(ShopConfig, 'db.poolSize', { scope: 'user' });
 */
export function unsetValue(Class: ConfigClass, path: string, options: EditOptions): Promise<EditResult> {
  return edit(Class, path, options, (target, bytes, route) => rewrite(target, bytes, route, undefined));
}

type Change = (target: EditedFile, bytes: Buffer, route: Route) => Promise<Replacement | undefined>;

let lastEdit: Promise<unknown> = Promise.resolve();

/** One after another, in the order of the calls. Which file two of them mean is known only once they run. */
function edit(...parameters: Parameters<typeof editNow>): Promise<EditResult> {
  const result = lastEdit.then(() => editNow(...parameters));
  lastEdit = result.catch(() => undefined);
  return result;
}

async function editNow(
  Class: ConfigClass,
  path: string,
  given: EditOptions | undefined,
  change: Change,
): Promise<EditResult> {
  const { file: named, scope, format, encoding, documents, ...loading } = given ?? {};
  const schema = schemaOf(Class);
  const options = optionsFor(schema, loading);
  const loader = new Loader(schema.name, options);
  const loadContext = loader.newContext(true, schema);
  let file: string | undefined;
  let shown = '';
  try {
    if (typeof path !== 'string' || path === '')
      throw new EditRefusal('option', 'needs the dotted path of a setting');
    const routes = routesTo({ kind: 'section', schema }, withinSubtree(path, schema, subtreeOf(options)));
    shown = pathOf(routes[0] ?? []);
    file = await targetFile(named, scope, loadContext, options.sources);
    const read = await readingOf(schema, loader, loadContext, file);
    const reading = {
      ...read.options,
      format: format ?? read.options.format,
      encoding: encoding ?? read.options.encoding,
      documents: documents ?? read.options.documents,
    };
    const target = {
      schema,
      options,
      loadContext,
      file,
      reading,
      facts: read.facts,
      below: read.below,
      present: read.present,
    };
    const changed = await replaceFile(file, loadContext.limits, (bytes) =>
      firstThatWorks(routes, async (route) => change(target, bytes, await read.counted(route))),
    );
    return { file, changed };
  } catch (error) {
    const context = { subject: schema.name, cwd: loadContext.cwd };
    if (error instanceof ConfigError) throw new ConfigError(error.issues, context);
    const isSystem = typeof error === 'object' && error !== null && 'syscall' in error;
    const refusal = isSystem
      ? new EditRefusal('source', `cannot be changed (${codeOf(error)})`, undefined, '')
      : error;
    if (!(refusal instanceof EditRefusal)) throw error;
    const { code, message, hint, path: at = shown } = refusal;
    const origin = file === undefined ? undefined : { source: 'file', file };
    throw new ConfigError([{ code, path: at, message, hint, origin }], context);
  }
}

/** With the option `at`, messages give paths from the top of the file, so those work too. */
function withinSubtree(path: string, schema: ClassSchema, at: readonly string[]): string {
  const prefix = `${formatPath(at)}.`;
  const isOwn = fieldByName(schema, splitKey(path).head) !== undefined;
  return at.length > 0 && path.startsWith(prefix) && !isOwn ? path.slice(prefix.length) : path;
}

/** The cases of a variant may share a key, each with a type of its own. */
async function firstThatWorks<T>(
  routes: readonly Route[],
  attempt: (route: Route) => Promise<T>,
): Promise<T> {
  const failures: unknown[] = [];
  for (const route of routes) {
    try {
      return await attempt(route);
    } catch (error) {
      failures.push(error);
    }
  }
  throw failures[0];
}
