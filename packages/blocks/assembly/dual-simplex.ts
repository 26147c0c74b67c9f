import { Doubles, doubles, NONE } from '../../program/assembly/lists';
import { slotsFor } from './factors';
import { LeavingChoice } from './leaving-choice';
import { DUAL_TOLERANCE, RatioTest } from './ratio-test';
import { SparseVector } from './sparse-vector';
import { TableauRow } from './tableau-row';
import { BASIC, Vertex } from './vertex';

export enum Outcome {
  Optimal,
  Infeasible,
  Failed,
  /** Dual feasible, and thought to be within the allowance of the optimum. */
  Inexact,
  /** Of one pivot only. */
  Unfinished,
}

const PERTURBATION = 1e-7;
const GOLDEN = 0.6180339887498949;
const LEAST_WEIGHT = 1e-4;
const MOST_CLEAN_UPS = 5;
/** After more updates than this, the answer is taken from fresh factors. */
const TRUSTED_UPDATES = 30;
/** An inexact solve takes stock after each run of pivots: one for every this many rows, and at least so many. */
const ROWS_PER_PIVOT = 100;
const LEAST_PIVOTS = 20;

/** The dual simplex method, with steepest edges and bound flipping. */
export class DualSimplex {
  costs: Doubles;
  leaving: LeavingChoice;
  private row: TableauRow;
  private ratioTest: RatioTest;
  private inverseRow: SparseVector;
  private column: SparseVector;
  private work: SparseVector;
  private perturbedCosts: Doubles;
  private pivotsLeft: i32 = 0;
  private fresh: bool = false;
  /** A guess at what the dual objective has still to gain. */
  shortfall: f64 = 0;

  constructor(public vertex: Vertex) {
    const slots = slotsFor(vertex.height);
    this.costs = doubles(vertex.count);
    this.leaving = new LeavingChoice(vertex);
    const row = new TableauRow(vertex);
    this.row = row;
    this.ratioTest = new RatioTest(vertex, row);
    this.inverseRow = new SparseVector(slots);
    this.column = new SparseVector(slots);
    this.work = new SparseVector(slots);
    this.perturbedCosts = doubles(vertex.count);
  }

  /** Ties stall the method, so it works on costs that are a little off, in the same way every time. */
  scaleAndPerturbCosts(scale: f64): void {
    for (let j = 0; j < this.vertex.width; j++) {
      const cost = scale * this.costs[j];
      const spread = f64(j) * j * GOLDEN;
      this.costs[j] = cost;
      this.perturbedCosts[j] = cost + PERTURBATION * (1 + spread - floor(spread)) * (abs(cost) + 10);
    }
  }

  /** From the factored basis. It leaves the rows' multipliers, of the optimum or of a conflict, as their reduced costs. */
  solve(allowance: f64): Outcome {
    const vertex = this.vertex;
    this.pivotsLeft = 100 + 10 * vertex.height + vertex.width;
    let outcome = this.optimise(this.perturbedCosts, allowance);
    // Without the perturbation, a multiplier may come to lean on a missing bound.
    for (let round = 0; outcome === Outcome.Inexact; round++) {
      vertex.price(this.costs);
      if (vertex.isDualFeasible(DUAL_TOLERANCE)) return outcome;
      if (vertex.factors.slots > vertex.height + TRUSTED_UPDATES && !vertex.refactor()) return Outcome.Failed;
      outcome = this.optimise(this.costs, round < MOST_CLEAN_UPS ? allowance : 0);
    }
    // Only values that were worked out afresh, and needed no pivot, are accurate.
    for (let round = 0; outcome === Outcome.Optimal && round < MOST_CLEAN_UPS; round++) {
      const before = this.pivotsLeft;
      if (vertex.factors.slots > vertex.height + TRUSTED_UPDATES && !vertex.refactor()) break;
      outcome = this.optimise(this.costs, 0);
      if (outcome === Outcome.Optimal && this.pivotsLeft === before && vertex.far === 0) return outcome;
    }
    return outcome === Outcome.Infeasible ? outcome : Outcome.Failed;
  }

  private optimise(costs: Doubles, allowance: f64): Outcome {
    const vertex = this.vertex;
    const run = max(LEAST_PIVOTS, vertex.height / ROWS_PER_PIVOT);
    let runLeft = run;
    let gain: f64 = 0;
    let steps: f64 = 1;
    let pivots: f64 = 1;
    this.restart(costs);
    this.fresh = vertex.factors.slots === vertex.height;
    for (let slot = this.leaving.best(); slot !== NONE; slot = this.leaving.best()) {
      if (this.pivotsLeft-- <= 0) return Outcome.Failed;
      if (allowance > 0 && runLeft-- === 0) {
        // A run of degenerate pivots gains nothing, so what is still violated counts too, at the mean dual step.
        this.shortfall = gain < allowance ? max(gain, (vertex.violation() * steps) / pivots) : gain;
        if (this.shortfall < allowance) return Outcome.Inexact;
        runLeft = run;
        gain = 0;
      }
      this.ratioTest.gain = 0;
      const excess = vertex.violationOf(vertex.basic[slot]);
      const outcome = this.pivot(slot);
      gain += this.ratioTest.gain;
      steps += this.ratioTest.gain / excess;
      pivots++;
      if (outcome !== Outcome.Unfinished) {
        // Rounding builds up over pivots, so a conflict or a bad pivot counts only on fresh factors and values.
        if (this.fresh) return outcome;
        if (!vertex.refactor()) return Outcome.Failed;
        this.restart(costs);
        this.fresh = true;
      } else if (vertex.factors.worn) {
        if (!vertex.refactor()) return Outcome.Failed;
        this.leaving.reviewAll();
      }
    }
    return Outcome.Optimal;
  }

