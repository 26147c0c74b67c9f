import { hasIntegers } from '@centrecut/program';
import { Descent } from './descent.ts';
import { describeConflict } from './diagnosis.ts';
import { Master } from './master/master.ts';
import { cleanPoint } from './master/master-rows.ts';
import type { Conflict, MasterAnswer } from './master/master-solver.ts';
import { Ending, stalled } from './progress.ts';
import type { Search } from './search-parts.ts';
import { Bottomless, satisfiesRows } from './trials.ts';

/** The relaxation is only a start for the integers, and need be no finer than this. */
const RELAXED_GAP = 1e-4;

function infeasible({ program, progress }: Search, conflict: Conflict): Ending {
  // A plan was feasible within the blocks' tolerance, so the conflict is rounding.
  return progress.best ? stalled() : new Ending('infeasible', describeConflict(program, conflict));
}

async function pointOf(search: Search, answer: MasterAnswer): Promise<Float64Array> {
  if (answer.status === 'infeasible') throw infeasible(search, answer.conflict);
  if (answer.status === 'optimal') return answer.point;
  await search.progress.pause();
  throw new Ending('time-limit');
}

async function relax(search: Search): Promise<void> {
  const { progress, program } = search;
  const enough = (upper: number): number =>
    hasIntegers(program.master)
      ? Math.max(progress.tolerance(upper) / 2, RELAXED_GAP * progress.magnitude(upper))
      : progress.tolerance(upper);
  const settled = (lower: number, upper: number): boolean => progress.converged || upper - lower <= enough(upper);
  const conflict = await new Descent(search, { upper: () => progress.relaxedUpper, settled }).run();
  if (conflict) throw infeasible(search, conflict);
}

/** The MIP master proposes integers and proves the bound; the level method then explores what is left free. */
async function branch(search: Search): Promise<void> {
  const { progress, master, program } = search;
  const tried = new Map<string, number>();
  for (let strict = false; !progress.converged;) {
    const { upper, lower } = progress;
    // Loose while the Benders gap is wide: proving more of the MIP would not end the run.
    const gap = strict
      ? 0
      : upper < Infinity
        ? Math.max(0.1 * (upper - lower), 0.25 * progress.tolerance(upper))
        : 0.01 * progress.magnitude(lower);
    const magnitude = progress.magnitude(progress.relaxedUpper);
    const answer = await progress.timed('master', () =>
      master.solve({ mip: { gap, strict }, magnitude, seconds: progress.secondsLeft }),
    );
    if ('bound' in answer) progress.raiseLower(answer.bound);
    if (progress.converged) return;
    const fixed = await pointOf(search, answer);

    // Integers that come back with nothing learnt since have slipped through the MIP's tolerance.
    const key = fixed.filter((_, j) => program.master.integer?.[j] === 1).join();
    if (tried.get(key) === progress.iterations && progress.lower === lower) {
      if (strict) throw stalled();
      strict = true;
    }
    const settled = (bound: number, cost: number): boolean =>
      progress.converged ||
      (cost < Infinity && cost - bound <= Math.max(0.4 * (cost - progress.lower), 0.5 * progress.tolerance(cost)));
    await new Descent(search, { fixed, upper: () => progress.upper, settled }).run();
    tried.set(key, progress.iterations);
  }
}

/** With no floor to the objective, the program is unbounded if any plan is feasible, and infeasible otherwise. */
async function findAnyPlan(search: Search, why: string): Promise<Ending> {
  const { progress, trials, store } = search;
  const { own, groupLinks } = search.master.shape;
  const feasibilityCuts = {
    get cuts() {
      return store.cuts.filter((cut) => cut.infeasibleBlock !== undefined);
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
    await relax(search);
    if (hasIntegers(search.program.master)) await branch(search);
    return new Ending('optimal');
  } catch (error) {
    if (error instanceof Bottomless) return findAnyPlan(search, error.message);
    throw error;
  }
}

/** Searches until the gap closes or something else ends it. `signal` is the caller's own. */
export async function runSearch(search: Search, signal = new AbortController().signal): Promise<Ending> {
  const { progress, trials } = search;
  const ending = await searchToTheEnd(search).catch((error: unknown) => {
    if (error instanceof Ending) return error;
    throw error;
  });
  // A limit leaves a plan to show, even where the best one so far was only sampled.
  const estimate = trials.estimate();
  if (estimate && (ending.status === 'time-limit' || ending.status === 'iteration-limit')) {
    await progress.record();
    await trials.tryPoint(estimate.point, signal).catch((error: unknown) => {
      if (!signal.aborted && !(error instanceof Bottomless)) throw error;
    });
  }
  return progress.converged && ending.status !== 'unbounded' ? new Ending('optimal') : ending;
}
