import { runMip, withoutFarBounds, type LpInstance, type RunLimits } from '@centrecut/lp';
import { RunError, type LinearProgram } from '@centrecut/program';

export interface HighsMipOptions {
  /** The search ends at either gap, or once the bound reaches `target`. The relative gap counts the `offset` too. */
  gap: { absolute: number; relative?: number; offset?: number };
  target?: number;
  /** Values for the first columns. */
  start?: Float64Array;
  /** The finest tolerances, and no presolve. */
  strict?: boolean;
  /** For a master: with dense cuts, sub-MIPs and restarts cost more than the branching that they save. */
  lean?: boolean;
}

/** Unchecked. */
export interface HighsMipAnswer {
  status: 'optimal' | 'infeasible' | 'stopped' | 'failed';
  bound: number;
  columns?: Float64Array;
  /** Simplex iterations. */
  pivots?: number;
}

const LEAN = {
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_detect_symmetry: false,
  mip_allow_restart: false,
};
const STRICT = { mip_feasibility_tolerance: 1e-9, presolve: 'off' };
/** The widest range of costs that HiGHS's tolerances resolve, upwards from the lower quartile. */
const COST_RANGE = 2 ** 24;

/** A relaxation that HiGHS can resolve: small costs near 1, and penalties cut down. Also the factor on the costs. */
function withTameCosts(mip: LinearProgram, keepPenalties: boolean): [LinearProgram, number] {
  const sizes = mip.cost.map(Math.abs).filter(Boolean).sort();
  const scale = 2 ** -Math.round(Math.log2(sizes[sizes.length >> 2] ?? 1));
  const cost = mip.cost.map((value, j) =>
    mip.colLower[j] >= 0 && !keepPenalties ? Math.min(scale * value, COST_RANGE) : scale * value,
  );
  return [{ ...mip, cost }, scale];
}

function run(
  instance: LpInstance,
  mip: LinearProgram,
  scale: number,
  options: HighsMipOptions,
  limits: RunLimits,
): HighsMipAnswer {
  const { gap, target = Infinity, start, strict, lean } = options;
  const gaps = { mip_abs_gap: Math.min(scale * gap.absolute, 1e20), mip_rel_gap: gap.relative ?? 0 };
  const offset = scale * (gap.offset ?? 0);
  const model = instance.create(mip, { ...(lean && LEAN), ...(strict && STRICT), ...gaps }, offset);
  try {
    if (start) model.setStart(start);
    let reached = false;
    const shouldStop = (bound = -Infinity): boolean =>
      (reached ||= bound < Infinity && bound - offset >= scale * target) || (limits.shouldStop?.() ?? false);
    const status = runMip(model, { seconds: limits.seconds, shouldStop });
    if (status === 'infeasible') return { status, bound: Infinity };
    if (status !== 'optimal' && status !== 'stopped') return { status: 'failed', bound: -Infinity };
    // The dual bound, never the incumbent: only that is proven.
    const bound = (model.info('mip_dual_bound') - offset) / scale;
    const columns = model.hasFeasiblePoint() ? model.solution().colValue : undefined;
    return { status: reached ? 'optimal' : status, bound, columns, pivots: model.info('simplex_iteration_count') };
  } finally {
    model.dispose();
  }
}

/** HiGHS's branch and bound, on a MIP whose relaxation is bounded. */
export function solveWithHighs(
  instance: LpInstance,
  mip: LinearProgram,
  options: HighsMipOptions,
  limits: RunLimits,
): HighsMipAnswer {
  try {
    const [tame, scale] = options.lean ? [mip, 1] : withTameCosts(mip, false);
    const opened = withoutFarBounds(tame);
    const answer = run(instance, opened, scale, options, limits);
    // Both changes relax the MIP, so they stand unless the plan found makes use of them.
    const exploits = (value: number, j: number): boolean =>
      (tame.cost[j] < scale * mip.cost[j] && value > 1e-9) ||
      value < mip.colLower[j] - 1 ||
      value > mip.colUpper[j] + 1;
    const again =
      answer.status === 'failed' ? opened !== tame : answer.status === 'optimal' && answer.columns?.some(exploits);
    return again ? run(instance, ...withTameCosts(mip, true), options, limits) : answer;
  } catch (error) {
    if (instance.lost || !(error instanceof RunError)) throw error;
    return { status: 'failed', bound: -Infinity };
  }
}
