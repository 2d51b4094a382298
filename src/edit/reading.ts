import { realpathSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { DocumentOptions } from '../formats/reading/document';
import { EditRefusal } from '../formats/writing/refusal';
import type { Fetched } from '../load/layers/read-sources';
import type { Loader } from '../load/loader';
import type { LayerFacts } from '../model/layer';
import type { Outcome } from '../model/outcome';
import type { ClassSchema } from '../schema/field-tree';
import type { Traced } from '../secrets/traced';
import { readDirectoryAt, readFileAt } from '../sources/host/file-access';
import type { FileAccess, LoadContext } from '../sources/reading/load-context';
import { isLocal } from '../sources/reading/local';
import type { Source } from '../sources/source';
import type { Route } from './route';

/** How a load of the class reads one file. */
export interface Reading {
  /** Those of its source. */
  readonly options: DocumentOptions;
  /** Undefined if no source reads it. */
  readonly facts: LayerFacts | undefined;
  /** The route with each index of a list that is appended to counted as a load counts it. */
  counted(route: Route): Promise<Route>;
  /** The local sources that it goes over. */
  readonly below: readonly Fetched[];
  /** What the local sources come to now. */
  readonly present: () => Promise<Traced>;
}

/** Finds that out by letting the sources look for their files, with this one there even if it is not yet. It runs no `command`, and asks no store. */
export async function readingOf(
  schema: ClassSchema,
  loader: Loader,
  given: LoadContext,
  file: string,
): Promise<Reading> {
  const real = realPath(file);
  const isTarget = (path: string | undefined): boolean => path !== undefined && realPath(path) === real;
  let options: DocumentOptions = {};
  const files: FileAccess = {
    read(path, source, _, document) {
      if (document === undefined || !isTarget(path)) return readFileAt(path, source, given.limits);
      const { format, formats, encoding, documents } = document;
      options = { format, formats, encoding, documents };
      return readFileAt(path, source, given.limits) ?? new Uint8Array();
    },
    list: (path, source, wanted) =>
      (path === dirname(file)
        ? [...new Set([...(readDirectoryAt(path, source) ?? []), basename(file)])]
        : readDirectoryAt(path, source)
      )?.filter(wanted),
  };
  const context = { ...given, files, skips: (source: Source) => !isLocal(source) };
  const fetched = await loader.fetch(schema, context);
  const position = fetched.findLastIndex(({ layers }) => layers.some(({ facts }) => isTarget(facts.file)));
  const own = fetched[position];
  const layer = own?.layers.findIndex(({ facts }) => isTarget(facts.file)) ?? -1;
  const below =
    own === undefined ? [] : [...fetched.slice(0, position), { ...own, layers: own.layers.slice(0, layer) }];

  const counted = async (route: Route): Promise<Route> => {
    const appends = (depth: number): boolean => route[depth - 1]?.field?.merge === 'append';
    if (!route.some((_, depth) => appends(depth))) return route;
    if (
      below.some(({ source }) => !isLocal(source)) ||
      (own?.layers.filter(({ facts }) => isTarget(facts.file)).length ?? 0) > 1
    )
      throw new EditRefusal(
        'conflict',
        'is in a list that a store, a program or another document may add to, so its index cannot be counted',
        'set the whole list',
      );
    let lower: Outcome | undefined = (await loader.resolve(schema, below, context)).root;
    return route.map((step, depth) => {
      const { children, value } = lower ?? {};
      lower = children?.find(({ segment }) => segment === step.segment);
      return appends(depth)
        ? { ...step, start: (children ?? (Array.isArray(value) ? value : [])).length }
        : step;
    });
  };
  const present = async (): Promise<Traced> => (await loader.resolve(schema, fetched, context)).root;
  return { options, facts: own?.layers[layer]?.facts, counted, below, present };
}

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
