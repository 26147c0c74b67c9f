import type { Kernel, Sides } from './kernel.ts';

/** A level is a trace where the predicted step takes its slack to zero, to within this share of it. */
const TRACE = 0.15;
/** The weight of a held bound is raised by this factor, a power of two so that it can be undone. */
const STIFFNESS = 2 ** 28;
/** A level that ends within this share of its old slack from a bound is put on it. */
const ON_BOUND = 1e-6;

/**
 * An interior point leaves a trace of every plant that is not built, and of shed load in every hour. This finds the
 * least change to one part's levels that meets the rows and puts the traces on their bounds. A bound that the change
 * would break is held too, in the next round. The point itself stays as it was.
 */
export class Settling {
  private readonly heldColumns: Uint8Array;
  private readonly heldRows: Uint8Array;

  /** @param clearsTraces The kernel's vector must then hold the predicted direction. */
  constructor(
    private readonly kernel: Kernel,
    clearsTraces: boolean,
  ) {
    const { columns, rows, vector } = kernel;
    this.heldColumns = new Uint8Array(columns.places.length);
    this.heldRows = new Uint8Array(rows.places.length);
    for (let k = 0; clearsTraces && k < columns.places.length; k++)
      if (Math.abs(1 + vector[columns.places[k]] / columns.own[k]) < TRACE) this.heldColumns[k] = 1;
  }

  /** Runs `factor` with the held bounds' weights raised. */
  stiffly<T>(factor: () => T): T {
    this.scale(STIFFNESS);
    const result = factor();
    this.scale(1 / STIFFNESS);
    return result;
  }

  /** Writes the right-hand side of the least change. */
  aim(): void {
    const { heldColumns, heldRows } = this;
    const { columns, rows, vector, signs, residuals, point } = this.kernel;
    for (let place = 0; place < vector.length; place++) vector[place] = signs[place] > 0 ? residuals[place] : 0;
    for (let k = 0; k < heldRows.length; k++) if (heldRows[k]) vector[rows.places[k]] -= rows.other[k];
    const { places, origins, own, other } = columns;
    for (let k = 0; k < places.length; k++) {
      const excess = point[places[k]] - origins[k];
      vector[places[k]] += (other[k] / own[k]) * (heldColumns[k] ? STIFFNESS * excess : excess - own[k]);
    }
  }

  /** Holds the bounds that the change breaks, and returns how many those are. */
  holdBroken(): number {
    const { heldColumns, heldRows } = this;
    const { columns, rows, vector } = this.kernel;
    let broken = 0;
    for (let k = 0; k < heldColumns.length; k++)
      if (!heldColumns[k] && this.slackShare(columns, k) < -ON_BOUND) broken += heldColumns[k] = 1;
    for (let k = 0; k < heldRows.length; k++)
      if (!heldRows[k] && vector[rows.places[k]] / rows.own[k] > 1 + ON_BOUND) broken += heldRows[k] = 1;
    return broken;
  }

  /** The point, by place, with its levels changed. */
  settled(): Float64Array {
    const { columns, vector, signs, point } = this.kernel;
    const settled = point.slice();
    for (let place = 0; place < point.length; place++) if (signs[place] < 0) settled[place] += vector[place];
    for (let k = 0; k < columns.places.length; k++)
      if (this.heldColumns[k] || this.slackShare(columns, k) < ON_BOUND)
        settled[columns.places[k]] = columns.origins[k];
    return settled;
  }

  /** A column's slack after the change, as a share of that before. */
  private slackShare({ places, origins, own }: Sides, k: number): number {
    return (this.kernel.point[places[k]] + this.kernel.vector[places[k]] - origins[k]) / own[k];
  }

  private scale(factor: number): void {
    const { heldColumns, heldRows } = this;
    const { columns, rows } = this.kernel;
    for (let k = 0; k < heldColumns.length; k++) if (heldColumns[k]) columns.other[k] *= factor;
    for (let k = 0; k < heldRows.length; k++) if (heldRows[k]) rows.own[k] *= factor;
  }
}
