import type { Solve } from '@centrecut/program';
import type { Connection } from './channel.ts';
import { ClusterClient } from './client.ts';

export interface RemoteOptions extends Connection {
  /** From -100 to 100. A higher one starts first, and is served first. @defaultValue 0 */
  priority?: number;
  /** Told, in a sentence, what a solve is waiting for: workers, say, or a coordinator that has gone away. */
  onNotice?: (message: string) => void;
}

/** Solves on a cluster. Each call is a job, which outlives a restart of the coordinator and is cancelled by its signal. */
export function remoteSolve({ priority, onNotice, ...connection }: RemoteOptions = {}): Solve {
  return async (program, options, hooks) => {
    const client = new ClusterClient(connection, onNotice);
    try {
      const id = await client.submit(program, options, { priority }, hooks?.signal);
      return await client.outcome(await client.finish(id, hooks), hooks?.signal);
    } finally {
      client.close();
    }
  };
}
