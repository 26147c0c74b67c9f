import type { Standing } from '@centrecut/barrier';

/** The barrier method gives up after this many steps in which nothing has halved, or in all. */
const [MOST_IDLE_STEPS, MOST_STEPS] = [20, 400];
/** And after this many points that looked good enough, but failed their check. */
const MOST_MISSES = 20;
/** In scaled units. Below this, halving is no progress. */
const NOISE = 1e-12;

/** Tells when the barrier method has stopped getting anywhere. */
export class Patience {
  private readonly least = { complementarity: Infinity, primalError: Infinity, dualError: Infinity };
  private steps = 0;
  private idle = 0;
  private misses = 0;

  /** Called once for each step. */
  isSpent(standing: Standing): boolean {
    this.idle++;
    for (const measure of ['complementarity', 'primalError', 'dualError'] as const) {
      if (!(standing[measure] < this.least[measure] / 2) || this.least[measure] < NOISE) continue;
      this.least[measure] = standing[measure];
      this.idle = 0;
    }
    return this.idle > MOST_IDLE_STEPS || this.misses >= MOST_MISSES || ++this.steps >= MOST_STEPS;
  }

  /** Returns how many there have been. */
  miss(): number {
    return ++this.misses;
  }
}
