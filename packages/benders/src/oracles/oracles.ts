import type { Answer } from '@centrecut/blocks';
import { sharedInstance } from '@centrecut/lp';
import { programSize, type Cut, type Program, type SolveOptions } from '@centrecut/program';
import { Coverage } from './coverage.ts';
import { FamilyOracle, type Inferred } from './family-oracle.ts';
import { familiesOf } from './siblings.ts';

/** What a few solves say of the other blocks. */
export interface Survey {
  cuts: Cut[];
  /** By how much the cuts are thought to fall short of the blocks' weighted cost; Infinity if a block is infeasible. */
  error: number;
}

/** The oracles pay where a family is large, and a solve costs far more than the small LP that stands in for it. */
const SIBLINGS_THAT_PAY = 8;
const ENTRIES_THAT_PAY = 20_000;

/** Adaptive oracles: in each iteration a few siblings are solved, and their cuts are carried over to the others. */
export class Oracles {
  private constructor(
    private readonly program: Program,
    private readonly families: { oracle: FamilyOracle; coverage: Coverage }[],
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
        coverage.note(member, x);
      });
    }
  }

  async survey(x: Float64Array, solve: (blocks: number[]) => Promise<Answer[]>): Promise<Survey> {
    const instance = await sharedInstance();
    const samples = this.families.map(({ coverage }) => coverage.leastCovered(x));
    const expected = this.families.map(({ oracle }, f) => oracle.infer(instance, samples[f], x));
    const answers = new Map<number, Answer>();
    const solveAndLearn = async (blocks: number[]): Promise<void> => {
      const found = await solve(blocks);
      for (const answer of found) answers.set(answer.block, answer);
      this.learn(x, found);
    };
    await solveAndLearn(
      this.families.flatMap(({ oracle }, f) => samples[f].map((member) => oracle.family.blocks[member])),
    );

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
      if (cheapest.length > 0) await solveAndLearn(cheapest);
    }
    const error = this.families.reduce(
      (sum, { oracle }, f) => sum + this.errorOf(oracle, samples[f], expected[f], answers),
      0,
    );
    const feasible = [...answers.values()].every(({ status }) => status === 'optimal');
    return { cuts: inferred, error: feasible ? error : Infinity };
  }

  /** The family's unsolved weight, times the error that the solved members showed. */
  private errorOf(
    { family }: FamilyOracle,
    sample: number[],
    expected: (Inferred | undefined)[],
    answers: Map<number, Answer>,
  ): number {
    const unsolved = family.blocks.reduce(
      (sum, block) => sum + (answers.has(block) ? 0 : this.program.blocks[block].weight),
      0,
    );
    if (unsolved === 0) return 0;
    const errors = sample.map((member, k) => {
      const value = answers.get(family.blocks[member])?.value ?? 0;
      const guess = expected[k]?.value;
      return guess === undefined ? Math.abs(value) : Math.max(0, value - guess);
    });
    return (unsolved * errors.reduce((sum, error) => sum + error)) / errors.length;
  }
}
