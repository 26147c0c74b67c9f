import type { Answer, Evaluator, Query } from '@centrecut/blocks';
import { dot, type Cut, type Master, type Program } from '@centrecut/program';
import type { CutStore } from './cut-store.ts';
import { describeRay, describeUnboundedBlock } from './diagnosis.ts';
import type { Oracles } from './oracles/oracles.ts';
import type { Progress } from './progress.ts';

/** The objective falls without limit: the program is unbounded if it is feasible at all. */
export class Bottomless extends Error {}

/** Rounding that a plan's rows may show, relative to the size of their terms. */
const ROW_TOLERANCE = 1e-6;

function isWhole({ integer }: Master, x: Float64Array): boolean {
  return !integer || x.every((value, j) => !integer[j] || Number.isInteger(value));
}

export function satisfiesRows({ matrix, rowLower, rowUpper }: Master, x: Float64Array): boolean {
  return rowLower.every((lower, row) => {
    let activity = 0;
    let size = 1;
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      const term = matrix.values[k] * x[matrix.indices[k]];
      activity += term;
      size = Math.max(size, Math.abs(term));
    }
    return Math.max(lower - activity, activity - rowUpper[row]) <= ROW_TOLERANCE * size;
  });
}

function cutsOf(answers: readonly Answer[]): Cut[] {
  return answers
    .filter(({ status }) => status !== 'unbounded')
    .map(({ block, status, constant, slopes }) => ({
      block,
      kind: status === 'optimal' ? 'optimality' : 'feasibility',
      constant,
      slopes,
    }));
}

/** Solves the blocks at points and along rays. Each trial is an iteration: it adds cuts, and may improve the best plan. */
export class Trials {
  private readonly everyBlock: Int32Array;
  private sampled?: { point: Float64Array; error: number };
  private lastError = 0;

  constructor(
    private readonly program: Program,
    private readonly evaluator: Evaluator,
    private readonly store: CutStore,
    private readonly progress: Progress,
    private readonly oracles?: Oracles,
  ) {
    this.everyBlock = Int32Array.from(program.blocks.keys());
  }

  /** The cost of a point: Infinity where it is infeasible. */
  async tryPoint(point: Float64Array, signal = this.progress.signal): Promise<number> {
    const answers = await this.round({ mode: 'outputs', point }, signal);
    this.oracles?.learn(point, answers);
    return this.judge(point, answers);
  }

  /** Evaluates the best point that was only sampled, if there is one, without starting another iteration. */
  async settleEstimate(signal?: AbortSignal): Promise<void> {
    const point = this.sampled?.point;
    if (point) this.judge(point, await this.solveAll({ mode: 'outputs', point }, signal));
  }

  private judge(point: Float64Array, answers: readonly Answer[]): number {
    const { master } = this.program;
    const feasible = satisfiesRows(master, point) && answers.every(({ status }) => status === 'optimal');
    const value = feasible ? master.offset + this.costOf(point, answers) : Infinity;
    this.forgetEstimate();
    this.progress.relaxedUpper = Math.min(this.progress.relaxedUpper, value);
    if (value < this.progress.upper && isWhole(master, point)) {
      this.progress.best = {
        value,
        plan: point,
        blocks: answers.map((answer) => ({ value: answer.value, outputs: answer.outputs.slice() })),
      };
    }
    return value;
  }

  /** Whether `samplePoint` solves only some of the blocks. */
  get sampling(): boolean {
    return this.oracles !== undefined;
  }

  /** With oracles, an estimate of the point's cost from a few solves; otherwise as `tryPoint`. */
  async samplePoint(point: Float64Array, gap: number, signal: AbortSignal): Promise<number> {
    if (!this.oracles) return this.tryPoint(point, signal);
    const solve = (blocks: number[]): Promise<Answer[]> =>
      this.solve(Int32Array.from(blocks), { mode: 'cut', point }, signal);
    const { answers, cuts, error } = await this.oracles.survey(point, solve, gap);
    this.finishRound(answers, cuts, point);
    if (error === Infinity) return Infinity;
    // A few solves can be lucky once.
    const cautious = Math.max(error, (error + this.lastError) / 2);
    this.lastError = error;
    const value = this.store.modelValue(point) + cautious;
    if (value < Math.min(this.estimate()?.value ?? Infinity, this.progress.upper))
      this.sampled = { point, error: cautious };
    return value;
  }

