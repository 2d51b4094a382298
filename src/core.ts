// All that the entry points take from the core. It is bundled into one file, which they share.
export { Config } from './config';
export { Check, Rules } from './decorators/check';
export { Deprecated, Doc } from './decorators/documentation';
export { Arg, Env, From, Key, Merge } from './decorators/input';
export type { Overrides } from './decorators/signatures';
export { Default, Derived, Field, Ignore, Nested, Optional, Secret, Switch, When } from './decorators/value';
export type { Format, FormatContext } from './formats/format';
export type { OpenConfig } from './load/open';
export type { LoadOptions } from './load/options';
export type { Resolver } from './load/resolver';
export { ConfigError } from './model/config-error';
export type { Issue, IssueCode } from './model/issue';
export type { ConfigNode } from './model/node';
export type { Origin } from './model/origin';
export { SecretValue } from './model/secret-value';
export type { Explanation } from './report/explain';
export type { Report } from './report/report';
export { args } from './sources/args';
export { directory } from './sources/directory';
export { discover } from './sources/discover';
export { dotenv } from './sources/dotenv';
export { env } from './sources/env';
export { file } from './sources/file';
export { text, values } from './sources/memory';
export type { Source, SourceContext, SourceOptions } from './sources/source';
export { t } from './types/t';
export type { ConfigClass, Type } from './types/type';

// For the other entry points only.
export { defaultSources, Loader, recordOf } from './load/loader';
export { isClaimed, type Member } from './load/neighbours';
export { optionsFor } from './load/options';
export { classesOf, type ClassSchema } from './schema/field-tree';
export { lineage } from './schema/registry';
export { schemaOf } from './schema/schema-of';
export { issueLine, layOutIssues } from './model/config-error';
export { describeOrigin, shortPath } from './model/origin';
export { inlineValue, table } from './report/doctor';
export { settingsOf, type LoadRecord } from './report/record';
export { explanationData, reportOf } from './report/report';
export { hasDecoratedFields } from './schema/declarations';
export { jsonSafe } from './report/json-safe';
export { explain, explainOutcome } from './report/explain';
export { printable } from './model/printable';
export { Suggester } from './model/suggestion';
export { andThen } from './model/eventual';
export { attempt } from './model/eventual';
export { type Eventual } from './model/eventual';
export { flagIndex } from './schema/flag-names';
export { show } from './report/redact';
export { compile } from './schema/compile';
export { innermost } from './schema/field-tree';
export { subtreeOf } from './load/options';
export { builtInKind, isPlainObject } from './model/data';
export { defaultsLayer } from './model/layer';
export { scalarNode } from './model/node';
export { appendSegment, foldKey } from './model/path';
export { listWords, maskUrlPasswords, REDACTED } from './model/printable';
export { inputShape, type FieldSchema, type Shape, type Rule } from './schema/field-tree';
export { fieldByDottedKey, fieldByName } from './schema/find-field';
export { flagNames } from './schema/flag-names';
export {
  prefixAt,
  prefixOf,
  ownVariable,
  variableIndex,
  variableNames,
  type FieldStep,
} from './schema/variable-names';
export { namingOf } from './sources/naming';
export { spellDuration } from './types/duration';
export { spellBytes } from './types/bytes';
export { type Leaf, type LeafFacts } from './types/type';
export { decode } from './formats/decode';
export { parseDocument, type DocumentOptions, type ParsedDocument } from './formats/document';
export type { FormatName } from './formats/format';
export { builtInFormats, formatByFile } from './formats/registry';
export { toNode } from './model/data';
export { limitProblem, type Limits } from './model/limits';
export { listNode, mapNode, type ListNode, type MapNode, type ScalarNode } from './model/node';
export { asIndex, formatPath, splitKey, upperSnake } from './model/path';
export { revealed } from './model/secret-value';
export type { Outcome } from './model/outcome';
export { fieldByKey } from './schema/find-field';
export type { Surroundings } from './sources/context';
export { userDirectories } from './sources/discover';
export { absolutePath } from './sources/host';
export { matchVariable } from './sources/variable-match';
export { Failure } from './types/failure';
export { splitItems } from './types/separated-text';
export { stringValue } from './formats/toml-scalar';
export { plainValue } from './formats/yaml-scalar';
