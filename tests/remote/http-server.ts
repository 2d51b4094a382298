import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

export type Handler = (request: IncomingMessage, response: ServerResponse) => unknown;

const servers: Server[] = [];

function stop(server: Server) {
  server.close();
  server.closeAllConnections();
}

afterAll(() => servers.forEach(stop));

/** A server on loopback whose handler a test may replace. */
export async function serve(handler: Handler) {
  const requests: IncomingMessage[] = [];
  const server = createServer((request, response) => {
    requests.push(request);
    served.handler(request, response);
  });
  servers.push(server.listen(0, '127.0.0.1'));
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const served = { handler, requests, url, stop: () => stop(server) };
  return served;
}

export const body =
  (content: string | Uint8Array, type = 'application/yaml'): Handler =>
  (_, response) =>
    response.writeHead(200, { 'content-type': type }).end(content);

export const status =
  (code: number, headers = {}): Handler =>
  (_, response) =>
    response.writeHead(code, headers).end('hunter2');
