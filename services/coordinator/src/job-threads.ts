import { Worker } from 'node:worker_threads';
import { bundledFile } from '@centrecut/program';

/** A solver's memory never shrinks, so only a thread that has done little is used again. */
const REUSE_SECONDS = 10;
const MOST_IDLE = 4;

/** Threads for jobs. One always stands ready, as a study's jobs may be quicker than a thread's start. */
export class JobThreads {
  private readonly idle: Worker[] = [];
  private readonly seconds = new Map<Worker, number>();
  private closed = false;

  constructor() {
    this.idle.push(this.start());
  }

  take(): Worker {
    return this.idle.pop() ?? this.start();
  }

  /** @param seconds How long its job took; Infinity if the thread cannot be trusted. */
  giveBack(thread: Worker, seconds: number): void {
    const total = (this.seconds.get(thread) ?? Infinity) + seconds;
    if (total < REUSE_SECONDS && this.idle.length < MOST_IDLE) {
      this.seconds.set(thread, total);
      this.idle.push(thread);
      return;
    }
    void thread.terminate();
    if (this.idle.length === 0 && !this.closed) this.idle.push(this.start());
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.seconds.keys()].map((thread) => thread.terminate()));
  }

  private start(): Worker {
    const thread = new Worker(bundledFile('job-thread.js'));
    this.seconds.set(thread, 0);
    // Its job, if it has one, hears of the error too.
    thread.on('error', () => undefined);
    thread.on('exit', () => {
      this.seconds.delete(thread);
      if (this.idle.includes(thread)) this.idle.splice(this.idle.indexOf(thread), 1);
    });
    return thread;
  }
}
