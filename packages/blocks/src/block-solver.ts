import {
  InstanceLostError,
  provenOptimum,
  sharedInstance,
  solveProven,
  weakDuality,
  withoutDust,
  withoutFarBounds,
  type Optimum,
  type Verdict,
} from '@centrecut/lp';
import { blockData, BlockError, linkedValues, rowDot, type Program, type Template } from '@centrecut/program';
import { leavesBasis, statusesOf } from './bases.ts';
import { BlockAtPoint, type BlockCut } from './block-at-point.ts';
import { BlockShape } from './block-shape.ts';
import type { Answer, Query } from './evaluator.ts';
import { Simplex, type SimplexFinding } from './simplex.ts';

type Finding = Omit<Answer, 'block' | 'seconds'>;

/** Taking in another template costs a tenth of a warm solve, so up to this many have a simplex each. */
const MOST_SIMPLICES = 4;

const NOTHING = new Float64Array(0);
const UNBOUNDED: Finding = { status: 'unbounded', value: -Infinity, constant: 0, slopes: NOTHING, outputs: NOTHING };

function infeasible({ constant, slopes, rowDuals }: BlockCut, { withDuals }: Query): Finding {
  return { status: 'infeasible', value: Infinity, constant, slopes, outputs: NOTHING, ...(withDuals && { rowDuals }) };
}

function optimal(data: Template, at: BlockAtPoint, optimum: Optimum, { mode, withDuals }: Query): Finding {
  const { value, columns } = optimum;
  const { constant, slopes, rowDuals } = at.cutOf(optimum);
  const finding: Finding = { status: 'optimal', value, constant, slopes, outputs: NOTHING };
  if ((mode === 'outputs' || mode === 'hourly') && data.outputNames.length > 0)
    finding.outputs = Float64Array.from(data.outputNames, (_, row) => rowDot(data.outputs, row, columns));
  if (mode === 'hourly') finding.columns = columns;
  if (mode === 'hourly' || withDuals) finding.rowDuals = rowDuals;
  return finding;
}

/** The cut that a solve's multipliers prove, though it was stopped early. Its value is a guess. */
function inexact(at: BlockAtPoint, found: SimplexFinding, { withDuals }: Query): Finding | undefined {
  const proof = weakDuality(at.lp, withoutDust(found.rowDuals) ?? found.rowDuals, found.columns);
  if (!Number.isFinite(proof.bound)) return undefined;
  const { constant, slopes, rowDuals } = at.cutOf(proof);
  const value = proof.bound + found.shortfall!;
  return { status: 'optimal', value, constant, slopes, outputs: NOTHING, ...(withDuals && { rowDuals }) };
}

/** HiGHS may abort for want of memory that earlier solves left in pieces, so it gets one fresh start. */
async function verdictOn({ lp, precision }: BlockAtPoint, basis?: Uint8Array): Promise<Verdict> {
  try {
    return solveProven(await sharedInstance(), lp, { precision, basis });
  } catch (error) {
    if (!(error instanceof InstanceLostError)) throw error;
    return solveProven(await sharedInstance(), lp, { precision, basis });
  }
}

/**
 * Solves one program's blocks in this thread. No answer leaves that the block's own numbers do not prove, and none
 * depends on what was solved before.
 */
export class BlockSolver {
  private readonly shapes = new Map<number, BlockShape>();
  private readonly simplices: Simplex[] = [];

  constructor(private readonly program: Program) {}

  /**
   * @param given A warm start. Without one, the block starts from the program's hint or from slacks.
   * @returns In `basis`, whatever the query says, the warm start for the block's next solve.
   */
  async solve(block: number, query: Query, given?: Uint8Array): Promise<Answer> {
    const started = performance.now();
    const { template, links } = this.program.blocks[block];
    const data = blockData(this.program, block);
    const at = new BlockAtPoint(data, this.shapeOf(template), linkedValues(links, query.point), query.mode === 'ray');
    const start = given?.length ? given : (this.program.hints?.bases?.[block] ?? undefined);
    const finding = at.conflict
      ? infeasible(at.conflict, query)
      : (this.bySimplex(block, data, at, query, start) ?? (await this.byHighs(block, data, at, query, start)));
    const basis = (leavesBasis(query.mode, finding.status) && finding.basis) || start;
    return { block, ...finding, basis, seconds: (performance.now() - started) / 1000 };
  }

  dispose(): void {
    this.shapes.clear();
  }

  private shapeOf(template: number): BlockShape {
    let shape = this.shapes.get(template);
    if (!shape) this.shapes.set(template, (shape = new BlockShape(this.program.templates[template])));
    return shape;
  }

  private bySimplex(
    block: number,
    data: Template,
    at: BlockAtPoint,
    query: Query,
    start?: Uint8Array,
  ): Finding | undefined {
    if (query.mode === 'ray') return undefined;
    const { template, weight } = this.program.blocks[block];
    const shape = this.shapeOf(template);
    const simplex = (this.simplices[template % MOST_SIMPLICES] ??= new Simplex());
    const allowance = query.mode === 'cut' ? (query.allowance ?? 0) / weight : 0;
    for (const bounds of new Set([withoutFarBounds(at), at])) {
      const found = simplex.solve(data, shape, bounds, start, allowance);
      if (!found) continue;
      if (found.shortfall !== undefined) {
        const finding = inexact(at, found, query);
        return finding
          ? { ...finding, basis: simplex.basis() }
          : this.bySimplex(block, data, at, { ...query, allowance: 0 }, start);
      }
      const { columns, rowDuals } = found;
      const cut = columns ? undefined : at.feasibilityCut(rowDuals);
      if (cut) return infeasible(cut, query);
      const optimum = columns && provenOptimum(at.lp, columns, rowDuals, at.precision);
      if (!optimum) continue;
      return { ...optimal(data, at, optimum, query), basis: simplex.basis() };
    }
    return undefined;
  }

  private async byHighs(
    block: number,
    data: Template,
    at: BlockAtPoint,
    query: Query,
    start?: Uint8Array,
  ): Promise<Finding> {
    const verdict = await verdictOn(at, start && statusesOf(start));
    if (verdict.status === 'unbounded') return UNBOUNDED;
    if (verdict.status === 'infeasible' && verdict.proof) return infeasible(at.cutOf(verdict.proof), query);
    if (verdict.status === 'optimal') return { ...optimal(data, at, verdict.optimum, query), basis: verdict.basis };
    throw new BlockError(
      `Block ${this.program.blocks[block].name} could not be solved: no answer of either solver holds on its numbers. "centrecut check" shows their ranges.`,
      block,
      (await sharedInstance()).with(at.lp, {}, (model) => model.mps()),
    );
  }
}
