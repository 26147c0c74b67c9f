import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '@centrecut/program';
import type { Diagnosis } from '@centrecut/protocol';
import type { Redis } from 'ioredis';

const ANSWER_SECONDS = 4;
/** The queue is scripts that write, so the probe is one too. */
const WRITE = "return redis.call('SET', KEYS[1], '1', 'PX', 60000)";

export const CLUSTER_MODE = 'Redis is in cluster mode, which Centrecut does not support. Use a single Redis server.';

const REFUSALS: [RegExp, string][] = [
  [/READONLY/, 'Redis is a read-only replica. Point --redis at the primary, or promote this one.'],
  [/OOM/, 'Redis has reached its maxmemory, and takes no writes. Raise the limit, or free some memory.'],
  [/MISCONF/, 'Redis cannot save to its disk, and takes no writes. Its own log says why.'],
  [/CLUSTERDOWN|MOVED/, CLUSTER_MODE],
];

/** Tries what the queue needs of Redis, since one that is connected may still be frozen or refuse every write. */
export class RedisProbe {
  /** A frozen Redis is left one question, not a pile of them. */
  private asking?: Promise<Diagnosis>;

  constructor(
    private readonly redis: Redis,
    private readonly key: string,
  ) {}

  async diagnose(): Promise<Diagnosis> {
    if (this.redis.status !== 'ready') return { problem: 'Redis does not answer: the connection is down.' };
    this.asking ??= this.ask().finally(() => (this.asking = undefined));
    const problem = `Redis does not answer: it has been silent for ${ANSWER_SECONDS} s, and may be frozen or cut off.`;
    return Promise.race([this.asking, sleep(1000 * ANSWER_SECONDS, { problem }, { ref: false })]);
  }

  private async ask(): Promise<Diagnosis> {
    try {
      const info = await this.redis.info();
      if (/^cluster_enabled:1/m.test(info)) return { problem: CLUSTER_MODE };
      await this.redis.eval(WRITE, 1, this.key);
      const [, policy = 'noeviction'] = /^maxmemory_policy:(\S+)/m.exec(info) ?? [];
      if (policy === 'noeviction') return {};
      return {
        warning: `Redis's maxmemory-policy is ${policy}, so it may evict queued jobs, which then start late or out of turn. Set it to noeviction.`,
      };
    } catch (error) {
      const reply = messageOf(error);
      return {
        problem:
          REFUSALS.find(([pattern]) => pattern.test(reply))?.[1] ?? `Redis refuses the queue's commands: ${reply}`,
      };
    }
  }
}
