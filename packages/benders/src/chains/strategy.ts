import { hasIntegers, InputError, type Program, type Result } from '@centrecut/program';
import {
  BARRIER_GRAIN,
  BENDERS_GRAIN,
  operationalInteger,
  partitionFor,
  split,
  type Solution,
} from '@centrecut/structure';
import { byBarrier } from './by-barrier.ts';
import { byCuts } from './by-cuts.ts';
import type { Proofs } from './proofs.ts';
import { repair, withIntegersAt } from './repair.ts';
import type { Run } from './run.ts';

/** The method that was used last and why; or why the program is better solved as it was given, as a clause. */
export type Verdict = NonNullable<Result['method']> | { unsplit: string };

/** Benders starts from the barrier's point at this gap. Its own first points are absurd, and slow to evaluate. */
const ROUGH_GAP = 0.1;
/** The relaxation is solved to this share of the gap, which leaves the rest for rounding. */
const RELAXED_GAP = 0.1;

function wantsCuts({ method, stabilisation, centre, cutGroups, oracles, preset }: Run['options']): boolean {
  return method
    ? method === 'benders'
    : [stabilisation, centre, cutGroups, oracles, preset].some((option) => option !== undefined);
}

/** Chooses the blocks and the methods, and runs them. What they find is left in `proofs`. */
export async function solveSplit(program: Program, proofs: Proofs, run: Run): Promise<Verdict> {
  const { reduction } = proofs;
  const { lp } = reduction;
  const cuts = wantsCuts(run.options);
  const integers = hasIntegers(lp);
  const partition = partitionFor(reduction, cuts || integers ? BENDERS_GRAIN : BARRIER_GRAIN, program.hints?.rowBlocks);
  if (partition.blocks < 2 && (run.options.method !== 'barrier' || integers))
    return { unsplit: 'no blocks were found in its matrix' };
  const integer = operationalInteger(lp, partition);
  if (integer >= 0) {
    const name = program.master.colNames[reduction.colOrigins[integer]];
    const fact = `operation has integer variables${name ? `, such as ${name}` : ''}`;
    if (!run.options.method) return { unsplit: `its ${fact}. With --relax it can be split` };
    throw new InputError(
      `The ${fact}, so it cannot be split into blocks. Use --relax to treat them as continuous, or --method monolithic to keep them integer.`,
    );
  }
  const blocks = `${partition.blocks} ${partition.cut.includes(1) ? 'chained ' : ''}block${partition.blocks === 1 ? '' : 's'}`;
  const found = `${program.hints?.rowBlocks ? 'The decomposition gives' : 'The matrix splits into'} ${blocks}`;

  let last: Solution | undefined;
  const barrierTo = (gap: number, enough: (close: boolean, cost: number) => boolean): Promise<string | undefined> => {
    const take = (solution: Solution, close: boolean): boolean => enough(close, proofs.takeBoth((last = solution)));
    return byBarrier(lp, partition, { gap, costOf: (cost) => proofs.costOf(cost), take }, proofs, run);
  };
  const byBarrierAlone = async (reason: string): Promise<Verdict> => {
    const failure = await barrierTo(proofs.gap, () => proofs.converged);
    return failure && !run.over ? { unsplit: failure } : { name: 'barrier', reason };
  };
  if (!cuts && !integers) return byBarrierAlone(`${found}.`);

  const failure = cuts
    ? await barrierTo(Math.max(ROUGH_GAP, proofs.gap), (close) => close)
    : await barrierTo(RELAXED_GAP * proofs.gap, (close) => close && proofs.lower > -Infinity);
  if (!cuts) {
    if (failure && !run.over) return { unsplit: failure };
    // Rounding up makes room wherever the integers are capacities.
    for (const round of last ? [Math.round, (value: number) => Math.ceil(value - 1e-3)] : [])
      if (await repair(withIntegersAt(lp, last!.columns, round), proofs, run)) break;
    if (proofs.converged || run.over) return { name: 'barrier', reason: `${found}, and the integers were rounded.` };
  }
  const stalled = await byCuts(split(lp, partition), failure ? undefined : last, program, proofs, run);
  if (!stalled || run.over) return { name: 'benders', reason: `${found}.` };
  return integers || failure ? { unsplit: stalled } : byBarrierAlone(`${found}, but ${stalled}.`);
}
