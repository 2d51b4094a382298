import { schemaOf } from '../../compile/schema-of';
import { fileVariables, variablePrefix } from '../../load/export/variables';
import { recordOf, type Attempt } from '../../load/loader';
import { subtreeOf, type LoadOptions } from '../../load/options';
import { warnOf } from '../../load/problems/warn';
import { builtInKind } from '../../model/data';
import type { Issue } from '../../model/issues/issue';
import { outcomeOf } from '../../model/outcome';
import { formatPath, parsePath, type Path } from '../../model/path';
import type { ClassSchema } from '../../schema/field-tree';
import { fieldByName } from '../../schema/find-field';
import { prefixAt, prefixOf } from '../../schema/variable-names';
import { matchVariable } from '../../sources/variables/matching/match';
import { isSystemVariable } from '../../sources/variables/system';
import type { Loaded } from '../class-providers';

/** What the classes have to say to `ConfigService`. */
export interface Answers {
  /** By path or by variable. Undefined if no class declares it. */
  setting(key: string): { value: unknown } | undefined;
  /** A variable of a `.env` file that is no setting. */
  variable(name: string): string | undefined;
}

/** In a test, the values of a class may be any object. */
export function answersOf(classes: readonly Loaded[]): Answers {
  const files = new WeakMap<object, Map<string, string | undefined>>();
  return {
    setting(key) {
      for (const { Class, current, isFeature = false } of classes) {
        const config = Object(current()) as object;
        const path = pathOf(key, schemaOf(Class), config, isFeature);
        if (path !== undefined) return { value: path.reduce<unknown>(memberOf, config) };
      }
      return undefined;
    },
    variable(name) {
      for (const { current } of classes) {
        const record = recordOf(current() as object) as Attempt | undefined;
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

/** A feature answers a path only below its `at`, since `port` alone is the application's. */
function pathOf(key: string, schema: ClassSchema, config: object, isFeature: boolean): Path | undefined {
  const record = recordOf(config) as Attempt | undefined;
  const options: LoadOptions = record?.options ?? schema.options;
  const [path, at] = [parsePath(key), subtreeOf(options)];
  const isWithin = at.length > 0 && path.length > at.length && at.every((one, depth) => one === path[depth]);
  const [head = '', ...rest] = isWithin ? path.slice(at.length) : isFeature ? [] : path;
  if (head in config && !(head in Object.prototype) && head !== 'toJSON') return [head, ...rest];
  // As a file spells it. A name in capitals is a variable.
  const field = schema.byProperty.get(head) ?? (/\p{Ll}/u.test(key) ? fieldByName(schema, head) : undefined);
  if (field !== undefined) return [field.property, ...rest];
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
  if (!(key in holder)) return outcomeOf(holder)?.fieldNamed(String(key))?.value;
  return Object.hasOwn(holder, key) || !(key in Object.prototype) ? Reflect.get(holder, key) : undefined;
}
