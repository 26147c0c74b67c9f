import type { LinearProgram } from '@centrecut/program';
import { BARRIER_GRAIN, partitionFor, presolve } from '@centrecut/structure';
import { byBarrier, type Task } from './by-barrier.ts';
import type { Proofs } from './proofs.ts';
import type { Run } from './run.ts';

/** A repair is solved to this share of the gap that is asked for. */
const REPAIR_GAP = 0.2;

/**
 * Finds a plan that does not stray: the presolved program within narrower bounds, with every level and budget free.
 * Returns whether there is one.
 */
export async function repair(
  bounds: Pick<LinearProgram, 'colLower' | 'colUpper'>,
  proofs: Proofs,
  run: Run,
): Promise<boolean> {
  const narrowed = presolve({ ...proofs.reduction.lp, ...bounds });
  if (!narrowed || run.over) return false;
  let feasible = false;
  const task: Task = {
    lp: narrowed.lp,
    partition: partitionFor(narrowed, BARRIER_GRAIN),
    gap: REPAIR_GAP * proofs.gap,
    polish: run.settings.polish,
    costOf: (cost) => proofs.costOf(narrowed.offset + narrowed.costUnit * cost),
    take: (solution) => (feasible = proofs.takePlan(narrowed.back(solution)) < Infinity),
    done: () => feasible,
    // Giving up needs no proof.
    refutes: () => true,
  };
  await byBarrier(task, proofs, run);
  return feasible;
}

/** Bounds that fix each integer at the rounding of its value. */
export function withIntegersAt(
  { colLower, colUpper, integer }: LinearProgram,
  columns: Float64Array,
  round = Math.round,
): Pick<LinearProgram, 'colLower' | 'colUpper'> {
  const fixed = (bound: number, j: number): number =>
    integer?.[j] ? Math.min(Math.max(round(columns[j]), Math.ceil(colLower[j])), Math.floor(colUpper[j])) + 0 : bound;
  return { colLower: colLower.map(fixed), colUpper: colUpper.map(fixed) };
}
