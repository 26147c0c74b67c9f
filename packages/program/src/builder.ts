import { InputError } from './errors.ts';
import type { Block, LinearProgram, Program, Template } from './program.ts';
import { NumberList, RowWriter } from './sparse.ts';
import { TemplateStore } from './template-store.ts';

/** Columns and rows, written one after another: `term` adds to the open row, and `endRow` closes it. */
export class LinearBuilder {
  private readonly cost = new NumberList(Float64Array);
  private readonly colLower = new NumberList(Float64Array);
  private readonly colUpper = new NumberList(Float64Array);
  private readonly rowLower = new NumberList(Float64Array);
  private readonly rowUpper = new NumberList(Float64Array);
  private readonly matrix = new RowWriter();
  private readonly integers: number[] = [];

  get columnCount(): number {
    return this.cost.length;
  }

  column(cost = 0, lower = 0, upper = Infinity): number {
    this.colLower.push(lower);
    this.colUpper.push(upper);
    return this.cost.push(cost);
  }

  addCost(column: number, cost: number): void {
    this.cost.set(column, this.cost.get(column) + cost);
  }

  makeInteger(column: number): void {
    this.integers.push(column);
  }

  term(column: number, coefficient: number): this {
    if (!(column >= 0 && column < this.cost.length))
      throw new InputError(`There is no column ${column}: add it first.`);
    this.matrix.add(column, coefficient);
    return this;
  }

  endRow(lower: number, upper: number): number {
    this.rowLower.push(lower);
    this.rowUpper.push(upper);
    return this.matrix.endRow();
  }

  finish(): LinearProgram {
    const program: LinearProgram = {
      cost: this.cost.toArray(),
      colLower: this.colLower.toArray(),
      colUpper: this.colUpper.toArray(),
      rowLower: this.rowLower.toArray(),
      rowUpper: this.rowUpper.toArray(),
      matrix: this.matrix.finish(this.cost.length),
    };
    if (this.integers.length > 0) {
      program.integer = new Uint8Array(this.cost.length);
      for (const column of this.integers) program.integer[column] = 1;
    }
    return program;
  }
}

/** One block. Blocks written in the same order, zeros included, come to share a template. */
export class BlockBuilder extends LinearBuilder {
  private readonly coupling = new RowWriter();
  private readonly slotOf = new Map<number, number>();
  private readonly outputTerms = new Map<string, number[]>();

  /** Adds a strategic variable to the open row. A row with one column of the block's own is solved as a bound. */
  link(variable: number, coefficient: number): this {
    let slot = this.slotOf.get(variable);
    if (slot === undefined) this.slotOf.set(variable, (slot = this.slotOf.size));
    this.coupling.add(slot, coefficient);
    return this;
  }

  override endRow(lower: number, upper: number): number {
    this.coupling.endRow();
    return super.endRow(lower, upper);
  }

  /** Adds a term to a named sum that is reported at the best plan. */
  output(name: string, column: number, coefficient: number): void {
    const terms = this.outputTerms.get(name);
    if (terms) terms.push(column, coefficient);
    else this.outputTerms.set(name, [column, coefficient]);
  }

  get links(): Int32Array {
    return Int32Array.from(this.slotOf.keys());
  }

  override finish(): Template {
    const outputs = new RowWriter();
    for (const terms of this.outputTerms.values()) {
      for (let k = 0; k < terms.length; k += 2) outputs.add(terms[k], terms[k + 1]);
      outputs.endRow();
    }
    return {
      ...super.finish(),
      coupling: this.coupling.finish(this.slotOf.size),
      outputs: outputs.finish(this.columnCount),
      outputNames: [...this.outputTerms.keys()],
    };
  }
}

export interface VariableOptions {
  cost?: number;
  /** @defaultValue 0 */
  lower?: number;
  /** @defaultValue Infinity */
  upper?: number;
  integer?: boolean;
  /** It only shares an operational limit out between blocks, and is no part of the plan. */
  budget?: boolean;
}

export type Term = readonly [variable: number, coefficient: number];

/** Builds a program, always as a minimisation: strategic variables and constraints, and blocks that use them. */
export class ProgramBuilder {
  private readonly master = new LinearBuilder();
  private readonly colNames: string[] = [];
  private readonly rowNames: string[] = [];
  private readonly budget: number[] = [];
  private readonly store = new TemplateStore();
  private readonly blocks: Block[] = [];
  private offset = 0;

  /** @param objectiveScale Reported objective ÷ stored objective. To maximise, negate the costs and pass -1. */
  constructor(
    private readonly name: string,
    private readonly objectiveScale = 1,
  ) {}

  variable(name: string, { cost, lower, upper, integer, budget }: VariableOptions = {}): number {
    const column = this.master.column(cost, lower, upper);
    if (integer) this.master.makeInteger(column);
    this.colNames.push(name);
    this.budget.push(budget ? 1 : 0);
    return column;
  }

  addCost(variable: number, cost: number): void {
    this.master.addCost(variable, cost);
  }

  addConstant(cost: number): void {
    this.offset += cost;
  }

  constraint(name: string, terms: Iterable<Term>, lower: number, upper: number): number {
    for (const [variable, coefficient] of terms) this.master.term(variable, coefficient);
    this.rowNames.push(name);
    return this.master.endRow(lower, upper);
  }

  /** Adds the block that `write` describes, and returns its index. */
  block(about: Pick<Block, 'name' | 'weight' | 'node'>, write: (block: BlockBuilder) => void): number {
    const block = new BlockBuilder();
    write(block);
    return this.blocks.push({ ...about, links: this.store.intern(block.links), ...this.store.add(block.finish()) }) - 1;
  }

  finish(): Program {
    const { name, objectiveScale, offset, colNames, rowNames, blocks } = this;
    const master = { ...this.master.finish(), offset, colNames, rowNames, budget: Uint8Array.from(this.budget) };
    return { name, objectiveScale, master, templates: this.store.templates, blocks };
  }
}
