import type { Answer } from '@centrecut/blocks';
import { programSize, type Program, type SolveOptions } from '@centrecut/program';
import { Coverage } from './coverage.ts';
import { FamilyOracle } from './family-oracle.ts';
import { familiesOf } from './siblings.ts';
import { learn, Surveyor, type Family, type Solve, type Survey } from './surveyor.ts';

/** The oracles pay where a family is large, and a solve costs far more than the small LP that stands in for it. */
const SIBLINGS_THAT_PAY = 8;
const ENTRIES_THAT_PAY = 20_000;
/** The share of a family that an iteration solves, rounded up, and that each closer look adds. */
const SAMPLE = 0.01;
const CLOSER_SAMPLES = [0.05, 0.15];
/** A family may rest while its error is below this share of the worst family's, or of an even part of the gap. */
const [SHARE_OF_WORST, SHARE_OF_GAP] = [0.3, 0.5];
const LONGEST_REST = 3;

/** Adaptive oracles: in each iteration a few siblings are solved, and their cuts are carried over to the others. */
export class Oracles {
  private constructor(
    private readonly program: Program,
    private readonly families: Family[],
  ) {}

  /** Undefined where the program has no siblings or, under `auto`, too few or too small ones. */
  static of(program: Program, setting: SolveOptions['oracles'] = 'auto'): Oracles | undefined {
    const count = program.blocks.length;
    if (setting === 'off' || (setting === 'auto' && programSize(program).entries < ENTRIES_THAT_PAY * count))
      return undefined;
    const families = familiesOf(program);
    if (setting === 'auto' ? count < SIBLINGS_THAT_PAY * families.length : count === families.length) return undefined;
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
  learn(x: Float64Array, answers: readonly Answer[]): void {
    learn(this.families, x, answers);
  }

  /** Samples the families whose errors matter at this absolute gap. */
  survey(x: Float64Array, solve: Solve, gap: number): Promise<Survey> {
    const worst = this.families.reduce((most, { error }) => (error > most && error < Infinity ? error : most), 0);
    const small = Math.max(SHARE_OF_WORST * worst, Math.min(worst, (SHARE_OF_GAP * gap) / this.families.length));
    // An error that goes unwatched may grow.
    const mayRest = ({ error, rested }: Family): boolean => rested < LONGEST_REST && error * (rested + 1) < small;
    return new Surveyor(this.program, this.families, x, solve).look((family) => (mayRest(family) ? 0 : SAMPLE));
  }

  /** Surveys of one point, each with the last one's answers and more. */
  async *closerLooks(x: Float64Array, solve: Solve): AsyncIterable<Survey> {
    const surveyor = new Surveyor(this.program, this.families, x, solve);
    for (const share of CLOSER_SAMPLES) yield await surveyor.look(() => share);
  }
}