  /** As `tryPoint`, but in stages, so as to give up early on a sampled point that no longer seems `goodEnough`. */
  async provePoint(point: Float64Array, goodEnough: (value: number) => boolean, signal: AbortSignal): Promise<number> {
    const { master } = this.program;
    const solve = (blocks: number[]): Promise<Answer[]> =>
      this.solve(Int32Array.from(blocks), { mode: 'outputs', point }, signal);
    let solved: Answer[] = [];
    for await (const { answers, cuts, error } of this.oracles?.closerLooks(point, solve) ?? []) {
      solved = answers;
      const estimate = master.offset + this.costOf(point, [...answers, ...cuts]) + error;
      if (error < Infinity && goodEnough(estimate)) continue;
      this.finishRound(answers, cuts, point);
      this.forgetEstimate();
      if (error === Infinity) return Infinity;
      this.sampled = { point, error: (this.lastError = error) };
      return estimate;
    }
    const known = new Set(solved.map(({ block }) => block));
    const unsolved = [...this.everyBlock].filter((block) => !known.has(block));
    const rest = unsolved.length > 0 ? await solve(unsolved) : [];
    this.oracles?.learn(point, rest);
    const answers = [...solved, ...rest].sort((a, b) => a.block - b.block);
    this.finishRound(answers, [], point);
    return this.judge(point, answers);
  }

  /** The best point that was only sampled, at its cost as now estimated. It steers, and proves nothing. */
  estimate(): { point: Float64Array; value: number } | undefined {
    return (
      this.sampled && {
        point: this.sampled.point,
        value: this.store.modelValue(this.sampled.point) + this.sampled.error,
      }
    );
  }

  forgetEstimate(): void {
    this.sampled = undefined;
  }

  /** Far along a ray of the master, the blocks either cut it off or prove that the objective falls for ever. */
  async tryRay(ray: Float64Array): Promise<void> {
    const answers = await this.round({ mode: 'ray', point: ray }, this.progress.signal);
    let size = 0;
    this.program.master.cost.forEach((cost, j) => (size += Math.abs(cost * ray[j])));
    for (const { block, value } of answers) size += this.program.blocks[block].weight * Math.abs(value);
    if (this.costOf(ray, answers) < -1e-9 * size) throw new Bottomless(describeRay(this.program, ray));
  }

  /** Whether every block is feasible at the point, whatever it costs. */
  async isFeasible(point: Float64Array): Promise<boolean> {
    const answers = await this.solveAll({ mode: 'cut', point }, this.progress.signal);
    this.progress.iterations++;
    const cuts = cutsOf(answers).filter(({ kind }) => kind === 'feasibility');
    this.store.addRound(cuts, point);
    return cuts.length === 0;
  }

  solveAll(query: Query, signal?: AbortSignal): Promise<Answer[]> {
    return this.solve(this.everyBlock, query, signal);
  }

  private async solve(blocks: Int32Array, query: Query, signal?: AbortSignal): Promise<Answer[]> {
    const { progress } = this;
    const request = { ...query, iteration: progress.iterations + 1, blocks };
    const answers = await progress.timed('blocks', () => this.evaluator.evaluate(request, signal));
    progress.blockSolves += answers.length;
    return answers;
  }

  private async round(query: Query, signal: AbortSignal): Promise<Answer[]> {
    const answers = await this.solveAll(query, signal);
    this.finishRound(answers, [], query.point);
    return answers;
  }

  private finishRound(answers: readonly Answer[], inferred: readonly Cut[], point: Float64Array): void {
    this.progress.iterations++;
    this.store.addRound([...cutsOf(answers), ...inferred], point);
    const unbounded = answers.find(({ status }) => status === 'unbounded');
    if (unbounded) throw new Bottomless(describeUnboundedBlock(this.program, unbounded.block));
  }

  private costOf(x: Float64Array, answers: readonly Pick<Answer, 'block' | 'value'>[]): number {
    let cost = dot(this.program.master.cost, x);
    for (const { block, value } of answers) cost += this.program.blocks[block].weight * value;
    return cost;
  }
}
