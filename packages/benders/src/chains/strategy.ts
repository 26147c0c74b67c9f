import { hasIntegers, InputError, type Program, type Result } from '@centrecut/program';
import {
  BARRIER_GRAIN,
  BENDERS_GRAIN,
  operationalInteger,
  partitionFor,
  split,
  type Partition,
  type Solution,
} from '@centrecut/structure';
import { byBarrier, type Task } from './by-barrier.ts';
import { byCuts } from './by-cuts.ts';
import type { Proofs } from './proofs.ts';
import { repair, withIntegersAt } from './repair.ts';
import type { Run } from './run.ts';

/** The method that was used last and why; or why the program is better solved as it was given, as a clause. */
export type Verdict = NonNullable<Result['method']> | { unsplit: string };

/** Benders starts from the barrier's point at this gap. Its own first points are absurd, and slow to evaluate. */
const ROUGH_GAP = 0.1;
/** The relaxation is solved to this share of the gap, which leaves the rest for rounding. */
const RELAXED_GAP = 0.1;
/** From this many entries the barrier method is tried even on a program without blocks. */
const LARGE_ENTRIES = 300_000;
const NO_BLOCKS = 'no blocks were found in its matrix';

function wantsCuts({ method, stabilisation, centre, cutGroups, oracles, preset }: Run['options']): boolean {
  return method
    ? method === 'benders'
    : [stabilisation, centre, cutGroups, oracles, preset].some((option) => option !== undefined);
}

/** The methods, in the orders in which they are tried on one partition. What they find is left in `proofs`. */
class Strategy {
  /** The last point of the barrier method that was checked. */
  private last?: Solution;

  constructor(
    private readonly program: Program,
    private readonly partition: Partition,
    private readonly proofs: Proofs,
    private readonly run: Run,
  ) {}

  async barrierAlone(reason = `${this.found}.`): Promise<Verdict> {
    const { proofs, run } = this;
    const failure = await this.barrier({ gap: proofs.gap, polish: run.settings.polish, done: () => proofs.converged });
    return failure && !run.over ? { unsplit: failure } : { name: 'barrier', reason };
  }

  /** Rounds the relaxation's integers. Where that leaves a gap, Benders goes on from there. */
  async roundingFirst(): Promise<Verdict> {
    const { proofs, run } = this;
    const failure = await this.barrier({
      gap: RELAXED_GAP * proofs.gap,
      polish: false,
      done: () => proofs.lower > -Infinity,
    });
    if (this.ended) return { name: 'barrier', reason: `${this.found}.` };
    if (failure || !this.last) return { unsplit: failure ?? 'its relaxation has no plan' };
    // Rounding up makes room wherever the integers are capacities.
    for (const round of [Math.round, (value: number) => Math.ceil(value - 1e-3)])
      if (await repair(withIntegersAt(proofs.reduction.lp, this.last.columns, round), proofs, run)) break;
    return this.ended ? { name: 'barrier', reason: `${this.found}, and the integers were rounded.` } : this.cuts();
  }

  async cutsFirst(): Promise<Verdict> {
    const done = (): boolean => this.last !== undefined;
    if (await this.barrier({ gap: Math.max(ROUGH_GAP, this.proofs.gap), polish: false, done })) this.last = undefined;
    return this.proofs.conflict ? { name: 'barrier', reason: `${this.found}.` } : this.cuts();
  }

  private get ended(): boolean {
    return this.proofs.converged || this.proofs.conflict !== undefined || this.run.over;
  }

  private get found(): string {
    const { blocks, cut } = this.partition;
    if (blocks < 2) return `The program was not split: ${NO_BLOCKS}`;
    const source = this.program.hints?.rowBlocks ? 'The decomposition gives' : 'The matrix splits into';
    return `${source} ${blocks} ${cut.includes(1) ? 'chained ' : ''}blocks`;
  }

  private barrier(aim: Pick<Task, 'gap' | 'polish' | 'done'>): Promise<string | undefined> {
    const { proofs, partition } = this;
    const task: Task = {
      ...aim,
      lp: proofs.reduction.lp,
      partition,
      costOf: (cost) => proofs.costOf(cost),
      take: (solution) => proofs.takeBoth((this.last = solution)) < Infinity,
      refutes: (rowDuals) => proofs.takeRay(rowDuals),
    };
    return byBarrier(task, proofs, this.run);
  }

  private async cuts(): Promise<Verdict> {
    const { proofs, run } = this;
    const { lp } = proofs.reduction;
    const stalled = await byCuts(split(lp, this.partition), this.last, this.program, proofs, run);
    if (!stalled || run.over) return { name: 'benders', reason: `${this.found}.` };
    return hasIntegers(lp) || !this.last ? { unsplit: stalled } : this.barrierAlone(`${this.found}, but ${stalled}.`);
  }
}

/** Chooses the blocks and the methods, and runs them. */
export async function solveSplit(program: Program, proofs: Proofs, run: Run): Promise<Verdict> {
  const { reduction } = proofs;
  const { lp } = reduction;
  const { method } = run.options;
  if (lp.cost.length === 0) return { unsplit: 'its bounds alone settle it' };
  const cuts = wantsCuts(run.options);
  const integers = hasIntegers(lp);
  const partition = partitionFor(reduction, cuts || integers ? BENDERS_GRAIN : BARRIER_GRAIN, program.hints?.rowBlocks);
  const suitsBarrier = !cuts && !integers && (method === 'barrier' || lp.matrix.values.length >= LARGE_ENTRIES);
  if (partition.blocks < 2 && !suitsBarrier) return { unsplit: NO_BLOCKS };
  const integer = operationalInteger(lp, partition);
  if (integer >= 0) {
    const name = program.master.colNames[reduction.colOrigins[integer]];
    const fact = `operation has integer variables${name ? `, such as ${name}` : ''}`;
    if (!method) return { unsplit: `its ${fact}. With --relax it can be split` };
    throw new InputError(
      `The ${fact}, so it cannot be split into blocks. Use --relax to treat them as continuous, or --method monolithic to keep them integer.`,
    );
  }
  const strategy = new Strategy(program, partition, proofs, run);
  if (cuts) return strategy.cutsFirst();
  return integers ? strategy.roundingFirst() : strategy.barrierAlone();
}
