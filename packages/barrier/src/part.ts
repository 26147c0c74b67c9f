import { picked } from '@centrecut/structure';
import { layoutOf } from './factor/layout.ts';
import { aimAtFit, moveInside, spreadsOf, takeFit, type Spreads } from './first-point.ts';
import { openKernel, type Kernel } from './kernel.ts';
import { orderOf, patternOf } from './part-order.ts';
import type { PartData } from './parts.ts';
import { Settling } from './settling.ts';
import { SHARES, type Aim, type Reach, type Steps } from './steps.ts';

/** How far a point is from optimal. */
export interface Standing {
  primalCost: number;
  dualCost: number;
  /** Σ slack × multiplier. */
  complementarity: number;
  /** The largest residuals. */
  primalError: number;
  dualError: number;
}

/** The factor's numbers, and the multiplications of finding them. */
export interface Size {
  values: number;
  work: number;
}

/** By block: a number for each of its links. The master takes these, and a block returns its own. */
type Shares = readonly Float64Array[];

/** The master or one block, in a barrier method. Each solve runs forward through the blocks and the master, and back. */
export class Part {
  private readonly own: number;
  private readonly placeOf: Int32Array;
  private readonly linkPlaces: Int32Array[];
  private readonly factorSize: Size;
  /** Opened at first use, so that a factor that would be too large is never allocated. */
  private opened: Kernel | (() => Kernel);
  private settling?: Settling;

  constructor(data: PartData) {
    const pattern = patternOf(data);
    const layout = layoutOf(pattern, orderOf(data));
    this.own = data.own;
    this.placeOf = layout.placeOf;
    this.linkPlaces = data.blockLinks.map((links) => picked(this.placeOf, links));
    this.factorSize = { values: layout.valueStarts.at(-1)!, work: layout.work };
    this.opened = openKernel.bind(undefined, data, pattern, layout);
  }

  private get kernel(): Kernel {
    return typeof this.opened === 'function' ? (this.opened = this.opened()) : this.opened;
  }

  size(): Size {
    return this.factorSize;
  }

  /** For each block: the master's solution of the Newton system, or its point. */
  atLinks(of: 'vector' | 'point' = 'vector'): Float64Array[] {
    return this.linkPlaces.map((places) => picked(this.kernel[of], places));
  }

  /** Works out the residuals of the rows and the costs, without slacks. */
  multiply(shares: Shares = []): Float64Array {
    const { wasm, residuals } = this.kernel;
    wasm.multiply();
    this.gather(residuals, shares);
    return residuals.slice(this.own);
  }

  /** Takes the blocks' Schur complements, and returns its own: a square, filled by columns. */
  factor(pulls: Steps, complements: Shares = []): Float64Array {
    const { wasm, values, diagonal, pairs } = this.kernel;
    wasm.assemble(values.byteOffset, pulls.primal, pulls.dual);
    for (let block = 0, k = 0; block < complements.length; block++) {
      const [complement, places] = [complements[block], this.linkPlaces[block]];
      for (let a = 0; a < places.length; a++) {
        values[diagonal[places[a]]] += complement[a * places.length + a];
        for (let b = a + 1; b < places.length; b++) values[pairs[k++]] += complement[a * places.length + b];
      }
    }
    wasm.factor();
    return values.slice(values.length - (this.placeOf.length - this.own) ** 2);
  }

  fitForward(primal: boolean, shares: Shares = []): Float64Array {
    aimAtFit(this.kernel, primal);
    return this.solveForward(shares);
  }

  fitBackward(primal: boolean, atLinks?: Float64Array): void {
    this.solveBackward(atLinks);
    takeFit(this.kernel, primal);
  }

  spreads(): Spreads {
    return spreadsOf(this.kernel);
  }

  moveInside(room: Steps): void {
    moveInside(this.kernel, room);
  }

  /** Takes these shares of the last correction, and begins the next. */
  forward(taken: Steps, aim: Aim, shares: Shares = []): Float64Array {
    const { wasm } = this.kernel;
    if (aim.kind !== 'predict') wasm.take(taken.primal, taken.dual);
    if (aim.kind === 'correct') wasm.correct(aim.mu);
    else if (aim.kind === 'centre') wasm.centre(aim.mu, aim.primal, aim.dual);
    else wasm.meet(aim.kind === 'predict');
    return this.solveForward(shares);
  }

  backward(atLinks?: Float64Array): Reach {
    const { wasm, report } = this.kernel;
    this.solveBackward(atLinks);
    wasm.assess(SHARES[1], SHARES[2]);
    // A column's own number is primal, and a row's is dual.
    const longest = (ofColumns: number, ofRows: number): number[] =>
      SHARES.map((_, k) => 1 / Math.max(0, -report[ofColumns + k], -report[ofRows + k]));
    return {
      primal: longest(0, 13),
      dual: longest(4, 9),
      byPrimal: report[3] + report[16],
      byDual: report[7] + report[12],
      byBoth: report[8] + report[17],
    };
  }

  /** Takes these shares of the last correction, and then these steps. */
  move(taken: Steps, steps: Steps): void {
    this.kernel.wasm.take(taken.primal, taken.dual);
    this.kernel.wasm.move(steps.primal, steps.dual);
  }

  /** A block is given the master's point at its links, and the master the blocks' shares of its residuals. */
  measure(atLinks?: Float64Array, shares: Shares = []): Standing & { share: Float64Array } {
    const { wasm, report, point } = this.kernel;
    if (atLinks) point.set(atLinks, this.own);
    const share = this.multiply(shares);
    wasm.measure();
    const [complementarity, dualCost, primalCost, primalError, dualError] = report;
    return { complementarity, dualCost, primalCost, primalError, dualError, share };
  }

  beginSettling(clearsTraces: boolean): void {
    this.settling = new Settling(this.kernel, clearsTraces);
  }

  settleFactor(pulls: Steps, complements: Shares = []): Float64Array {
    return this.settling!.stiffly(() => this.factor(pulls, complements));
  }

  settleForward(shares: Shares = []): Float64Array {
    this.settling!.aim();
    return this.solveForward(shares);
  }

  /** Returns how many bounds the change breaks. */
  settleBackward(atLinks?: Float64Array): number {
    this.solveBackward(atLinks);
    return this.settling!.holdBroken();
  }

  /** By own node: a column's level, or a row's multiplier. */
  point(settled: boolean): Float64Array {
    return picked(settled ? this.settling!.settled() : this.kernel.point, this.placeOf.subarray(0, this.own));
  }

  private solveForward(shares: Shares): Float64Array {
    const { wasm, vector } = this.kernel;
    this.gather(vector, shares);
    wasm.forward(vector.byteOffset);
    return vector.slice(this.own);
  }

  private solveBackward(atLinks?: Float64Array): void {
    const { wasm, vector } = this.kernel;
    if (atLinks) vector.set(atLinks, this.own);
    wasm.backward(vector.byteOffset);
  }

  private gather(target: Float64Array, shares: Shares): void {
    for (let block = 0; block < shares.length; block++) {
      const [share, places] = [shares[block], this.linkPlaces[block]];
      for (let slot = 0; slot < places.length; slot++) target[places[slot]] += share[slot];
    }
  }
}
