import { mkdtempSync, rmSync } from 'node:fs';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { eventually } from '../support/watching';
import { freePort, startProcess } from './server-process';

type Bytes = string | Buffer;
export const base64 = (bytes: Bytes) => Buffer.from(bytes).toString('base64');

/** One member, with its data in a temporary directory. */
export class EtcdServer {
  readonly #data = mkdtempSync(join(tmpdir(), 'classconf-etcd-'));
  #process: ReturnType<typeof startProcess> | undefined;
  token: string | undefined;

  constructor(
    readonly url: string,
    private readonly args: string[],
  ) {}

  async start(): Promise<void> {
    this.#process = startProcess('etcd', ['--data-dir', this.#data, ...this.args], 'etcd-server');
    await eventually(async () => {
      const health = await fetch(`${this.url}/health`, { signal: AbortSignal.timeout(1000) });
      expect(await health.json()).toMatchObject({ health: 'true' });
    }, 20_000);
  }

  async kill(): Promise<void> {
    await this.#process?.stop('SIGKILL');
    this.#process = undefined;
  }

  async remove(): Promise<void> {
    await this.kill();
    rmSync(this.#data, { recursive: true, force: true });
  }

  async call(path: string, body: object = {}) {
    const response = await fetch(`${this.url}/v3/${path}`, {
      method: 'POST',
      body: JSON.stringify(body),
      headers: this.token === undefined ? {} : { authorization: this.token },
      signal: AbortSignal.timeout(2000),
    });
    if (!response.ok) throw new Error(await response.text());
    return (await response.json()) as { header: { revision: string }; token?: string };
  }

  /** One transaction. `null` deletes. */
  write(entries: Record<string, Bytes | null>, prefix = '') {
    const success = Object.entries(entries).map(([name, value]) => {
      const key = base64(prefix + name);
      return value === null
        ? { request_delete_range: { key } }
        : { request_put: { key, value: base64(value) } };
    });
    return this.call('kv/txn', { success });
  }
}

/** The members of a new cluster, not yet started. `secureUrl` is a second client URL. */
export async function etcdCluster(size: number, args: string[] = [], secureUrl?: string) {
  const url = async () => `http://127.0.0.1:${await freePort()}`;
  const urls = await Promise.all(
    Array.from({ length: size }, async () => ({ client: await url(), peer: await url() })),
  );
  return urls.map(
    ({ client, peer }, index) =>
      new EtcdServer(client, [
        `--name=m${index}`,
        `--listen-client-urls=${secureUrl === undefined ? client : `${client},${secureUrl}`}`,
        `--advertise-client-urls=${client}`,
        `--listen-peer-urls=${peer}`,
        `--initial-advertise-peer-urls=${peer}`,
        `--initial-cluster=${urls.map((member, at) => `m${at}=${member.peer}`).join(',')}`,
        '--heartbeat-interval=30',
        '--election-timeout=300',
        '--bcrypt-cost=4',
        '--max-txn-ops=5000',
        ...args,
      ]),
  );
}

/** A network path to a member that can fail in the ways of a real one. */
export async function relayTo(member: EtcdServer) {
  const sockets = new Set<Socket>();
  const server = createServer((client) => {
    const keep = (socket: Socket) => sockets.add(socket.on('error', () => undefined));
    keep(client);
    if (relay.mode === 'drop') client.destroy();
    if (relay.mode !== 'pass') return;
    client.once('data', (request) => {
      client.pause();
      relay.requests.push(String(request));
      void Promise.resolve(relay.before(String(request))).then(() => {
        const upstream = connect(Number(new URL(relay.member.url).port), '127.0.0.1');
        keep(upstream);
        upstream.write(request);
        client.pipe(upstream).pipe(client);
      });
    });
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const relay = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    member,
    /** What happens to new connections. */
    mode: 'pass' as 'pass' | 'drop' | 'hang',
    requests: [] as string[],
    before: (request: string): unknown => request,
    watches: () => relay.requests.filter((request) => request.startsWith('POST /v3/watch')).length,
    /** The open connections carry nothing more, and neither end is told. */
    silence: () => sockets.forEach((socket) => socket.unpipe()),
    cut: () => sockets.forEach((socket) => socket.destroy()),
    close() {
      relay.cut();
      return new Promise((resolve) => server.close(resolve));
    },
  };
  return relay;
}
