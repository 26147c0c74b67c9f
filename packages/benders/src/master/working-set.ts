import { BASIC } from '@centrecut/lp';
import { cutValue, isFeasibilityCut, type MasterCut } from '../cuts/cut.ts';
import { MASTER } from '../tuning.ts';

export interface HeldCut {
  cut: MasterCut;
  /** Its place among all the cuts. */
  index: number;
  isRow: boolean;
  /** Solves running in which it was slack. */
  idle: number;
  /** It never leaves. */
  pinned: boolean;
}

/** Which cuts are rows of the master's LP: those that were tight lately, and those that its optimum violates. */
export class WorkingSet {
  readonly all: HeldCut[] = [];
  rows: HeldCut[] = [];
  private entries = 0;

  constructor(private readonly groupLinks: readonly Int32Array[]) {}

  get cuts(): MasterCut[] {
    return this.rows.map(({ cut }) => cut);
  }

  get outside(): HeldCut[] {
    return this.all.filter(({ isRow }) => !isRow);
  }

  /** Takes in new cuts. They are not rows until they `enter`. */
  hold(cuts: readonly MasterCut[]): HeldCut[] {
    return cuts.map((cut) => {
      // A floor is what limits x by its cost, when a MIP's bounds are tightened.
      const pinned = isFeasibilityCut(cut) || cut.slopes.every((slope) => slope === 0);
      this.entries += cut.slopes.length;
      this.all.push({ cut, index: this.all.length, isRow: false, idle: 0, pinned });
      return this.all.at(-1)!;
    });
  }

  enter(entering: readonly HeldCut[]): void {
    for (const held of entering) this.rows.push(Object.assign(held, { isRow: true, idle: 0 }));
  }

  /** The cuts outside that lie more than `slack` above their θ at x. */
  violatedAt(x: Float64Array, thetas: Float64Array, slack: number): HeldCut[] {
    return this.outside.filter(({ cut }) => cutValue(cut, this.groupLinks[cut.group], x) > thetas[cut.group] + slack);
  }

  /** The tight cuts prove what one choice of integers costs: without them a MIP could make it again and again. */
  pinTight(): void {
    for (const held of this.rows) held.pinned ||= held.idle === 0;
  }

  /** Takes each row's status in the last basis, and returns the places of the rows that leave. */
  retireIdle(statuses: Uint8Array): number[] {
    if (this.entries < MASTER.fewEntries) return [];
    this.rows.forEach((held, k) => {
      held.idle = statuses[k] === BASIC ? held.idle + 1 : 0;
      held.isRow = held.pinned || held.idle < MASTER.idleSolves;
    });
    const leaving = [...this.rows.keys()].filter((k) => !this.rows[k].isRow);
    this.rows = this.rows.filter(({ isRow }) => isRow);
    return leaving;
  }
}
