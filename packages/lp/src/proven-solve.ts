import {
  compensatedDot,
  FEASIBILITY_TOLERANCE,
  largestMagnitude,
  OPTIMALITY_TOLERANCE,
  receded,
  RowWriter,
  RunError,
  type LinearProgram,
} from '@centrecut/program';
import { costScale } from './cost-scale.ts';
import { provenConflict, type DualBound, type Precision } from './duality.ts';
import { equilibrated, type Equilibration } from './equilibration.ts';
import { withoutFarBounds } from './far-bounds.ts';
import type { LpInstance } from './instance.ts';
import type { LpOptions, RunLimits } from './model.ts';
import { primalPoint, provenOptimum, type Optimum } from './optimality.ts';
import { refine, type Approximation, type Refined } from './refinement.ts';
import { runWithRetries } from './retries.ts';

/** A verdict on an LP, checked in our own arithmetic. */
export type Verdict =
  | { status: 'optimal'; optimum: Optimum; basis?: Uint8Array }
  /** Without a proof, some bounds cross. */
  | { status: 'infeasible'; proof?: DualBound }
  /** The LP has a feasible point, and its cost falls for ever along the ray. */
  | { status: 'unbounded'; ray: Float64Array }
  | { status: 'stopped' | 'failed' };

export interface ProofOptions {
  precision?: Precision;
  limits?: RunLimits;
  /** A basis to start from. */
  basis?: Uint8Array;
  /** A ray is the steepest within a unit box in this many first columns. @defaultValue all */
  rayColumns?: number;
}

interface Strategy {
  options: LpOptions;
  scaling?: Equilibration;
}

const FINE = { primal_feasibility_tolerance: 1e-9, dual_feasibility_tolerance: 1e-9 };

/** Ever more different ways to put an LP to HiGHS. */
const STRATEGIES: Strategy[] = [
  { options: {} },
  { options: { presolve: 'off' }, scaling: 'largest' },
  { options: { presolve: 'off' }, scaling: 'geometric' },
  { options: { presolve: 'off', simplex_strategy: 4, ...FINE } },
  { options: { solver: 'ipm' }, scaling: 'geometric' },
];

function crosses(lower: Float64Array, upper: Float64Array): boolean {
  return lower.some((bound, k) => bound > upper[k]);
}

/** The LP with a priced slack on either side of each row: always feasible, and bounded. */
function elastic(lp: LinearProgram): LinearProgram {
  const own = lp.cost.length;
  const size = own + 2 * lp.rowLower.length;
  const rows = new RowWriter();
  for (let row = 0; row < lp.rowLower.length; row++) {
    rows.addFrom(lp.matrix, row);
    rows.add(own + 2 * row, 1);
    rows.add(own + 2 * row + 1, -1);
    rows.endRow();
  }
  const colLower = new Float64Array(size);
  const colUpper = new Float64Array(size).fill(Infinity);
  colLower.set(lp.colLower);
  colUpper.set(lp.colUpper);
  const cost = new Float64Array(size).fill(1, own);
  return { cost, colLower, colUpper, rowLower: lp.rowLower, rowUpper: lp.rowUpper, matrix: rows.finish(size) };
}

/** The directions in which the LP's feasible set has no end, within a unit box in its first `boxed` columns. */
function recessionCone(lp: LinearProgram, boxed: number): LinearProgram {
  const box = (bounds: Float64Array): Float64Array =>
    bounds.map(receded).map((bound, j) => (j < boxed ? Math.sign(bound) : bound));
  const [rowLower, rowUpper] = [lp.rowLower.map(receded), lp.rowUpper.map(receded)];
  return { ...lp, rowLower, rowUpper, colLower: box(lp.colLower), colUpper: box(lp.colUpper) };
}

class Prover {
  constructor(
    private readonly instance: LpInstance,
    private readonly limits: RunLimits,
    private readonly rayColumns: number,
  ) {}

  /** HiGHS's answer, refined until it can be proven. Only `optimal` is proven. */
  optimise(lp: LinearProgram, precision: Precision, strategy: Strategy, basis?: Uint8Array): Refined {
    let result: Refined = { status: 'failed' };
    for (const seen of new Set([withoutFarBounds(lp), lp])) {
      result = this.solveScaled(seen, precision, strategy, basis);
      if (result.status === 'stopped' || result.status === 'infeasible') break;
      if (result.status !== 'optimal') continue;
      if (seen === lp) break;
      const optimum = provenOptimum(lp, result.optimum.columns, result.optimum.rowDuals, precision);
      if (optimum) return { ...result, optimum };
    }
    return result;
  }

  /** A proof that the LP is infeasible; or else the LP, with its rows widened to hold a point within their leeway. */
  feasibility(lp: LinearProgram, precision: Precision, strategy: Strategy): DualBound | LinearProgram | undefined {
    const found = this.optimise(elastic(lp), { ...precision, tolerance: 0.01 * precision.tolerance }, strategy);
    if (found.status !== 'optimal') return undefined;
    const proof = provenConflict(lp, found.optimum.rowDuals, precision);
    if (proof) return proof;
    const { violation, activities, leeway } = primalPoint(lp, found.optimum.columns, precision);
    if (violation !== 0) return undefined;
    const reach = (row: number, side: number): number => activities[row] + 0.05 * side * leeway[row];
    return {
      ...lp,
      rowLower: lp.rowLower.map((bound, row) => (activities[row] < bound ? reach(row, -1) : bound)),
      rowUpper: lp.rowUpper.map((bound, row) => (activities[row] > bound ? reach(row, 1) : bound)),
    };
  }

