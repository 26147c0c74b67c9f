import { blockData, costFloor, dot, type Cut, type Program } from '@centrecut/program';
import type { CutGroup } from './cut-groups.ts';

/** θ ≥ constant + slopes·x[links] for a group, weights included; or, with `infeasibleBlock`, 0 ≥ the same. */
export interface MasterCut {
  group: number;
  constant: number;
  slopes: Float64Array;
  infeasibleBlock?: number;
}

export function isFeasibilityCut(cut: MasterCut): boolean {
  return cut.infeasibleBlock !== undefined;
}

export type Plane = Pick<Cut, 'constant' | 'slopes'>;

export function cutValue({ constant, slopes }: Plane, links: Int32Array, x: Float64Array): number {
  let value = constant;
  for (let k = 0; k < links.length; k++) value += slopes[k] * x[links[k]];
  return value;
}

/** A weighted mean. A weight that is no positive number counts as next to nothing. */
export function meanPlane(planes: readonly Plane[], weights: Float64Array): Plane {
  const positive = weights.map((weight) => (weight > 0 && weight < 1e300 ? weight : 1e-300));
  const total = positive.reduce((sum, weight) => sum + weight);
  const mean = { constant: 0, slopes: new Float64Array(planes[0].slopes.length) };
  planes.forEach(({ constant, slopes }, i) => {
    const share = positive[i] / total;
    // Any such term would be lost in rounding, or else be a slope far too small for HiGHS.
    if (share < 1e-200) return;
    mean.constant += share * constant;
    for (let k = 0; k < slopes.length; k++) mean.slopes[k] += share * slopes[k];
  });
  return mean;
}

/** Thousands of scenarios often fail for the same few reasons. */
const MOST_FEASIBILITY_CUTS = 200;
const SAME = 1e-11;

function sameCut(a: MasterCut, b: MasterCut): boolean {
  const close = (p: number, q: number): boolean => Math.abs(p - q) <= SAME * Math.abs(p);
  return close(a.constant, b.constant) && a.slopes.every((slope, k) => close(slope, b.slopes[k]));
}

interface Highest {
  cut?: MasterCut;
  value: number;
}

/** Every cut so far, in the order found. It only grows, so a reader keeps its place by a count. */
export class CutStore {
  readonly cuts: MasterCut[] = [];
  private readonly optimalityCuts: MasterCut[][];
  private readonly groupOf: Int32Array;
  private readonly seenFrom = new WeakMap<Float64Array, { cuts: number; highest: Highest[] }>();

  constructor(
    private readonly program: Program,
    readonly groups: CutGroup[],
  ) {
    this.optimalityCuts = groups.map(() => []);
    this.groupOf = new Int32Array(program.blocks.length);
    groups.forEach(({ blocks }, group) => blocks.forEach((block) => (this.groupOf[block] = group)));
  }

  add(cut: MasterCut): void {
    if (cut.infeasibleBlock === undefined) {
      if (this.optimalityCuts[cut.group].some((known) => sameCut(known, cut))) return;
      this.optimalityCuts[cut.group].push(cut);
    }
    this.cuts.push(cut);
  }

  /** A flat cut for each group whose cost has a floor. None is assumed: recourse may pay. */
  addFloors(): void {
    this.groups.forEach(({ blocks, links }, group) => {
      let constant = 0;
      for (const block of blocks)
        constant += this.program.blocks[block].weight * costFloor(blockData(this.program, block));
      if (Number.isFinite(constant)) this.add({ group, constant, slopes: new Float64Array(links.length) });
    });
  }

  /** Adds at most one cut from each block, found at `point`. A group gets a cut only if all its blocks gave one. */
  addRound(round: readonly Cut[], point: Float64Array): void {
    const byBlock = new Map(round.filter((cut) => cut.kind === 'optimality').map((cut) => [cut.block, cut]));
    this.groups.forEach(({ blocks }, group) => {
      const parts = blocks.flatMap((block) => byBlock.get(block) ?? []);
      if (parts.length === blocks.length) this.add(this.sum(group, parts));
    });
    for (const cut of this.strongest(round, point)) {
      this.add({ ...this.sum(this.groupOf[cut.block], [cut]), infeasibleBlock: cut.block });
    }
  }

  /** What the cuts so far say that x costs. Asking again about the same array costs only the cuts added since. */
  modelValue(x: Float64Array): number {
    const highest = this.highest(x);
    const own = this.program.master.offset + dot(this.program.master.cost, x);
    return highest.reduce((total, { value }) => total + value, own);
  }

  /** Of each group's optimality cuts, the one that is highest at x. */
  highestAt(x: Float64Array): MasterCut[] {
    return this.highest(x).flatMap(({ cut }) => cut ?? []);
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

  private sum(group: number, parts: readonly Cut[]): MasterCut {
    const { links } = this.groups[group];
    const cut = { group, constant: 0, slopes: new Float64Array(links.length) };
    let slotOf: Map<number, number> | undefined;
    for (const { block, kind, constant, slopes } of parts) {
      const own = this.program.blocks[block];
      const weight = kind === 'optimality' ? own.weight : 1;
      cut.constant += weight * constant;
      if (own.links !== links) slotOf ??= new Map(Array.from(links, (column, slot) => [column, slot]));
      for (let k = 0; k < slopes.length; k++) cut.slopes[slotOf?.get(own.links[k]) ?? k] += weight * slopes[k];
    }
    return cut;
  }

  /** The deepest feasibility cut of each direction. */
  private strongest(round: readonly Cut[], point: Float64Array): Cut[] {
    const byDirection = new Map<string, { cut: Cut; depth: number }>();
    for (const cut of round) {
      if (cut.kind !== 'feasibility') continue;
      const { links } = this.program.blocks[cut.block];
      const size = cut.slopes.reduce((most, slope) => Math.max(most, Math.abs(slope)), Number.MIN_VALUE);
      const depth = cutValue(cut, links, point) / size;
      const direction = Array.from(cut.slopes, (slope, k) =>
        slope ? `${links[k]}:${Math.fround(slope / size)} ` : '',
      ).join('');
      if (depth > (byDirection.get(direction)?.depth ?? -Infinity)) byDirection.set(direction, { cut, depth });
    }
    return [...byDirection.values()]
      .sort((a, b) => b.depth - a.depth)
      .slice(0, MOST_FEASIBILITY_CUTS)
      .map(({ cut }) => cut);
  }
}
