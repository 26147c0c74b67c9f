import type { Answer } from '@centrecut/blocks';
import { sharedInstance, type LpInstance } from '@centrecut/lp';
import type { Program } from '@centrecut/program';
import type { Plane } from '../cuts/cut.ts';
import type { Coverage } from './coverage.ts';
import type { FamilyOracle, Inferred } from './family-oracle.ts';

/** An answer, with its duals as the archive keeps them. */
export type Solved = Answer & Plane;

/** What a few solves at one point say of all the blocks. */
export interface Sample {
  answers: Solved[];
  /** For the blocks that have no answer. */
  cuts: Inferred[];
  /** By how much the cuts are thought to fall short of the blocks' weighted cost; Infinity if a block is infeasible. */
  error: number;
}

export type Solve = (blocks: number[]) => Promise<Solved[]>;

export interface Family {
  oracle: FamilyOracle;
  coverage: Coverage;
  /** What its last sample showed, scaled to the family's weight. */
  error: number;
  /** Iterations since then. */
  rested: number;
}

/** Takes in solves, of any blocks, at x. */
export function learn(families: readonly Family[], x: Float64Array, answers: readonly Solved[]): void {
  const byBlock = new Map(answers.map((answer) => [answer.block, answer]));
  for (const { oracle, coverage } of families) {
    oracle.family.blocks.forEach((block, member) => {
      const answer = byBlock.get(block);
      if (answer?.status !== 'optimal') return;
      oracle.learn(member, answer);
      coverage.note(member, x, answer.slopes);
    });
  }
}

/** Samples the blocks at one point, as often as asked, and solves no block there twice. */
export class Sampler {
  private readonly answers = new Map<number, Solved>();

  constructor(
    private readonly program: Program,
    private readonly families: readonly Family[],
    private readonly x: Float64Array,
    private readonly solve: Solve,
  ) {}

  /** Solves this share more of each family, and infers the rest. */
  async sample(shareOf: (family: Family) => number): Promise<Sample> {
    const { x, answers } = this;
    const instance = await sharedInstance();
    const samples = this.families.map((family) => {
      const { blocks } = family.oracle.family;
      const count = Math.ceil(shareOf(family) * blocks.length);
      family.rested = count === 0 ? family.rested + 1 : 0;
      const unsolved = [...blocks.keys()].filter((member) => !answers.has(blocks[member]));
      return count === 0 ? [] : family.coverage.leastCovered(x, unsolved, count);
    });
    const expected = this.families.map(({ oracle }, f) => oracle.infer(instance, samples[f], x));
    await this.solveAndLearn(
      this.families.flatMap(({ oracle }, f) => samples[f].map((member) => oracle.family.blocks[member])),
    );
    const cuts = await this.inferRest(instance);
    this.families.forEach((family, f) => {
      if (samples[f].length > 0) family.error = this.errorOf(family.oracle, samples[f], expected[f]);
    });
    const solved = [...answers.values()];
    const feasible = solved.every(({ status }) => status === 'optimal');
    return {
      answers: solved,
      cuts,
      error: feasible ? this.errorLeft() : Infinity,
    };
  }

  private async solveAndLearn(blocks: number[]): Promise<void> {
    if (blocks.length === 0) return;
    const found = await this.solve(blocks);
    for (const answer of found) this.answers.set(answer.block, answer);
    learn(this.families, this.x, found);
  }

  /** A cut for each block that has no answer. Where the solves so far give none, more are solved. */
  private async inferRest(instance: LpInstance): Promise<Inferred[]> {
    const { x, answers } = this;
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
      await this.solveAndLearn(cheapest);
    }
    return inferred;
  }

  /** Each family's error, in the share of its weight that has no answer. */
  private errorLeft(): number {
    return this.families.reduce((sum, { oracle: { family }, error }) => {
      const unsolved = this.weightOf(family.blocks.filter((block) => !this.answers.has(block)));
      return unsolved > 0 ? sum + (error * unsolved) / this.weightOf(family.blocks) : sum;
    }, 0);
  }

  private weightOf(blocks: readonly number[]): number {
    return blocks.reduce((sum, block) => sum + this.program.blocks[block].weight, 0);
  }

  /** The family's weight, times the mean error that the sampled members showed. */
  private errorOf({ family }: FamilyOracle, sample: number[], expected: (Inferred | undefined)[]): number {
    const errors = sample.map((member, k) => {
      const { value } = this.answers.get(family.blocks[member])!;
      const guess = expected[k]?.value;
      return guess === undefined ? Math.abs(value) : Math.max(0, value - guess);
    });
    return (this.weightOf(family.blocks) * errors.reduce((sum, error) => sum + error)) / errors.length;
  }
}
