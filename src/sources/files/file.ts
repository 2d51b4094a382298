import type { DocumentOptions } from '../../formats/reading/document';
import { attempt, type Eventual } from '../../model/async/eventual';
import { ConfigError } from '../../model/issues/config-error';
import type { Layer, LayerFacts } from '../../model/layer';
import { ownVariable } from '../../schema/variable-names';
import { checkPath } from '../host/file-access';
import { absolutePath } from '../host/host';
import { commonOptions, type Source, type SourceContext, type SourceOptions } from '../source';

export interface FileOptions extends SourceOptions, DocumentOptions {
  /** The file may be missing. One that is there and cannot be read is still an error. */
  readonly optional?: boolean;
}

const PROFILE = '{profile}';

/** One file, relative to `cwd`. @example file('config/app.{profile}.toml', { optional: true }) */
export function file(path: string, options: FileOptions = {}): Source {
  return {
    name: 'file',
    ...commonOptions(options),
    read: (context) => readConfigFile(context, path, options),
  };
}

/** For a source with several files: a broken one must not hide what is wrong with the others. */
export function orBrokenLayer(context: SourceContext, read: () => Eventual<Layer[]>): Eventual<Layer[]> {
  return attempt(read, (error) => {
    if (error instanceof ConfigError) return [context.layer({ problems: error.issues })];
    throw error;
  });
}

export function readConfigFile(
  context: SourceContext,
  template: string,
  options: FileOptions,
  facts: Partial<LayerFacts> = {},
): Eventual<Layer[]> {
  const { profile, cwd, env } = context;
  checkPath(context, template);
  const isProfiled = template.includes(PROFILE);
  const path = absolutePath(template.replaceAll(PROFILE, profile ?? PROFILE), cwd, env);
  if (isProfiled && profile === undefined) {
    if (options.optional) return [];
    const hint = `set ${ownVariable(context, 'PROFILE') ?? 'NODE_ENV'} or the option profile, or make the file optional`;
    context.fail('needs a profile, and none is set', { file: path, hint });
  }
  const layers = context.parseFile(path, options, {
    advice: { file: path, rank: isProfiled ? 2 : 3 },
    ...facts,
  });
  if (layers !== undefined) return layers;
  if (!options.optional)
    context.fail('does not exist', { file: path, hint: `create ${path}, or make the file optional` });
  const advice = isProfiled || facts.source === 'dotenv' ? undefined : { file: path, rank: 1 };
  return [context.layer({ ...facts, file: path, found: false, advice })];
}
