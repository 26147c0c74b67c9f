import type { Program } from '@centrecut/program';
import type { Solution } from '@centrecut/structure';
import { Part, type Size, type Standing } from './part.ts';
import { Regularisation } from './regularisation.ts';
import type { Aim, Reach, Steps } from './sides.ts';
import { Team } from './team.ts';

/** The share of the way to the boundary that a step goes. */
const STEP_SHARE = 0.95;
const MOST_CENTRINGS = 3;
/** Centring goes on while it lengthens the steps by this factor, and they are shorter than `LONG_STEP`. */
const [LEAST_GAIN, LONG_STEP] = [1.03, 0.9];
/** The first slacks, as a multiple of the first guess's worst violation. */
const FIRST_ROOM = 10;

export type Point = Omit<Standing, 'linkResiduals'>;

function total<T>(items: readonly T[], value: (item: T) => number): number {
  return items.reduce((sum, item) => sum + value(item), 0);
}

function joinedReach(reaches: readonly Reach[]): Reach {
  return {
    primal: Math.min(...reaches.map(({ primal }) => primal)),
    dual: Math.min(...reaches.map(({ dual }) => dual)),
    byPrimal: total(reaches, ({ byPrimal }) => byPrimal),
    byDual: total(reaches, ({ byDual }) => byDual),
    byBoth: total(reaches, ({ byBoth }) => byBoth),
  };
}

function stepsOf({ primal, dual }: Steps, share = 1, extra = 0): Steps {
  return { primal: Math.min(1, share * primal + extra), dual: Math.min(1, share * dual + extra) };
}

/**
 * A primal-dual interior-point method over a master and blocks: each block factors its own part of the Newton system,
 * and the master their Schur complements. Integers are relaxed. It proposes points, and proves nothing.
 */
export class Barrier {
  /** Rounds of iterative refinement for each step. */
  refinements = 0;
  private readonly team: Team;
  private readonly master: Part;
  private sides = 0;
  private regularisation = new Regularisation({ primal: 1, dual: 1 });
  private point!: Point;

  /** Each block must have a template of its own, no patches and the weight 1, as those of a split program do. */
  constructor({ master, templates, blocks }: Program, threads: number, signal?: AbortSignal) {
    this.master = new Part({ ...master, blockLinks: blocks.map(({ links }) => links) });
    this.team = new Team(templates, threads, signal);
  }

  /** Orders the factors, without allocating them, and says how large they are: the master's, then each block's. */
  async analyse(): Promise<Size[]> {
    await this.team.open();
    const sizes = [this.master.size(), ...(await this.team.ask('size', () => []))];
    this.sides = Math.max(
      1,
      total(sizes, ({ sides }) => sides),
    );
    return sizes;
  }

  /** From the least-squares solutions of the primal and dual equations, moved inside (Mehrotra, 1992). */
  async start(): Promise<Point> {
    const { master, team } = this;
    const levels = master.linkLevels();
    master.prepareFit();
    await team.ask('prepareFit', (block) => [levels[block]]);
    await this.factor();
    const fit = async (primal: boolean): Promise<{ usual: number; room: number }> => {
      master.fitForward(primal, await team.ask('fitForward', () => [primal]));
      const own = master.fitBackward(primal);
      const steps = master.linkSteps();
      const spreads = [own, ...(await team.ask('fitBackward', (block) => [primal, steps[block]]))];
      const usual = Math.max(1e-3, Math.sqrt(total(spreads, ({ squares }) => squares) / this.sides));
      return { usual, room: Math.max(usual, ...spreads.map(({ worst }) => worst)) };
    };
    const [primal, dual] = [await fit(true), await fit(false)];
    this.regularisation = new Regularisation({ primal: primal.usual, dual: dual.usual });
    const room = { primal: FIRST_ROOM * primal.room, dual: dual.room };
    master.shift(room);
    await team.ask('shift', () => [room]);
    return (this.point = await this.measure());
  }

  async step(): Promise<Point> {
    const before = this.point;
    await this.factor();
    const steps = stepsOf(await this.bestDirection(before.complementarity), STEP_SHARE);
    this.master.move(steps);
    await this.team.ask('move', () => [steps]);
    const after = (this.point = await this.measure());
    this.regularisation.adapt(before.primalError, steps.primal, after.primalError);
    return after;
  }

  /** The master's, then each block's. */
  async solutions(): Promise<Solution[]> {
    return [this.master.solution(), ...(await this.team.ask('solution', () => []))];
  }

  close(): void {
    this.team.close();
  }

  private async factor(): Promise<void> {
    const { pulls } = this.regularisation;
    this.master.factor(pulls, await this.team.ask('factor', () => [pulls]));
  }

  /** Predicts, corrects and centres. The parts are left holding the direction. */
  private async bestDirection(complementarity: number): Promise<Steps> {
    const predicted = await this.direction({ kind: 'predict' });
    await this.accept();
    const { primal, dual } = stepsOf(predicted);
    const change = primal * predicted.byPrimal + dual * predicted.byDual + primal * dual * predicted.byBoth;
    const mu = (Math.min(1, (1 + change / complementarity) ** 3) * complementarity) / this.sides;
    let reach = await this.direction({ kind: 'correct', mu });
    await this.accept();
    for (let count = 0; count < MOST_CENTRINGS && Math.min(reach.primal, reach.dual) < LONG_STEP; count++) {
      const centred = await this.direction({ kind: 'centre', mu, ...stepsOf(reach, 1.5, 0.2) });
      const [before, after] = [stepsOf(reach), stepsOf(centred)];
      const gain = (after.primal + after.dual) / (before.primal + before.dual);
      if (!(gain >= 1)) break;
      await this.accept();
      reach = centred;
      if (gain < LEAST_GAIN) break;
    }
    return reach;
  }

  private async measure(): Promise<Point> {
    const blocks = await this.team.ask('measure', () => []);
    const parts = [this.master.measure(blocks.map(({ linkResiduals }) => linkResiduals)), ...blocks];
    return {
      primalCost: total(parts, ({ primalCost }) => primalCost),
      dualCost: total(parts, ({ dualCost }) => dualCost),
      complementarity: total(parts, ({ complementarity }) => complementarity),
      primalError: Math.max(...parts.map(({ primalError }) => primalError)),
      dualError: Math.max(...parts.map(({ dualError }) => dualError)),
    };
  }

  private async direction(aim: Aim): Promise<Reach> {
    const { master, team } = this;
    master.forward(aim, await team.ask('forward', () => [aim]));
    const own = master.backward();
    const steps = master.linkSteps();
    let reaches = [own, ...(await team.ask('backward', (block) => [steps[block]]))];
    for (let round = 0; round < this.refinements && aim.kind !== 'predict'; round++) {
      master.refineForward(await team.ask('refineForward', () => []));
      const { reach, linkSteps } = master.refineBackward();
      const blocks = await team.ask('refineBackward', (block) => [linkSteps[block]]);
      reaches = [reach, ...blocks.map((block) => block.reach)];
    }
    return joinedReach(reaches);
  }

  private async accept(): Promise<void> {
    this.master.accept();
    await this.team.ask('accept', () => []);
  }
}
