import { InputError, ProgramBuilder, validateProgram, withKnownKeys, type BlockBuilder } from '@centrecut/program';
import { rangeWarnings } from './inputs/range-warnings.ts';
import { modelOf, type Model } from './model.ts';

/** Stands for a variable in the terms of constraints and outputs. */
export interface Variable {
  readonly stage: 'strategic' | 'block';
}

export type Term = readonly [variable: Variable, coefficient: number];

export interface VariableOptions {
  /** Its coefficient in the objective. @defaultValue 0 */
  cost?: number;
  /** @defaultValue 0 */
  lower?: number;
  /** @defaultValue Infinity */
  upper?: number;
  /** In a block, an integer variable needs `method: 'monolithic'`. */
  integer?: boolean;
}

/** The bounds on a sum of terms. Give both the same value for an equation. */
export interface Bounds {
  /** @defaultValue -Infinity */
  lower?: number;
  /** @defaultValue Infinity */
  upper?: number;
}

/** Describes what is decided once a scenario is known. */
export interface BlockWriter {
  variable(options?: VariableOptions): Variable;
  /** Its terms may be this block's variables and strategic ones. */
  constraint(terms: Iterable<Term>, bounds: Bounds): void;
  /** Names a sum of this block's variables, to be reported at the best plan. */
  output(name: string, terms: Iterable<Term>): void;
}

/** Describes what is decided first, and the blocks that depend on it. */
export interface ModelWriter {
  /** A strategic variable. It appears in the result's `solution` under this name. */
  variable(name: string, options?: VariableOptions): Variable;
  /** A constraint on strategic variables alone. */
  constraint(name: string, terms: Iterable<Term>, bounds: Bounds): void;
  /** A block, whose objective counts `weight` times: a scenario's probability, say. */
  block(name: string, weight: number, write: (block: BlockWriter) => void): void;
}

const VARIABLE_KEYS = ['cost', 'lower', 'upper', 'integer'] as const;
const BOUND_KEYS = ['lower', 'upper'] as const;

type Columns = Map<Variable, number>;

function added(columns: Columns, stage: Variable['stage'], column: number): Variable {
  const variable = { stage };
  columns.set(variable, column);
  return variable;
}

function columnOf(columns: Columns, variable: Variable, rule: string): number {
  const column = columns.get(variable);
  if (column === undefined) throw new InputError(`${rule}. Write each term as [variable, coefficient].`);
  return column;
}

function blockWriter(block: BlockBuilder, name: string, strategic: Columns, sign: number): BlockWriter {
  const own: Columns = new Map();
  return {
    variable(options = {}) {
      const { cost = 0, lower, upper, integer } = withKnownKeys(options, VARIABLE_KEYS);
      const column = block.column(sign * cost, lower, upper);
      if (integer) block.makeInteger(column);
      return added(own, 'block', column);
    },
    constraint(terms, bounds) {
      const { lower = -Infinity, upper = Infinity } = withKnownKeys(bounds, BOUND_KEYS);
      const rule = `A constraint of block "${name}" may use only that block's variables and strategic ones`;
      for (const [variable, coefficient] of terms) {
        const linked = strategic.get(variable);
        if (linked === undefined) block.term(columnOf(own, variable, rule), coefficient);
        else block.link(linked, coefficient);
      }
      block.endRow(lower, upper);
    },
    output(output, terms) {
      const rule = `Output "${output}" of block "${name}" may use only that block's variables`;
      for (const [variable, coefficient] of terms) block.output(output, columnOf(own, variable, rule), coefficient);
    },
  };
}

function modelWriter(builder: ProgramBuilder, sign: number): ModelWriter {
  const strategic: Columns = new Map();
  const names = new Set<string>();
  return {
    variable(name, options = {}) {
      const { cost = 0, lower, upper, integer } = withKnownKeys(options, VARIABLE_KEYS);
      if (names.has(name)) throw new InputError(`There are two variables named "${name}". Rename one.`);
      names.add(name);
      return added(strategic, 'strategic', builder.variable(name, { cost: sign * cost, lower, upper, integer }));
    },
    constraint(name, terms, bounds) {
      const { lower = -Infinity, upper = Infinity } = withKnownKeys(bounds, BOUND_KEYS);
      const rule = `Constraint "${name}" may use only this model's strategic variables`;
      const row = Array.from(terms, ([variable, value]) => [columnOf(strategic, variable, rule), value] as const);
      builder.constraint(name, row, lower, upper);
    },
    block(name, weight, write) {
      builder.block({ name, weight }, (block) => write(blockWriter(block, name, strategic, sign)));
    },
  };
}

/** Builds a two-stage model in code. Blocks that are written in the same order share their storage. */
export function build(name: string, write: (model: ModelWriter) => void, options: { maximise?: boolean } = {}): Model {
  const sign = withKnownKeys(options, ['maximise']).maximise ? -1 : 1;
  const builder = new ProgramBuilder(name, sign);
  write(modelWriter(builder, sign));
  const program = builder.finish();
  validateProgram(program);
  return modelOf({ program, metadata: { formatVersion: 1, kind: 'code', name }, warnings: rangeWarnings(program) });
}
