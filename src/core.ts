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
export { Loader, recordOf } from './load/loader';
export { isClaimed, type Member } from './load/neighbours';
export { optionsFor } from './load/options';
export { classesOf, type ClassSchema } from './schema/field-tree';
export { lineage } from './schema/registry';
export { schemaOf } from './schema/schema-of';
