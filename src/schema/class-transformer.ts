import type { ConfigClass } from '../types/type';
import type { UserFunction } from './facts';

/** The class-transformer decorators on one property. */
export interface TransformerFacts {
  /** From `@Type`. */
  type?: () => unknown;
  discriminator?: {
    readonly property: string;
    readonly subTypes: readonly { name: string; value: unknown }[];
  };
  /** From `@Expose({ name })`. */
  name?: string;
  exposed?: true;
  excluded?: true;
  readonly transforms: UserFunction[];
}

interface Options {
  readonly name?: string;
  readonly toPlainOnly?: boolean;
  readonly discriminator?: TransformerFacts['discriminator'];
}

type Table<T> = Map<ConfigClass, Map<string | undefined, T>>;

interface Storage {
  readonly _typeMetadatas: Table<{ typeFunction?: () => unknown; options?: Options }>;
  readonly _transformMetadatas: Table<{ transformFn: UserFunction; options?: Options }[]>;
  readonly _exposeMetadatas: Table<{ options?: Options }>;
  readonly _excludeMetadatas: Table<{ options?: Options }>;
}

interface StorageModule {
  readonly defaultMetadataStorage?: Storage;
}

/** Reads the decorators of a class and its ancestors, given oldest first. */
export function readTransformerFacts(classes: readonly ConfigClass[]): ReadonlyMap<string, TransformerFacts> {
  const all = new Map<string, TransformerFacts>();
  const visit = <T>(
    table: Table<T>,
    Class: ConfigClass,
    apply: (facts: TransformerFacts, entry: T) => void,
  ): void => {
    for (const [property, entry] of table.get(Class) ?? []) {
      if (property === undefined) continue;
      const facts = all.get(property) ?? { transforms: [] };
      all.set(property, facts);
      apply(facts, entry);
    }
  };
  for (const storage of storages()) {
    for (const Class of classes) {
      visit(storage._typeMetadatas, Class, (facts, { typeFunction, options }) => {
        facts.type = typeFunction;
        facts.discriminator = options?.discriminator;
      });
      visit(storage._transformMetadatas, Class, (facts, entries) => {
        facts.transforms.push(...entries.filter(appliesToLoading).map(({ transformFn }) => transformFn));
      });
      visit(storage._exposeMetadatas, Class, (facts, entry) => {
        if (!appliesToLoading(entry)) return;
        facts.exposed = true;
        facts.name = entry.options?.name;
      });
      visit(storage._excludeMetadatas, Class, (facts, entry) => {
        if (appliesToLoading(entry)) facts.excluded = true;
      });
    }
  }
  return all;
}

function appliesToLoading({ options }: { options?: Options }): boolean {
  return options?.toPlainOnly !== true;
}

/**
 * class-transformer has no public way to read its decorators. Under a module loader, the copies that the
 * application loaded are in the cache, and nothing is imported. A bundle has no cache, and holds whichever of
 * the package's builds the bundler picked.
 */
function storages(): Storage[] {
  const modules =
    typeof module === 'object' && typeof module.filename === 'string' ? loadedCopies() : bundledCopies();
  return [...new Set(modules.flatMap((exports) => exports?.defaultMetadataStorage ?? []))];
}

function loadedCopies(): (StorageModule | undefined)[] {
  const files = Object.keys(require.cache).filter((file) =>
    /class-transformer[/\\]\w+[/\\]storage\.js$/.test(file),
  );
  return files.map((file) => require.cache[file]?.exports as StorageModule | undefined);
}

function bundledCopies(): StorageModule[] {
  const copies: StorageModule[] = [];
  // Each `require` is literal and directly inside `try`, so that a bundler goes on when the package is missing.
  try {
    copies.push(require('class-transformer/cjs/storage') as StorageModule);
    copies.push(require('class-transformer/esm5/storage') as StorageModule);
  } catch {
    // Not installed, so no class uses it.
  }
  return copies;
}
