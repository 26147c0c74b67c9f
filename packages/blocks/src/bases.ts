import { twinNumbering, type Program } from '@centrecut/program';

interface Kept {
  basis: Uint8Array;
  /** How many points this thread had seen by then. */
  age: number;
}

/** Each block's last basis, and the best start for its next solve. */
export class Bases {
  private readonly own = new Map<number, Kept>();
  /** The latest of any block among the same twins, and of any with the same template. */
  private readonly byTwins = new Map<number, Kept>();
  private readonly byTemplate = new Map<number, Kept>();
  private readonly twinsOf: (block: number) => number;
  private point?: Float64Array;
  private age = 0;

  constructor(private readonly program: Program) {
    this.twinsOf = twinNumbering(program);
  }

  of(block: number): Uint8Array | undefined {
    return this.own.get(block)?.basis ?? this.program.hints?.bases?.[block] ?? undefined;
  }

  keep(block: number, basis: Uint8Array): void {
    const kept = { basis, age: this.age };
    this.own.set(block, kept);
    this.byTwins.set(this.twinsOf(block), kept);
    this.byTemplate.set(this.program.blocks[block].template, kept);
  }

  /** Its own, unless that is from long ago and a twin's is newer, as when oracles leave most blocks unsolved. */
  startFor(block: number, point: Float64Array): Uint8Array | undefined {
    if (point !== this.point) this.age++;
    this.point = point;
    const own = this.own.get(block);
    const twin = this.byTwins.get(this.twinsOf(block));
    if (own && twin && twin.age > own.age + 2) return twin.basis;
    return this.of(block) ?? (twin ?? this.byTemplate.get(this.program.blocks[block].template))?.basis;
  }
}
