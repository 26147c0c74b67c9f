import { copy, Doubles, doubles, Integers, pairAt, wipe } from '../../program/assembly/lists';
import { Sides } from './sides';

/** As in ../../program/src/tolerances.ts. */
const ROUNDING = 1e-13;

/** The entries of one part's [0 Aᵀ; A 0]: the places of their rows and columns, and where they lie in the factor. */
export class Entries {
  constructor(
    private rows: Integers,
    private columns: Integers,
    private values: Doubles,
    private targets: Integers,
  ) {}

  /** target −= the matrix × source. */
  subtract(target: Doubles, source: Doubles): void {
    const rows = this.rows;
    const columns = this.columns;
    const values = this.values;
    for (let k = 0, count = values.length; k < count; k++) {
      const row = rows[k];
      const column = columns[k];
      target[row] -= values[k] * source[column];
      target[column] -= values[k] * source[row];
    }
  }

  writeTo(factor: Doubles): void {
    const values = this.values;
    const targets = this.targets;
    for (let k = 0, count = values.length; k < count; k++) factor[targets[k]] = values[k];
  }
}

/**
 * One part's share of the interior point, and of the direction from it. Vectors are by place in the factor, and hold
 * a column's level or a row's multiplier. The part's own places come first, then its links, then a spare one.
 */
export class Iterate {
  private direction: Doubles;

  /** `given` holds the columns' costs and the rows' bounds. The Newton system is solved in `vector`. */
  constructor(
    private entries: Entries,
    private columns: Sides,
    private rows: Sides,
    private signs: Doubles,
    private diagonal: Integers,
    private given: Doubles,
    private point: Doubles,
    private residuals: Doubles,
    private vector: Doubles,
    private report: Doubles,
  ) {
    this.direction = doubles(point.length);
  }

  /** Writes [−W Aᵀ; A W⁻¹], with these pulls on the diagonal. */
  assemble(values: Doubles, onColumns: f64, onRows: f64): void {
    const diagonal = this.diagonal;
    const signs = this.signs;
    wipe(values, 0);
    this.entries.writeTo(values);
    for (let place = 0, own = diagonal.length; place < own; place++)
      values[diagonal[place]] = select(onRows, -onColumns, signs[place] > 0);
    this.columns.addWeights(values, diagonal);
    this.rows.addWeights(values, diagonal);
  }

  /** The residuals, without slacks or the multipliers of bounds. Those of the links are the master's to add. */
  multiply(): void {
    copy(this.given, this.residuals);
    this.entries.subtract(this.residuals, this.point);
  }

  /** Completes the residuals. Reports the products, the dual and primal costs, and the primal and dual errors. */
  measure(): void {
    const report = this.report;
    const signs = this.signs;
    const given = this.given;
    const point = this.point;
    const residuals = this.residuals;
    const own = this.diagonal.length;
    wipe(report, 0);
    this.columns.measure(residuals, report);
    this.rows.measure(residuals, report);
    let dualCost: f64 = 0;
    let primalCost: f64 = 0;
    let primalError: f64 = 0;
    let dualError: f64 = 0;
    for (let place = 0; place < own; place++) {
      // A far bound's residual is mostly rounding.
      const error = abs(residuals[place]) - ROUNDING * abs(given[place]);
      if (signs[place] > 0) {
        dualCost += given[place] * point[place];
        if (error > primalError) primalError = error;
      } else {
        primalCost += given[place] * point[place];
        if (error > dualError) dualError = error;
      }
    }
    for (let place = own; place < residuals.length; place++) residuals[place] = 0;
    report[1] += dualCost;
    report[2] = primalCost;
    report[3] = primalError;
    report[4] = dualError;
  }

  /** Sets up the correction that makes the direction meet the rows and the costs: a fresh one, or the one so far. */
  meet(afresh: bool): void {
    const vector = this.vector;
    copy(this.residuals, vector);
    if (afresh) {
      wipe(this.direction, 0);
      this.columns.restart(this.point);
      this.rows.restart(this.point);
    } else this.entries.subtract(vector, this.direction);
    this.columns.addSteps(vector);
    this.rows.addSteps(vector);
  }

  correct(mu: f64): void {
    wipe(this.vector, 0);
    this.columns.correct(mu, this.vector);
    this.rows.correct(mu, this.vector);
  }

  centre(mu: f64, primal: f64, dual: f64): void {
    wipe(this.vector, 0);
    this.columns.centre(mu, primal, dual, this.vector);
    this.rows.centre(mu, dual, primal, this.vector);
  }

  assess(larger: f64, smaller: f64): void {
    this.columns.assess(this.vector, larger, smaller, this.report, 0);
    this.rows.assess(this.vector, larger, smaller, this.report, 9);
  }

  take(primal: f64, dual: f64): void {
    this.columns.take(this.vector, primal, dual);
    this.rows.take(this.vector, dual, primal);
    this.add(this.direction, this.vector, primal, dual);
  }

  move(primal: f64, dual: f64): void {
    this.add(this.point, this.direction, primal, dual);
    this.columns.move(primal, dual, this.point);
    this.rows.move(dual, primal, this.point);
  }

  private add(target: Doubles, source: Doubles, primal: f64, dual: f64): void {
    const signs = this.signs;
    const zero = f64x2.splat(0);
    const onColumns = f64x2.splat(primal);
    const onRows = f64x2.splat(dual);
    for (let place = 0, count = target.length - 1; place < count; place += 2) {
      const share = v128.bitselect(onRows, onColumns, f64x2.gt(v128.load(pairAt(signs, place)), zero));
      const step = f64x2.mul(share, v128.load(pairAt(source, place)));
      v128.store(pairAt(target, place), f64x2.add(v128.load(pairAt(target, place)), step));
    }
  }
}
