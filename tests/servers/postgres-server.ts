import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { tempDirectory } from '../support/temp-directory';
import { eventually } from '../support/watching';
import { findBinary, freePort, startProcess, type ServerProcess } from './server-process';

const VERSIONS = '/usr/lib/postgresql';
const NOBODY = 65534;

/** A new database cluster on loopback with the user `shop`, not started yet. */
export async function postgresServer(password: string) {
  const directories = existsSync(VERSIONS)
    ? readdirSync(VERSIONS).map((one) => join(VERSIONS, one, 'bin'))
    : [];
  const cwd = tempDirectory({ password });
  // PostgreSQL refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  if (user) for (const path of [cwd, join(cwd, 'password')]) chownSync(path, user.uid, user.gid);
  const setUp = '-D data -U shop -A scram-sha-256 --pwfile password -E UTF8 --no-locale --no-sync';
  execFileSync(findBinary('initdb', 'postgresql', directories), setUp.split(' '), { cwd, ...user });
  const port = await freePort();
  const args = `-D data -h 127.0.0.1 -p ${port} -F -c unix_socket_directories=`.split(' ');
  let server: ServerProcess | undefined;
  return {
    port,
    async start() {
      server = startProcess('postgres', args, 'postgresql', {
        cwd,
        directories,
        stopSignal: 'SIGINT',
        ...user,
      });
      await eventually(() => expect(server?.output()).toContain('ready to accept connections'), 30_000);
    },
    stop: () => server?.stop(),
  };
}
