import { programSize, type Program, type SolveOptions } from '@centrecut/program';
import { ORACLES } from '../tuning.ts';
import { Coverage } from './coverage.ts';
import { FamilyOracle } from './family-oracle.ts';
import { learn, Sampler, type Family, type Sample, type Solve, type Solved } from './sampler.ts';
import { familiesOf } from './siblings.ts';

/** Adaptive oracles: in each iteration a few siblings are solved, and their cuts are carried over to the others. */
export class Oracles {
  private constructor(
    private readonly program: Program,
    private readonly families: Family[],
  ) {}

  /** Undefined where the program has no siblings or, under `auto`, too few or too small ones. */
  static of(program: Program, setting: SolveOptions['oracles'] = 'auto'): Oracles | undefined {
    const count = program.blocks.length;
    if (setting === 'off' || (setting === 'auto' && programSize(program).entries < ORACLES.blockEntries * count))
      return undefined;
    const families = familiesOf(program);
    if (setting === 'auto' ? count < ORACLES.siblings * families.length : count === families.length) return undefined;
    return new Oracles(
      program,
      families.map((family) => ({
        oracle: new FamilyOracle(program, family),
        coverage: new Coverage(program, family),
        error: Infinity,
        rested: 0,
      })),
    );
  }

  /** Takes in solves, of any blocks, at x. */
  learn(x: Float64Array, answers: readonly Solved[]): void {
    learn(this.families, x, answers);
  }

  /** Samples the families whose errors matter at this absolute gap. */
  sample(x: Float64Array, solve: Solve, gap: number): Promise<Sample> {
    const worst = this.families.reduce((most, { error }) => (error > most && error < Infinity ? error : most), 0);
    const small = Math.max(
      ORACLES.shareOfWorst * worst,
      Math.min(worst, (ORACLES.shareOfGap * gap) / this.families.length),
    );
    // An error that goes unwatched may grow.
    const mayRest = ({ error, rested }: Family): boolean =>
      rested < ORACLES.longestRest && error * (rested + 1) < small;
    return new Sampler(this.program, this.families, x, solve).sample((family) =>
      mayRest(family) ? 0 : ORACLES.sample,
    );
  }

  /** Samples at one point, each with the last one's answers and more. */
  async *growingSamples(x: Float64Array, solve: Solve): AsyncIterable<Sample> {
    const sampler = new Sampler(this.program, this.families, x, solve);
    for (const share of ORACLES.proofSamples) yield await sampler.sample(() => share);
  }
}
