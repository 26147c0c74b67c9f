import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf, RunError } from '@centrecut/program';
import { LIMITS, type ServiceLog } from '@centrecut/protocol';
import { Queue, Worker } from 'bullmq';
import { Redis } from 'ioredis';

const CONNECT_MS = 10_000;
const RETRY_MS = 250;
const CLOSE_MS = 1000;
const REFILL_MS = 30_000;

interface Entry {
  id: string;
  priority: number;
}

export interface QueueHooks {
  /** Runs a job to its end. It may be called again for one that is running or has ended. */
  run: (id: string) => Promise<void>;
  /** The jobs that should be in the queue, oldest first. */
  waiting: () => Entry[];
  onAvailability: () => void;
}

/** A URL may hold a password, so messages name only the place. */
function placeOf(url: string): string {
  const { protocol, host } = URL.canParse(url) ? new URL(url) : { protocol: '', host: '' };
  if (/^rediss?:$/.test(protocol) && host) return host;
  throw new InputError('--redis must be a URL such as redis://127.0.0.1:6379 or rediss://:PASSWORD@HOST:6380.');
}

/**
 * The BullMQ queue, which decides which job starts next. The data folder has the last word on what jobs there are:
 * the queue is refilled from it, so a Redis that restarts empty loses nothing.
 */
export class JobQueue {
  private readonly place: string;
  private readonly redis: Redis;
  private readonly queue: Queue<{ id: string }>;
  private worker?: Worker<{ id: string }>;
  private refiller?: NodeJS.Timeout;
  private lastError = 'no answer';

  constructor(
    url: string,
    clusterId: string,
    private readonly log: ServiceLog,
  ) {
    this.place = placeOf(url);
    this.redis = new Redis(url, { maxRetriesPerRequest: null, retryStrategy: () => RETRY_MS, keepAlive: 10_000 });
    this.redis.on('error', (error) => (this.lastError = messageOf(error)));
    this.queue = new Queue(`centrecut-${clusterId}`, { connection: this.redis }).on('error', () => undefined);
  }

  get available(): boolean {
    return this.redis.status === 'ready';
  }

  async start(concurrency: number, hooks: QueueHooks): Promise<void> {
    for (const deadline = Date.now() + CONNECT_MS; !this.available; await sleep(10)) {
      if (Date.now() < deadline && !/WRONGPASS|NOAUTH/.test(this.lastError)) continue;
      const advice = 'Check --redis, or let "centrecut cluster" start one.';
      throw new RunError(`Cannot use Redis at ${this.place} (${this.lastError}). ${advice}`);
    }
    // This is the queue's only consumer, so whatever is active was interrupted, and need not wait for its lock to lapse.
    for (const job of await this.queue.getActive()) await job.moveToWait('0');
    await this.add(hooks.waiting());
    this.worker = new Worker(this.queue.name, (job) => hooks.run(job.data.id), {
      connection: this.redis,
      concurrency,
      runRetryDelay: RETRY_MS,
      maxStalledCount: Number.MAX_SAFE_INTEGER,
    });
    this.worker.on('error', () => undefined);
    this.watchConnection(hooks);
  }

  /** Never rejects. What Redis does not take now is added by the next refill. */
  async add(entries: Entry[]): Promise<void> {
    if (!this.available) return;
    const jobs = entries.map(({ id, priority }) => ({
      name: 'solve',
      data: { id },
      // BullMQ takes no id of digits alone, and its priorities run the other way, from 1.
      opts: {
        jobId: `job-${id}`,
        priority: LIMITS.priority + 1 - priority,
        removeOnComplete: true,
        removeOnFail: true,
      },
    }));
    await this.queue.addBulk(jobs).catch((error: unknown) => this.log.warn(`Redis refused a job: ${messageOf(error)}`));
  }

  async close(): Promise<void> {
    clearInterval(this.refiller);
    this.redis.removeAllListeners('close');
    const closing = Promise.allSettled([this.worker?.close(true), this.queue.close()]);
    await Promise.race([closing, sleep(this.available ? CLOSE_MS : 0, undefined, { ref: false })]);
    this.redis.disconnect();
  }

  private watchConnection({ waiting, onAvailability }: QueueHooks): void {
    let up = true;
    this.redis.on('close', () => {
      if (!up) return;
      up = false;
      this.log.warn(`Lost Redis at ${this.place}. Running jobs go on; queued ones wait for it.`);
      onAvailability();
    });
    this.redis.on('ready', () => {
      up = true;
      this.log.info('Redis is back.');
      onAvailability();
      void this.add(waiting());
    });
    this.refiller = setInterval(() => void this.add(waiting()), REFILL_MS).unref();
  }
}
