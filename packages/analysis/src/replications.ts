import type { SampleOptions, StochasticProgram } from '@centrecut/formats';
import { InputError, withCvar, type Confidence, type Program, type Risk } from '@centrecut/program';
import { finite, intervalOf, type Sense } from './cost.ts';
import { withFixed } from './fix-plan.ts';
import { Runner, type Answer, type RunContext } from './runner.ts';
import { halfWidth, mean } from './statistics.ts';

export interface Replication {
  stochastic: StochasticProgram;
  /** The sample that was solved, its program, and the plan found. */
  sample: SampleOptions;
  program: Program;
  plan: Float64Array;
  risk?: Risk;
  /** How many more samples of that size to solve: two or more. */
  replications: number;
}

const LEVEL = 0.95;
const FRESH_BATCHES = 10;
const LEAST_FRESH_BATCH = 200;

type Sampled = Omit<Replication, 'plan' | 'replications'>;

/** Says at once, and not after the first solve, what replications cannot be made of. */
export function checkReplicable({
  stochastic,
  sample,
  program,
  risk,
}: Partial<Sampled> & { program: Program }): Sampled {
  if (!stochastic)
    throw new InputError('--replications applies to sampled SMPS input. For a case, see "centrecut assess stability".');
  if (!sample) throw new InputError('--replications needs --samples N: without sampling, the optimum is exact.');
  return { stochastic, sample, program, risk };
}

/**
 * Fresh scenarios come in batches, whose costs are independent and unbiased. With more stages that needs all the
 * futures of each second-stage outcome, as later decisions would otherwise be fitted to the sample.
 */
function freshBatch({ stochastic, sample }: Replication): SampleOptions | undefined {
  const { maxScenarios, subtreeScenarios } = stochastic;
  const most = Math.floor(maxScenarios / subtreeScenarios);
  const samples = Math.min(
    most,
    Math.max(2, Math.ceil(Math.max(LEAST_FRESH_BATCH, sample.samples) / subtreeScenarios)),
  );
  return most < 2 ? undefined : { samples, seed: sample.seed, wholeSubtrees: true };
}

function whyNoUpper(fresh: Answer[]): string | undefined {
  if (fresh.length === 0)
    return 'The later stages have too many outcomes to cost the plan without bias, so the interval is one-sided.';
  if (fresh.some(({ status }) => status === 'infeasible')) {
    return 'The plan has no recourse in some fresh scenarios, so the interval is one-sided. Try more --samples.';
  }
  return undefined;
}

/**
 * The interval of Mak, Morton and Wood. A sample's optimum is on average below the true one, so the replications' proven
 * bounds give the lower end; any one plan costs more than the true optimum, so its cost on fresh scenarios gives the upper.
 */
export async function replicate(replication: Replication, context: RunContext): Promise<Confidence | undefined> {
  const { stochastic, sample, program, plan, risk, replications } = replication;
  const programOf = (own: SampleOptions): Program =>
    risk ? withCvar(stochastic.program(own), risk) : stochastic.program(own);
  const batch = freshBatch(replication);
  const runner = new Runner(context);
  const solveAll = (
    count: number,
    label: string,
    effort: number,
    make: (k: number) => Promise<Program> | Program,
  ): Promise<Answer[]> => {
    runner.expect(effort, count);
    return Promise.all(
      Array.from({ length: count }, (_, k) =>
        runner.run({ label: `${label} ${k + 1}`, effort }, async (solve) => solve(await make(k))),
      ),
    );
  };
  // CVaR's threshold is fixed with the plan: fitting it to a batch would bias the cost downwards.
  const keepingToPlan = async (fresh: Program): Promise<Program> => {
    const { master } = fresh;
    const colLower = master.colLower.map((bound, j) => (master.budget[j] ? -Infinity : bound));
    return withFixed(
      { ...fresh, master: { ...master, colLower } },
      new Map(master.colNames.map((_, j) => [j, plan[j] ?? 0])),
    );
  };
  try {
    const [optima, fresh] = await Promise.all([
      solveAll(replications, 'replication', 20, (k) => programOf({ ...sample, stream: 2 * k + 1 })),
      batch
        ? solveAll(FRESH_BATCHES, 'fresh scenarios, batch', 1, (k) =>
            keepingToPlan(programOf({ ...batch, stream: 2 * k + 2 })),
          )
        : [],
    ]);
    if (runner.halted) return undefined;
    const sense: Sense = program.objectiveScale > 0 ? 1 : -1;
    const [bounds, costs] = [optima.map(({ cost }) => cost.lower), fresh.map(({ cost }) => cost.upper)];
    const [below, above] = [bounds, costs].map((values) => ({
      mean: mean(values),
      halfWidth: halfWidth(values, LEVEL),
    }));
    // Chance can put the two means the wrong way round. The interval then spans both.
    const ends = [below.mean - below.halfWidth, above.mean + above.halfWidth];
    const [lower, upper] = ends[0] > ends[1] ? [above.mean - above.halfWidth, below.mean + below.halfWidth] : ends;
    const estimate = (side: typeof below): Confidence['plan'] => ({
      mean: finite(sense * side.mean),
      halfWidth: finite(side.halfWidth),
    });
    const infeasible = optima.some(({ status }) => status === 'infeasible');
    return {
      level: LEVEL,
      ...intervalOf({ lower, upper }, sense),
      replications,
      freshScenarios: FRESH_BATCHES * (batch ? batch.samples * stochastic.subtreeScenarios : 0),
      optimum: estimate(below),
      plan: estimate(above),
      note: infeasible ? 'A replication is infeasible, and so is the whole problem.' : whyNoUpper(fresh),
    };
  } finally {
    await runner.close();
  }
}
