import { costScale, INSTANCE_BYTES, sharedInstance, type LpInstance, type LpModel } from '@centrecut/lp';
import type { LinearProgram, Template } from '@centrecut/program';
import type { BlockAtPoint } from './block-at-point.ts';
import { sameValues, type BlockShape } from './block-shape.ts';

/** A model in HiGHS, and whose numbers it holds now. */
export interface LiveModel {
  model: LpModel;
  instance: LpInstance;
  bytes: number;
  /** The basis that it holds, by identity. */
  basis?: Uint8Array;
  cost: Float64Array;
  costScale: number;
  matrixValues: Float64Array;
}

/** The rest of the thread's instance is for other programs, and for one solve's working memory. */
const MOST_BYTES = INSTANCE_BYTES / 4;

/** A generous guess at HiGHS's memory for a solved model. */
function modelBytes(data: Template, shape: BlockShape): number {
  return 2e5 + 600 * (data.cost.length + shape.keptRows.length) + 100 * data.matrix.values.length;
}

/** The block's LP as HiGHS sees it. */
export function reducedProgram(data: Template, shape: BlockShape, at: BlockAtPoint, scale: number): LinearProgram {
  const { colLower, colUpper, rowLower, rowUpper } = at;
  const cost = data.cost.map((value) => scale * value);
  return { cost, colLower, colUpper, rowLower, rowUpper, matrix: shape.keptMatrix(data.matrix) };
}

/**
 * The live models of one program: one for each template, in which its blocks take turns. A block that brings its basis
 * solves as fast there as in a model of its own, so memory does not grow with the number of blocks.
 */
export class BlockModels {
  private readonly byTemplate = new Map<number, LiveModel>();
  private bytes = 0;

  constructor(private readonly budgetBytes: number) {}

  /** A model that holds this block at this point. */
  async load(template: number, data: Template, shape: BlockShape, at: BlockAtPoint): Promise<LiveModel> {
    const known = this.byTemplate.get(template);
    if (known && !known.model.lost) return this.update(known, data, shape, at);
    this.discard(template);
    const bytes = modelBytes(data, shape);
    // Templates come round in turn, so the newest is the one needed last.
    for (const other of [...this.byTemplate.keys()].reverse()) {
      if (this.bytes + bytes > Math.min(this.budgetBytes, MOST_BYTES)) this.discard(other);
    }
    const instance = await sharedInstance();
    const scale = costScale(data.cost);
    const model = instance.create(reducedProgram(data, shape, at, scale));
    const live = { model, instance, bytes, cost: data.cost, costScale: scale, matrixValues: data.matrix.values };
    this.byTemplate.set(template, live);
    this.bytes += bytes;
    return live;
  }

  discard(template: number): void {
    const live = this.byTemplate.get(template);
    if (!live) return;
    this.byTemplate.delete(template);
    live.model.dispose();
    this.bytes -= live.bytes;
  }

  dispose(): void {
    for (const template of this.byTemplate.keys()) this.discard(template);
  }

  private update(live: LiveModel, data: Template, shape: BlockShape, at: BlockAtPoint): LiveModel {
    const costChanged = !sameValues(live.cost, data.cost);
    if (costChanged) live.costScale = costScale(data.cost);
    if (sameValues(live.matrixValues, data.matrix.values)) {
      if (costChanged) live.model.setCosts(data.cost.map((value) => live.costScale * value));
      live.model.setColBounds(at.colLower, at.colUpper);
      live.model.setRowBounds(at.rowLower, at.rowUpper);
    } else {
      live.model.replace(reducedProgram(data, shape, at, live.costScale));
      live.matrixValues = data.matrix.values;
      live.basis = undefined;
    }
    live.cost = data.cost;
    return live;
  }
}
