import { Doubles, doubles, Integers, pairAt, wipe } from '../../program/assembly/lists';

/** Products within this factor of their target need no mending. */
const SPREAD = 10;

function two(list: Doubles, k: i32): v128 {
  return v128.load(pairAt(list, k));
}

function sum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function least(pair: v128): f64 {
  return min(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
}

/**
 * The finite bounds of the columns, or those of the inequalities. Each has a slack and a multiplier, both negative for
 * an upper bound. The Newton system moves one of the two, `own`: a column's slack, and a row's multiplier. Steps are
 * shares of what they move. Loops take two sides at a time, so the lists end with a spare side at a spare place.
 */
export class Sides {
  private ownSteps: Doubles;
  private otherSteps: Doubles;
  /** The share by which the trial correction is to change each product. */
  private aims: Doubles;

  /** `sign` is that of the pivots: −1 for columns and 1 for rows. `own` is measured from `origins`. */
  constructor(
    private sign: f64,
    private places: Integers,
    private origins: Doubles,
    private own: Doubles,
    private other: Doubles,
  ) {
    this.ownSteps = doubles(own.length);
    this.otherSteps = doubles(own.length);
    this.aims = doubles(own.length);
  }

  private get count(): i32 {
    return this.own.length - 1;
  }

  addWeights(values: Doubles, diagonal: Integers): void {
    const places = this.places;
    const own = this.own;
    const other = this.other;
    const sign = this.sign;
    for (let k = 0, count = this.count; k < count; k++) values[diagonal[places[k]]] += (sign * other[k]) / own[k];
  }

  /** Completes the residuals. Adds the products to `totals[0]`, and the bounds' worth to `totals[1]`. */
  measure(residuals: Doubles, totals: Doubles): void {
    const places = this.places;
    const origins = this.origins;
    const own = this.own;
    const other = this.other;
    const sign = this.sign;
    let products: f64 = 0;
    let worth: f64 = 0;
    for (let k = 0, count = this.count; k < count; k++) {
      residuals[places[k]] += sign * other[k];
      products += own[k] * other[k];
      worth += origins[k] * other[k];
    }
    totals[0] += products;
    totals[1] += worth;
  }

  /** Steps that take every product to zero, to first order, and leave the point where it is. */
  restart(point: Doubles): void {
    const places = this.places;
    const origins = this.origins;
    const own = this.own;
    const ownSteps = this.ownSteps;
    const otherSteps = this.otherSteps;
    for (let k = 0, count = this.count; k < count; k++) {
      const ratio = (point[places[k]] - origins[k]) / own[k];
      ownSteps[k] = ratio - 1;
      otherSteps[k] = -ratio;
    }
  }

  /** Adds what the steps so far do to the residuals. The correction is to leave the products alone. */
  addSteps(vector: Doubles): void {
    wipe(this.aims, 0);
    this.scatter(this.otherSteps, vector);
  }

  /** Takes the products to `mu`, allowing for the curvature of the steps so far (Mehrotra, 1992). */
  correct(mu: f64, vector: Doubles): void {
    const own = this.own;
    const other = this.other;
    const ownSteps = this.ownSteps;
    const otherSteps = this.otherSteps;
    const aims = this.aims;
    const target = f64x2.splat(mu);
    for (let k = 0, count = this.count; k < count; k += 2) {
      const curvature = f64x2.mul(two(ownSteps, k), two(otherSteps, k));
      v128.store(pairAt(aims, k), f64x2.sub(f64x2.div(target, f64x2.mul(two(own, k), two(other, k))), curvature));
    }
    this.scatter(aims, vector);
  }

  /** Mends the products that would end far from `mu` after steps of these lengths (Gondzio, 1996). */
  centre(mu: f64, ownLength: f64, otherLength: f64, vector: Doubles): void {
    const own = this.own;
    const other = this.other;
    const ownSteps = this.ownSteps;
    const otherSteps = this.otherSteps;
    const aims = this.aims;
    const one = f64x2.splat(1);
    const low = f64x2.splat(mu / SPREAD);
    const high = f64x2.splat(mu * SPREAD);
    const steepest = f64x2.neg(high);
    const a = f64x2.splat(ownLength);
    const b = f64x2.splat(otherLength);
    for (let k = 0, count = this.count; k < count; k += 2) {
      const product = f64x2.mul(two(own, k), two(other, k));
      const ownShare = f64x2.add(one, f64x2.mul(a, two(ownSteps, k)));
      const otherShare = f64x2.add(one, f64x2.mul(b, two(otherSteps, k)));
      const after = f64x2.mul(product, f64x2.mul(ownShare, otherShare));
      const change = f64x2.sub(f64x2.pmin(f64x2.pmax(after, low), high), after);
      v128.store(pairAt(aims, k), f64x2.div(f64x2.pmax(change, steepest), product));
    }
    this.scatter(aims, vector);
  }

  /**
   * Writes, from `report[at]` on, the most negative steps of `own` with the whole correction and with two shares of
   * it, and Σ product × step; the same four of `other`; and Σ product × both steps.
   */
  assess(vector: Doubles, larger: f64, smaller: f64, report: Doubles, at: i32): void {
    const places = this.places;
    const own = this.own;
    const other = this.other;
    const ownSteps = this.ownSteps;
    const otherSteps = this.otherSteps;
    const aims = this.aims;
    const much = f64x2.splat(larger);
    const little = f64x2.splat(smaller);
    let own0 = f64x2.splat(0);
    let own1 = own0;
    let own2 = own0;
    let other0 = own0;
    let other1 = own0;
    let other2 = own0;
    let byOwn = own0;
    let byOther = own0;
    let byBoth = own0;
    for (let k = 0, count = this.count; k < count; k += 2) {
      const ownChange = f64x2.div(f64x2(vector[places[k]], vector[places[k + 1]]), two(own, k));
      const otherChange = f64x2.sub(two(aims, k), ownChange);
      const ownStep = f64x2.add(two(ownSteps, k), ownChange);
      const otherStep = f64x2.add(two(otherSteps, k), otherChange);
      own0 = f64x2.pmin(own0, ownStep);
      own1 = f64x2.pmin(own1, f64x2.add(two(ownSteps, k), f64x2.mul(much, ownChange)));
      own2 = f64x2.pmin(own2, f64x2.add(two(ownSteps, k), f64x2.mul(little, ownChange)));
      other0 = f64x2.pmin(other0, otherStep);
      other1 = f64x2.pmin(other1, f64x2.add(two(otherSteps, k), f64x2.mul(much, otherChange)));
      other2 = f64x2.pmin(other2, f64x2.add(two(otherSteps, k), f64x2.mul(little, otherChange)));
      const product = f64x2.mul(two(own, k), two(other, k));
      const weighted = f64x2.mul(product, ownStep);
      byOwn = f64x2.add(byOwn, weighted);
      byOther = f64x2.add(byOther, f64x2.mul(product, otherStep));
      byBoth = f64x2.add(byBoth, f64x2.mul(weighted, otherStep));
    }
    report[at] = least(own0);
    report[at + 1] = least(own1);
    report[at + 2] = least(own2);
    report[at + 3] = sum(byOwn);
    report[at + 4] = least(other0);
    report[at + 5] = least(other1);
    report[at + 6] = least(other2);
    report[at + 7] = sum(byOther);
    report[at + 8] = sum(byBoth);
  }

  /** Adds these shares of the trial correction to the steps. */
  take(vector: Doubles, ownShare: f64, otherShare: f64): void {
    const places = this.places;
    const own = this.own;
    const ownSteps = this.ownSteps;
    const otherSteps = this.otherSteps;
    const aims = this.aims;
    const a = f64x2.splat(ownShare);
    const b = f64x2.splat(otherShare);
    for (let k = 0, count = this.count; k < count; k += 2) {
      const change = f64x2.div(f64x2(vector[places[k]], vector[places[k + 1]]), two(own, k));
      v128.store(pairAt(ownSteps, k), f64x2.add(two(ownSteps, k), f64x2.mul(a, change)));
      v128.store(pairAt(otherSteps, k), f64x2.add(two(otherSteps, k), f64x2.mul(b, f64x2.sub(two(aims, k), change))));
    }
  }

  move(ownLength: f64, otherLength: f64, point: Doubles): void {
    const places = this.places;
    const own = this.own;
    const other = this.other;
    const ownSteps = this.ownSteps;
    const otherSteps = this.otherSteps;
    const count = this.count;
    for (let k = 0; k < count; k++) {
      own[k] *= 1 + ownLength * ownSteps[k];
      other[k] *= 1 + otherLength * otherSteps[k];
    }
    // A sum would round a tiny multiplier to the wrong sign.
    if (this.sign > 0) for (let k = 0; k < count; k++) point[places[k]] = own[k];
  }

  private scatter(shares: Doubles, vector: Doubles): void {
    const places = this.places;
    const other = this.other;
    const sign = this.sign;
    const count = this.count;
    shares[count] = 0;
    for (let k = 0; k < count; k++) vector[places[k]] += sign * other[k] * shares[k];
  }
}