  private restart(costs: Doubles): void {
    this.vertex.price(costs);
    this.vertex.place(DUAL_TOLERANCE);
    this.leaving.reviewAll();
  }

  private pivot(slot: i32): Outcome {
    const vertex = this.vertex;
    const values = vertex.values;
    const ratioTest = this.ratioTest;
    const variable = vertex.basic[slot];
    if (!this.findInverseRow(slot)) return Outcome.Unfinished;

    const high = values[variable] > vertex.upper[variable];
    const bound = high ? vertex.upper[variable] : vertex.lower[variable];
    this.row.fill(this.inverseRow);
    const entering = ratioTest.choose(values[variable] - bound);
    if (entering === NONE) return this.showConflict(high);
    const expected = this.row.entries[entering];
    const reducedCost = vertex.reducedCosts[entering];
    const dualStep = vertex.moves[entering] * reducedCost > 0 ? reducedCost / expected : 0;
    this.row.subtract(dualStep);
    vertex.reducedCosts[variable] = -dualStep;
    if (ratioTest.flipCount > 0) this.flip();

    this.column.clear();
    vertex.addColumn(entering, 1, this.column);
    vertex.factors.solve(this.column, true);
    const pivot = this.column.values[slot];
    const primalStep = (values[variable] - bound) / pivot;
    this.moveAlongColumn(slot, primalStep, entering);
    values[entering] += primalStep;
    vertex.rest(variable, high);
    vertex.statuses[entering] = BASIC;
    vertex.moves[entering] = 0;
    const opened = vertex.factors.replace(slot, pivot);
    vertex.basic[slot] = NONE;
    vertex.basic[opened] = entering;
    this.leaving.retire(slot);
    this.leaving.review(opened);
    if (!(abs(pivot - expected) <= 1e-7 * abs(pivot))) return Outcome.Failed;
    this.fresh = false;
    return Outcome.Unfinished;
  }

  /** The slot's row of B⁻¹, and from it its true weight. False where it was chosen on far too low a guess. */
  private findInverseRow(slot: i32): bool {
    const row = this.inverseRow;
    const weights = this.leaving.weights;
    const variable = this.vertex.basic[slot];
    const guess = weights[variable];
    row.clear();
    row.add(slot, 1);
    this.vertex.factors.solveTransposed(row, true);
    let weight: f64 = 0;
    for (let k = 0; k < row.count; k++) {
      const entry = row.values[row.indices[k]];
      weight += entry * entry;
    }
    weights[variable] = weight;
    if (4 * guess >= weight) return true;
    this.leaving.review(slot);
    return false;
  }

  private showConflict(high: bool): Outcome {
    const vertex = this.vertex;
    this.row.subtract(0);
    for (let row = 0; row < vertex.height; row++) {
      const entry = this.inverseRow.values[vertex.factors.slotOfRow[row]];
      vertex.reducedCosts[vertex.width + row] = high ? entry : -entry;
    }
    return Outcome.Infeasible;
  }

  private flip(): void {
    const vertex = this.vertex;
    const values = vertex.values;
    const work = this.work;
    for (let k = 0; k < this.ratioTest.flipCount; k++) {
      const variable = this.ratioTest.flips[k];
      const before = values[variable];
      vertex.rest(variable, vertex.moves[variable] > 0);
      vertex.addColumn(variable, values[variable] - before, work);
    }
    vertex.factors.solve(work, false);
    for (let k = 0; k < work.count; k++) {
      const slot = work.indices[k];
      values[vertex.basic[slot]] -= work.values[slot];
      this.leaving.review(slot);
    }
    work.clear();
  }

  /** Moves the basic variables as the entering one moves by `step`, and updates their weights (Forrest and Goldfarb). */
  private moveAlongColumn(pivotSlot: i32, step: f64, entering: i32): void {
    const column = this.column;
    const vertex = this.vertex;
    const weights = this.leaving.weights;
    const weight = weights[vertex.basic[pivotSlot]];
    const inverse = 1 / column.values[pivotSlot];
    const products = this.inverseRow;
    vertex.factors.solve(products, false);
    for (let k = 0; k < column.count; k++) {
      const slot = column.indices[k];
      const variable = vertex.basic[slot];
      const share = column.values[slot] * inverse;
      const updated = weights[variable] + share * (share * weight - 2 * products.values[slot]);
      vertex.values[variable] -= step * column.values[slot];
      weights[variable] = updated > LEAST_WEIGHT ? updated : LEAST_WEIGHT;
      this.leaving.review(slot);
    }
    weights[entering] = max(LEAST_WEIGHT, weight * inverse * inverse);
  }
}
