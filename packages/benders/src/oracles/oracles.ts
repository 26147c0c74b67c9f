import type { Answer } from '@centrecut/blocks';
import { sharedInstance, type LpInstance } from '@centrecut/lp';
import { programSize, type Cut, type Program, type SolveOptions } from '@centrecut/program';
import { Coverage } from './coverage.ts';
import { FamilyOracle, type Inferred } from './family-oracle.ts';
import { familiesOf } from './siblings.ts';

/** What a few solves at one point say of all the blocks. */
export interface Survey {
  answers: Answer[];
  /** For the blocks that have no answer. */
  cuts: Cut[];
  /** The blocks' weighted cost by those answers and cuts. */
  value: number;
  /** By how much that is thought to fall short; Infinity if a block is infeasible. */
  error: number;
}

type Solve = (blocks: number[]) => Promise<Answer[]>;

interface Family {
  oracle: FamilyOracle;
  coverage: Coverage;
  /** What its last sample showed, scaled to its whole weight. */
  error: number;
  /** Iterations since then. */
  rested: number;
}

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
    const byBlock = new Map(answers.map((answer) => [answer.block, answer]));
    for (const { oracle, coverage } of this.families) {
      oracle.family.blocks.forEach((block, member) => {
        const answer = byBlock.get(block);
        if (answer?.status !== 'optimal') return;
        oracle.learn(member, answer);
        coverage.note(member, x, answer.slopes);
      });
    }
  }

  /** Samples the families whose errors matter at this absolute gap. */
  survey(x: Float64Array, solve: Solve, gap: number): Promise<Survey> {
    const worst = this.families.reduce((most, { error }) => (error > most && error < Infinity ? error : most), 0);
    const small = Math.max(SHARE_OF_WORST * worst, Math.min(worst, (SHARE_OF_GAP * gap) / this.families.length));
    // An error that goes unwatched may grow.
    const mayRest = ({ error, rested }: Family): boolean => rested < LONGEST_REST && error * (rested + 1) < small;
    return this.look(x, solve, new Map(), (family) => (mayRest(family) ? 0 : SAMPLE));
  }

  /** Surveys of one point, each with the last one's answers and more. */
  async *closerLooks(x: Float64Array, solve: Solve): AsyncIterable<Survey> {
    const answers = new Map<number, Answer>();
    for (const share of CLOSER_SAMPLES) yield await this.look(x, solve, answers, () => share);
  }

  private async look(
    x: Float64Array,
    solve: Solve,
    answers: Map<number, Answer>,
    shareOf: (family: Family) => number,
  ): Promise<Survey> {
    const instance = await sharedInstance();
    const samples = this.families.map((family) => {
      const { blocks } = family.oracle.family;
      const count = Math.ceil(shareOf(family) * blocks.length);
      family.rested = count === 0 ? family.rested + 1 : 0;
      const unsolved = [...blocks.keys()].filter((member) => !answers.has(blocks[member]));
      return count === 0 ? [] : family.coverage.leastCovered(x, unsolved, count);
    });
    const expected = this.families.map(({ oracle }, f) => oracle.infer(instance, samples[f], x));
    const solveAndLearn = async (blocks: number[]): Promise<void> => {
      if (blocks.length === 0) return;
      const found = await solve(blocks);
      for (const answer of found) answers.set(answer.block, answer);
      this.learn(x, found);
    };
    await solveAndLearn(
      this.families.flatMap(({ oracle }, f) => samples[f].map((member) => oracle.family.blocks[member])),
    );
    const cuts = await this.inferRest(instance, x, answers, solveAndLearn);
    this.families.forEach((family, f) => {
      if (samples[f].length > 0) family.error = this.errorOf(family.oracle, samples[f], expected[f], answers);
    });
    const solved = [...answers.values()];
    const feasible = solved.every(({ status }) => status === 'optimal');
    return {
      answers: solved,
      cuts,
      value: [...solved, ...cuts].reduce((sum, { block, value }) => sum + this.program.blocks[block].weight * value, 0),
      error: feasible ? this.errorLeft(answers) : Infinity,
    };
  }

  /** A cut for each block that has no answer. Where the solves so far give none, more are solved. */
  private async inferRest(
    instance: LpInstance,
    x: Float64Array,
    answers: ReadonlyMap<number, Answer>,
    solveAndLearn: (blocks: number[]) => Promise<void>,
  ): Promise<Inferred[]> {
    const inferred: Inferred[] = [];
    let unknown = this.families.map(({ oracle: { family } }) => [...family.blocks.keys()]);
    while (unknown.some((members) => members.length > 0)) {
      unknown = this.families.map(({ oracle }, f) => {
        const members = unknown[f].filter((member) => !answers.has(oracle.family.blocks[member]));
        const cuts = oracle.infer(instance, members, x);
        inferred.push(...cuts.filter((cut) => cut !== undefined));
        return members.filter((_, k) => !cuts[k]);
      });
      // The cheapest member that is left has prices below the most others'.
      const cheapest = this.families.flatMap(({ oracle: { family } }, f) => {
        const sum = (member: number): number => family.prices[member].reduce((total, price) => total + price, 0);
        return unknown[f]
          .toSorted((a, b) => sum(a) - sum(b))
          .slice(0, 1)
          .map((member) => family.blocks[member]);
      });
      await solveAndLearn(cheapest);
    }
    return inferred;
  }

  /** Each family's error, in the share of its weight that has no answer. */
  private errorLeft(answers: ReadonlyMap<number, Answer>): number {
    return this.families.reduce((sum, { oracle: { family }, error }) => {
      const unsolved = this.weightOf(family.blocks.filter((block) => !answers.has(block)));
      return unsolved > 0 ? sum + (error * unsolved) / this.weightOf(family.blocks) : sum;
    }, 0);
  }

  private weightOf(blocks: readonly number[]): number {
    return blocks.reduce((sum, block) => sum + this.program.blocks[block].weight, 0);
  }

  /** The family's weight, times the mean error that the sampled members showed. */
  private errorOf(
    { family }: FamilyOracle,
    sample: number[],
    expected: (Inferred | undefined)[],
    answers: ReadonlyMap<number, Answer>,
  ): number {
    const errors = sample.map((member, k) => {
      const { value } = answers.get(family.blocks[member])!;
      const guess = expected[k]?.value;
      return guess === undefined ? Math.abs(value) : Math.max(0, value - guess);
    });
    return (this.weightOf(family.blocks) * errors.reduce((sum, error) => sum + error)) / errors.length;
  }
}
