import type { Proposal } from './centre/stabiliser.ts';
import type { RegionBound } from './region-bound.ts';
import { settledWithin, type Region } from './search-parts.ts';

/** The log's bound is brought up to date once the true gap is thought to be this much smaller. */
const STALE_GAP_RATIO = 3;
/** Where summaries cannot settle a gap that is thought to be this share of what is asked, the whole master is solved. */
const LEAST_YIELD = 0.5;

/** Decides when to raise a large master's bound, and how: from a summary of its cuts, or failing that from them all. */
export class BoundSchedule {
  /** The estimated gap as a share of the one that summaries prove, as last seen near the end. */
  private yield = 0.85;

  constructor(
    private readonly bound: RegionBound,
    private readonly region: Region,
    private readonly onFinished: () => void,
  ) {}

  /** Runs beside the blocks. Once `hurry` aborts they are done, and it starts nothing that can wait. */
  async raiseIfDue(proposal: Proposal, upper: number, stop: AbortSignal, hurry: AbortSignal): Promise<void> {
    const { bound, region } = this;
    let { lowerEstimate } = proposal;
    const stale = (): boolean => upper - bound.lower >= STALE_GAP_RATIO * (upper - lowerEstimate);
    const within = (share: number): boolean => settledWithin(region, share, lowerEstimate, upper);
    if (bound.fresh || bound.busy || !(stale() || within(this.yield))) return;
    for await (const summary of proposal.summaries?.(stop) ?? []) {
      await bound.raiseWith(summary, upper);
      ({ lowerEstimate } = summary);
      if (bound.finished) return this.onFinished();
      if (!within(1)) break;
      this.yield = Math.min(Math.max((upper - lowerEstimate) / (upper - bound.lower), LEAST_YIELD), this.yield);
      if (hurry.aborted) break;
    }
    if (region.settled(bound.lower, upper) || !(stale() || within(LEAST_YIELD))) return;
    bound.refreshInBackground((lower) => {
      proposal.calibrate?.(lower);
      if (bound.finished) this.onFinished();
    });
  }
}
