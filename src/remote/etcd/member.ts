// This speaks to etcd's JSON gateway. A gRPC client package would bring a protocol stack and its start-up time
// for three calls, and `fetch` takes no certificates.
import type { IncomingMessage } from 'node:http';
import { Outage, Refusal } from '../connector';
import { certificatesOf } from '../connection/tls';
import type { EtcdOptions } from './options';

/** Revisions are 64-bit numbers, sent as text. The gateway leaves out every field that is zero or empty. */
export interface Header {
  readonly cluster_id?: string;
  readonly revision?: string;
}

/** More than any answer needs that holds no keys. */
export const SMALL_ANSWER = 64 * 1024;

/** It says nothing of the cluster's other members. */
export class MemberRefusal extends Refusal {}
class LoginNeeded extends Refusal {}
class LoginIsOff extends Refusal {}

/** One endpoint, and the token that it gave. */
export class Member {
  #token: string | undefined;

  constructor(
    private readonly origin: string,
    private readonly options: EtcdOptions,
  ) {}

  /** Runs `work` with a login, and again with a new one if the token has expired. */
  async loggedIn<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    for (let tries = 1; ; tries++) {
      try {
        this.#token ??= await this.#logIn(signal);
        return await work();
      } catch (error) {
        // After any failure: a rebuilt cluster does not refuse a token from its future, it waits.
        this.#token = undefined;
        if (!(error instanceof LoginNeeded) || !this.options.username || tries === 3) throw error;
      }
    }
  }

  /** The parsed answer, or `undefined` as soon as it is longer than `most` bytes. */
  async call(path: string, body: object, signal: AbortSignal, most: number): Promise<object | undefined> {
    const text = await readText(await this.open(path, body, signal), most);
    return text === undefined ? undefined : parseAnswer(text);
  }

  /** The body of a good answer, as it comes. */
  async open(path: string, body: object, signal: AbortSignal): Promise<IncomingMessage> {
    const { request } = this.origin.startsWith('https:')
      ? (require('node:https') as typeof import('node:https'))
      : (require('node:http') as typeof import('node:http'));
    const headers = {
      'content-type': 'application/json',
      // A member that is cut off from its leader then fails calls and ends watches, and does not fall silent.
      'grpc-metadata-hasleader': 'true',
      ...(this.#token && path !== 'auth/authenticate' ? { authorization: this.#token } : {}),
    };
    // No pool: reads are rare, and an idle connection may have died unnoticed.
    const options = { method: 'POST', headers, agent: false, ...certificatesOf(this.options) };
    signal.throwIfAborted();
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const sent = request(`${this.origin}/v3/${path}`, options, resolve);
      const abort = (): void => void sent.destroy();
      signal.addEventListener('abort', abort);
      sent.on('close', () => signal.removeEventListener('abort', abort));
      sent.on('error', reject).end(JSON.stringify(body));
    });
    if (response.statusCode === 200) return response;
    throw failureOf((await readText(response, SMALL_ANSWER)) ?? '', response.statusCode);
  }

  async #logIn(signal: AbortSignal): Promise<string | undefined> {
    const { username: name, password } = this.options;
    if (!name) return undefined;
    try {
      const answer = await this.call('auth/authenticate', { name, password }, signal, SMALL_ANSWER);
      return (answer as { token?: string } | undefined)?.token;
    } catch (error) {
      // Clients get their logins before the cluster starts to ask for them.
      if (error instanceof LoginIsOff) return undefined;
      throw error;
    }
  }
}

/** What etcd's words mean. They are never quoted, since a proxy's may repeat the request. */
export function failureOf(words: string, status?: number): Outage | Refusal {
  if (/invalid auth token|revision (of|in) .*(is )?old/.test(words))
    return new LoginNeeded('refused the token of the login');
  if (words.includes('authentication is not enabled')) return new LoginIsOff('takes no login');
  // With a username, this is a token that another call dropped meanwhile, or a cluster that has begun to ask.
  if (words.includes('user name is empty'))
    return new LoginNeeded('needs a login', 'give the options username and password');
  if (words.includes('CommonName of client'))
    return new Refusal(
      'refused a client certificate that has a common name',
      'with authentication on, use a certificate without one, and a username and password',
    );
  if (words.includes('authentication failed') || status === 401)
    return new Refusal('refused the login', 'check the username and password');
  if (words.includes('permission denied') || status === 403)
    return new Refusal('refused permission to read', 'give the user a role that may read these keys');
  if (words.includes('no leader')) return new Outage('it has no leader');
  if (words.includes('not supported for learner')) return new Outage('it is a learner');
  if (words.includes('compacted')) return new Outage('it was compacted during the read');
  if (status === undefined) return new Outage('it ended the watch');
  if (status >= 500 || status === 408 || status === 429 || status === 499)
    return new Outage(`it answered with status ${status}`);
  return new MemberRefusal(
    `answered with status ${status}`,
    'check that it is the client URL of etcd 3.4 or later, with --enable-grpc-gateway',
  );
}

export function parseAnswer(text: string): object {
  try {
    return Object(JSON.parse(text)) as object;
  } catch {
    throw new Outage('its answer is not JSON');
  }
}

async function readText(response: AsyncIterable<Buffer>, most: number): Promise<string | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response) {
    size += chunk.length;
    if (size > most) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}
