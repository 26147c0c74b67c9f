import { setImmediate } from 'node:timers/promises';
import type { Answer, Evaluator, Query } from '@centrecut/blocks';
import { primalPoint } from '@centrecut/lp';
import {
  compensatedDot,
  FAR_BOUND,
  FEASIBILITY_TOLERANCE,
  OPTIMALITY_TOLERANCE,
  programSize,
  type CompensatedSum,
  type Program,
} from '@centrecut/program';
import { cutValue, type BlockCut } from '../cuts/cut.ts';
import type { DualArchive } from '../cuts/dual-archive.ts';
import type { Oracles } from '../oracles/oracles.ts';
import type { Solved } from '../oracles/sampler.ts';
import type { Incumbent } from '../progress/bounds.ts';
import type { Clock } from '../progress/clock.ts';
import type { Ending } from '../progress/ending.ts';
import type { Limits } from '../progress/limits.ts';
import { describeRay, describeUnboundedBlock } from '../results/diagnosis.ts';
import { INEXACT } from '../tuning.ts';

/** Where the blocks are to be solved, and how. Without oracles, a `sample` and a `proof` solve every block too. */
export type Trial = { point: Float64Array } & (
  | { kind: 'exact' }
  /** The point is a direction, along which the master is unbounded. */
  | { kind: 'ray' }
  /** Every block, but only until the cuts together are thought to fall short by this much. */
  | { kind: 'inexact'; allowance: number }
  /** A few blocks, and oracles for the rest. `gap` is absolute. */
  | { kind: 'sample'; gap: number }
  /** In stages, so as to give up early on a sampled point that no longer seems `goodEnough`. */
  | { kind: 'proof'; goodEnough: (value: number) => boolean }
);

/** What the blocks said of one trial. */
export interface Evaluation {
  cuts: BlockCut[];
  /** Where every block was solved, and the point is feasible. */
  feasible?: Incumbent;
  /** With inexact solves or oracles: by how much the cuts are thought to fall short of the point's cost. */
  error?: number;
  /** A block or a ray is unbounded, or the work was cut short. */
  ending?: Ending;
}

interface Parts {
  evaluator: Evaluator;
  clock: Clock;
  limits: Limits;
  oracles?: Oracles;
  /** Where the duals behind the cuts are kept, if they are wanted. */
  archive?: DualArchive;
}

/** Solves the blocks at points and along rays. */
export class Subproblems {
  private readonly everyBlock: Int32Array;
  private readonly large: boolean;
  private wereInfeasible = false;
  private iteration = 1;

  constructor(
    private readonly program: Program,
    private readonly parts: Parts,
    public blockSolves = 0,
  ) {
    this.everyBlock = Int32Array.from(program.blocks.keys());
    this.large = programSize(program).entries >= INEXACT.blockEntries * program.blocks.length;
  }

  get sampling(): boolean {
    return this.parts.oracles !== undefined;
  }

  /** Whether inexact solves pay: the blocks are large, and none has been infeasible, which such a solve can miss. */
  get suitInexactSolves(): boolean {
    return this.large && !this.sampling && !this.wereInfeasible;
  }

  /** @param iteration For the workers' logs. */
  async evaluate(trial: Trial, iteration = this.iteration): Promise<Evaluation | undefined> {
    const { oracles, limits } = this.parts;
    this.iteration = iteration;
    return this.unlessAborted(limits.signal, () => {
      if (trial.kind === 'ray') return this.alongRay(trial.point);
      if (oracles && trial.kind === 'sample') return this.bySample(oracles, trial.point, trial.gap);
      if (oracles && trial.kind === 'proof') return this.inStages(oracles, trial.point, trial.goodEnough);
      if (trial.kind === 'inexact') return this.inexactly(trial.point, trial.allowance);
      return this.exactly({ mode: 'outputs', point: trial.point }, limits.signal);
    });
  }

  /** Solves every block after the search has ended, so that only cancellation can cut it short. */
  evaluateAfterwards(query: Query): Promise<(Evaluation & { answers: Answer[] }) | undefined> {
    const { cancellation } = this.parts.limits;
    return this.unlessAborted(cancellation, () => this.exactly(query, cancellation));
  }

