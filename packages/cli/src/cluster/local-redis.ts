import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import { RunError } from '@centrecut/program';
import { onDisk } from '@centrecut/store';

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** A Redis of the cluster's own, on loopback. It keeps no files: the coordinator refills it from its data folder. */
export async function localRedis(folder: string): Promise<{ url: string; spawn: () => ChildProcess }> {
  const program = ['redis-server', 'valkey-server'].find((name) => !spawnSync(name, ['--version']).error);
  if (!program) {
    throw new RunError(
      'A cluster needs Redis, and redis-server is not on the PATH. Install it ("sudo apt-get install redis-server", ' +
        '"brew install redis" or "conda install redis-server"), or give --redis URL. "centrecut solve" needs none.',
    );
  }
  await onDisk('write', folder, () => mkdir(folder, { recursive: true }));
  const [port, password] = [await freePort(), randomBytes(16).toString('hex')];
  return {
    url: `redis://:${password}@127.0.0.1:${port}`,
    spawn: () => {
      const child = spawn(program, ['-'], { cwd: folder, stdio: ['pipe', 'ignore', 'inherit'] });
      // Not as flags, which other users could read.
      child.stdin.on('error', () => undefined).end(`bind 127.0.0.1\nport ${port}\nrequirepass ${password}\nsave ""\n`);
      return child;
    },
  };
}
