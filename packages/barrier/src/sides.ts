import { NumberList, ROUNDING, type LinearProgram } from '@centrecut/program';

export interface Steps {
  primal: number;
  dual: number;
}

/** What a direction is to do to the products of slacks and multipliers. */
export type Aim =
  /** Take them to zero. */
  | { kind: 'predict' }
  /** Take them to `mu`, allowing for the accepted direction's curvature (Mehrotra, 1992). */
  | { kind: 'correct'; mu: number }
  /** As the accepted direction, but mend those that would end far from `mu` after these steps (Gondzio, 1996). */
  | ({ kind: 'centre'; mu: number } & Steps);

/** The longest steps along a direction, and the terms by which steps change the sum of the products. */
export interface Reach extends Steps {
  byPrimal: number;
  byDual: number;
  byBoth: number;
}

/** Of a first guess: by how much it is on the wrong side at worst, and the sum of its squares. */
export interface Spread {
  worst: number;
  squares: number;
}

interface Direction {
  aims: Float64Array;
  slacks: Float64Array;
  duals: Float64Array;
}

/** Products within this factor of their mean need no mending. */
const SPREAD = 10;

/** Each finite bound of a column or an inequality, as sign × (level − bound) = slack > 0, with its multiplier. */
export class Sides {
  readonly count: number;
  private readonly places: Int32Array;
  private readonly signs: Float64Array;
  private readonly bounds: Float64Array;
  private readonly slacks: Float64Array;
  private readonly duals: Float64Array;
  private readonly residuals: Float64Array;
  private direction: Direction;
  private trial: Direction;

  constructor({ colLower, colUpper, rowLower, rowUpper }: LinearProgram, placeOf: Int32Array) {
    const lower = new Float64Array(placeOf.length).fill(-Infinity);
    const upper = new Float64Array(placeOf.length).fill(Infinity);
    for (let j = 0; j < colLower.length; j++) {
      lower[placeOf[j]] = colLower[j];
      upper[placeOf[j]] = colUpper[j];
    }
    for (let row = 0; row < rowLower.length; row++) {
      if (rowLower[row] === rowUpper[row]) continue;
      lower[placeOf[colLower.length + row]] = rowLower[row];
      upper[placeOf[colLower.length + row]] = rowUpper[row];
    }
    const [places, signs, bounds] = [
      new NumberList(Int32Array),
      new NumberList(Float64Array),
      new NumberList(Float64Array),
    ];
    for (let place = 0; place < placeOf.length; place++) {
      for (let sign = 1; sign >= -1; sign -= 2) {
        const bound = sign > 0 ? lower[place] : upper[place];
        if (!Number.isFinite(bound)) continue;
        places.push(place);
        signs.push(sign);
        bounds.push(bound);
      }
    }
    [this.places, this.signs, this.bounds] = [places.toArray(), signs.toArray(), bounds.toArray()];
    this.count = places.length;
    const vector = (): Float64Array => new Float64Array(this.count);
    [this.slacks, this.duals, this.residuals] = [vector(), vector(), vector()];
    this.direction = { aims: vector(), slacks: vector(), duals: vector() };
    this.trial = { aims: vector(), slacks: vector(), duals: vector() };
  }

  /** Takes the slacks, or the multipliers, that these values by place imply. They may be negative. */
  fit(primal: boolean, values: Float64Array): Spread {
    const { places, signs, bounds } = this;
    const target = primal ? this.slacks : this.duals;
    const spread = { worst: 0, squares: 0 };
    for (let k = 0; k < places.length; k++) {
      target[k] = signs[k] * (values[places[k]] - (primal ? bounds[k] : 0));
      spread.worst = Math.max(spread.worst, -target[k]);
      spread.squares += values[places[k]] ** 2;
    }
    return spread;
  }

  shift({ primal, dual }: Steps): void {
    const { slacks, duals } = this;
    for (let k = 0; k < slacks.length; k++) {
      slacks[k] = Math.max(slacks[k], 0) + primal;
      // A bound that is far away must not outweigh the others.
      duals[k] = ((Math.max(duals[k], 0) + dual) * primal) / slacks[k];
    }
  }

