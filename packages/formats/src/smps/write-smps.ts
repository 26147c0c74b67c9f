import { InputError, RowWriter, type Master, type Program, type SparseRows, type Template } from '@centrecut/program';
import { rowLower, rowUpper } from '../mps/model.ts';
import { indicesOf } from '../mps/parts.ts';
import { BOUND_SET, OBJECTIVE_ROW, ProgramNames, RHS_SET, tokenOf, tokensOf, type PartNames } from '../mps/tokens.ts';
import { mpsText } from '../mps/write-mps.ts';
import { dataLine, inChunks, numberText } from '../text/write-lines.ts';
import { Overlay, type Scenario } from './overlay.ts';

const [FIRST_PERIOD, SECOND_PERIOD] = ['T1', 'T2'];

/** The first period is named by its first column, so it needs one. */
function withAColumn(master: Master): Master {
  if (master.cost.length > 0) return master;
  const zero = new Float64Array(1);
  const columns = { cost: zero, colLower: zero, colUpper: zero, colNames: ['unused'], budget: new Uint8Array(1) };
  return { ...master, ...columns, integer: undefined, matrix: { ...master.matrix, numCols: 1 } };
}

function coreTemplate(overlay: Overlay, { cost, colLower, colUpper, rhs, matrix, coupling }: Scenario): Template {
  return {
    cost,
    colLower,
    colUpper,
    rowLower: rhs.map((value, row) => rowLower(overlay.rowTypes[row], value, NaN)),
    rowUpper: rhs.map((value, row) => rowUpper(overlay.rowTypes[row], value, NaN)),
    integer: overlay.integer,
    matrix: { ...overlay.matrix, values: matrix },
    coupling: { ...overlay.coupling, values: coupling },
    outputs: new RowWriter().finish(cost.length),
    outputNames: [],
    ...overlay.names(),
  };
}

function* differing(core: Float64Array, values: Float64Array): Generator<number> {
  for (let k = 0; k < core.length; k++) if (core[k] !== values[k]) yield k;
}

/** Writes a program's blocks as the scenarios of a core that holds the first of them. */
class SmpsWriter {
  readonly coreProgram: Program;
  private readonly overlay: Overlay;
  private readonly core: Scenario;
  private readonly first: PartNames;
  private readonly second: PartNames;
  /** Probabilities must sum to 1, so the weights' sum moves into the second stage's costs. */
  private readonly totalWeight: number;

  constructor(private readonly program: Program) {
    const { master, blocks } = program;
    const sum = blocks.reduce((total, { weight }) => total + weight, 0);
    this.totalWeight = Math.abs(sum - 1) < 1e-12 ? 1 : sum;
    this.overlay = new Overlay(program);
    this.core = this.overlay.scenario(0);
    // A row with no finite end would lose its type.
    this.core.rhs = this.core.rhs.map((value) => (Number.isFinite(value) ? value : 0));
    const links = Int32Array.from(indicesOf(master.cost));
    this.coreProgram = {
      ...program,
      templates: [coreTemplate(this.overlay, this.core)],
      blocks: [{ name: SECOND_PERIOD, template: 0, weight: this.totalWeight, links, patches: {} }],
    };
    const names = new ProgramNames(this.coreProgram);
    [this.first, this.second] = [names.master, names.block(0)];
  }

  *timeLines(): Generator<string> {
    const { first, second, program } = this;
    const period = (column: string, row: string, name: string): string =>
      `    ${column.padEnd(8)}  ${row.padEnd(23)}  ${name}`;
    yield `TIME          ${tokenOf(program.name)}`;
    yield 'PERIODS       IMPLICIT';
    yield period(first.column(0), program.master.rowNames.length > 0 ? first.row(0) : OBJECTIVE_ROW, FIRST_PERIOD);
    yield period(second.column(0), second.row(0), SECOND_PERIOD);
    yield 'ENDATA';
  }

  *stochLines(): Generator<string> {
    const { name, blocks } = this.program;
    yield `STOCH         ${tokenOf(name)}`;
    yield 'SCENARIOS     DISCRETE';
    for (const [block, token] of tokensOf(blocks.map((block) => block.name)).entries()) {
      const probability = numberText(blocks[block].weight / this.totalWeight);
      yield ` SC ${token.padEnd(8)}  ROOT      ${probability.padEnd(13)}  ${SECOND_PERIOD}`;
      yield* this.changeLines(this.overlay.scenario(block));
    }
    yield 'ENDATA';
  }

  private *changeLines({ cost, colLower, colUpper, rhs, matrix, coupling }: Scenario): Generator<string> {
    const { core, first, second, overlay } = this;
    const factor = this.program.objectiveScale * this.totalWeight;
    for (const j of differing(core.cost, cost)) yield dataLine('', second.column(j), OBJECTIVE_ROW, factor * cost[j]);
    yield* this.entryLines(overlay.coupling, core.coupling, coupling, first);
    yield* this.entryLines(overlay.matrix, core.matrix, matrix, second);
    for (const row of differing(core.rhs, rhs)) yield dataLine('', RHS_SET, second.row(row), rhs[row]);
    for (const j of differing(core.colLower, colLower)) yield dataLine('LO', BOUND_SET, second.column(j), colLower[j]);
    for (const j of differing(core.colUpper, colUpper)) yield dataLine('UP', BOUND_SET, second.column(j), colUpper[j]);
  }

  private *entryLines(
    shape: SparseRows,
    core: Float64Array,
    values: Float64Array,
    owner: PartNames,
  ): Generator<string> {
    let row = 0;
    for (const k of differing(core, values)) {
      while (shape.starts[row + 1] <= k) row++;
      yield dataLine('', owner.column(shape.indices[k]), this.second.row(row), values[k]);
    }
  }
}

/** A program as two-stage SMPS with the same optimum, a scenario for each block: the text of each file, by its name. */
export function smpsFiles(program: Program, stem?: string): Map<string, Iterable<string>> {
  if (program.blocks.length === 0) {
    throw new InputError('This program has no second stage, so it cannot be written as SMPS. Use --mps.');
  }
  const writer = new SmpsWriter({ ...program, master: withAColumn(program.master) });
  const base = stem ?? tokenOf(program.name).replace(/[^\w-]/g, '_');
  const files = new Map([
    [`${base}.cor`, mpsText(writer.coreProgram)],
    [`${base}.tim`, inChunks(writer.timeLines())],
    [`${base}.sto`, inChunks(writer.stochLines())],
  ]);
  return files.set(`${base}.smps`, inChunks([...files.keys()]));
}
