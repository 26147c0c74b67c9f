import type { Solution } from '@centrecut/structure';
import { layoutOf, type Layout } from './factor/layout.ts';
import { NewtonSystem } from './newton-system.ts';
import { orderOf, patternOf, type PartData } from './part-order.ts';
import { Sides, type Aim, type Reach, type Spread, type Steps } from './sides.ts';

/** How far one part's point is from optimal. */
export interface Standing {
  primalCost: number;
  dualCost: number;
  /** Σ slack × multiplier. */
  complementarity: number;
  /** The largest residuals. */
  primalError: number;
  dualError: number;
  /** What this part's rows add to the dual residuals of its links. */
  linkResiduals: Float64Array;
}

export interface Size {
  /** The factor's numbers, and the multiplications of finding them. */
  values: number;
  work: number;
  sides: number;
}

/** The master or one block, in a barrier method. Vectors are by place in the factor: columns, rows and links mixed. */
export class Part {
  readonly layout: Layout;
  readonly sides: Sides;
  private readonly own: number;
  private readonly pattern;
  private built?: NewtonSystem;
  private readonly columnPlaces: Int32Array;
  private readonly equalityPlaces: Int32Array;
  private readonly equalitySides: Float64Array;
  private readonly inequalityPlaces: Int32Array;
  /** The values of columns and links, and the activities of rows. */
  private readonly levels: Float64Array;
  /** A row's multiplier, or that of a column's bounds. */
  private readonly duals: Float64Array;
  /** A column's dual residual, or an equality's primal one. */
  private readonly residuals: Float64Array;
  private readonly weights: Float64Array;
  private readonly pulls: Float64Array;
  private direction: Float64Array;
  private trial: Float64Array;

  constructor(private readonly data: PartData) {
    const { cost, rowLower, rowUpper } = data;
    this.pattern = patternOf(data);
    this.layout = layoutOf(this.pattern, orderOf(data));
    const { placeOf } = this.layout;
    this.own = cost.length + rowLower.length;
    this.columnPlaces = placeOf.slice(0, cost.length).sort();
    const rowPlaces = placeOf.subarray(cost.length, this.own);
    this.equalityPlaces = rowPlaces.filter((_, row) => rowLower[row] === rowUpper[row]);
    this.equalitySides = rowLower.filter((lower, row) => lower === rowUpper[row]);
    this.inequalityPlaces = rowPlaces.filter((_, row) => rowLower[row] !== rowUpper[row]).sort();
    const vector = (): Float64Array => new Float64Array(placeOf.length);
    [this.levels, this.duals, this.residuals, this.weights] = [vector(), vector(), vector(), vector()];
    [this.pulls, this.direction, this.trial] = [vector(), vector(), vector()];
    this.sides = new Sides(data, placeOf);
    cost.forEach((_, j) => (this.levels[placeOf[j]] = Math.min(Math.max(0, data.colLower[j]), data.colUpper[j])));
  }

  /** Built at first use, so that a factor that would be too large is never allocated. */
  private get system(): NewtonSystem {
    return (this.built ??= new NewtonSystem(this.data, this.pattern, this.layout));
  }

  size(): Size {
    return { values: this.layout.valueStarts.at(-1)!, work: this.layout.work, sides: this.sides.count };
  }

  /** The master's values, for each block. */
  linkLevels(): Float64Array[] {
    return this.system.scatter(this.levels);
  }

  linkSteps(): Float64Array[] {
    return this.system.scatter(this.trial);
  }

  /** Gives all bounds the same weight, so that the system solves least-squares problems. */
  prepareFit(linkLevels?: Float64Array): void {
    if (linkLevels) this.levels.set(linkLevels, this.own);
    this.findActivities();
    this.weights.fill(1);
  }

  /** As `forward`, for the least change that meets the rows, or for the least multipliers that meet the costs. */
  fitForward(primal: boolean, shares: readonly Float64Array[] = []): Float64Array {
    const { cost, rowLower, rowUpper } = this.data;
    const { placeOf } = this.layout;
    const { vector } = this.system.factors;
    vector.fill(0);
    if (primal) {
      for (let row = 0; row < rowLower.length; row++) {
        const place = placeOf[cost.length + row];
        vector[place] = Math.min(Math.max(this.levels[place], rowLower[row]), rowUpper[row]) - this.levels[place];
      }
    } else for (let j = 0; j < cost.length; j++) vector[placeOf[j]] = cost[j];
    return this.system.forward(shares);
  }

  /** Takes the fit as the point's levels, or its multipliers. */
  fitBackward(primal: boolean, linkSteps?: Float64Array): Spread {
    const { levels, duals, trial } = this;
    trial.set(this.system.backward(linkSteps));
    if (primal) {
      for (const place of this.columnPlaces) levels[place] += trial[place];
      for (let place = this.own; place < levels.length; place++) levels[place] += trial[place];
      this.findActivities();
    } else {
      duals.set(trial);
      for (const place of this.columnPlaces) duals[place] = -trial[place];
    }
    return this.sides.fit(primal, primal ? levels : duals);
  }

  /** Moves every slack and every multiplier this far inside. */
  shift(room: Steps): void {
    this.sides.shift(room);
  }

  move({ primal, dual }: Steps): void {
    const { levels, duals, direction, columnPlaces, equalityPlaces } = this;
    for (let k = 0; k < columnPlaces.length; k++) levels[columnPlaces[k]] += primal * direction[columnPlaces[k]];
    for (let place = this.own; place < levels.length; place++) levels[place] += primal * direction[place];
    for (let k = 0; k < equalityPlaces.length; k++) duals[equalityPlaces[k]] += dual * direction[equalityPlaces[k]];
    this.sides.move(primal, dual);
    this.findActivities();
  }

