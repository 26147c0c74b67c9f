import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { InputError, messageOf, type Program } from '@centrecut/program';
import { openCheckpoint, writeByRename, type Checkpoint } from '@centrecut/store';
import type { JobStart } from './job-messages.ts';

/** A job's checkpoint. Nobody is there to mend a bad one or a full disk, so neither stops the job. */
export class JobCheckpoint {
  /** Records that the disk has refused so far. They go first once it has room, as a gap would spoil all after it. */
  private readonly unwritten: Uint8Array[] = [];

  private constructor(
    private readonly journal: Checkpoint,
    private readonly warn: (message: string) => void,
  ) {}

  static async open(job: JobStart, program: Program, warn: (message: string) => void): Promise<JobCheckpoint> {
    const open = async (resume: boolean): Promise<JobCheckpoint> =>
      new JobCheckpoint(await openCheckpoint(job.checkpoint, program, job.options, { resume }), warn);
    try {
      if (job.firstCheckpoint && !existsSync(job.checkpoint)) {
        await writeByRename(job.checkpoint, await readFile(job.firstCheckpoint));
      }
      return await open(true);
    } catch (error) {
      const reason = error instanceof InputError ? error.problems[0].message : messageOf(error);
      warn(`Starting afresh, as the checkpoint cannot be used. ${reason.split('. ')[0]}.`);
      return open(false);
    }
  }

  /** Hands the stored records over, and holds them no longer. */
  takeRecords(): Uint8Array[] {
    return this.journal.records.splice(0);
  }

  async append(record: Uint8Array): Promise<void> {
    const failing = this.unwritten.push(record) > 1;
    try {
      for (; this.unwritten.length > 0; this.unwritten.shift()) await this.journal.append(this.unwritten[0]);
    } catch (error) {
      if (!failing) this.warn(`${messageOf(error)} The job goes on, and its checkpoint will catch up.`);
    }
  }

  async close(): Promise<void> {
    await this.journal.close().catch((error: unknown) => this.warn(messageOf(error)));
  }
}
