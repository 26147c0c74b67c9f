import { Barrier, MOST_VALUES, type Standing } from '@centrecut/barrier';
import { SMALLEST_GAP, type LinearProgram } from '@centrecut/program';
import type { Partition, Solution } from '@centrecut/structure';
import { Patience } from './patience.ts';
import type { Proofs } from './proofs.ts';
import type { Run } from './run.ts';

/** Where factoring takes more multiplications than this for each entry, the blocks are no help. */
const MOST_WORK = 50_000;
/** A check costs several steps. Before the end, one waits for this many steps, and for the gap to shrink by this factor. */
const [CHECK_STEPS, CHECK_FACTOR] = [12, 8];
/** In scaled units. With larger residuals a point is not worth checking. */
const NEARLY_FEASIBLE = 1e-7;
/** While entries × steps stay under this, about a second, a polished solve aims at this share of its gap. */
const [CHEAP_WORK, FINE_SHARE] = [5e6, 1e-4];
/** Dual costs this many times the primal ones suggest that no plan is feasible. */
const DIVERGED = 100;

/** A program for the barrier method, and what its points are for. */
export interface Task {
  lp: LinearProgram;
  partition: Partition;
  /** The relative gap from which a point may do. */
  gap: number;
  /** Whether such a point is to be cleared of traces, and taken further where that is cheap. */
  polish: boolean;
  /** What a cost of `lp` stands for. */
  costOf(cost: number): number;
  /** Returns whether the solution's plan is feasible. */
  take(solution: Solution): boolean;
  /** Whether what was taken will do. */
  done(): boolean;
  /** Returns whether these multipliers settle that no plan is feasible. */
  refutes?(rowDuals: Float64Array): boolean;
}

class Search {
  private readonly patience = new Patience();
  private steps = 0;
  private checked = { steps: 0, gap: CHECK_FACTOR };

  constructor(
    private readonly barrier: Barrier,
    private readonly task: Task,
    private readonly proofs: Proofs,
    private readonly run: Run,
  ) {}

  /** Returns whether the search has come to an end, and then whether that was a good one. */
  async step(): Promise<boolean | undefined> {
    const { barrier, task, proofs, run } = this;
    const standing = await run.clock.timed('blocks', () => barrier.step());
    this.steps++;
    const cost = task.costOf(standing.primalCost);
    const gap = Math.abs(cost - task.costOf(standing.dualCost)) / proofs.magnitude(cost);
    const ending = await run.clock.timed('master', () => this.judge(standing, gap));
    run.record(proofs, task.partition.blocks, Number.isFinite(gap) ? proofs.reported(cost, gap) : undefined);
    return ending;
  }

  private async judge(standing: Standing, gap: number): Promise<boolean | undefined> {
    const { barrier, task, run, patience, checked, steps } = this;
    const spent = patience.isSpent(standing);
    if (Number.isNaN(gap)) return task.done();
    const stopped = run.over || run.iterationsLeft === 1;
    const cheap = task.polish && steps * task.lp.matrix.values.length < CHEAP_WORK && !spent && !stopped;
    if (gap <= (cheap ? Math.max(FINE_SHARE * task.gap, SMALLEST_GAP) : task.gap)) {
      await this.check(task.polish ? 'clear' : standing.primalError > NEARLY_FEASIBLE && 'meet');
      if (task.done()) return true;
      // Near the end only residuals stand in the way, and those may be rounding.
      if (patience.miss() % 3 === 2) barrier.refine();
    } else if (stopped) {
      await this.check('meet');
    } else if (standing.dualCost > DIVERGED * Math.abs(standing.primalCost) && steps % 2 === 0) {
      if (task.refutes?.((await barrier.solution()).rowDuals)) return true;
    } else if (standing.primalError < NEARLY_FEASIBLE && steps >= checked.steps + CHECK_STEPS) {
      const far = gap > CHECK_FACTOR * task.gap;
      if (cheap ? gap <= task.gap : far && CHECK_FACTOR * gap <= checked.gap) {
        this.checked = { steps, gap };
        await this.check(false);
      }
    }
    return spent || stopped ? task.done() : undefined;
  }

  /** Offers the point: first, if so asked, changed to meet the rows, or to be clear of traces too. */
  private async check(settle: 'meet' | 'clear' | false): Promise<void> {
    const settled = settle && (await this.barrier.settled(settle === 'clear'));
    if (!settled || !this.task.take(settled)) this.task.take(await this.barrier.solution());
  }
}

/** Steps until the task is done, or a limit is reached. Otherwise returns why not, as a clause. */
export async function byBarrier(task: Task, proofs: Proofs, run: Run): Promise<string | undefined> {
  const { lp, partition } = task;
  const barrier = new Barrier(lp, partition, run.context.threads ?? 1);
  try {
    const sizes = await run.clock.timed('blocks', () => barrier.analyse());
    const work = sizes.reduce((sum, size) => sum + size.work, 0);
    if (work > MOST_WORK * lp.matrix.values.length || sizes.some(({ values }) => values > MOST_VALUES))
      return 'its matrix is too dense to factor';
    if (!run.over) await run.clock.timed('blocks', () => barrier.start());
    const search = new Search(barrier, task, proofs, run);
    let ending = run.over ? false : undefined;
    while (ending === undefined) ending = await search.step();
    return ending ? undefined : 'the barrier method stopped making progress';
  } finally {
    barrier.close();
  }
}