  /** A direction in which the cost falls for ever, if there is one. */
  ray(lp: LinearProgram, strategy: Strategy): Float64Array | undefined {
    const boxed = this.rayColumns;
    // The cone has no units, so no floor in them may excuse a broken row.
    const precision = { tolerance: FEASIBILITY_TOLERANCE, rowSizes: lp.rowLower.map(() => 1e-6) };
    const found = this.optimise(recessionCone(lp, boxed), precision, strategy);
    if (found.status !== 'optimal') return undefined;
    const { columns } = found.optimum;
    const { value, size } = compensatedDot(lp.cost, columns);
    if (!(value < -OPTIMALITY_TOLERANCE * size)) return undefined;
    const unit = 2 ** -Math.round(Math.log2(largestMagnitude(columns.subarray(0, boxed)) || 1));
    return columns.map((step) => unit * step);
  }

  private solveScaled(
    lp: LinearProgram,
    precision: Precision,
    { options, scaling }: Strategy,
    basis?: Uint8Array,
  ): Refined {
    if (!scaling) return this.solveAndRefine(lp, precision, options, basis);
    const { lp: scaled, rows, columns } = equilibrated(lp, scaling);
    const rowSizes = rows.map((factor, row) => factor * (precision.rowSizes?.[row] ?? 1));
    const found = this.solveAndRefine(scaled, { ...precision, rowSizes }, options);
    if (found.status !== 'optimal') return found;
    const values = found.optimum.columns.map((value, j) => value * columns[j]);
    const optimum = provenOptimum(
      lp,
      values,
      found.optimum.rowDuals.map((dual, row) => dual * rows[row]),
      precision,
    );
    return optimum ? { ...found, optimum } : { status: 'failed' };
  }

  private solveAndRefine(lp: LinearProgram, precision: Precision, options: LpOptions, basis?: Uint8Array): Refined {
    const start = this.approximate(lp, options, basis);
    if (typeof start === 'string') return { status: start };
    const optimum = provenOptimum(lp, start.columns, start.rowDuals, precision);
    return optimum
      ? { status: 'optimal', optimum, basis: start.basis }
      : refine(this.instance, lp, start, precision, this.limits);
  }

  private approximate(
    lp: LinearProgram,
    options: LpOptions,
    basis?: Uint8Array,
  ): Approximation | Exclude<Refined['status'], 'optimal'> {
    const scale = costScale(lp.cost);
    const scaled = { ...lp, integer: undefined, cost: lp.cost.map((cost) => scale * cost) };
    return this.instance.with(scaled, options, (model) => {
      if (basis) model.setBasis(basis);
      const status = runWithRetries(model, this.limits);
      if (status !== 'optimal') return status;
      const { colValue, rowDual } = model.solution();
      return { columns: colValue, rowDuals: rowDual.map((dual) => dual / scale), basis: model.basis() };
    });
  }
}

function verdictBy(
  prover: Prover,
  lp: LinearProgram,
  precision: Precision,
  strategy: Strategy,
  basis?: Uint8Array,
): Verdict {
  const found = prover.optimise(lp, precision, strategy, basis);
  if (found.status === 'optimal') return found;
  if (found.status === 'stopped') return { status: 'stopped' };
  const feasible = prover.feasibility(lp, precision, strategy);
  if (!feasible) return { status: 'failed' };
  if ('bound' in feasible) return { status: 'infeasible', proof: feasible };
  const ray = prover.ray(lp, strategy);
  if (ray) return { status: 'unbounded', ray };
  const widened = prover.optimise(feasible, precision, {
    ...strategy,
    options: { ...strategy.options, presolve: 'off' },
  });
  if (widened.status !== 'optimal') return { status: widened.status === 'stopped' ? 'stopped' : 'failed' };
  const { columns, rowDuals } = widened.optimum;
  const optimum = provenOptimum(lp, columns, rowDuals, { ...precision, tolerance: 2 * precision.tolerance });
  return optimum ? { ...widened, optimum } : { status: 'failed' };
}

/** Solves an LP, integers relaxed. HiGHS proposes; nothing is returned that the LP's own numbers do not prove. */
export function solveProven(
  instance: LpInstance,
  lp: LinearProgram,
  {
    precision = { tolerance: FEASIBILITY_TOLERANCE },
    limits = {},
    basis,
    rayColumns = lp.cost.length,
  }: ProofOptions = {},
): Verdict {
  if (crosses(lp.colLower, lp.colUpper) || crosses(lp.rowLower, lp.rowUpper)) return { status: 'infeasible' };
  const deadline = performance.now() + 1000 * (limits.seconds ?? Infinity);
  const prover = new Prover(
    instance,
    {
      get seconds() {
        return (deadline - performance.now()) / 1000;
      },
    },
    rayColumns,
  );
  for (const strategy of STRATEGIES) {
    try {
      const verdict = verdictBy(prover, lp, precision, strategy, strategy === STRATEGIES[0] ? basis : undefined);
      if (verdict.status !== 'failed') return verdict;
    } catch (error) {
      // HiGHS refuses some numbers outright.
      if (instance.lost || !(error instanceof RunError)) throw error;
    }
    if (performance.now() > deadline) return { status: 'stopped' };
  }
  return { status: 'failed' };
}
