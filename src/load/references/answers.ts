import { jsonNode, jsonText, memberOf } from '../../formats/json/members';
import { USE_LOAD_ASYNC } from '../../model/async/eventual';
import { ConfigError } from '../../model/issues/config-error';
import type { Issue } from '../../model/issues/issue';
import { limitProblem, type Limits } from '../../model/limits/limits';
import { describeNode, scalarNode, type ConfigNode } from '../../model/node';
import type { NoText } from '../../resolve/input';
import { revealed } from '../../secrets/secret-value';
import { optionalOutages } from '../../sources/lookup';
import type { Source } from '../../sources/source';
import { sourceFailure } from '../layers/source-failure';

export type Answer = string | NoText;

export const NOT_FETCHED: NoText = { code: 'placeholder', message: 'which is not fetched here' };
export const NEEDS_ASYNC: NoText = {
  code: 'async',
  message: 'whose store is async',
  hint: USE_LOAD_ASYNC,
};
const MISSING: NoText = { code: 'placeholder', message: 'which does not exist', fallback: 'silent' };

// How HTTP clients, gRPC, the file system and the AWS SDK say that they were denied.
const DENIAL = /^(?:40[13]|EACCES|EPERM|PERMISSION_DENIED|UNAUTHENTICATED|AccessDenied(?:Exception)?)$/;
const GRPC_DENIALS: readonly unknown[] = [7, 16];

/** Whether it is the problem of a reference in a load that skips its store. */
export function isNotFetched({ code, message }: Issue): boolean {
  return code === NOT_FETCHED.code && message.endsWith(NOT_FETCHED.message);
}

/** What a lookup returned. */
export function answerOf(result: unknown, { name }: Source, limits: Limits): Answer {
  const value = revealed(result);
  if (value === undefined || value === null) return MISSING;
  if (typeof value !== 'string') {
    const message = `but ${name} gave ${describeNode(scalarNode(value, undefined, -1))}`;
    return {
      code: 'option',
      message,
      hint: 'a lookup returns text, or undefined for a key that does not exist',
    };
  }
  if (value.length <= limits.valueBytes) return value;
  const problem = limitProblem('valueBytes', limits);
  return { ...problem, message: `which ${problem.message}` };
}

/** What a lookup threw. Only the words of a `ConfigError` are known to hold no secret. */
export function failureOf(error: unknown, store: Source): NoText {
  const issue = error instanceof ConfigError ? error.issues[0] : undefined;
  if (issue !== undefined) {
    const { code, message, hint } = issue;
    return {
      code,
      message: `but ${store.name} ${message}`,
      hint,
      fallback: code === 'placeholder' || optionalOutages.has(error as object) ? 'warned' : undefined,
    };
  }
  const { status, statusCode, code, name, response } = Object(error) as Record<string, unknown>;
  const signs = [status, statusCode, code, name, (Object(response) as { status?: unknown }).status];
  const denial = signs.find(
    (sign) => (typeof sign === 'string' || typeof sign === 'number') && DENIAL.test(String(sign)),
  );
  if (denial === undefined && !GRPC_DENIALS.includes(code))
    return { code: 'source', message: `but ${store.name} ${sourceFailure(error, store)}` };
  return {
    code: 'refused',
    message: `but ${store.name} denied access (${String(denial ?? code)})`,
    hint: 'check the credentials, and what they may read',
  };
}

/** The members of one secret that is JSON. */
export class Members {
  readonly #root: ConfigNode | undefined;

  constructor(text: string, limits: Limits) {
    this.#root = jsonNode(text, limits);
  }

  answer(name: string): Answer {
    if (this.#root === undefined || this.#root.kind === 'scalar')
      return {
        code: 'placeholder',
        message: 'whose secret is not a JSON object',
        hint: 'for all of it, leave out the #',
      };
    const node = memberOf(this.#root, name);
    if (node === undefined || (node.kind === 'scalar' && node.value === null))
      return { ...MISSING, message: 'whose secret has no such member' };
    return node.kind === 'scalar' ? (node.text ?? '') : jsonText(node);
  }
}
