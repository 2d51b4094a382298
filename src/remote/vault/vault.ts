import { jsonText } from '../../formats/json/members';
import type { MapEntry } from '../../model/node';
import type { Lookup } from '../../sources/lookup';
import type { Source, SourceContext } from '../../sources/source';
import { badOption, Refusal, type Pair, type Snapshot, type StoreName } from '../connector';
import { parseUrl } from '../http/follow';
import type { LookupOptions, RemoteOptions } from '../options';
import { inGroups, remoteLookup, type Found } from '../remote-lookup';
import { remoteSource } from '../remote-source';
import { baseOf, readSecret, urlOf, type VaultServer } from './read';

export interface VaultOptions extends Omit<RemoteOptions, 'secret'>, VaultServer {
  /** The secret, below the mount and without `data/`: `shop/production`. */
  readonly path: string;
  /** Default: the latest. */
  readonly version?: number;
}

/**
 * The keys of one secret in the KV 2 engine of Vault or OpenBao, as settings. All of them are secret.
 *
 * @example vault({ address: 'https://vault.example:8200', token, path: 'shop/production' })
 */
export function vault(options: VaultOptions): Source {
  const { path, version } = options;
  const fetch = async (signal: AbortSignal, context: SourceContext): Promise<Snapshot> => {
    const secret = await readSecret(urlOf(options, path, version), options, signal, context);
    return secret.kind === 'map' ? { kind: 'pairs', pairs: secret.entries.map(pairOf) } : secret;
  };
  return remoteSource({ ...nameOf(options, `/${path}`, version), fetch }, { ...options, secret: true });
}

/** For `${vault:shop/db#password}`, and `${vault:shop/db?version=3#password}`. Without `#`, it is all keys as JSON. */
vault.lookup = (options: VaultServer & LookupOptions): Lookup => {
  const fetch = async (
    [key = '']: readonly string[],
    signal: AbortSignal,
    context: SourceContext,
  ): Promise<Found[]> => {
    const [, path = '', version] = /^(.*?)(?:\?version=(.*))?$/s.exec(key) ?? [];
    if (path.includes('?')) throw badOption('knows only ?version= after a path');
    const secret = await readSecret(urlOf(options, path, version), options, signal, context);
    if (secret.kind === 'map') return [jsonText(secret)];
    const mount = `${options.mount ?? 'secret'}/`;
    if (secret.reason === undefined && path.startsWith(mount))
      return [new Refusal('has no such secret', `a path leaves out ${mount} and data/`, 'placeholder')];
    return [secret.reason && new Refusal(secret.reason, 'restore it, or write a new version', 'placeholder')];
  };
  return remoteLookup({ ...nameOf(options, ''), batches: (keys) => inGroups(keys, 1), fetch }, options);
};

function nameOf(
  { address, mount = 'secret', namespace }: VaultServer,
  path: string,
  version?: number,
): StoreName {
  const server = parseUrl(address);
  return {
    name: 'vault',
    address: server && `${baseOf(server)} ${mount}${path}`,
    selector: JSON.stringify([namespace, version]),
  };
}

function pairOf({ key, value }: MapEntry): Pair {
  return value.kind === 'scalar' && typeof value.value === 'string'
    ? { key, path: [key], text: value.value }
    : { key, path: [key], text: jsonText(value), json: true };
}
