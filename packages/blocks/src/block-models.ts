import { costScale, INSTANCE_BYTES, LpInstance, sharedInstance, type LpModel } from '@centrecut/lp';
import type { LinearProgram, Template } from '@centrecut/program';
import type { BlockAtPoint } from './block-at-point.ts';
import type { BlockShape } from './block-shape.ts';

/** A model in HiGHS, and whose numbers it holds now. */
export interface LiveModel {
  model: LpModel;
  instance: LpInstance;
  bytes: number;
  /** The block whose basis it holds. */
  holder?: number;
  cost: Float64Array;
  costScale: number;
  matrixValues: Float64Array;
}

/** Below this a block gains little from a model of its own, and thousands of models would cost much. */
const SMALL_BLOCK_ENTRIES = 5000;
/** What is left of an instance is room for one solve's working memory. */
const INSTANCE_FILL = 0.6;

/** HiGHS's memory for a solved model, as measured on European blocks of 24 to 96 hours, rounded up. */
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
 * The live models of one program. A large block has its own, which keeps its factors and pricing weights, while the
 * memory budget lasts; the others take turns in one model for each template.
 */
export class BlockModels {
  private readonly own = new Map<number, LiveModel>();
  private readonly byTemplate = new Map<number, LiveModel>();
  private readonly filled = new Map<LpInstance, number>();
  private bytes = 0;

  constructor(private readonly budgetBytes: number) {}

  /** A model that holds this block at this point. */
  async load(block: number, template: number, data: Template, shape: BlockShape, at: BlockAtPoint): Promise<LiveModel> {
    const bytes = modelBytes(data, shape);
    const wantsOwn = data.matrix.values.length > SMALL_BLOCK_ENTRIES && this.bytes + 2 * bytes <= this.budgetBytes;
    const [home, key] = wantsOwn || this.own.has(block) ? [this.own, block] : [this.byTemplate, template];
    const known = home.get(key);
    if (known && !known.model.lost) return this.update(known, data, shape, at);
    this.drop(home, key);
    for (const other of this.byTemplate.keys()) {
      if (this.bytes + bytes > this.budgetBytes) this.drop(this.byTemplate, other);
    }
    const instance = await this.instanceWithRoom(bytes);
    const scale = costScale(data.cost);
    const model = instance.create(reducedProgram(data, shape, at, scale));
    const live = { model, instance, bytes, cost: data.cost, costScale: scale, matrixValues: data.matrix.values };
    home.set(key, live);
    this.account(instance, bytes);
    return live;
  }

  release(block: number): void {
    this.drop(this.own, block);
  }

  /** After a failure: frees whichever model held the block. */
  discard(block: number, template: number): void {
    this.drop(...(this.own.has(block) ? ([this.own, block] as const) : ([this.byTemplate, template] as const)));
  }

  dispose(): void {
    for (const home of [this.own, this.byTemplate]) for (const key of home.keys()) this.drop(home, key);
    this.filled.clear();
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
      live.holder = undefined;
    }
    live.cost = data.cost;
    return live;
  }

  private async instanceWithRoom(bytes: number): Promise<LpInstance> {
    const common = await sharedInstance();
    const hasRoom = (instance: LpInstance): boolean => {
      const filled = this.filled.get(instance) ?? 0;
      // Other programs use the common instance too, so there it is the real size that counts.
      const used = instance === common ? Math.max(filled, instance.memoryBytes) : filled;
      return !instance.lost && used + bytes <= INSTANCE_FILL * INSTANCE_BYTES;
    };
    return [common, ...this.filled.keys()].find(hasRoom) ?? LpInstance.load();
  }

  private drop(home: Map<number, LiveModel>, key: number): void {
    const live = home.get(key);
    if (!live) return;
    home.delete(key);
    live.model.dispose();
    this.account(live.instance, -live.bytes);
  }

  private account(instance: LpInstance, bytes: number): void {
    this.bytes += bytes;
    const filled = (this.filled.get(instance) ?? 0) + bytes;
    if (filled > 0) this.filled.set(instance, filled);
    else this.filled.delete(instance);
  }
}

function sameValues(a: Float64Array, b: Float64Array): boolean {
  if (a === b) return true;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}
