import type { Steps } from './steps.ts';

/** In usual multipliers per usual level: the pull on columns at first, and its limits. */
const [FIRST, WEAKEST, STRONGEST] = [1e-9, 1e-16, 1e-6];
/** The other way round, on equalities. It only keeps the pivot of one that repeats others from being zero. */
const ON_EQUALITIES = 1e-13;
/** In usual levels: rounding in the rows that is of no account, and rounding that must be stopped. */
const [QUIET, LOUD] = [1e-11, 1e-9];
const MOST_REFINEMENTS = 3;

/** The largest residuals of the rows and of the costs. */
interface Errors {
  primalError: number;
  dualError: number;
}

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

  /** An exact step leaves the share 1 − step of each residual. More is rounding in the rows, and the pull in the costs. */
  adapt(before: Errors, steps: Steps, after: Errors): void {
    const rounding = after.primalError - (1 - steps.primal) * before.primalError;
    const drag = after.dualError - (1 - steps.dual) * before.dualError;
    if (rounding > Math.max(LOUD * this.usual.primal, after.primalError / 4)) {
      if (this.refinements === 0 || this.strength === STRONGEST) this.refine();
      else this.strength = Math.min(STRONGEST, 10 * this.strength);
    } else if (rounding < Math.max(QUIET * this.usual.primal, after.primalError / 1e4)) {
      // Refinement hides rounding until it is too late, so then the pull is eased only where it holds the costs back.
      if (this.refinements === 0 || drag > after.dualError / 2) this.strength = Math.max(WEAKEST, this.strength / 2);
    }
  }
}