  /** Works out the residuals and the weights. The master needs its blocks' `linkResiduals`. */
  measure(linkResiduals: readonly Float64Array[] = []): Standing {
    const { levels, duals, residuals, equalityPlaces, equalitySides, own } = this;
    const { cost } = this.data;
    const { placeOf } = this.layout;
    for (const places of [this.columnPlaces, this.inequalityPlaces])
      for (let k = 0; k < places.length; k++) duals[places[k]] = 0;
    const sides = this.sides.measure(levels, duals, this.weights);
    let { dualCost, primalError } = sides;
    let primalCost = 0;
    residuals.fill(0, own);
    for (let j = 0; j < cost.length; j++) {
      residuals[placeOf[j]] = cost[j] - duals[placeOf[j]];
      primalCost += cost[j] * levels[placeOf[j]];
    }
    this.system.subtractColumns(residuals, duals);
    this.system.gather(residuals, linkResiduals);
    for (let k = 0; k < equalityPlaces.length; k++) {
      const place = equalityPlaces[k];
      residuals[place] = equalitySides[k] - levels[place];
      primalError = Math.max(primalError, Math.abs(residuals[place]));
      dualCost += equalitySides[k] * duals[place];
    }
    let dualError = 0;
    for (let j = 0; j < cost.length; j++) dualError = Math.max(dualError, Math.abs(residuals[placeOf[j]]));
    return { ...sides, primalCost, dualCost, primalError, dualError, linkResiduals: residuals.slice(own) };
  }

  factor(regularisation: Steps, complements: readonly Float64Array[] = []): Float64Array {
    const { weights, columnPlaces, inequalityPlaces, pulls: diagonal } = this;
    diagonal.fill(regularisation.dual);
    for (let k = 0; k < columnPlaces.length; k++)
      diagonal[columnPlaces[k]] = -weights[columnPlaces[k]] - regularisation.primal;
    for (let k = 0; k < inequalityPlaces.length; k++) diagonal[inequalityPlaces[k]] = 1 / weights[inequalityPlaces[k]];
    return this.system.factor(diagonal, complements);
  }

  /** The first half of finding a trial direction. Returns this part's share of the master's right-hand side. */
  forward(aim: Aim, shares: readonly Float64Array[] = []): Float64Array {
    this.sides.aim(aim, this.pulls);
    this.findRightHandSide();
    return this.system.forward(shares);
  }

  /** The second half, given the master's steps. */
  backward(linkSteps?: Float64Array): Reach {
    this.trial.set(this.system.backward(linkSteps));
    return this.follow();
  }

  /** As `forward`, for what the trial direction has left unmet through rounding and regularisation. */
  refineForward(shares: readonly Float64Array[] = []): Float64Array {
    const { weights, trial, system } = this;
    const { vector } = system.factors;
    this.findRightHandSide();
    for (const place of this.columnPlaces) vector[place] += weights[place] * trial[place];
    for (const place of this.inequalityPlaces) vector[place] -= trial[place] / weights[place];
    system.addRows(vector, trial, -1);
    system.subtractColumns(vector, trial);
    return system.forward(shares);
  }

  /** Returns the correction at each block's links, and the reach of the corrected direction. */
  refineBackward(linkSteps?: Float64Array): { reach: Reach; linkSteps: Float64Array[] } {
    const { trial, system } = this;
    const vector = system.backward(linkSteps);
    const corrections = system.scatter(vector);
    for (let place = 0; place < trial.length; place++) vector[place] = trial[place] += vector[place];
    return { reach: this.follow(), linkSteps: corrections };
  }

  /** The trial direction becomes the one to correct, or to move along. */
  accept(): void {
    [this.direction, this.trial] = [this.trial, this.direction];
    this.sides.accept();
  }

  solution(): Solution {
    const { placeOf } = this.layout;
    const { cost, rowLower } = this.data;
    const solution = { columns: new Float64Array(cost.length), rowDuals: new Float64Array(rowLower.length) };
    for (let j = 0; j < cost.length; j++) solution.columns[j] = this.levels[placeOf[j]];
    for (let row = 0; row < rowLower.length; row++) solution.rowDuals[row] = this.duals[placeOf[cost.length + row]];
    return solution;
  }

  private findRightHandSide(): void {
    const { weights, residuals, pulls, columnPlaces, inequalityPlaces, equalityPlaces } = this;
    const { vector } = this.system.factors;
    for (let k = 0; k < columnPlaces.length; k++)
      vector[columnPlaces[k]] = residuals[columnPlaces[k]] - pulls[columnPlaces[k]];
    for (let k = 0; k < inequalityPlaces.length; k++)
      vector[inequalityPlaces[k]] = pulls[inequalityPlaces[k]] / weights[inequalityPlaces[k]];
    for (let k = 0; k < equalityPlaces.length; k++) vector[equalityPlaces[k]] = residuals[equalityPlaces[k]];
    vector.fill(0, this.own);
  }

  /** The system gives an inequality's step in its multiplier, and the sides need that in its activity. */
  private follow(): Reach {
    const { weights, pulls, inequalityPlaces } = this;
    const { vector } = this.system.factors;
    for (let k = 0; k < inequalityPlaces.length; k++) {
      const place = inequalityPlaces[k];
      vector[place] = (pulls[place] - vector[place]) / weights[place];
    }
    return this.sides.follow(vector);
  }

  private findActivities(): void {
    const { levels } = this;
    for (const places of [this.equalityPlaces, this.inequalityPlaces])
      for (let k = 0; k < places.length; k++) levels[places[k]] = 0;
    this.system.addRows(levels, levels, 1);
  }
}
