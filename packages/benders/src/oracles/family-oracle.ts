import { runWithRetries, type LpInstance } from '@centrecut/lp';
import { dot, LinearBuilder, linkedValues, type Cut, type Program } from '@centrecut/program';
import type { Siblings } from './siblings.ts';

type Plane = Pick<Cut, 'constant' | 'slopes'>;

/** A sibling's cut, with what it says that the sibling costs at the point. */
export interface Inferred extends Cut {
  value: number;
}

/**
 * Bounds every sibling from below with the solves of any of them. A block's cost is convex in x and concave in its
 * prices, so a mixture of cuts holds wherever the same mixture of their prices is no higher than the block's own.
 */
export class FamilyOracle {
  private readonly solves: (Plane & { prices: Float64Array })[] = [];

  constructor(
    private readonly program: Program,
    readonly family: Siblings,
  ) {}

  learn(member: number, { constant, slopes }: Plane): void {
    this.solves.push({ constant, slopes: slopes.slice(), prices: this.family.prices[member] });
  }

  /** The best mixture at x for each of these members; undefined where no mixture has prices low enough. */
  infer(instance: LpInstance, members: readonly number[], x: Float64Array): (Inferred | undefined)[] {
    const { solves } = this;
    const { blocks, prices, monotone } = this.family;
    if (solves.length === 0) return members.map(() => undefined);
    const mixture = new LinearBuilder();
    for (const _ of solves) mixture.column();
    for (let row = 0; row <= monotone.length; row++) {
      solves.forEach((solve, j) => mixture.term(j, row < monotone.length ? solve.prices[row] : 1));
      mixture.endRow(1, 1);
    }
    return instance.with(mixture.finish(), { primal_feasibility_tolerance: 1e-10, presolve: 'off' }, (model) =>
      members.map((member) => {
        const block = blocks[member];
        const linked = linkedValues(this.program.blocks[block].links, x);
        const values = Float64Array.from(solves, ({ constant, slopes }) => constant + dot(slopes, linked));
        const size = Math.abs(values.reduce((most, value) => Math.max(most, value))) || 1;
        model.setCosts(values.map((value) => Math.min((-1e3 * value) / size, 1e9)));
        const upper = Float64Array.of(...prices[member], 1);
        model.setRowBounds(
          upper.map((price, row) => (monotone[row] ? -Infinity : price)),
          upper,
        );
        if (runWithRetries(model) !== 'optimal') return undefined;
        const cut = this.mix(model.solution().colValue, linked.length);
        return { block, kind: 'optimality' as const, ...cut, value: cut.constant + dot(cut.slopes, linked) };
      }),
    );
  }

  private mix(shares: Float64Array, width: number): Plane {
    const cut = { constant: 0, slopes: new Float64Array(width) };
    this.solves.forEach(({ constant, slopes }, j) => {
      if (shares[j] <= 0) return;
      cut.constant += shares[j] * constant;
      for (let k = 0; k < width; k++) cut.slopes[k] += shares[j] * slopes[k];
    });
    return cut;
  }
}
