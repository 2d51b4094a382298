export { asciidoc } from './asciidoc';
export { describe, type Description, type SettingDescription } from './describe';
export { exampleFile, type ExampleFormat } from './example-file';
export { helpText } from './help-text';
export { jsonSchema, type JsonSchemaOptions } from './json-schema';
export { manPage, type ManPageOptions } from './man-page';
export { markdown } from './markdown';
export { plainText } from './plain-text';
export type { GenerateOptions } from './subject';
