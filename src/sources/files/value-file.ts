import { decode } from '../../formats/reading/decode';
import { ConfigError } from '../../model/issues/config-error';
import { scalarNode, type ScalarNode } from '../../model/node';
import { isSops, sopsProblem } from '../encrypted/sops';
import type { SourceContext } from '../source';

/**
 * The text of a file that holds one value, less one final line ending; undefined if there is no such file. If it
 * cannot be read, the node carries the problem, which matters only if no higher layer has the setting.
 */
export function readValueFile(context: SourceContext, file: string): ScalarNode | undefined {
  try {
    const bytes = context.readFile(file);
    if (bytes === undefined) return undefined;
    const text = decode(bytes, { limits: context.limits, origin: { source: 'file', file } }).replace(
      /\r?\n$/,
      '',
    );
    const problem = isSops(text) ? sopsProblem(file, context) : undefined;
    return { ...scalarNode(text, text, -1), origin: { file }, ...(problem && { problem }) };
  } catch (error) {
    const issue = error instanceof ConfigError ? error.issues[0] : undefined;
    if (issue === undefined) throw error;
    const hint =
      issue.code === 'encoding'
        ? 'save it as UTF-8; binary data needs an encoding such as Base64'
        : issue.hint;
    const problem = { code: issue.code, message: `is in a file that ${issue.message}`, hint };
    return { ...scalarNode(undefined, undefined, -1), origin: { file }, problem };
  }
}
