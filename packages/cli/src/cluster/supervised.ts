import type { ChildProcess } from 'node:child_process';
import type { Log } from '../terminal/log.ts';

const RESTART_MS = 1000;
const STOP_MS = 10_000;

/** A child process that is started again whenever it ends, until it is stopped. */
export class Supervised {
  private child!: ChildProcess;
  private closed!: Promise<void>;
  private restart?: NodeJS.Timeout;
  private stopping = false;
  private readonly kill = (): void => void this.child.kill('SIGKILL');

  /** @param signal Once it aborts, an end is expected: Ctrl-C reaches the children too. */
  constructor(
    private readonly name: string,
    private readonly spawn: () => ChildProcess,
    private readonly log: Log,
    private readonly signal: AbortSignal,
  ) {
    this.start();
    process.setMaxListeners(0).on('exit', this.kill);
  }

  async stop(): Promise<void> {
    this.stopping = true;
    clearTimeout(this.restart);
    this.child.kill('SIGTERM');
    const timer = setTimeout(this.kill, STOP_MS);
    await this.closed;
    clearTimeout(timer);
  }

  private start(): void {
    this.child = this.spawn().on('error', (error) => this.log.warn(`${this.name}: ${error.message}`));
    this.closed = new Promise((resolve) => {
      this.child.on('close', (status, signal) => {
        resolve();
        if (this.stopping || this.signal.aborted) return;
        this.log.warn(`${this.name} ended (${signal ?? `status ${status}`}). Starting it again.`);
        this.restart = setTimeout(() => this.start(), RESTART_MS);
      });
    });
  }
}
