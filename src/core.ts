// All that the entry points take from the core. It is bundled into one file, which they share.
export { Config } from './config';
export { Check, Rules } from './decorators/check';
export { Deprecated, Doc } from './decorators/documentation';
export { Arg, Env, From, Key, Merge } from './decorators/input';
export type { Overrides } from './decorators/signatures';
export { Default, Derived, Field, Ignore, Nested, Optional, Secret, Switch, When } from './decorators/value';
export type { Format, FormatContext } from './formats/format';
export type { Change, Live, LiveRef, WatchOptions } from './live/handle';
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
export { command } from './sources/command';
export { dependent } from './sources/dependent';
export { directory } from './sources/directory';
export { discover } from './sources/discover';
export { dotenv } from './sources/dotenv';
export { env } from './sources/env';
export { file } from './sources/file';
export { text, values } from './sources/memory';
export type { Source, SourceContext, SourceOptions } from './sources/source';
export { stdin } from './sources/stdin';
export { t } from './types/t';
export type { ConfigClass, Type } from './types/type';

// For the other entry points only.
export { decode } from './formats/decode';
export { parseDocument, type DocumentOptions, type ParsedDocument } from './formats/document';
export type { FormatName } from './formats/format';
export { integerValue } from './formats/integer';
export { builtInFormats, formatByFile, formatByMediaType } from './formats/registry';
export { stringValue } from './formats/toml-scalar';
export { CURLY_QUOTES, isInCurlyQuotes } from './formats/typography';
export { plainValue } from './formats/yaml-scalar';
export { defaultSources, Loader, recordOf, type Attempt } from './load/loader';
export { isClaimed, type Member } from './load/neighbours';
export { optionsFor, subtreeOf } from './load/options';
export { failureOf } from './load/read-sources';
export { issueLine, layOutIssues } from './model/config-error';
export { builtInKind, isPlainObject, toNode } from './model/data';
export { andThen, attempt, type Eventual } from './model/eventual';
export { defaultsLayer, type Layer } from './model/layer';
export { limitProblem, type Limits } from './model/limits';
export {
  impliedMap,
  listNode,
  mapNode,
  scalarNode,
  type ListNode,
  type MapEntry,
  type MapNode,
  type ScalarNode,
} from './model/node';
export { describeOrigin, shortPath } from './model/origin';
export type { Outcome } from './model/outcome';
export { appendSegment, asIndex, foldKey, formatPath, splitKey, upperSnake } from './model/path';
export { listWords, maskUrlPasswords, printable, REDACTED, shorten } from './model/printable';
export { revealed } from './model/secret-value';
export { Suggester } from './model/suggestion';
export { inlineValue, table } from './report/doctor';
export { explain, explainOutcome } from './report/explain';
export { jsonSafe } from './report/json-safe';
export { settingsOf, type LoadRecord } from './report/record';
export { show, showValue } from './report/redact';
export { explanationData, reportOf } from './report/report';
export { compile } from './schema/compile';
export { hasDecoratedFields } from './schema/declarations';
export {
  admits,
  classesOf,
  innermost,
  inputShape,
  type ClassSchema,
  type FieldSchema,
  type Rule,
  type Shape,
} from './schema/field-tree';
export { fieldByDottedKey, fieldByKey, fieldByName } from './schema/find-field';
export { flagIndex, flagNames } from './schema/flag-names';
export { lineage } from './schema/registry';
export { schemaOf } from './schema/schema-of';
export {
  ownVariable,
  prefixAt,
  prefixOf,
  variableIndex,
  variableNames,
  type FieldStep,
} from './schema/variable-names';
export type { FileAccess, Surroundings } from './sources/context';
export { userDirectories } from './sources/discover';
export { readDirectoryAt, readFileAt, statusOf } from './sources/file-access';
export { absolutePath, host, sameBytes } from './sources/host';
export { namingOf } from './sources/naming';
export { commonOptions } from './sources/source';
export { matchVariable } from './sources/variable-match';
export { spellBytes } from './types/bytes';
export { spellDuration } from './types/duration';
export { Failure } from './types/failure';
export { splitItems } from './types/separated-text';
export type { Leaf, LeafFacts } from './types/type';
