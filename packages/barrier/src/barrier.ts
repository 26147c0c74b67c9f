import type { LinearProgram } from '@centrecut/program';
import type { Partition, Solution } from '@centrecut/structure';
import { Part, type Size, type Standing } from './part.ts';
import { partsOf, type Parts } from './parts.ts';
import { Regularisation } from './regularisation.ts';
import { joinedReach, SHARES, total, type Aim, type Reach, type Steps } from './steps.ts';
import { Team } from './team.ts';

/** The share of the way to the boundary that a step goes. */
const STEP_SHARE = 0.95;
const MOST_CENTRINGS = 3;
/** Centring goes on while it lengthens the steps by this factor, and they are shorter than `LONG_STEP`. */
const [LEAST_GAIN, LONG_STEP] = [1.03, 0.9];
/** The first slacks, as a multiple of the first guess's worst violation. */
const FIRST_ROOM = 10;
const MOST_SETTLINGS = 10;
const ALL: Steps = { primal: 1, dual: 1 };

function stepsOf({ primal, dual }: Steps, share = 1, extra = 0): Steps {
  return { primal: Math.min(1, share * primal + extra), dual: Math.min(1, share * dual + extra) };
}

/** The share of a correction that gives the longest step, and that step. A smaller share must be clearly better. */
function bestShare(lengths: readonly number[], without: number): [share: number, length: number] {
  let best: [number, number] = [0, without];
  for (let k = 0; k < SHARES.length; k++)
    if (Math.min(1, lengths[k]) >= (best[0] > 0 ? 1.02 : 1) * Math.min(1, best[1])) best = [SHARES[k], lengths[k]];
  return best;
}

/**
 * A primal-dual interior-point method over a master and blocks: each block factors its own part of the Newton system,
 * and the master their Schur complements. Integers are relaxed. It proposes points, and proves nothing.
 */
export class Barrier {
  private readonly team: Team;
  private readonly master: Part;
  private readonly join: Parts['join'];
  private sides = 0;
  /** The most by which a column's slack and its level disagree. Each step takes its share off that. */
  private boundError = 0;
  private regularisation = new Regularisation(ALL);
  private standing!: Standing;
  /** The shares of the last correction, which the parts take with their next order. */
  private taken = ALL;

  constructor(lp: LinearProgram, partition: Partition, threads: number) {
    const { master, blocks, join } = partsOf(lp, partition);
    this.join = join;
    this.master = new Part(master);
    this.team = new Team(blocks, threads);
  }

  /** Orders the factors, without allocating them, and says how large they are: the master's, then each block's. */
  async analyse(): Promise<Size[]> {
    await this.team.open();
    return [this.master.size(), ...(await this.team.ask('size', () => []))];
  }

  /** From the least-squares solutions of the primal and dual equations, moved inside. */
  async start(): Promise<Standing> {
    const { master, team } = this;
    master.multiply(await team.ask('multiply', () => []));
    await this.factor({ primal: 1, dual: 1e-13 });
    for (const primal of [true, false]) {
      master.fitForward(primal, await team.ask('fitForward', () => [primal]));
      master.fitBackward(primal);
      const atLinks = master.atLinks();
      await team.ask('fitBackward', (block) => [primal, atLinks[block]]);
    }
    master.multiply(await team.ask('multiply', () => []));
    const spreads = [master.spreads(), ...(await team.ask('spreads', () => []))];
    this.sides = total(spreads, ({ sides }) => sides) || 1;
    const [primal, dual] = (['primal', 'dual'] as const).map((side) => {
      const usual = Math.max(1e-3, Math.sqrt(total(spreads, (each) => each[side].squares) / this.sides));
      return { usual, room: Math.max(usual, ...spreads.map((each) => each[side].worst)) };
    });
    this.regularisation = new Regularisation({ primal: primal.usual, dual: dual.usual });
    const room = { primal: FIRST_ROOM * primal.room, dual: dual.room };
    this.boundError = room.primal + primal.room;
    master.moveInside(room);
    await team.ask('moveInside', () => [room]);
    return this.measure();
  }

  async step(): Promise<Standing> {
    const before = this.standing;
    await this.factor(this.regularisation.pulls);
    const steps = stepsOf(await this.findDirection(), STEP_SHARE);
    const { taken } = this;
    this.master.move(taken, steps);
    await this.team.ask('move', () => [taken, steps]);
    this.boundError *= 1 - steps.primal;
    const after = await this.measure();
    this.regularisation.adapt(before, steps, after);
    return after;
  }

