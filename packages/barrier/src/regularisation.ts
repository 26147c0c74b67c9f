import type { Steps } from './steps.ts';

/** In usual multipliers per usual level: the pull on columns at first, and its limits. */
const [FIRST, WEAKEST, STRONGEST] = [1e-9, 1e-16, 1e-6];
/** The other way round, on equalities. It only keeps the pivot of one that repeats others from being zero. */
const ON_EQUALITIES = 1e-13;
/** In usual levels: rounding in the rows that is of no account, and rounding that must be stopped. */
const [QUIET, LOUD] = [1e-11, 1e-9];
const MOST_REFINEMENTS = 3;

/**
 * How strongly each step is pulled towards the last point, which changes no solution. A column far from its bounds has
 * a tiny pivot. With too weak a pull its rows are lost to rounding, and with too strong a one it cannot move.
 */
export class Regularisation {
  /** Rounds of iterative refinement for each step. */
  refinements = 0;
  private strength = FIRST;

  constructor(private readonly usual: Steps) {}

  get pulls(): Steps {
    const ratio = this.usual.dual / this.usual.primal;
    return { primal: this.strength * ratio, dual: ON_EQUALITIES / ratio };
  }

  refine(): void {
    this.refinements = Math.min(MOST_REFINEMENTS, this.refinements + 1);
  }

  /** An exact step leaves the share 1 − step of the rows' residual. The rest of `after` is rounding. */
  adapt(before: number, step: number, after: number): void {
    const rounding = after - (1 - step) * before;
    if (rounding > Math.max(LOUD * this.usual.primal, after / 4)) {
      if (this.refinements === 0 || this.strength === STRONGEST) this.refine();
      else this.strength = Math.min(STRONGEST, 10 * this.strength);
    } else if (rounding < Math.max(QUIET * this.usual.primal, after / 1e4))
      this.strength = Math.max(WEAKEST, this.strength / 2);
  }
}
