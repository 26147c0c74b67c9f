import { channel } from 'node:diagnostics_channel';
import type { Program } from '@centrecut/program';
import { leavesBasis } from './bases.ts';
import type { Answer, Evaluator, Request } from './evaluator.ts';
import { CostSamples } from './likeness.ts';
import { SiblingBases, type Turn } from './sibling-bases.ts';
import { TwinBases } from './twin-bases.ts';

/** Blocks to solve side by side. None sees a basis that another finds in the same round. */
export interface Round extends Request {
  /** For each of `blocks`, the block from whose last basis it starts, or `COLD`. */
  sources: Int32Array;
}

/** A round begins, or with `answers` ends. The benchmarks listen, to record each block's time. */
export interface RoundEvent {
  round: Round;
  answers?: Answer[];
}
const ROUNDS = channel('centrecut.rounds');

/** From the program's hint if it has one, and otherwise from slacks. */
export const COLD = -1;

/** As `Evaluator.evaluate`. A round that is rejected changes no block's basis. */
export type SolveRound = (round: Round, signal?: AbortSignal) => Promise<Answer[]>;

/** A basis from more than this many requests ago is stale, as when oracles leave most blocks unsolved. */
const STALE_REQUESTS = 2;
const NEVER = 0;

function alone(blocks: Int32Array): Turn[] {
  return Array.from(blocks, (block) => ({ block }));
}

/** A way to group blocks that can use each other's bases. */
interface Family {
  of: (block: number) => number;
  hasBasis: (family: number) => boolean;
}

/**
 * Chooses each solve's starting basis from the requests so far and nothing else, so that the answers are the same
 * wherever and in whichever order the blocks are solved. A block starts from its own last basis. Without one, or with
 * a stale one, it starts from the nearest twin's, or else from that of its template's first block
 * to be solved. Where a family has no basis yet, one of its blocks goes first, in a round of its own. After a long
 * step, large blocks wait likewise for a sibling's new basis.
 */
export class WarmStarts implements Evaluator {
  /** By block: the request that gave it its basis. */
  private readonly solvedIn: Int32Array;
  private readonly twins: TwinBases;
  private readonly siblings: SiblingBases;
  /** By template: the first block to have a basis. */
  private readonly firstSolved = new Map<number, number>();
  private requests = 0;

  constructor(
    private readonly program: Program,
    private readonly solveRound: SolveRound,
  ) {
    this.solvedIn = new Int32Array(program.blocks.length);
    const costs = new CostSamples(program);
    this.twins = new TwinBases(program, costs);
    this.siblings = new SiblingBases(program, costs);
  }

  async evaluate(request: Request, signal?: AbortSignal): Promise<Answer[]> {
    this.requests++;
    const early = new Map<number, Answer>();
    let { blocks } = request;
    const families: Family[] = [
      { of: (block) => this.program.blocks[block].template, hasBasis: (template) => this.firstSolved.has(template) },
      { of: this.twins.familyOf, hasBasis: (family) => this.twins.hasBasis(family) },
    ];
    for (const family of request.mode === 'ray' ? [] : families) {
      const first = this.firstOfEach(blocks, family);
      if (first.length === 0) continue;
      for (const answer of await this.solve(request, alone(first), signal)) early.set(answer.block, answer);
      blocks = blocks.filter((block) => !early.has(block));
    }
    const isFresh = (block: number): boolean => this.isFresh(block);
    const rounds = request.mode === 'ray' ? [alone(blocks)] : this.siblings.rounds(blocks, request.point, isFresh);
    for (const turns of rounds.slice(0, -1))
      for (const answer of await this.solve(request, turns, signal)) early.set(answer.block, answer);
    const rest = await this.solve(request, rounds.at(-1)!, signal);
    if (early.size === 0) return rest;
    let next = 0;
    return Array.from(request.blocks, (block) => early.get(block) ?? rest[next++]);
  }

  /** The first block of each family that has no basis, and in which others would gain by waiting for one. */
  private firstOfEach(blocks: Int32Array, { of, hasBasis }: Family): Int32Array {
    const firsts = new Map<number, number>();
    const awaited = new Set<number>();
    for (const block of blocks) {
      if (this.solvedIn[block] !== NEVER || this.isHinted(block)) continue;
      const family = of(block);
      if (hasBasis(family)) continue;
      if (firsts.has(family)) awaited.add(firsts.get(family)!);
      else firsts.set(family, block);
    }
    return Int32Array.from(awaited);
  }

  private async solve(request: Request, turns: Turn[], signal?: AbortSignal): Promise<Answer[]> {
    const blocks = Int32Array.from(turns, ({ block }) => block);
    // A sibling that was infeasible has left no new basis.
    const sources = Int32Array.from(turns, ({ block, source }) =>
      source !== undefined && this.solvedIn[source] === this.requests ? source : this.sourceOf(block, request.point),
    );
    const round = { ...request, blocks, sources };
    ROUNDS.publish({ round } satisfies RoundEvent);
    const answers = await this.solveRound(round, signal);
    ROUNDS.publish({ round, answers } satisfies RoundEvent);
    blocks.forEach((block, k) => {
      if (!leavesBasis(request.mode, answers[k].status)) return;
      const { template } = this.program.blocks[block];
      this.solvedIn[block] = this.requests;
      this.twins.note(block, request.point);
      this.siblings.note(block, request.point);
      if (!this.firstSolved.has(template)) this.firstSolved.set(template, block);
    });
    return answers;
  }

  private sourceOf(block: number, point: Float64Array): number {
    const solvedIn = this.solvedIn[block];
    if (solvedIn === NEVER && this.isHinted(block)) return COLD;
    if (this.isFresh(block)) return block;
    const fallback = solvedIn === NEVER ? this.firstSolved.get(this.program.blocks[block].template) : block;
    return this.twins.nearest(block, point) ?? fallback ?? COLD;
  }

  private isFresh(block: number): boolean {
    return this.solvedIn[block] !== NEVER && this.requests - this.solvedIn[block] <= STALE_REQUESTS;
  }

  private isHinted(block: number): boolean {
    return Boolean(this.program.hints?.bases?.[block]);
  }
}