  async solution(settled = false): Promise<Solution> {
    return this.join([this.master.point(settled), ...(await this.team.ask('point', () => [settled]))]);
  }

  /** The solution with the least change that meets the rows, and perhaps clears traces; if one is found. */
  async settled(clearsTraces: boolean): Promise<Solution | undefined> {
    const { master, team } = this;
    const { pulls } = this.regularisation;
    if (clearsTraces) await this.factor(pulls).then(() => this.direction({ kind: 'predict' }));
    master.beginSettling(clearsTraces);
    await team.ask('beginSettling', () => [clearsTraces]);
    for (let round = 0, before = Infinity; round < MOST_SETTLINGS; round++) {
      master.settleFactor(pulls, await team.ask('settleFactor', () => [pulls]));
      master.settleForward(await team.ask('settleForward', () => []));
      const own = master.settleBackward();
      const atLinks = master.atLinks();
      const broken = own + total(await team.ask('settleBackward', (block) => [atLinks[block]]), Number);
      if (broken === 0) return this.solution(true);
      if (broken > 2 * before + 10) break;
      before = broken;
    }
    return undefined;
  }

  /** Every later direction is refined once more, for residuals that are as small as they can be. */
  refine(): void {
    this.regularisation.refine();
  }

  close(): void {
    this.team.close();
  }

  private async factor(pulls: Steps): Promise<void> {
    this.master.factor(pulls, await this.team.ask('factor', () => [pulls]));
  }

  /** Predicts, corrects, centres and refines. Returns the longest steps that stay inside. */
  private async findDirection(): Promise<Steps> {
    const { complementarity } = this.standing;
    const predicted = await this.direction({ kind: 'predict' });
    let longest = this.takeAll(predicted);
    const { primal, dual } = stepsOf(longest);
    const change = primal * predicted.byPrimal + dual * predicted.byDual + primal * dual * predicted.byBoth;
    const mu = (Math.min(1, Math.max(0, 1 + change / complementarity) ** 3) * complementarity) / this.sides;
    const corrected = await this.direction({ kind: 'correct', mu });
    longest = this.takeAll(corrected);
    for (let count = 0; count < MOST_CENTRINGS && Math.min(longest.primal, longest.dual) < LONG_STEP; count++) {
      const before = stepsOf(longest);
      longest = this.takeBest(await this.direction({ kind: 'centre', mu, ...stepsOf(longest, 1.5, 0.2) }), longest);
      const after = stepsOf(longest);
      if (!(after.primal + after.dual >= LEAST_GAIN * (before.primal + before.dual))) break;
    }
    for (let round = 0; round < this.regularisation.refinements; round++)
      longest = this.takeAll(await this.direction({ kind: 'refine' }));
    return longest;
  }

  private takeAll({ primal, dual }: Reach): Steps {
    this.taken = ALL;
    return { primal: primal[0], dual: dual[0] };
  }

  private takeBest(reach: Reach, without: Steps): Steps {
    const [primal, dual] = [bestShare(reach.primal, without.primal), bestShare(reach.dual, without.dual)];
    this.taken = { primal: primal[0], dual: dual[0] };
    return { primal: primal[1], dual: dual[1] };
  }

  private async direction(aim: Aim): Promise<Reach> {
    const { master, team, taken } = this;
    master.forward(taken, aim, await team.ask('forward', () => [taken, aim]));
    const own = master.backward();
    const atLinks = master.atLinks();
    return joinedReach([own, ...(await team.ask('backward', (block) => [atLinks[block]]))]);
  }

  private async measure(): Promise<Standing> {
    const atLinks = this.master.atLinks('point');
    const blocks = await this.team.ask('measure', (block) => [atLinks[block]]);
    const parts = [
      this.master.measure(
        undefined,
        blocks.map(({ share }) => share),
      ),
      ...blocks,
    ];
    return (this.standing = {
      primalCost: total(parts, ({ primalCost }) => primalCost),
      dualCost: total(parts, ({ dualCost }) => dualCost),
      complementarity: total(parts, ({ complementarity }) => complementarity),
      primalError: Math.max(this.boundError, ...parts.map(({ primalError }) => primalError)),
      dualError: Math.max(...parts.map(({ dualError }) => dualError)),
    });
  }
}
