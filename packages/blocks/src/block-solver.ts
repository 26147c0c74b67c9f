import { leastViolation, LpInstance, runWithRetries, type LpStatus } from '@centrecut/lp';
import {
  blockData,
  BlockError,
  dot,
  linkedValues,
  rowDot,
  RunError,
  type Program,
  type Template,
} from '@centrecut/program';
import { Bases } from './bases.ts';
import { BlockAtPoint, type DualBound } from './block-at-point.ts';
import { BlockModels, reducedProgram, type LiveModel } from './block-models.ts';
import { BlockShape } from './block-shape.ts';
import type { Answer, Query } from './evaluator.ts';
import { Simplex } from './simplex.ts';

export interface BlockSolverOptions {
  /** For live models. Bases are kept whatever it is. @defaultValue 2 GiB */
  memoryBytes?: number;
}

type Finding = Omit<Answer, 'block' | 'seconds' | 'basis'>;

const NOTHING = new Float64Array(0);
const USUAL_TOLERANCE = 1e-7;
/** The simplex is passed over for a template on which it has failed this much more often than not. */
const MOST_FAILURES = 4;

function infeasible({ constant, slopes }: DualBound): Finding {
  return { status: 'infeasible', value: Infinity, constant, slopes, outputs: NOTHING };
}

function optimal(
  data: Template,
  columns: Float64Array,
  { constant, slopes, rowDuals }: DualBound,
  { mode }: Query,
): Finding {
  const finding: Finding = { status: 'optimal', value: dot(data.cost, columns), constant, slopes, outputs: NOTHING };
  if ((mode === 'outputs' || mode === 'hourly') && data.outputNames.length > 0) {
    finding.outputs = Float64Array.from(data.outputNames, (_, row) => rowDot(data.outputs, row, columns));
  }
  return mode === 'hourly' ? { ...finding, columns: columns.subarray(0, data.cost.length), rowDuals } : finding;
}

/** Solves one program's blocks in this thread, each from its own last basis. */
export class BlockSolver {
  private readonly models: BlockModels;
  private readonly shapes = new Map<number, BlockShape>();
  private readonly simplex = new Simplex();
  /** By template: the simplex's failures, less its successes. */
  private readonly failures = new Map<number, number>();
  private readonly bases: Bases;

  constructor(
    private readonly program: Program,
    { memoryBytes = 2 ** 31 }: BlockSolverOptions = {},
  ) {
    this.models = new BlockModels(memoryBytes);
    this.bases = new Bases(program);
  }

  async solve(block: number, query: Query): Promise<Answer> {
    const started = performance.now();
    const { template, links } = this.program.blocks[block];
    const data = blockData(this.program, block);
    const at = new BlockAtPoint(data, this.shapeOf(template), linkedValues(links, query.point), query.mode === 'ray');
    const finding = at.conflict
      ? infeasible(at.conflict)
      : (this.bySimplex(block, data, at, query) ?? (await this.solveOrRetry(block, data, at, query)));
    const answer: Answer = { block, ...finding, seconds: (performance.now() - started) / 1000 };
    if (query.withBasis) answer.basis = this.basis(block);
    return answer;
  }

  basis(block: number): Uint8Array | undefined {
    return this.bases.of(block);
  }

  setBasis(block: number, basis: Uint8Array): void {
    this.bases.keep(block, basis);
  }

  dispose(): void {
    this.models.dispose();
  }

  private shapeOf(template: number): BlockShape {
    let shape = this.shapes.get(template);
    if (!shape) this.shapes.set(template, (shape = new BlockShape(this.program.templates[template])));
    return shape;
  }

  /** The answer of Centrecut's own simplex, if the block's own numbers prove it. */
  private bySimplex(block: number, data: Template, at: BlockAtPoint, query: Query): Finding | undefined {
    const { template } = this.program.blocks[block];
    const failures = this.failures.get(template) ?? 0;
    if (query.mode === 'ray' || failures >= MOST_FAILURES) return undefined;
    const found = this.simplex.solve(data, this.shapeOf(template), at, this.bases.startFor(block, query.point));
    const columns = found?.columns;
    const cut = found && (columns ? at.certifiedCut(columns, found.rowDuals) : at.feasibilityCut(found.rowDuals));
    this.failures.set(template, Math.max(failures + (cut ? -1 : 1), -MOST_FAILURES));
    if (!cut) return undefined;
    if (!columns) return infeasible(cut);
    this.bases.keep(block, this.simplex.basis());
    return optimal(data, columns, cut, query);
  }

  private async solveOrRetry(block: number, data: Template, at: BlockAtPoint, query: Query): Promise<Finding> {
    const { template, name } = this.program.blocks[block];
    const shape = this.shapeOf(template);
    try {
      const live = await this.models.load(template, data, shape, at);
      const start = this.bases.startFor(block, query.point);
      if (start && start !== live.basis) live.model.setBasis(start);
      live.basis = undefined;
      return this.run(block, live, data, at, query);
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      this.models.discard(template);
    }
    const instance = await LpInstance.load();
    const plain = reducedProgram(data, shape, at, 1);
    let mps: Uint8Array | undefined;
    try {
      return instance.with(plain, {}, (model) => {
        mps = model.mps();
        return this.run(block, { model, instance, costScale: 1 }, data, at, query);
      });
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      throw new BlockError(
        `Block ${name} could not be solved, warm, cold or in a fresh solver: ${error.message}`,
        block,
        mps,
      );
    }
  }

  private run(
    block: number,
    live: Pick<LiveModel, 'model' | 'instance' | 'costScale' | 'basis'>,
    data: Template,
    at: BlockAtPoint,
    query: Query,
  ): Finding {
    const { model } = live;
    const { template } = this.program.blocks[block];
    let status: LpStatus = runWithRetries(model);
    if (status === 'infeasible') {
      const ray = model.dualRay();
      const quick = ray && at.feasibilityCut(ray);
      if (quick) return infeasible(quick);
      const violation = leastViolation(live.instance, reducedProgram(data, this.shapeOf(template), at, 0));
      const cut = at.feasibilityCut(violation.multipliers);
      if (cut && violation.total > 10 * USUAL_TOLERANCE) return infeasible(cut);
      // Infeasible by less than any cut could move the master: count the point as feasible.
      model.forget();
      model.setOptions({ primal_feasibility_tolerance: 100 * USUAL_TOLERANCE, presolve: 'off' });
      status = runWithRetries(model);
      model.setOptions({ primal_feasibility_tolerance: USUAL_TOLERANCE, presolve: 'choose' });
      if (status === 'infeasible' && cut) return infeasible(cut);
    }
    if (status === 'unbounded') return { status, value: -Infinity, constant: 0, slopes: NOTHING, outputs: NOTHING };
    if (status !== 'optimal') throw new RunError(`HiGHS ended with the status "${status}".`);

    const { colValue, colDual, rowDual } = model.solution();
    if (query.mode !== 'ray') this.bases.keep(block, (live.basis = model.basis()));
    return optimal(data, colValue, at.dualBound(rowDual, colDual, 1 / live.costScale), query);
  }
}
