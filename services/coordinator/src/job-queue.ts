import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf, RunError } from '@centrecut/program';
import { LIMITS, type Diagnosis, type ServiceLog } from '@centrecut/protocol';
import { Queue, Worker } from 'bullmq';
import { Redis } from 'ioredis';
import type { JobRecord } from './job-record.ts';
import { CLUSTER_MODE, RedisProbe } from './redis-probe.ts';
import { passwordAdvice, placeOf } from './redis-url.ts';

const CONNECT_MS = 10_000;
const RETRY_MS = 250;
const CLOSE_MS = 1000;
const REFILL_MS = 30_000;
const PROBE_MS = 2000;

type Entry = Pick<JobRecord, 'id' | 'priority' | 'state' | 'retries'>;

export interface QueueHooks {
  /** Runs a job to its end. It may be called again for one that is running or has ended. */
  run: (id: string) => Promise<void>;
  /** The jobs that should be in the queue, oldest first. */
  waiting: () => Entry[];
  onAvailability: () => void;
}

/**
 * The BullMQ queue, which decides which job starts next. The data folder has the last word on what jobs there are:
 * the queue is refilled from it, so a Redis that restarts empty loses nothing.
 */
export class JobQueue {
  /** As of the last probe. */
  diagnosis: Diagnosis = { problem: 'The coordinator is starting.' };
  private readonly probe: RedisProbe;
  private readonly name: string;
  private readonly place: string;
  private readonly redis: Redis;
  private queue?: Queue<{ id: string }>;
  private worker?: Worker<{ id: string }>;
  private hooks?: QueueHooks;
  private readonly timers: NodeJS.Timeout[] = [];
  private lastError = 'no answer';

  constructor(
    private readonly url: string,
    clusterId: string,
    private readonly log: ServiceLog,
  ) {
    this.place = placeOf(url);
    this.redis = new Redis(url, { maxRetriesPerRequest: null, retryStrategy: () => RETRY_MS, keepAlive: 10_000 });
    this.redis.on('error', (error) => (this.lastError = messageOf(error)));
    this.name = `centrecut-${clusterId}`;
    this.probe = new RedisProbe(this.redis, `${this.name}:probe`);
  }

  get available(): boolean {
    return this.diagnosis.problem === undefined;
  }

  async start(concurrency: number, hooks: QueueHooks): Promise<void> {
    await this.connect();
    // The probe looks at the eviction policy, of which BullMQ's own check would write outside the log.
    const shared = { connection: this.redis, skipVersionCheck: true };
    this.queue = new Queue<{ id: string }>(this.name, shared).on('error', () => undefined);
    // This is the queue's only consumer, and whatever an earlier start left in it may be out of order.
    await this.queue.obliterate({ force: true });
    await this.add(hooks.waiting());
    this.worker = new Worker(this.name, (job) => hooks.run(job.data.id), {
      ...shared,
      concurrency,
      runRetryDelay: RETRY_MS,
      maxStalledCount: Number.MAX_SAFE_INTEGER,
    });
    this.worker.on('error', () => undefined);
    this.hooks = hooks;
    const check = (): void => void this.check();
    this.redis.on('close', check).on('ready', check);
    this.timers.push(
      setInterval(check, PROBE_MS),
      setInterval(() => void this.add(hooks.waiting()), REFILL_MS),
    );
  }

  /** Probes Redis now. */
  async check(): Promise<Diagnosis> {
    const diagnosis = await this.probe.diagnose();
    if (!this.hooks) return this.diagnosis;
    const before = this.diagnosis;
    const { problem, warning } = (this.diagnosis = diagnosis);
    if (warning && warning !== before.warning) this.log.warn(warning);
    if (problem === before.problem) return diagnosis;
    if (problem) this.log.warn(`Lost Redis at ${this.place}. ${problem} Running jobs go on; queued ones wait for it.`);
    else this.log.info('Redis is back.');
    this.hooks.onAvailability();
    void this.add(this.hooks.waiting());
    return diagnosis;
  }

  /** Never rejects. What Redis does not take now is added by the next refill. */
  async add(entries: Entry[]): Promise<void> {
    if (!this.available) return;
    const jobs = entries.map(({ id, priority, state, retries = 0 }) => ({
      name: 'solve',
      data: { id },
      // BullMQ takes no id of digits alone, and its priorities run the other way. 0 is for a job that was cut off.
      opts: {
        jobId: `job-${id}-${retries}`,
        priority: state === 'running' ? 0 : LIMITS.priority + 1 - priority,
        removeOnComplete: true,
        removeOnFail: true,
      },
    }));
    await this.queue
      ?.addBulk(jobs)
      .catch((error: unknown) => this.log.warn(`Redis refused a job: ${messageOf(error)}`));
  }

  async close(): Promise<void> {
    this.timers.forEach(clearInterval);
    this.hooks = undefined;
    const closing = Promise.allSettled([this.worker?.close(true), this.queue?.close()]);
    await Promise.race([closing, sleep(this.available ? CLOSE_MS : 0, undefined, { ref: false })]);
    this.redis.disconnect();
  }

  private async connect(): Promise<void> {
    const refusal = (cause: string): string => `Cannot use Redis at ${this.place}${cause}`;
    for (const deadline = Date.now() + CONNECT_MS; this.redis.status !== 'ready'; await sleep(10)) {
      const denied = /WRONGPASS|NOAUTH/.test(this.lastError);
      if (Date.now() < deadline && !denied) continue;
      const advice = denied ? passwordAdvice(this.url) : 'Check --redis, or let "centrecut cluster" start one.';
      throw new RunError(refusal(` (${this.lastError}). ${advice}`));
    }
    const { problem, warning } = (this.diagnosis = await this.probe.diagnose());
    if (problem) throw new (problem === CLUSTER_MODE ? InputError : RunError)(refusal(`. ${problem}`));
    if (warning) this.log.warn(warning);
  }
}
