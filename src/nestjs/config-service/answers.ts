import { schemaOf } from '../../compile/schema-of';
import { fileVariables, variablePrefix } from '../../load/export/variables';
import { recordOf, type Attempt } from '../../load/loader';
import { subtreeOf, type LoadOptions } from '../../load/options';
import { warnOf } from '../../load/problems/warn';
import { builtInKind } from '../../model/data';
import type { Issue } from '../../model/issues/issue';
import { formatPath, parsePath, type Path } from '../../model/path';
import type { ConfigClass } from '../../schema/facts';
import type { ClassSchema } from '../../schema/field-tree';
import { prefixAt, prefixOf } from '../../schema/variable-names';
import { matchVariable } from '../../sources/variables/matching/match';
import { isSystemVariable } from '../../sources/variables/system';

/** What the classes have to say to `ConfigService`. */
export interface Answers {
  /** By path or by variable. Undefined if no class declares it. */
  setting(key: string): { value: unknown } | undefined;
  /** A variable of a `.env` file that is no setting. */
  variable(name: string): string | undefined;
}

/** `current` gives an instance for each class. In a test that may be any object. */
export function answersOf(classes: readonly ConfigClass[], current: () => readonly object[]): Answers {
  const files = new WeakMap<object, Map<string, string | undefined>>();
  return {
    setting(key) {
      for (const [index, config] of current().entries()) {
        const path = pathOf(key, schemaOf(classes[index] as ConfigClass), config);
        if (path !== undefined) return { value: path.reduce<unknown>(memberOf, config) };
      }
      return undefined;
    },
    variable(name) {
      for (const config of current()) {
        const record = recordOf(config) as Attempt | undefined;
        if (record === undefined) continue;
        const known = files.get(record) ?? new Map<string, string | undefined>();
        files.set(record, known);
        if (!known.has(name)) {
          const warnings: Issue[] = [];
          known.set(name, fileVariables(record, warnings, (other) => other === name).get(name));
          warnOf(record, warnings);
        }
        const text = known.get(name);
        if (text !== undefined) return text;
      }
      return undefined;
    },
  };
}

function pathOf(key: string, schema: ClassSchema, config: object): Path | undefined {
  const record = recordOf(config) as Attempt | undefined;
  const options: LoadOptions = record?.options ?? schema.options;
  const [path, at] = [parsePath(key), subtreeOf(options)];
  const [head = '', ...rest] =
    path.length > at.length && at.every((one, depth) => one === path[depth]) ? path.slice(at.length) : path;
  if (schema.byProperty.has(head) || (head in config && !(head in Object.prototype) && head !== 'toJSON'))
    return [head, ...rest];
  if (at.length > 0 && key === formatPath(at)) return [];
  const prefix = record === undefined ? prefixAt(prefixOf(options), at) : variablePrefix(record);
  const match = matchVariable(schema, prefix, key)?.find(
    ({ steps }) => prefix !== '' || !isSystemVariable(key, steps, { env: options.env ?? {} }),
  );
  return match?.steps.map(({ segment }) => segment);
}

/** A class's getters count, and what every object inherits does not. */
function memberOf(holder: unknown, key: string | number): unknown {
  if (builtInKind(holder) === 'Map') return (holder as Map<unknown, unknown>).get(key);
  if (typeof holder !== 'object' || holder === null) return undefined;
  return Object.hasOwn(holder, key) || !(key in Object.prototype) ? Reflect.get(holder, key) : undefined;
}
