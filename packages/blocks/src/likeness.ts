import { blockVector, type Program } from '@centrecut/program';

const COST_SAMPLE = 101;

/** The mean of the entries' relative differences, so that no large entry drowns the others. */
export function relativeDistance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++)
    if (a[k] !== b[k]) sum += Math.abs(a[k] - b[k]) / (Math.abs(a[k]) + Math.abs(b[k]));
  return sum / Math.max(1, a.length);
}

/** An even sample of each block's costs, which is enough to tell a high fuel price from a low one. */
export class CostSamples {
  private readonly samples = new Map<number, Float64Array>();

  constructor(private readonly program: Program) {}

  /** Between two blocks of one template. */
  distance(a: number, b: number): number {
    return relativeDistance(this.of(a), this.of(b));
  }

  private of(block: number): Float64Array {
    let sample = this.samples.get(block);
    if (!sample) {
      const cost = blockVector(this.program, block, 'cost');
      const stride = Math.ceil(cost.length / COST_SAMPLE);
      this.samples.set(block, (sample = cost.filter((_, j) => j % stride === 0)));
    }
    return sample;
  }
}
