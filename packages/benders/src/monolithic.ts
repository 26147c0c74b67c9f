import { costScale, runMip, runWithRetries, sharedInstance, type LpInstance, type RunLimits } from '@centrecut/lp';
import {
  blockData,
  DEFAULT_GAP,
  dot,
  hasIntegers,
  rowDot,
  RunError,
  undecomposed,
  type BlockOutcome,
  type LinearProgram,
  type Outcome,
  type Program,
  type SolveOptions,
  type Status,
  type Undecomposed,
} from '@centrecut/program';
import { describeConflict } from './diagnosis.ts';
import { cleanPoint } from './master/master-rows.ts';
import { conflictIn } from './master/certificates.ts';
import { namedSolution, reportedBounds } from './result-of.ts';

/** In the stored objective's units. */
interface Found {
  status: Status;
  bound: number;
  columns?: Float64Array;
  rowDuals?: Float64Array;
}

function withoutCosts(program: LinearProgram): LinearProgram {
  return { ...program, cost: program.cost.map(() => 0) };
}

/** The integers fixed where the MIP left them: this LP has duals, and no leak through integer tolerances. */
function polished(
  instance: LpInstance,
  scaled: LinearProgram,
  columns: Float64Array,
  limits: RunLimits,
): { columns: Float64Array; rowDuals?: Float64Array } {
  const pin = (bounds: Float64Array): Float64Array =>
    bounds.map((bound, j) => (scaled.integer?.[j] ? Math.round(columns[j]) : bound));
  return instance.with(
    { ...scaled, integer: undefined, colLower: pin(scaled.colLower), colUpper: pin(scaled.colUpper) },
    {},
    (model) => {
      if (runWithRetries(model, limits) !== 'optimal') return { columns };
      const { colValue, rowDual } = model.solution();
      return { columns: colValue, rowDuals: rowDual };
    },
  );
}

function find(instance: LpInstance, program: Program, whole: Undecomposed, gap: number, limits: RunLimits): Found {
  const scale = costScale(whole.cost);
  const scaled = { ...whole, cost: whole.cost.map((cost) => scale * cost) };
  const mip = hasIntegers(whole);
  const options = { mip_rel_gap: gap, mip_abs_gap: (gap * scale) / Math.abs(program.objectiveScale) };
  const model = instance.create(scaled, options, scale * program.master.offset);
  try {
    let status = mip ? runMip(model, limits) : runWithRetries(model, limits);
    if (status === 'unbounded-or-infeasible' || (mip && status === 'unbounded')) {
      status = instance.with(withoutCosts(whole), {}, (feasibility) => runMip(feasibility, limits));
      if (status === 'optimal') status = 'unbounded';
      else if (status === 'unbounded-or-infeasible') status = 'infeasible';
    }
    if (status === 'infeasible' || status === 'unbounded') return { status, bound: -Infinity };
    if (status !== 'optimal' && status !== 'stopped')
      throw new RunError(`HiGHS could not solve the program (${status}).`);
    const ending = status === 'optimal' ? status : limits.shouldStop?.() ? 'cancelled' : 'time-limit';
    const bound = (mip ? model.info('mip_dual_bound') : status === 'optimal' ? model.objective() : -Infinity) / scale;
    if (status === 'stopped' && !model.hasFeasiblePoint()) return { status: ending, bound };
    const { colValue, rowDual } = model.solution();
    if (status === 'stopped') return { status: ending, bound, columns: colValue };
    const { columns, rowDuals } = mip
      ? polished(instance, scaled, colValue, limits)
      : { columns: colValue, rowDuals: rowDual };
    return { status: ending, bound, columns, rowDuals: rowDuals?.map((dual) => dual / scale) };
  } finally {
    model.dispose();
  }
}

function whyInfeasible(instance: LpInstance, program: Program, whole: Undecomposed): string {
  const relaxed = { ...withoutCosts(whole), integer: undefined };
  return instance.with(relaxed, {}, (model) => {
    if (runWithRetries(model) === 'optimal')
      return describeConflict(program, { rows: [], blocks: [], columns: [], wholeNumbers: true });
    const { rows, columns } = conflictIn(instance, relaxed, model);
    const blocksOf = (indices: number[], starts: Int32Array): number[] =>
      indices.filter((k) => k >= starts[0]).map((k) => starts.findLastIndex((start) => start <= k));
    return describeConflict(program, {
      rows: rows.filter((row) => row < whole.rowStarts[0]),
      columns: columns.filter((j) => j < whole.colStarts[0]),
      blocks: [...new Set([...blocksOf(rows, whole.rowStarts), ...blocksOf(columns, whole.colStarts)])],
      wholeNumbers: false,
    });
  });
}

function blockOutcomes(
  program: Program,
  whole: Undecomposed,
  all: Float64Array,
  duals: Float64Array | undefined,
  hourly?: boolean,
): BlockOutcome[] {
  return program.blocks.map(({ weight }, block) => {
    const data = blockData(program, block);
    const columns = all.slice(whole.colStarts[block], whole.colStarts[block + 1]);
    const outcome = {
      value: dot(data.cost, columns),
      outputs: Float64Array.from(data.outputNames, (_, row) => rowDot(data.outputs, row, columns)),
    };
    if (!hourly) return outcome;
    const rowDuals = duals?.subarray(whole.rowStarts[block], whole.rowStarts[block + 1]).map((dual) => dual / weight);
    return { ...outcome, columns, rowDuals };
  });
}

/** The outcome of a run that was ended before it found anything. */
export function emptyOutcome(status: Status, seconds: number): Outcome {
  const times = { total: seconds, master: seconds, centre: 0, blocks: 0 };
  const counts = { iterations: 0, blockSolves: 0, seconds: times, solution: {} };
  return { result: { formatVersion: 1, status, objective: null, bound: null, gap: null, ...counts }, history: [] };
}

/** Hands the undecomposed program to HiGHS, in this thread. */
export async function solveWhole(
  program: Program,
  options: SolveOptions,
  shouldStop?: () => boolean,
): Promise<Outcome> {
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  const instance = await sharedInstance();
  const whole = undecomposed(program);
  const limits = { seconds: (options.timeLimit ?? Infinity) - elapsed(), shouldStop };
  const { status, bound, columns, rowDuals } = find(instance, program, whole, options.gap ?? DEFAULT_GAP, limits);
  const upper = columns ? program.master.offset + dot(whole.cost, columns) : Infinity;
  const plan = columns && cleanPoint(program.master, columns, true);
  const { result } = emptyOutcome(status, elapsed());
  const exact = status === 'optimal' && !hasIntegers(whole);
  Object.assign(result, reportedBounds(program, exact ? upper : bound, upper), {
    solution: namedSolution(program, plan),
  });
  if (status === 'infeasible') result.diagnosis = whyInfeasible(instance, program, whole);
  if (status === 'unbounded') result.diagnosis = 'The objective improves without limit. Check the costs and bounds.';
  if (!columns) return { result, history: [] };
  const blocks = blockOutcomes(program, whole, columns, rowDuals, options.hourly);
  return { result, history: [], plan, blocks, masterDuals: rowDuals?.slice(0, whole.rowStarts[0]) };
}
