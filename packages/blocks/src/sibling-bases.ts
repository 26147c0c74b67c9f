import { linkedValues, type Program } from '@centrecut/program';
import { relativeDistance, type CostSamples } from './likeness.ts';

/** A smaller block is solved too soon to be worth a round's wait. */
const LEAST_ENTRIES = 20_000;
/** Stands for the siblings' other differences, such as their demands. */
const OWN_ADVANTAGE = 0.25;
/** Of a template's blocks, so many at most are held against each of the others. */
const MOST_LEADERS = 16;

/** A block that starts from the basis that `source` finds in the round before, or else from its own. */
export interface Turn {
  block: number;
  source?: number;
}

/**
 * After a long step, a sibling's basis at the new point is a better start than a block's own at the old one: four
 * times as quick in the second iteration of a European run. Siblings are the blocks of one template.
 */
export class SiblingBases {
  /** By large block: the linked values at which it found its basis. */
  private readonly solvedAt = new Map<number, Float64Array>();

  constructor(
    private readonly program: Program,
    private readonly costs: CostSamples,
  ) {}

  note(block: number, point: Float64Array): void {
    const { template, links } = this.program.blocks[block];
    if (this.program.templates[template].matrix.values.length >= LEAST_ENTRIES)
      this.solvedAt.set(block, linkedValues(links, point));
  }

  /**
   * Up to three rounds: the middle block of each template, a few that are spread over it, and the rest. A block whose
   * basis is not fresh is left to its twins.
   */
  rounds(blocks: Int32Array, point: Float64Array, isFresh: (block: number) => boolean): Turn[][] {
    const byTemplate = new Map<number, number[]>();
    for (const block of blocks.filter((each) => this.solvedAt.has(each) && isFresh(each))) {
      const { template } = this.program.blocks[block];
      if (!byTemplate.has(template)) byTemplate.set(template, []);
      byTemplate.get(template)!.push(block);
    }
    const waiting = new Map([...byTemplate.values()].flatMap((siblings) => [...this.sourcesAmong(siblings, point)]));
    const roundOf = (block: number): number => (waiting.has(block) ? 1 + roundOf(waiting.get(block)!) : 0);
    const rounds: Turn[][] = [[]];
    for (const block of blocks) (rounds[roundOf(block)] ??= []).push({ block, source: waiting.get(block) });
    return rounds;
  }

  private sourcesAmong(siblings: number[], point: Float64Array): Map<number, number> {
    const values = new Map(siblings.map((block) => [block, linkedValues(this.program.blocks[block].links, point)]));
    const count = Math.min(MOST_LEADERS, Math.floor(Math.sqrt(2 * siblings.length)));
    const first = siblings[siblings.length >> 1];
    const spread = Array.from({ length: count }, (_, k) => siblings[Math.floor(((k + 0.5) * siblings.length) / count)]);
    const leaders = new Set([first, ...spread]);
    const sources = new Map<number, number>();
    for (const block of siblings.filter((each) => each !== first)) {
      let least = relativeDistance(values.get(block)!, this.solvedAt.get(block)!) - OWN_ADVANTAGE;
      for (const leader of least <= 0 ? [] : leaders.has(block) ? [first] : leaders) {
        const distance = relativeDistance(values.get(block)!, values.get(leader)!) + this.costs.distance(block, leader);
        if (distance >= least) continue;
        least = distance;
        sources.set(block, leader);
      }
    }
    return sources;
  }
}
