import { on } from 'node:events';
import type { Worker } from 'node:worker_threads';
import type { Round } from '@centrecut/blocks';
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
  /** The dispatcher's number for the job, once the engine has asked for blocks. */
  private opened?: Promise<number>;
  private request?: AbortController;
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

  private post(message: ToJob): void {
    this.thread.postMessage(message);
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
      this.request?.abort();
      await this.close(this.opened);
    }
  }

  private receive(message: Exclude<FromJob, { kind: 'ended' }>): void {
    if (message.kind === 'blocks') (this.opened = this.open(message)).catch(() => undefined);
    else if (message.kind === 'evaluate') void this.evaluate(message.id, message.request);
    else if (message.kind === 'abandon') this.request?.abort();
    else if (message.kind === 'iteration') this.context.onIteration(message.iteration);
    else this.context.warn(message.message);
  }

  private async open({ shapes, program }: Extract<FromJob, { kind: 'blocks' }>): Promise<number> {
    const { record } = this;
    const { data, workers } = this.context;
    await this.close(this.opened);
    record.workingProgram = await data.blobs.put([program]);
    const { id, priority, options } = record;
    const job = workers.dispatcher.openJob(shapes, { priority, staticSplit: options.preset === 'paper' });
    workers.programs.set(job, { id, program: record.workingProgram });
    return job;
  }

  private async close(opened?: Promise<number>): Promise<void> {
    const job = await opened?.catch(() => undefined);
    if (job === undefined) return;
    this.context.workers.dispatcher.closeJob(job);
    this.context.workers.programs.delete(job);
  }

  private async evaluate(id: number, request: Round): Promise<void> {
    const { signal } = (this.request = new AbortController());
    try {
      const parts = await this.context.workers.dispatcher.solve(await this.opened!, request, signal);
      this.post({ kind: 'answers', id, parts });
    } catch (error) {
      if (!signal.aborted) this.post({ kind: 'refused', id, ...failedEnding(error) });
    }
  }
}
