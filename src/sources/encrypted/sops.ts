import { ConfigError } from '../../model/issues/config-error';
import { shortPath } from '../../model/issues/place';
import type { ScalarNode } from '../../model/node';
import type { Origin } from '../../model/origin';
import type { SourceContext } from '../source';
import type { Variables } from '../variables/variables';

const MAC = /(?:\b|_)mac["']?\s*[:=]\s*["']?ENC\[AES256_GCM,/;

/** sops signs each file that it writes, in whatever format. */
export function isSops(text: string): boolean {
  return MAC.test(text);
}

/** It comes before parsing, since sops keeps a format that it does not know, such as TOML, inside JSON. */
export function refuseSops(
  text: string,
  origin: Origin,
  file: string | undefined,
  context: SourceContext,
): void {
  if (isSops(text)) throw new ConfigError([{ ...sopsProblem(file, context), path: '', origin }]);
}

/** No library checks that signature, so the program itself has to decrypt. */
export function sopsProblem(
  file: string | undefined,
  { cwd }: SourceContext,
): NonNullable<ScalarNode['problem']> {
  const path = file === undefined ? 'FILE' : `'${shortPath(file, cwd).replace(/[\\']/g, '\\$&')}'`;
  return {
    code: 'source',
    message: 'is encrypted by sops',
    hint: `read it with command('sops', ['--decrypt', ${path}], { secret: true })`,
  };
}

/** A `.env` file may well be there while `sops exec-env` has set its variables, so only a value that is used is a problem. */
export function sealedBySops(
  variables: Variables,
  file: string | undefined,
  context: SourceContext,
): Variables {
  if (variables.get('sops_mac') === undefined) return variables;
  return {
    names: () => variables.names().filter((name) => !name.startsWith('sops_')),
    get(name) {
      const node = variables.get(name);
      return node?.text?.startsWith('ENC[') ? { ...node, problem: sopsProblem(file, context) } : node;
    },
  };
}
