import type { CutPool } from '../cuts/cut-pool.ts';
import type { Ending } from '../progress/ending.ts';
import type { LowerBound } from './lower-bound.ts';
import type { Evaluation, Trial } from './subproblems.ts';
import type { TrialPoints } from './trial-points.ts';

export interface LevelMethodParts {
  trialPoints: Pick<TrialPoints, 'propose' | 'observe' | 'needsVertex'>;
  /** Solves the blocks, as one iteration. */
  evaluate: (trial: Trial) => Promise<Evaluation>;
  cuts: Pick<CutPool, 'addRound'>;
  /** Takes a feasible point as the incumbent, if it is a plan and the cheapest so far. */
  updateIncumbent: (evaluation: Evaluation) => void;
  lowerBound: Pick<LowerBound, 'start' | 'update' | 'raiseFrom'>;
  /** Whether to stop, and why. */
  stoppingRule: (last?: Evaluation) => Promise<Ending | undefined>;
}

/** Benders decomposition with centre-point stabilisation: Algorithm 1 of Zhang, Heir, Nisi and Tomasgard. */
export async function levelMethod(parts: LevelMethodParts): Promise<Ending> {
  const { trialPoints, evaluate, cuts, updateIncumbent, lowerBound, stoppingRule } = parts;
  await lowerBound.start();
  let ending = await stoppingRule();
  while (!ending) {
    // 1. Propose.
    const trial = await trialPoints.propose();
    // 2. Evaluate. A large master's bound is raised meanwhile.
    const [evaluation] = await Promise.all([evaluate(trial), lowerBound.raiseFrom(trial.centre, trial.upper)]);
    // 3. Add cuts.
    cuts.addRound(evaluation.cuts, trial.point);
    // 4. Bound.
    updateIncumbent(evaluation);
    trialPoints.observe(trial, evaluation);
    if (!evaluation.ending) await lowerBound.update(trialPoints.needsVertex);
    // 5. Stop?
    ending = await stoppingRule(evaluation);
  }
  return ending;
}
