import { costFloor, dot, largestMagnitude, ROUNDING, type Cut, type Program } from '@centrecut/program';
import { MASTER } from '../tuning.ts';
import { cutValue, isFeasibilityCut, PlaneSum, type BlockCut, type MasterCut } from './cut.ts';
import type { CutGroup } from './cut-groups.ts';

function sameCut(a: MasterCut, b: MasterCut): boolean {
  const close = (p: number, q: number): boolean => Math.abs(p - q) <= 10 * ROUNDING * Math.abs(p);
  return close(a.constant, b.constant) && a.slopes.every((slope, k) => close(slope, b.slopes[k]));
}

interface Highest {
  cut?: MasterCut;
  value: number;
}

/** Every cut so far, in the order found. It only grows, so a reader keeps its place by a count. */
export class CutPool {
  readonly cuts: MasterCut[] = [];
  /** False while it holds only floors. */
  hasBlockCuts = false;
  readonly floors: readonly MasterCut[];
  private readonly byGroup: MasterCut[][];
  private readonly groupOf: Int32Array;
  private readonly seenFrom = new WeakMap<Float64Array, { cuts: number; highest: Highest[] }>();

  /** Starts with a flat cut for each group whose cost has a floor. None is assumed: recourse may pay. */
  constructor(
    private readonly program: Program,
    readonly groups: CutGroup[],
  ) {
    this.byGroup = groups.map(() => []);
    this.groupOf = new Int32Array(program.blocks.length);
    groups.forEach(({ blocks, links }, group) => {
      let constant = 0;
      for (const block of blocks) {
        this.groupOf[block] = group;
        constant += program.blocks[block].weight * costFloor(program, block);
      }
      if (Number.isFinite(constant)) this.add({ group, constant, slopes: new Float64Array(links.length), duals: [] });
    });
    this.floors = [...this.cuts];
    this.hasBlockCuts = false;
  }

  add(cut: MasterCut): void {
    this.hasBlockCuts = true;
    const repeats = (known: MasterCut): boolean =>
      known.infeasibleBlock === cut.infeasibleBlock && (!cut.duals || known.duals !== undefined) && sameCut(known, cut);
    if (this.byGroup[cut.group].some(repeats)) return;
    this.byGroup[cut.group].push(cut);
    this.cuts.push(cut);
  }

  /** Adds at most one cut from each block, found at `point`. A group gets a cut only if all its blocks gave one. */
  addRound(round: readonly BlockCut[], point: Float64Array): void {
    const byBlock = new Map(round.filter((cut) => cut.kind === 'optimality').map((cut) => [cut.block, cut]));
    this.groups.forEach(({ blocks }, group) => {
      const parts = blocks.flatMap((block) => byBlock.get(block) ?? []);
      if (parts.length === blocks.length) this.add(this.sum(group, parts));
    });
    for (const cut of this.deepest(round, point)) {
      this.add({ ...this.sum(this.groupOf[cut.block], [cut]), infeasibleBlock: cut.block });
    }
  }

  /** What the cuts so far say that x costs. Asking again about the same array costs only the cuts added since. */
  modelValue(x: Float64Array): number {
    const own = this.program.master.offset + dot(this.program.master.cost, x);
    return this.highest(x).reduce((total, { value }) => total + value, own);
  }

  /** Of each group's optimality cuts, the one that is highest at x. */
  highestAt(x: Float64Array): MasterCut[] {
    return this.highest(x).flatMap(({ cut }) => cut ?? []);
  }

  /** Of each group's optimality cuts, the one that rises most in this direction. */
  steepestAlong(direction: Float64Array): MasterCut[] {
    return this.byGroup.flatMap((cuts, group) => {
      const rises = cuts.map((cut) =>
        isFeasibilityCut(cut) ? -Infinity : cutValue({ ...cut, constant: 0 }, this.groups[group].links, direction),
      );
      return cuts[rises.indexOf(rises.reduce((most, rise) => Math.max(most, rise), -Number.MAX_VALUE))] ?? [];
    });
  }

  /** The cuts that belong to one block each, unweighted, for a related solve. */
  blockCuts(): Cut[] {
    return this.cuts.flatMap(({ group, constant, slopes, infeasibleBlock }): Cut[] => {
      const [block, ...others] = this.groups[group].blocks;
      if (others.length > 0) return [];
      if (infeasibleBlock !== undefined) return [{ block, kind: 'feasibility', constant, slopes }];
      const { weight } = this.program.blocks[block];
      return [
        { block, kind: 'optimality', constant: constant / weight, slopes: slopes.map((slope) => slope / weight) },
      ];
    });
  }

  private highest(x: Float64Array): Highest[] {
    const known = this.seenFrom.get(x) ?? { cuts: 0, highest: this.groups.map((): Highest => ({ value: -Infinity })) };
    this.seenFrom.set(x, known);
    for (; known.cuts < this.cuts.length; known.cuts++) {
      const cut = this.cuts[known.cuts];
      const value = isFeasibilityCut(cut) ? -Infinity : cutValue(cut, this.groups[cut.group].links, x);
      if (value > known.highest[cut.group].value) known.highest[cut.group] = { cut, value };
    }
    return known.highest;
  }

  private sum(group: number, parts: readonly BlockCut[]): MasterCut {
    const { links } = this.groups[group];
    const sum = new PlaneSum(links.length);
    let slotOf: Map<number, number> | undefined;
    for (const part of parts) {
      const own = this.program.blocks[part.block];
      const weight = part.kind === 'optimality' ? own.weight : 1;
      if (own.links !== links) slotOf ??= new Map(Array.from(links, (column, slot) => [column, slot]));
      const slots = own.links === links ? undefined : own.links.map((column) => slotOf!.get(column)!);
      // A block's duals are reported unweighted.
      sum.add(part, weight, { block: part.block, share: weight / own.weight }, slots);
    }
    return { group, ...sum.finish() };
  }

  /** The deepest feasibility cut of each direction. */
  private deepest(round: readonly BlockCut[], point: Float64Array): BlockCut[] {
    const byDirection = new Map<string, { cut: BlockCut; depth: number }>();
    for (const cut of round) {
      if (cut.kind !== 'feasibility') continue;
      const { links } = this.program.blocks[cut.block];
      const size = Math.max(largestMagnitude(cut.slopes), Number.MIN_VALUE);
      const depth = cutValue(cut, links, point) / size;
      const direction = Array.from(cut.slopes, (slope, k) =>
        slope ? `${links[k]}:${Math.fround(slope / size)} ` : '',
      ).join('');
      if (depth > (byDirection.get(direction)?.depth ?? -Infinity)) byDirection.set(direction, { cut, depth });
    }
    return [...byDirection.values()]
      .sort((a, b) => b.depth - a.depth)
      .slice(0, MASTER.feasibilityCuts)
      .map(({ cut }) => cut);
  }
}
