import { ROUNDING, type Cut } from '@centrecut/program';
import type { DualSource, DualTerm } from './dual-archive.ts';

/** constant + slopes·x[links]. */
export interface Plane {
  constant: number;
  slopes: Float64Array;
  /** The blocks' row duals that prove it, where they are kept. */
  duals?: DualSource;
}

export type BlockCut = Cut & Plane;

/** θ ≥ the plane, for a group of blocks and with their weights; or, with `infeasibleBlock`, 0 ≥ the plane. */
export interface MasterCut extends Plane {
  group: number;
  infeasibleBlock?: number;
}

export function isFeasibilityCut(cut: MasterCut): boolean {
  return cut.infeasibleBlock !== undefined;
}

export function cutValue({ constant, slopes }: Plane, links: Int32Array, x: Float64Array): number {
  let value = constant;
  for (let k = 0; k < links.length; k++) value += slopes[k] * x[links[k]];
  return value;
}

/** The cut's numbers alone, for a thread or a file. */
export function withoutDuals({ group, constant, slopes, infeasibleBlock }: MasterCut): MasterCut {
  return { group, constant, slopes, ...(infeasibleBlock !== undefined && { infeasibleBlock }) };
}

/** A weighted sum of planes, and of the duals behind them. */
export class PlaneSum {
  private constant = 0;
  private readonly slopes: Float64Array;
  private readonly sizes: Float64Array;
  private terms: DualTerm[] | undefined = [];

  constructor(width: number) {
    this.slopes = new Float64Array(width);
    this.sizes = new Float64Array(width);
  }

  /**
   * @param about The block that the plane belongs to and its duals' share, where those differ from the sum's.
   * @param slots The sum's place for each slope, where that differs from the plane's.
   */
  add({ constant, slopes, duals }: Plane, weight: number, about?: Omit<DualTerm, 'of'>, slots?: Int32Array): void {
    this.constant += weight * constant;
    for (let k = 0; k < slopes.length; k++) {
      const slot = slots ? slots[k] : k;
      const term = weight * slopes[k];
      this.slopes[slot] += term;
      this.sizes[slot] += Math.abs(term);
    }
    if (duals) this.terms?.push({ share: weight, ...about, of: duals });
    else this.terms = undefined;
  }

  finish(): Plane {
    const { constant, slopes, sizes, terms } = this;
    // What is left of terms that cancel would look like a slope to the master.
    for (let k = 0; k < slopes.length; k++) if (Math.abs(slopes[k]) <= ROUNDING * sizes[k]) slopes[k] = 0;
    return { constant, slopes, ...(terms && { duals: terms }) };
  }
}

/** Weights with zero in place of all that is no positive number. */
export function usableWeights(weights: Float64Array): Float64Array {
  return weights.map((weight) => (weight > 0 && weight < 1e300 ? weight : 0));
}

/** A weighted mean of true cuts is a true cut, whatever the weights. */
export function meanPlane(planes: readonly Plane[], weights: Float64Array): Plane {
  const usable = usableWeights(weights);
  const total = usable.reduce((sum, weight) => sum + weight);
  const mean = new PlaneSum(planes[0].slopes.length);
  planes.forEach((plane, i) => {
    const share = total > 0 ? usable[i] / total : 1 / planes.length;
    if (share > 0) mean.add(plane, share);
  });
  return mean.finish();
}
