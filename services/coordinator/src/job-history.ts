import type { Iteration } from '@centrecut/program';
import { Journal } from '@centrecut/store';

const HEADER = { kind: 'log of iterations', formatVersion: 1 };

/** A job's iterations, for those who watch it. Only the checkpoint matters to the solve, so a failure here is let pass. */
export class JobHistory {
  readonly iterations: Iteration[] = [];

  private constructor(private readonly journal: Journal) {
    for (const record of journal.records) this.keep(JSON.parse(Buffer.from(record).toString()) as Iteration);
  }

  static async open(path: string): Promise<JobHistory> {
    return new JobHistory(await Journal.resume(path, HEADER).catch(() => Journal.create(path, HEADER)));
  }

  add(iteration: Iteration): void {
    this.keep(iteration);
    this.journal.append(Buffer.from(JSON.stringify(iteration))).catch(() => undefined);
  }

  /** How many iterations the job has made itself, leaving out those of a checkpoint that it was given. */
  get count(): number {
    const [first, last] = [this.iterations.at(0), this.iterations.at(-1)];
    return first && last ? last.iteration - first.iteration + 1 : 0;
  }

  /** The time that they took, for a job whose record does not say. */
  get seconds(): number {
    const [first, last] = [this.iterations.at(0), this.iterations.at(-1)];
    return first && last ? Math.max(0, last.seconds - first.seconds) + first.master + first.centre + first.blocks : 0;
  }

  async close(): Promise<void> {
    await this.journal.close().catch(() => undefined);
  }

  /** A job that goes on from an earlier iteration replaces the later ones. */
  private keep(iteration: Iteration): void {
    while ((this.iterations.at(-1)?.iteration ?? -1) >= iteration.iteration) this.iterations.pop();
    this.iterations.push(iteration);
  }
}
