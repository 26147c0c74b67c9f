import { hasIntegers, type Hints, type Outcome, type Program } from '@centrecut/program';
import type { Solution, Split } from '@centrecut/structure';
import { withinBounds } from './feasibility.ts';
import type { Proofs } from './proofs.ts';
import { repair, withIntegersAt } from './repair.ts';
import type { Run } from './run.ts';
import { Straying } from './straying.ts';

/** The first penalties, as a multiple of the highest rough prices, and how they rise where the repair costs too much. */
const [FIRST_PENALTY, PENALTY_GROWTH] = [2, 10];
const MOST_ROUNDS = 3;
const MOST_ITERATIONS = 400;
/** The straying program is solved to this share of the gap, which leaves the rest for the repair. */
const STRAYING_GAP = 0.6;

/** Solves the straying program by Benders. Its bounds are logged, but its plans are not, as they may stray. */
async function solveStraying(program: Program, proofs: Proofs, run: Run, objectiveScale: number): Promise<Outcome> {
  const { costUnit } = proofs.reduction;
  const unit = Math.abs(objectiveScale);
  const integers = hasIntegers(program.master);
  const { stabilisation, centre, cutGroups } = run.options;
  let solves = 0;
  return run.solve(
    { ...program, objectiveScale: unit * costUnit, master: { ...program.master, offset: proofs.costOf(0) / costUnit } },
    {
      stabilisation,
      centre,
      cutGroups,
      method: 'benders',
      oracles: 'off',
      polish: false,
      keepHints: true,
      gap: STRAYING_GAP * proofs.gap,
      maxIterations: MOST_ITERATIONS,
      certificate: !integers,
    },
    {
      onIteration: ({ lower, blockSolves }) => {
        if (lower !== null) proofs.raiseLower(lower / unit, { branched: integers });
        run.record(proofs, blockSolves - solves);
        solves = blockSolves;
      },
    },
  );
}

/**
 * Benders on chained blocks that may stray, from a rough solution. Returns why the gap is
 * still open, as a clause, unless it is closed.
 */
export async function byCuts(
  split: Split,
  roughSolution: Solution | undefined,
  { objectiveScale }: Program,
  proofs: Proofs,
  run: Run,
): Promise<string | undefined> {
  const { lp } = proofs.reduction;
  const { master, templates } = split.program;
  const rough = roughSolution ? split.part(roughSolution) : [];
  const straying = new Straying(split, rough.slice(1));
  const integers = hasIntegers(master);
  let hints: Hints = { plan: rough[0] && withinBounds(master, rough[0].columns) };
  for (let round = 0; round < MOST_ROUNDS && !run.over; round++) {
    const program = { ...straying.program(FIRST_PENALTY * PENALTY_GROWTH ** round), hints };
    const { result, plan, multipliers, ...outcome } = await solveStraying(program, proofs, run, objectiveScale);
    if (!plan) break;
    const solution = split.join([
      { columns: plan, rowDuals: multipliers?.master ?? new Float64Array(master.rowLower.length) },
      ...templates.map(({ cost, rowLower }, b) => ({
        columns: outcome.blocks?.[b].columns ?? new Float64Array(cost.length),
        rowDuals: multipliers?.blocks[b] ?? new Float64Array(rowLower.length),
      })),
    ]);
    proofs.takeBoth(solution);
    if (!integers) proofs.forgetUnprovenBound();
    if (proofs.converged || result.status !== 'optimal') break;
    const bounds = withIntegersAt(lp, solution.columns);
    // Capacities may rise at their cost. With integers, all else is free, so that the duals are those of the plan's LP.
    if (!integers) split.masterColumns.forEach((j, k) => !split.cut[k] && (bounds.colLower[j] = plan[k]));
    await repair(bounds, proofs, run);
    if (proofs.converged) break;
    hints = outcome.hints ?? { plan };
  }
  return proofs.converged ? undefined : 'Benders did not close the gap';
}
