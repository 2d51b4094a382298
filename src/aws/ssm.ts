import type * as Sdk from '@aws-sdk/client-ssm';
import { Outage, Refusal, type Connector, type Pair, type Snapshot } from '../remote/connector';
import type { LookupOptions, RemoteOptions } from '../remote/options';
import { inGroups, remoteLookup, type Found } from '../remote/remote-lookup';
import { remoteSource } from '../remote/remote-source';
import { overLimit } from '../remote/snapshot/layers';
import type { Lookup } from '../sources/lookup';
import type { Source, SourceContext } from '../sources/source';
import { checkText, isOfOneKey, missingSdk, send, type ClientOptions } from './client';

export interface SsmOptions extends RemoteOptions, ClientOptions {
  /** Below `/shop`, the parameter `/shop/db/poolSize` is `db.poolSize`. */
  readonly path: string;
}

const NAMES_IN_A_CALL = 10;

/**
 * The parameters below a path of the Parameter Store. Those of the type `SecureString` are secret.
 *
 * @example ssm({ client: new SSMClient(), path: '/shop' })
 */
export function ssm(options: SsmOptions): Source {
  const fetch: Connector['fetch'] = (...parameters) => readPath(options, ...parameters);
  return remoteSource({ name: 'ssm', address: `ssm:${options.path}`, fetch }, options);
}

/** For `${ssm:/shop/db/password}`. A key may be an ARN, and may end in `:3` for a version or `:live` for a label. */
ssm.lookup = (options: ClientOptions & LookupOptions): Lookup =>
  remoteLookup(
    {
      name: 'ssm',
      address: undefined,
      batches: (keys) => inGroups(keys, NAMES_IN_A_CALL),
      fetch: (keys, signal) => readNames(options, keys, signal),
    },
    options,
  );

async function readPath(
  options: SsmOptions,
  signal: AbortSignal,
  context: SourceContext,
  progressed: () => void,
): Promise<Snapshot> {
  checkText('path', options.path);
  const path = `/${options.path.replace(/^\/|\/$/g, '')}`;
  const pairs: Pair[] = [];
  let token: string | undefined;
  do {
    const input = { Path: path, Recursive: true, WithDecryption: true, NextToken: token };
    const command = new (sdk().GetParametersByPathCommand)(input);
    const page = await send<Sdk.GetParametersByPathResult>(
      options,
      command,
      'ssm:GetParametersByPath',
      signal,
    );
    if (page.Parameters === undefined && !page.NextToken) throw new Outage('its answer is not that of SSM');
    for (const { Name: key = '', Value: text = '', Type } of page.Parameters ?? []) {
      // At the top, a name has no slash before it.
      const levels = key.slice(path === '/' ? 0 : path.length).split('/');
      pairs.push({
        key,
        path: levels.filter(Boolean),
        text,
        ...(Type === 'SecureString' && { secret: true }),
      });
    }
    if (pairs.length > context.limits.nodes) throw overLimit('nodes', context);
    // A page may be empty and still have a next one.
    token = page.NextToken;
    progressed();
  } while (token && !signal.aborted);
  // The service keeps no order, and a poll compares the lists.
  return { kind: 'pairs', pairs: pairs.sort((a, b) => (a.key < b.key ? -1 : 1)) };
}

async function readNames(
  options: ClientOptions,
  keys: readonly string[],
  signal: AbortSignal,
): Promise<Found[] | undefined> {
  const command = new (sdk().GetParametersCommand)({ Names: [...keys], WithDecryption: true });
  let result: Sdk.GetParametersResult;
  try {
    result = await send(options, command, 'ssm:GetParameters', signal);
  } catch (error) {
    if (keys.length > 1 && isOfOneKey(error)) return undefined;
    throw error;
  }
  const { Parameters: parameters = [], InvalidParameters: invalid = [] } = result;
  const found = new Map(
    parameters.flatMap(({ Name, ARN, Selector = '', Value }) =>
      [Name, ARN].map((name) => [`${name}${Selector}`, Value]),
    ),
  );
  if (keys.every((key) => found.has(key) || invalid.includes(key))) return keys.map((key) => found.get(key));
  // The service may spell a name in its own way, and alone there is no doubt which is meant.
  if (keys.length > 1) return undefined;
  if (parameters.length + invalid.length === 0) return [new Refusal('gave no answer for it')];
  return [parameters[0]?.Value];
}

function sdk(): typeof Sdk {
  try {
    return require('@aws-sdk/client-ssm') as typeof Sdk;
  } catch {
    return missingSdk('@aws-sdk/client-ssm');
  }
}
