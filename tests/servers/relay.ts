import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/** A way to a port on loopback whose open connections can go silent, as after a failover. New ones work. */
export async function silenceableRelay(target: number) {
  const pairs: [Socket, Socket][] = [];
  let unanswered = '';
  const server = createServer((near) => {
    const far = connect(target, '127.0.0.1');
    for (const socket of [near, far]) socket.on('error', () => undefined);
    near.pipe(far).pipe(near);
    pairs.push([near, far]);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    unanswered: () => unanswered,
    silence() {
      for (const [near, far] of pairs)
        near
          .unpipe(far)
          .on('data', (chunk) => (unanswered += String(chunk)))
          .resume();
    },
    close() {
      server.close();
      for (const socket of pairs.flat()) socket.destroy();
    },
  };
}
