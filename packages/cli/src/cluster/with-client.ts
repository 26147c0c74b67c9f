import { ClusterClient } from '@centrecut/protocol';
import { EXIT } from '../terminal/exit-status.ts';
import type { Log } from '../terminal/log.ts';
import { connectionOf, type ConnectionFlags } from '../flags/connection-flags.ts';

export async function withClient<T>(
  flags: ConnectionFlags,
  work: (client: ClusterClient) => Promise<T>,
  log?: Log,
): Promise<T> {
  const client = new ClusterClient(connectionOf(flags), log?.info);
  try {
    return await work(client);
  } finally {
    client.close();
  }
}

/** While `wait` lasts, Ctrl-C ends this command and leaves the job alone. */
export async function leaveOnInterrupt<T>(id: string, log: Log, wait: () => Promise<T>): Promise<T> {
  const leave = (): void => {
    log.info(`Job ${id} goes on. "centrecut cancel ${id}" ends it.`);
    process.exit(EXIT.stopped);
  };
  process.on('SIGINT', leave);
  try {
    return await wait();
  } finally {
    process.off('SIGINT', leave);
  }
}
