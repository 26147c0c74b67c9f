import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { bundledFile, RunError } from '@centrecut/program';

export type Reply = { value: unknown } | { error: string };

/** How long an interrupted MIP gets to hand over what it has. An LP has nothing to hand over. */
const GRACE_MILLISECONDS = 2000;

/** A thread for long calls into HiGHS, so that blocks are solved, and Ctrl-C is heard, meanwhile. One task at a time. */
export class SolverThread<Task, Answer> {
  private readonly stop = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker = new Worker(bundledFile('bound-thread.js'), { workerData: this.stop, execArgv: [] });

  /** Undefined where the signal ended the task, and with it the thread. */
  async run(task: Task, signal: AbortSignal, interruptible: boolean): Promise<Answer | undefined> {
    if (signal.aborted) return undefined;
    const giveUp = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const interrupt = (): void => {
      Atomics.store(this.stop, 0, 1);
      timer = setTimeout(() => giveUp.abort(), interruptible ? GRACE_MILLISECONDS : 0);
    };
    signal.addEventListener('abort', interrupt);
    try {
      this.worker.postMessage(task);
      const [reply] = (await once(this.worker, 'message', { signal: giveUp.signal })) as [Reply];
      if ('error' in reply) throw new RunError(reply.error);
      return reply.value as Answer;
    } catch (error) {
      if (!giveUp.signal.aborted) throw error;
      this.close();
      return undefined;
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', interrupt);
    }
  }

  close(): void {
    void this.worker.terminate();
  }
}
