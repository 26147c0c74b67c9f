import { hasIntegers } from '@centrecut/program';
import { isFeasibilityCut } from './cut-store.ts';
import { Descent } from './descent.ts';
import { IntegerSearch } from './integer-search.ts';
import { Master } from './master/master.ts';
import { infeasible, pointOf } from './master/master-point.ts';
import { cleanPoint } from './master/master-rows.ts';
import { Ending } from './progress.ts';
import type { Search } from './search-parts.ts';
import { Bottomless, satisfiesRows } from './trials.ts';

/** The relaxation is only a start for the integers, and need be no finer than this. */
const RELAXED_GAP = 1e-4;
/** At this relaxed gap one whole plan is tried, so that a run that is stopped early has a sensible one to show. */
const SKETCH_GAP = 0.1;

/** The level method on the relaxation, whose cuts hold for whole plans too; then the integers. */
async function descend(search: Search): Promise<void> {
  const { progress, program, master } = search;
  const integers = hasIntegers(program.master) ? new IntegerSearch(search) : undefined;
  let finest = 0;
  const enough = (upper: number): number =>
    integers ? Math.max(progress.tolerance(upper) / 2, finest * progress.magnitude(upper)) : progress.tolerance(upper);
  const settled = (lower: number, upper: number): boolean => progress.converged || upper - lower <= enough(upper);
  const relaxation = new Descent(search, { upper: () => progress.relaxedUpper, settled }, progress.best?.plan);
  const relaxTo = async (gap: number): Promise<void> => {
    finest = gap;
    const conflict = await relaxation.run();
    if (conflict) throw infeasible(search, conflict);
  };
  const sketched = progress.upper - progress.lower <= 3 * SKETCH_GAP * progress.magnitude(progress.upper);
  if (master.manyIntegers && !search.asPublished && !sketched) {
    await relaxTo(SKETCH_GAP);
    if (!progress.converged) await integers?.sketch();
  }
  await relaxTo(RELAXED_GAP);
  await integers?.run();
}

/** With no floor to the objective, the program is unbounded if any plan is feasible, and infeasible otherwise. */
async function findAnyPlan(search: Search, why: string): Promise<Ending> {
  const { progress, trials, store } = search;
  const { own, groupLinks } = search.master.shape;
  const feasibilityCuts = {
    get cuts() {
      return store.cuts.filter(isFeasibilityCut);
    },
  };
  const master = new Master(
    { own: { ...own, cost: own.cost.map(() => 0) }, offset: 0, groupLinks },
    feasibilityCuts,
    progress.signal,
  );
  const mip = hasIntegers(own) ? { gap: 1, strict: false } : undefined;
  try {
    while (!progress.best) {
      await progress.pause();
      const answer = await progress.timed('master', () =>
        master.solve({ mip, magnitude: 1, seconds: progress.secondsLeft }),
      );
      if (await trials.isFeasible(await pointOf(search, answer))) break;
    }
    return new Ending('unbounded', why);
  } finally {
    master.close();
  }
}

/** A hinted plan; or, with integers, the master's first whole plan, so that an early stop has one to show. */
async function tryFirstPlan(search: Search): Promise<void> {
  const { program, progress, trials, master } = search;
  let plan = program.hints?.plan && cleanPoint(program.master, program.hints.plan, true);
  if (plan && !satisfiesRows(program.master, plan)) plan = undefined;
  if (!plan && hasIntegers(program.master)) {
    const question = { magnitude: progress.magnitude(0), seconds: progress.secondsLeft };
    const relaxed = await progress.timed('master', () => master.solve(question));
    if (relaxed.status !== 'optimal') return;
    progress.raiseLower(relaxed.bound);
    plan = await pointOf(
      search,
      await progress.timed('master', () => master.solve({ ...question, mip: { gap: Infinity, strict: false } })),
    );
  }
  if (!plan) return;
  await progress.pause();
  await trials.tryPoint(plan);
}

async function searchToTheEnd(search: Search): Promise<Ending> {
  try {
    if (search.progress.iterations === 0) await tryFirstPlan(search);
    await descend(search);
    return new Ending('optimal');
  } catch (error) {
    if (error instanceof Bottomless) return findAnyPlan(search, error.message);
    throw error;
  }
}

/** Searches until the gap closes or something else ends it. `signal` is the caller's own. */
export async function runSearch(search: Search, signal?: AbortSignal): Promise<Ending> {
  const { progress, trials } = search;
  const ending = await searchToTheEnd(search).catch((error: unknown) => {
    if (error instanceof Ending) return error;
    throw error;
  });
  // A limit leaves a plan to show, even where the best one so far was only sampled.
  if (ending.status === 'time-limit' || ending.status === 'iteration-limit') {
    await trials.settleEstimate(signal).catch((error: unknown) => {
      if (!signal?.aborted) throw error;
    });
  }
  return progress.converged && ending.status !== 'unbounded' ? new Ending('optimal') : ending;
}
