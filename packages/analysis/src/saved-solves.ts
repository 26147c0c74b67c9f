import { pack, unpack, type Status } from '@centrecut/program';
import { Journal } from '@centrecut/store';
import type { Cost } from './cost.ts';
import type { Breakdown } from './reason.ts';

/** What a study keeps of a solve. */
export interface Solved {
  status: Status;
  cost: Cost;
  diagnosis?: string;
  /** Every master column. */
  plan?: Float64Array;
  /** By block, unweighted and in the program's stored units. */
  blockValues?: Float64Array;
  /** Where the study asked for it. */
  breakdown?: Breakdown;
}

/** A finished solve under its program's fingerprint, or the mark that its study ran to the end. */
type Entry = { key: string; gap: number; solved: Solved } | { complete: true };

const HEADER = { kind: 'study checkpoint', formatVersion: 1 };

/** A study's finished solves, on disk. They go by the program's content, so those of a changed case are never found. */
export class SavedSolves {
  private readonly byKey = new Map<string, { gap: number; solved: Solved }>();

  private constructor(
    private readonly journal: Journal,
    entries: Entry[],
  ) {
    for (const entry of entries) if ('key' in entry) this.byKey.set(entry.key, entry);
  }

  /** An interrupted study always goes on. The solves of one that ran to its end are used again only with `resume`. */
  static async open(path: string, { resume = false } = {}): Promise<SavedSolves> {
    const journal = await Journal.resume(path, HEADER);
    const entries = journal.records.map((record) => unpack(record) as Entry);
    if (resume || !('complete' in (entries.at(-1) ?? {}))) return new SavedSolves(journal, entries);
    return new SavedSolves(Journal.create(path, HEADER), []);
  }

  /** An earlier run's solve of this program, to this gap or a smaller one. */
  find(key: string, gap: number): Solved | undefined {
    const entry = this.byKey.get(key);
    return entry && entry.gap <= gap ? entry.solved : undefined;
  }

  add(key: string, gap: number, solved: Solved): Promise<void> {
    return this.journal.append(pack({ key, gap, solved } satisfies Entry));
  }

  markComplete(): Promise<void> {
    return this.journal.append(pack({ complete: true } satisfies Entry));
  }

  close(): Promise<void> {
    return this.journal.close();
  }
}
