import { runMip, type LpInstance, type RunLimits } from '@centrecut/lp';
import { RunError, type LinearProgram } from '@centrecut/program';
import type { MipRequest } from './questions.ts';

/** With dense cuts, sub-MIPs and restarts cost more than the branching that they save. */
const LEAN_MIP = {
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_detect_symmetry: false,
  mip_allow_restart: false,
};

/**
 * Solves the relaxed master with its first columns made integer. Undefined where it is infeasible; no `columns` where
 * it was stopped, or nothing lies below the cutoff.
 */
export function branchAndBound(
  instance: LpInstance,
  relaxed: LinearProgram,
  whole: Uint8Array | undefined,
  { gap, strict, cutoff }: Required<MipRequest>,
  limits: RunLimits,
): { bound: number; columns?: Float64Array } | undefined {
  const integer = new Uint8Array(relaxed.cost.length);
  integer.set(whole ?? []);
  const options = {
    ...LEAN_MIP,
    objective_bound: Math.min(cutoff, 1e30),
    mip_rel_gap: 0,
    mip_abs_gap: Math.min(gap, 1e20),
    mip_feasibility_tolerance: strict ? 1e-9 : 1e-6,
  };
  return instance.with({ ...relaxed, integer }, options, (model) => {
    const status = cutoff < Infinity ? model.run(limits) : runMip(model, limits);
    // The relaxation is known to be bounded.
    if (status === 'infeasible' || status === 'unbounded-or-infeasible')
      return cutoff < Infinity ? { bound: cutoff } : undefined;
    if (status !== 'optimal' && status !== 'stopped')
      throw new RunError(`HiGHS could not solve the integer master (${status}).`);
    // The dual bound, never the incumbent: only that is proven.
    return {
      bound: model.info('mip_dual_bound'),
      columns: status === 'optimal' ? model.solution().colValue : undefined,
    };
  });
}