  private async unlessAborted<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (signal?.aborted) return undefined;
      throw error;
    }
  }

  private async exactly(query: Query, signal?: AbortSignal): Promise<Evaluation & { answers: Answer[] }> {
    const answers = await this.solve(this.everyBlock, query, signal);
    this.parts.oracles?.learn(query.point, answers);
    return { ...this.judged(query.point, answers), answers };
  }

  private async inexactly(point: Float64Array, allowance: number): Promise<Evaluation> {
    const { blocks } = this.program;
    const query = { mode: 'cut' as const, point, allowance: allowance / blocks.length };
    const answers = await this.solve(this.everyBlock, query, this.parts.limits.signal);
    let error = 0;
    for (const answer of answers) {
      const { weight, links } = blocks[answer.block];
      error += weight * Math.max(0, answer.value - cutValue(answer, links, point));
    }
    return { ...this.cutsOf(answers), error: answers.every(({ status }) => status === 'optimal') ? error : Infinity };
  }

  private async bySample(oracles: Oracles, point: Float64Array, gap: number): Promise<Evaluation> {
    const { answers, cuts, error } = await oracles.sample(point, this.solverAt({ mode: 'cut', point }), gap);
    return { ...this.cutsOf(answers, cuts), error };
  }

  private async inStages(
    oracles: Oracles,
    point: Float64Array,
    goodEnough: (value: number) => boolean,
  ): Promise<Evaluation> {
    const solve = this.solverAt({ mode: 'outputs', point });
    let solved: Solved[] = [];
    for await (const { answers, cuts, error } of oracles.growingSamples(point, solve)) {
      solved = answers;
      const estimate = this.program.master.offset + this.costOf(point, [...answers, ...cuts]).value + error;
      if (!(error < Infinity && goodEnough(estimate))) return { ...this.cutsOf(answers, cuts), error };
    }
    const known = new Set(solved.map(({ block }) => block));
    const unsolved = [...this.everyBlock].filter((block) => !known.has(block));
    const rest = unsolved.length > 0 ? await solve(unsolved) : [];
    oracles.learn(point, rest);
    return this.judged(
      point,
      [...solved, ...rest].sort((a, b) => a.block - b.block),
    );
  }

  /** Far along a ray of the master, the blocks either cut it off or prove that the objective falls for ever. */
  private async alongRay(ray: Float64Array): Promise<Evaluation> {
    const answers = await this.solve(this.everyBlock, { mode: 'ray', point: ray }, this.parts.limits.signal);
    const { value, size } = this.costOf(ray, answers);
    const falls: Ending = { status: 'unbounded', diagnosis: describeRay(this.program, ray) };
    return { ...(value < -OPTIMALITY_TOLERANCE * size && { ending: falls }), ...this.cutsOf(answers) };
  }

  private judged(plan: Float64Array, answers: readonly Solved[]): Evaluation {
    const { master } = this.program;
    const holds = primalPoint(master, plan, { tolerance: FEASIBILITY_TOLERANCE }).violation === 0;
    if (!holds || answers.some(({ status }) => status !== 'optimal')) return this.cutsOf(answers);
    const value = master.offset + this.costOf(plan, answers).value;
    if (this.isLostInRounding(plan, value, answers)) return this.cutsOf(answers);
    const blocks = answers.map(({ value: cost, outputs, columns }) => ({
      value: cost,
      outputs: outputs.slice(),
      ...(columns && { columns }),
    }));
    return { ...this.cutsOf(answers), feasible: { value, plan, blocks } };
  }

  /** At a limit that stands for "none", a plan's cost can be the small difference of huge terms, and mean nothing. */
  private isLostInRounding(plan: Float64Array, value: number, answers: readonly Answer[]): boolean {
    const far = plan.map((amount) => (Math.abs(amount) >= FAR_BOUND ? amount : 0));
    if (!far.some(Boolean)) return false;
    let { size } = compensatedDot(this.program.master.cost, far);
    for (const { block, slopes } of answers) {
      const { links, weight } = this.program.blocks[block];
      slopes.forEach((slope, k) => (size += weight * Math.abs(slope * far[links[k]])));
    }
    return Number.EPSILON * size > OPTIMALITY_TOLERANCE * Math.abs(value);
  }

  private cutsOf(answers: readonly Solved[], inferred: readonly BlockCut[] = []): Evaluation {
    const cuts = answers.flatMap(({ block, status, constant, slopes, duals }): BlockCut[] =>
      status === 'unbounded'
        ? []
        : [{ block, kind: status === 'optimal' ? 'optimality' : 'feasibility', constant, slopes, duals }],
    );
    const unbounded = answers.find(({ status }) => status === 'unbounded');
    const ending: Ending | undefined = unbounded && {
      status: 'unbounded',
      diagnosis: describeUnboundedBlock(this.program, unbounded.block),
    };
    return { cuts: [...cuts, ...inferred], ...(ending && { ending }) };
  }

  private solverAt(query: Query): (blocks: number[]) => Promise<Solved[]> {
    return (blocks) => this.solve(Int32Array.from(blocks), query, this.parts.limits.signal);
  }

  private async solve(blocks: Int32Array, query: Query, signal?: AbortSignal): Promise<Solved[]> {
    const { evaluator, clock, archive } = this.parts;
    const request = { ...query, ...(archive && { withDuals: true }), iteration: this.iteration, blocks };
    const [answers]: [Solved[], unknown] = await Promise.all([
      clock.timed('blocks', () => evaluator.evaluate(request, signal)),
      archive && setImmediate().then(() => archive.compact()),
    ]);
    this.blockSolves += answers.length;
    this.wereInfeasible ||= answers.some(({ status }) => status === 'infeasible');
    for (const answer of answers) if (answer.rowDuals) answer.duals = archive?.store(answer.rowDuals);
    return answers;
  }

  private costOf(x: Float64Array, answers: readonly Pick<Answer, 'block' | 'value'>[]): CompensatedSum {
    const cost = compensatedDot(this.program.master.cost, x);
    for (const { block, value } of answers) cost.add(this.program.blocks[block].weight * value);
    return cost;
  }
}