  /** Adds the multipliers to `placeDuals`, and writes Σ multiplier ÷ slack to `weights`. */
  measure(
    levels: Float64Array,
    placeDuals: Float64Array,
    weights: Float64Array,
  ): { dualCost: number; complementarity: number; primalError: number } {
    const { places, signs, bounds, slacks, duals, residuals } = this;
    let dualCost = 0;
    let complementarity = 0;
    let primalError = 0;
    weights.fill(0);
    for (let k = 0; k < places.length; k++) {
      const place = places[k];
      residuals[k] = signs[k] * (levels[place] - bounds[k]) - slacks[k];
      placeDuals[place] += signs[k] * duals[k];
      weights[place] += duals[k] / slacks[k];
      dualCost += signs[k] * duals[k] * bounds[k];
      complementarity += slacks[k] * duals[k];
      // A far bound's residual is mostly rounding.
      const error = Math.abs(residuals[k]) - ROUNDING * slacks[k];
      if (error > primalError) primalError = error;
    }
    return { dualCost, complementarity, primalError };
  }

  /** Writes to `pulls` how each place's multiplier would change if its level stayed. */
  aim(aim: Aim, pulls: Float64Array): void {
    const { places, signs, slacks, duals, residuals } = this;
    const { aims } = this.trial;
    if (aim.kind === 'centre') this.mend(aim);
    else {
      const [mu, curvature] = aim.kind === 'correct' ? [aim.mu, 1] : [0, 0];
      const { slacks: slackSteps, duals: dualSteps } = this.direction;
      for (let k = 0; k < aims.length; k++)
        aims[k] = mu - slacks[k] * duals[k] - curvature * slackSteps[k] * dualSteps[k];
    }
    pulls.fill(0);
    for (let k = 0; k < aims.length; k++)
      pulls[places[k]] += (signs[k] * (aims[k] - duals[k] * residuals[k])) / slacks[k];
  }

  /** Completes the trial direction from the steps of the levels. */
  follow(levelSteps: Float64Array): Reach {
    const { places, signs, slacks, duals, residuals } = this;
    const { aims, slacks: slackSteps, duals: dualSteps } = this.trial;
    let primal = 2;
    let dual = 2;
    let byPrimal = 0;
    let byDual = 0;
    let byBoth = 0;
    for (let k = 0; k < places.length; k++) {
      const slackStep = signs[k] * levelSteps[places[k]] + residuals[k];
      const dualStep = (aims[k] - duals[k] * slackStep) / slacks[k];
      slackSteps[k] = slackStep;
      dualSteps[k] = dualStep;
      if (slacks[k] + primal * slackStep < 0) primal = -slacks[k] / slackStep;
      if (duals[k] + dual * dualStep < 0) dual = -duals[k] / dualStep;
      byPrimal += slackStep * duals[k];
      byDual += slacks[k] * dualStep;
      byBoth += slackStep * dualStep;
    }
    return { primal, dual, byPrimal, byDual, byBoth };
  }

  accept(): void {
    [this.direction, this.trial] = [this.trial, this.direction];
  }

  move(primal: number, dual: number): void {
    const { slacks, duals, direction } = this;
    for (let k = 0; k < slacks.length; k++) {
      slacks[k] += primal * direction.slacks[k];
      duals[k] += dual * direction.duals[k];
    }
  }

  private mend({ mu, primal, dual }: { mu: number } & Steps): void {
    const { slacks, duals } = this;
    const { aims: before, slacks: slackSteps, duals: dualSteps } = this.direction;
    const { aims } = this.trial;
    const [low, high] = [mu / SPREAD, mu * SPREAD];
    for (let k = 0; k < aims.length; k++) {
      const product = (slacks[k] + primal * slackSteps[k]) * (duals[k] + dual * dualSteps[k]);
      aims[k] = before[k] + (product < low ? low - product : product > high ? Math.max(high - product, -high) : 0);
    }
  }
}
