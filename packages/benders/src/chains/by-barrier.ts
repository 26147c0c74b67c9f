import { Barrier, MOST_VALUES, type Standing } from '@centrecut/barrier';
import type { LinearProgram } from '@centrecut/program';
import type { Partition, Solution } from '@centrecut/structure';
import type { Proofs } from './proofs.ts';
import type { Run } from './run.ts';

/** Where factoring takes more multiplications than this for each entry, the blocks are no help. */
const MOST_WORK = 50_000;
/** The method gives up after this many steps in which nothing has halved, and after this many in all. */
const [PATIENCE, MOST_STEPS] = [25, 400];
/** A check costs more than a step, so until the end a point is checked only where the gap has shrunk by this factor. */
const CHECK_FACTOR = 8;
/** In scaled units. With larger residuals a point is not worth checking. */
const NEARLY_FEASIBLE = 1e-7;

/** What the barrier's points are for. */
export interface Purpose {
  /** The relative gap from which every point is `close`. */
  gap: number;
  /** What a cost of the split program stands for. */
  costOf(cost: number): number;
  /** Returns whether the solution is good enough. */
  take(solution: Solution, close: boolean): boolean;
}

/** Counts the steps since the complementarity, or either residual, last halved. */
class Patience {
  private readonly least = { complementarity: Infinity, primalError: Infinity, dualError: Infinity };
  private idle = 0;

  isSpent(point: Standing): boolean {
    this.idle++;
    for (const measure of ['complementarity', 'primalError', 'dualError'] as const) {
      if (!(point[measure] < this.least[measure] / 2)) continue;
      this.least[measure] = point[measure];
      this.idle = 0;
    }
    return this.idle > PATIENCE || !Number.isFinite(point.primalCost + point.dualCost + point.complementarity);
  }
}

/** Steps until `purpose` takes a point. Otherwise returns why not, as a clause. */
export async function byBarrier(
  lp: LinearProgram,
  partition: Partition,
  purpose: Purpose,
  proofs: Proofs,
  run: Run,
): Promise<string | undefined> {
  const { clock, limits } = run;
  const barrier = new Barrier(lp, partition, run.context.threads ?? 1, limits.signal);
  try {
    const sizes = await clock.timed('blocks', () => barrier.analyse());
    const work = sizes.reduce((sum, size) => sum + size.work, 0);
    if (work > MOST_WORK * lp.matrix.values.length || sizes.some(({ values }) => values > MOST_VALUES))
      return 'its blocks are too dense to factor';
    await clock.timed('blocks', () => barrier.start());
    const patience = new Patience();
    for (
      let steps = 1, checkedGap = CHECK_FACTOR, misses = 0;
      steps <= MOST_STEPS && misses <= PATIENCE && !run.over;
      steps++
    ) {
      const point = await clock.timed('blocks', () => barrier.step());
      const cost = purpose.costOf(point.primalCost);
      const gap = Math.abs(cost - purpose.costOf(point.dualCost)) / proofs.magnitude(cost);
      const close = gap <= purpose.gap;
      const due = point.primalError < NEARLY_FEASIBLE && (CHECK_FACTOR * gap <= checkedGap || run.iterationsLeft === 1);
      if (due) checkedGap = gap;
      const taken =
        (close || due) && (await clock.timed('master', async () => purpose.take(await barrier.solution(), close)));
      run.record(proofs, partition.blocks);
      if (taken) return undefined;
      // Near the end only residuals stand in the way, and those may be rounding.
      if (close && ++misses % 3 === 2) barrier.refine();
      if (patience.isSpent(point)) break;
    }
  } catch (error) {
    if (!limits.signal.aborted) throw error;
  } finally {
    barrier.close();
  }
  return 'the barrier method stopped making progress';
}
