import {
  sharedInstance,
  solveProven,
  withoutCosts,
  type DualBound,
  type LpInstance,
  type RunLimits,
} from '@centrecut/lp';
import {
  blockData,
  compensatedDot,
  FEASIBILITY_TOLERANCE,
  hasIntegers,
  rowDot,
  RunError,
  undecomposed,
  type BlockOutcome,
  type Multipliers,
  type Outcome,
  type Program,
  type Undecomposed,
} from '@centrecut/program';
import { branchAndBound } from '../mip/branch-and-bound.ts';
import { withIntegerBounds } from '../mip/tightening.ts';
import { Bounds } from '../progress/bounds.ts';
import { OPTIMAL, STALLED, type Conclusion, type Conflict } from '../progress/ending.ts';
import { conflictingParts } from '../results/diagnosis.ts';
import { emptyOutcome, resultOf } from '../results/result-of.ts';
import type { Settings } from '../settings.ts';

export type UndecomposedSettings = Pick<Settings, 'gap' | 'timeLimit' | 'hourly' | 'certificate'> & {
  /** Branch and bound ends at a bound this high, since a plan from elsewhere is then within the gap. */
  target?: number;
};

/** Without the objective's constant. */
interface Found {
  ending: Conclusion;
  bound?: number;
  branched?: boolean;
  columns?: Float64Array;
  /** With the plan's integers fixed. */
  rowDuals?: Float64Array;
  /** The relaxation's. */
  proof?: DualBound;
}

const UNBOUNDED: Conclusion = {
  status: 'unbounded',
  diagnosis: 'The objective improves without limit. Check the costs and bounds.',
};
const NO_INTEGER_PLAN: Conclusion = {
  status: 'infeasible',
  conflict: { rows: [], blocks: [], columns: [], integersOnly: true },
};

export function conflictOf(lp: Undecomposed, proof?: DualBound): Conflict {
  const { rows, columns } = conflictingParts(lp, proof);
  const blocksOf = (indices: number[], starts: Int32Array): number[] =>
    indices.filter((k) => k >= starts[0]).map((k) => starts.findLastIndex((start) => start <= k));
  return {
    rows: rows.filter((row) => row < lp.rowStarts[0]),
    columns: columns.filter((j) => j < lp.colStarts[0]),
    blocks: [...new Set([...blocksOf(rows, lp.rowStarts), ...blocksOf(columns, lp.colStarts)])],
    integersOnly: false,
  };
}

function find(
  instance: LpInstance,
  program: Program,
  lp: Undecomposed,
  settings: UndecomposedSettings,
  limits: RunLimits,
): Found {
  const endingOf = (status: 'optimal' | 'infeasible' | 'stopped' | 'failed'): Conclusion =>
    ({
      optimal: OPTIMAL,
      infeasible: NO_INTEGER_PLAN,
      failed: STALLED,
      stopped: { status: limits.shouldStop?.() ? 'cancelled' : 'time-limit' } as const,
    })[status];
  const relaxed = solveProven(instance, lp, { limits, precision: { tolerance: FEASIBILITY_TOLERANCE } });
  if (relaxed.status === 'infeasible')
    return { ending: { status: 'infeasible', conflict: conflictOf(lp, relaxed.proof) } };
  if (relaxed.status === 'unbounded') {
    const { status } = hasIntegers(lp)
      ? branchAndBound(instance, withoutCosts(lp), { gap: { absolute: 1 } }, limits)
      : { status: 'optimal' as const };
    return { ending: status === 'optimal' ? UNBOUNDED : endingOf(status) };
  }
  if (relaxed.status !== 'optimal') return { ending: endingOf(relaxed.status) };
  const { optimum } = relaxed;
  if (!hasIntegers(lp)) return { ending: OPTIMAL, ...optimum, proof: optimum };
  const { offset } = program.master;
  // Some room, for the plan's cost is worked out anew.
  const relative = 0.9 * settings.gap;
  const goal = {
    gap: { absolute: relative / Math.abs(program.objectiveScale), relative, offset },
    target: (settings.target ?? Infinity) - offset,
  };
  const { status, bound, ...plan } = branchAndBound(instance, lp, goal, limits);
  const stronger = bound > optimum.bound ? { bound, branched: true } : { bound: optimum.bound };
  return { ending: endingOf(status), ...plan, ...stronger, proof: optimum };
}

/** The undecomposed program's row duals, as the master's and each block's own. */
export function splitDuals(
  { blocks }: Program,
  { rowStarts }: Pick<Undecomposed, 'rowStarts'>,
  duals: Float64Array,
): Multipliers {
  return {
    master: duals.slice(0, rowStarts[0]),
    blocks: blocks.map(({ weight }, b) => duals.subarray(rowStarts[b], rowStarts[b + 1]).map((dual) => dual / weight)),
  };
}

/** Each block's part of the undecomposed program's columns. */
export function blockOutcomes(
  program: Program,
  { colStarts }: Pick<Undecomposed, 'colStarts'>,
  all: Float64Array,
  withColumns: boolean,
): BlockOutcome[] {
  return program.blocks.map((_, block) => {
    const data = blockData(program, block);
    const columns = all.slice(colStarts[block], colStarts[block + 1]);
    const outputs = Float64Array.from(data.outputNames, (__, row) => rowDot(data.outputs, row, columns));
    return { value: compensatedDot(data.cost, columns).value, outputs, ...(withColumns && { columns }) };
  });
}

/** Solves the undecomposed program in this thread. HiGHS proposes, and the bound is proven as Benders's is. */
export async function solveUndecomposed(
  program: Program,
  settings: UndecomposedSettings,
  shouldStop?: () => boolean,
): Promise<Outcome> {
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  const instance = await sharedInstance();
  const lp = withIntegerBounds(undecomposed(program));
  const limits = {
    shouldStop,
    get seconds() {
      return settings.timeLimit - elapsed();
    },
  };
  const {
    ending,
    bound = -Infinity,
    branched,
    columns,
    rowDuals,
    proof,
  } = find(instance, program, lp, settings, limits);
  const { offset } = program.master;
  const bounds = new Bounds(settings.gap, program.objectiveScale);
  bounds.raiseLower(offset + bound, { size: proof?.size, branched });
  const prices = rowDuals && splitDuals(program, lp, rowDuals);
  if (columns) {
    const blocks = blockOutcomes(program, lp, columns, settings.hourly || settings.certificate);
    if (settings.hourly && prices) blocks.forEach((block, b) => (block.rowDuals = prices.blocks[b]));
    bounds.offer(
      { value: offset + compensatedDot(lp.cost, columns).value, plan: columns.slice(0, lp.colStarts[0]), blocks },
      true,
    );
  }
  const { contradiction, converged, incumbent } = bounds;
  if (contradiction) throw new RunError(`The undecomposed solve contradicts itself: ${contradiction.evidence}.`);
  const judged = converged ? OPTIMAL : ending.status === 'optimal' ? STALLED : ending;
  return {
    result: { ...emptyOutcome('optimal', elapsed()).result, ...resultOf(program, judged, bounds) },
    history: [],
    ...(incumbent && { plan: incumbent.plan, blocks: incumbent.blocks, masterDuals: prices?.master }),
    ...(settings.certificate && proof && { multipliers: splitDuals(program, lp, proof.rowDuals) }),
  };
}
