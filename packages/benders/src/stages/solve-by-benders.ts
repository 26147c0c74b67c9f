import { RunError, type Cut, type Outcome, type Program } from '@centrecut/program';
import { Checkpoints } from '../checkpoints/checkpoints.ts';
import type { BendersContext } from '../context.ts';
import { cutGroups } from '../cuts/cut-groups.ts';
import { CutPool } from '../cuts/cut-pool.ts';
import { DualArchive } from '../cuts/dual-archive.ts';
import { Decomposition, type Observer } from '../loop/decomposition.ts';
import { Subproblems } from '../loop/subproblems.ts';
import type { MasterShape } from '../master/master-rows.ts';
import { withIntegerBounds } from '../mip/tightening.ts';
import { Oracles } from '../oracles/oracles.ts';
import { Bounds } from '../progress/bounds.ts';
import { Clock } from '../progress/clock.ts';
import { Limits } from '../progress/limits.ts';
import { IterationLog } from '../results/iteration-log.ts';
import { resultOf } from '../results/result-of.ts';
import type { Settings } from '../settings.ts';
import type { ScaleFactors } from '../transforms/scale-factors.ts';
import { Benders } from './benders.ts';
import { finalSolution } from './final-solution.ts';

function shapeOf({ master }: Program, { groups }: CutPool): MasterShape {
  const { cost, colLower, colUpper, rowLower, rowUpper, matrix, integer, offset } = withIntegerBounds(master);
  const own = { cost, colLower, colUpper, rowLower, rowUpper, matrix, integer };
  return { own, offset, groupLinks: groups.map(({ links }) => links) };
}

/** Hinted cuts enter in rounds of one for each block, as found cuts do. */
function addHintedCuts({ hints, blocks, master }: Program, pool: CutPool): void {
  const rounds: Cut[][] = [];
  const counts = new Int32Array(blocks.length);
  for (const cut of hints?.cuts ?? []) (rounds[counts[cut.block]++] ??= []).push(cut);
  for (const round of rounds) pool.addRound(round, hints?.plan ?? master.cost.map(() => 0));
}

/** Puts the parts of one solve together, and runs it. @param factors Those by which the program was scaled. */
export async function solveByBenders(
  program: Program,
  settings: Settings,
  context: BendersContext,
  factors?: ScaleFactors,
): Promise<Outcome> {
  const groups = cutGroups(program, settings.cutGroups);
  const archive = settings.hourly || settings.certificate ? new DualArchive() : undefined;
  const checkpoints = new Checkpoints(program, groups, factors, archive);
  const saved = checkpoints.replay(context.resume ?? []);
  const clock = new Clock(saved.history);
  const log = new IterationLog(program, clock, saved.history, saved.distrusted);
  const limits = new Limits(settings, log.iterations, context.signal);

  /** One search, from these cuts and bounds. Returns the evidence where it runs into a contradiction. */
  const attempt = async (cuts: CutPool, bounds: Bounds, start?: Float64Array): Promise<Outcome | string> => {
    const oracles = Oracles.of(program, settings.oracles);
    const subproblems = new Subproblems(
      program,
      { evaluator: context.evaluator, clock, limits, archive, oracles },
      log.blockSolves,
    );
    const decomposition = new Decomposition(shapeOf(program, cuts), cuts, { settings, subproblems, clock, limits });
    const record = async (): Promise<void> => {
      const line = log.newLine(observer.iterations, bounds, subproblems.blockSolves);
      if (!line) return;
      await context.onCheckpoint?.(checkpoints.record(line, cuts.cuts, bounds));
      context.onIteration?.(line);
    };
    const observer: Observer = {
      iterations: log.iterations,
      beforeIteration: () => record().then(() => limits.reached(observer.iterations)),
    };
    const parts = { program, settings, decomposition, subproblems, bounds, observer, clock, limits, archive };
    try {
      const benders = new Benders(parts);
      const ending = await benders.run(start);
      if (ending.status === 'contradiction') bounds.lower = -Infinity;
      await record();
      if (ending.status === 'contradiction') return ending.evidence;
      const { ending: last, ...solution } = await finalSolution(parts, benders, ending);
      if (last.status === 'contradiction') return last.evidence;
      const { status, objective, bound, gap, ...rest } = resultOf(program, last, bounds);
      const counts = { iterations: log.iterations, blockSolves: subproblems.blockSolves, seconds: clock.seconds };
      const result = { formatVersion: 1 as const, status, objective, bound, gap, ...counts, ...rest };
      return { result, history: log.provenHistory(bounds.lower), ...solution };
    } finally {
      decomposition.close();
    }
  };

  try {
    const [cuts, bounds] = [new CutPool(program, groups), new Bounds(settings.gap, program.objectiveScale)];
    for (const cut of saved.cuts) cuts.add(cut);
    if (saved.proven) bounds.restore(saved);
    checkpoints.skip(cuts.cuts.length, bounds);
    if (log.iterations === 0) addHintedCuts(program, cuts);
    const start = log.iterations === 0 ? program.hints?.plan : saved.proven ? undefined : saved.incumbent?.plan;
    const first = await attempt(cuts, bounds, start);
    if (typeof first !== 'string') return first;
    // A cut or a MIP's bound was false, and there is no telling which. Only the plan is kept, as a start.
    log.distrust();
    checkpoints.restart();
    const second = await attempt(
      new CutPool(program, groups),
      new Bounds(settings.gap, program.objectiveScale),
      bounds.incumbent?.plan,
    );
    if (typeof second !== 'string') return second;
    throw new RunError(
      `The solve contradicts itself: ${first}; and after a fresh start, ${second}. No result can be trusted, so none is given. The checkpoint holds the cuts and the plan: please report this with it and the input.`,
    );
  } finally {
    limits.close();
    archive?.close();
  }
}
