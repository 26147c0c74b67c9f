import { on } from 'node:events';
import type { Worker } from 'node:worker_threads';
import { RunError, type Iteration, type SolveOptions } from '@centrecut/program';
import type { DataFolder } from './data-folder.ts';
import { failedEnding } from './endings.ts';
import type { Ending, FromJob, ToJob } from './job-messages.ts';
import type { JobRecord } from './job-record.ts';
import type { Workers } from './workers.ts';

export interface RunContext {
  data: DataFolder;
  workers: Workers;
  /** What is left of the job's limits. */
  limits: SolveOptions;
  onIteration: (iteration: Iteration) => void;
  warn: (message: string) => void;
}

/** The engine hears a cancellation between its steps. A thread that has not in this long is ended. */
const CANCEL_GRACE_MS = 60_000;

/** One attempt at a job: the engine on a thread, its requests passed to the workers. */
export class JobRun {
  /** Rejects if the thread dies. */
  readonly ended: Promise<Ending>;
  /** By key: the dispatcher's number for each program whose blocks the engine has asked for. */
  private readonly opened = new Map<number, Promise<number>>();
  private readonly rounds = new Map<number, AbortController>();
  private grace?: NodeJS.Timeout;

  constructor(
    private readonly record: JobRecord,
    private readonly thread: Worker,
    private readonly context: RunContext,
  ) {
    const { id, program, checkpoint, options, cancelled = false } = record;
    const { data } = context;
    const paths = {
      program: data.blobs.path(program),
      checkpoint: data.path(id, 'checkpoint'),
      firstCheckpoint: checkpoint && data.blobs.path(checkpoint),
    };
    this.ended = this.listen();
    this.post({ kind: 'start', job: { ...paths, options: { ...options, ...context.limits }, cancelled } });
  }

  cancel(): void {
    this.post({ kind: 'cancel' });
    this.grace ??= setTimeout(() => void this.thread.terminate(), CANCEL_GRACE_MS).unref();
  }

  private post(message: ToJob, transfer?: ArrayBuffer[]): void {
    this.thread.postMessage(message, transfer);
  }

  private async listen(): Promise<Ending> {
    try {
      for await (const event of on(this.thread, 'message', { close: ['exit'] })) {
        const [message] = event as [FromJob];
        if (message.kind === 'ended') return message.ending;
        this.receive(message);
      }
      throw new RunError('it ended with no result');
    } finally {
      clearTimeout(this.grace);
      for (const round of this.rounds.values()) round.abort();
      await Promise.all([...this.opened.keys()].map((key) => this.close(key)));
    }
  }

  private receive(message: Exclude<FromJob, { kind: 'ended' }>): void {
    if (message.kind === 'open') {
      const opening = this.open(message);
      // Its first round reports the error.
      opening.catch(() => undefined);
      this.opened.set(message.key, opening);
    } else if (message.kind === 'close') void this.close(message.key);
    else if (message.kind === 'evaluate') void this.evaluate(message);
    else if (message.kind === 'abandon') this.rounds.get(message.id)?.abort();
    else if (message.kind === 'iteration') this.context.onIteration(message.iteration);
    else this.context.warn(message.message);
  }

  private async open({ shapes, staticSplit, program }: Extract<FromJob, { kind: 'open' }>): Promise<number> {
    const { record } = this;
    const { data, workers } = this.context;
    const digest = (record.workingProgram = await data.blobs.put([program]));
    const job = workers.dispatcher.openJob(shapes, { priority: record.priority, staticSplit });
    workers.programs.set(job, { id: record.id, program: digest, programBytes: program.length });
    workers.emit('change');
    return job;
  }

  private async close(key: number): Promise<void> {
    const job = await this.opened.get(key)?.catch(() => undefined);
    this.opened.delete(key);
    if (job === undefined) return;
    this.context.workers.dispatcher.closeJob(job);
    this.context.workers.programs.delete(job);
  }

  private async evaluate({ id, key, request }: Extract<FromJob, { kind: 'evaluate' }>): Promise<void> {
    const round = new AbortController();
    this.rounds.set(id, round);
    try {
      const parts = await this.context.workers.dispatcher.solve(await this.opened.get(key)!, request, round.signal);
      this.post(
        { kind: 'answers', id, parts },
        parts.map(({ numbers }) => numbers.buffer as ArrayBuffer),
      );
    } catch (error) {
      if (!round.signal.aborted) this.post({ kind: 'refused', id, ...failedEnding(error) });
    } finally {
      this.rounds.delete(id);
    }
  }
}
