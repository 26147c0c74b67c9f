import { linkedValues, type Iteration, type Program } from '@centrecut/program';
import { withoutDuals, type MasterCut } from '../cuts/cut.ts';
import type { CutGroup } from '../cuts/cut-groups.ts';
import type { DualArchive } from '../cuts/dual-archive.ts';
import type { Bounds, Incumbent, SavedBounds } from '../progress/bounds.ts';
import type { ScaleFactors } from '../transforms/scale-factors.ts';
import { over, times } from '../transforms/scaling.ts';
import { decodeRecord, encodeRecord, type IterationRecord } from './checkpoint-record.ts';

/** A search as an earlier sitting left it. */
export interface SavedSearch extends SavedBounds {
  history: Iteration[];
  cuts: MasterCut[];
  /** False where the bounds must be proven anew, and the plan evaluated again. */
  proven: boolean;
  /** How many of the first lines have bounds that may be false. */
  distrusted: number;
}

/** With more rows than this in all blocks, duals would swell the checkpoint. A resumed run then finds them anew. */
const MOST_SAVED_ROWS = 50_000;

/** Turns a search into records and back. They are in the program's own units, so that they outlive any scaling. */
export class Checkpoints {
  private recorded: { cuts: number; incumbent?: Incumbent; relaxedPlan?: Float64Array; restart?: boolean } = {
    cuts: 0,
  };
  private readonly savesDuals: boolean;
  private readonly units: Float64Array;

  /** @param factors Those by which `program` was scaled. */
  constructor(
    private readonly program: Program,
    private readonly groups: readonly CutGroup[],
    private readonly factors?: ScaleFactors,
    private readonly archive?: DualArchive,
  ) {
    this.units = factors?.master.columns ?? program.master.cost.map(() => 1);
    this.savesDuals = program.blocks.reduce((sum, _, block) => sum + this.rowsOf(block), 0) <= MOST_SAVED_ROWS;
  }

  replay(records: readonly Uint8Array[]): SavedSearch {
    const fresh = (): Omit<SavedSearch, 'history' | 'distrusted'> => ({
      cuts: [],
      lower: -Infinity,
      relaxedUpper: Infinity,
      branched: false,
      incumbent: undefined,
      relaxedPlan: undefined,
      proven: true,
    });
    const saved: SavedSearch = { ...fresh(), history: [], distrusted: 0 };
    for (const bytes of records) {
      const { line, cuts, duals, best, relaxedPlan, restart, ...record } = decodeRecord(
        bytes,
        this.program,
        this.groups,
      );
      if (restart) Object.assign(saved, fresh(), { distrusted: saved.history.length });
      saved.history.push(line);
      if (!record.proven) saved.distrusted = saved.history.length;
      cuts.forEach((cut, k) => saved.cuts.push(this.restored(cut, duals?.[k])));
      if (best) saved.incumbent = { ...best, plan: over(best.plan, this.units) };
      const { lower, relaxedUpper, branched = false, proven } = record;
      if (relaxedPlan) saved.relaxedPlan = over(relaxedPlan, this.units);
      else if (relaxedUpper !== saved.relaxedUpper) saved.relaxedPlan = undefined;
      Object.assign(saved, { lower, relaxedUpper, branched, proven });
    }
    return saved;
  }

  /** So many cuts and these plans are in the records already. */
  skip(cuts: number, { incumbent, relaxedPlan }: Bounds): void {
    this.recorded = { cuts, incumbent, relaxedPlan };
  }

  /** The next record voids all before it. */
  restart(): void {
    this.recorded = { cuts: 0, restart: true };
  }

  /** What is new since the last record. */
  record(line: Iteration, all: readonly MasterCut[], bounds: Bounds): Uint8Array {
    const { lower, relaxedUpper, relaxedPlan, branched, incumbent } = bounds;
    const isNew = relaxedPlan && relaxedPlan !== this.recorded.relaxedPlan && relaxedPlan !== incumbent?.plan;
    const cuts = all.slice(this.recorded.cuts);
    const record: IterationRecord = {
      line,
      lower,
      relaxedUpper,
      relaxedPlan: isNew ? times(relaxedPlan, this.units) : undefined,
      branched,
      restart: this.recorded.restart,
      cuts: cuts.map((cut) => ({ ...withoutDuals(cut), slopes: over(cut.slopes, this.unitsOf(cut)) })),
      duals: this.archive && this.savesDuals ? cuts.map((cut) => this.dualsOf(cut)) : undefined,
      best:
        incumbent && incumbent !== this.recorded.incumbent
          ? { ...incumbent, plan: times(incumbent.plan, this.units) }
          : undefined,
    };
    this.skip(all.length, bounds);
    return encodeRecord(record);
  }

  private restored(stored: MasterCut, duals?: Float64Array[] | null): MasterCut {
    const { archive } = this;
    const cut = { ...withoutDuals(stored), slopes: times(stored.slopes, this.unitsOf(stored)) };
    if (!archive || !duals) return cut;
    const inUnits = (block: number, b: number): Float64Array => over(duals[b], this.rowFactors(block));
    return {
      ...cut,
      duals: this.groups[cut.group].blocks.map((block, b) => ({
        block,
        share: 1,
        of: archive.store(inUnits(block, b)),
      })),
    };
  }

  private dualsOf({ group, duals }: MasterCut): Float64Array[] | null {
    if (!duals) return null;
    const byBlock = new Map(this.groups[group].blocks.map((block) => [block, new Float64Array(this.rowsOf(block))]));
    this.archive!.addTo((block) => byBlock.get(block)!, duals, 1);
    return [...byBlock].map(([block, own]) => times(own, this.rowFactors(block)));
  }

  private unitsOf({ group }: MasterCut): Float64Array {
    return linkedValues(this.groups[group].links, this.units);
  }

  private rowFactors(block: number): Float64Array {
    return (
      this.factors?.templates[this.program.blocks[block].template].rows ?? new Float64Array(this.rowsOf(block)).fill(1)
    );
  }

  private rowsOf(block: number): number {
    return this.program.templates[this.program.blocks[block].template].rowLower.length;
  }
}
