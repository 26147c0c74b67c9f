import {
  linkedValues,
  numbering,
  PATCH_FIELDS,
  type Block,
  type Hints,
  type LinearProgram,
  type Outcome,
  type Patch,
  type PatchField,
  type Program,
  type SparseRows,
} from '@centrecut/program';
import { scaleFactors, type Factors, type ScaleFactors } from './scale-factors.ts';
import type { Transformed } from './transformed.ts';

type Multipliers = Record<PatchField, Float64Array>;

export function times(values: Float64Array, factors: Float64Array): Float64Array {
  const products = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) products[k] = values[k] * factors[k];
  return products;
}

export function over(values: Float64Array, factors: Float64Array): Float64Array {
  const quotients = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) quotients[k] = values[k] / factors[k];
  return quotients;
}

function entryFactors({ starts, indices }: SparseRows, columns: Float64Array, rows?: Float64Array): Float64Array {
  const factors = new Float64Array(indices.length);
  for (let row = 0; row + 1 < starts.length; row++)
    for (let k = starts[row]; k < starts[row + 1]; k++) factors[k] = (rows?.[row] ?? 1) * columns[indices[k]];
  return factors;
}

/** What each of an LP's numbers is multiplied by. */
function multipliersOf(lp: LinearProgram, { rows, columns }: Factors): Omit<Multipliers, 'coupling' | 'outputs'> {
  const inverses = columns.map((factor) => 1 / factor);
  const matrix = entryFactors(lp.matrix, columns, rows);
  return { cost: columns, colLower: inverses, colUpper: inverses, rowLower: rows, rowUpper: rows, matrix };
}

function multiplied<T extends LinearProgram>(lp: T, multipliers: Partial<Multipliers>): T {
  const fields = Object.entries(multipliers).map(([field, factors]) => {
    const numbers = lp[field as keyof T] as Float64Array | SparseRows;
    return [
      field,
      'starts' in numbers ? { ...numbers, values: times(numbers.values, factors) } : times(numbers, factors),
    ];
  });
  return { ...lp, ...(Object.fromEntries(fields) as Partial<T>) };
}

/** Patches that were one array stay one, since that is how twins are told. */
function scaledBlocks(blocks: readonly Block[], multipliers: readonly Multipliers[]): Block[] {
  const numberOf = numbering();
  const known = new Map<string, Patch>();
  return blocks.map((block) => {
    const patches: Block['patches'] = {};
    for (const field of PATCH_FIELDS) {
      if (!block.patches[field]) continue;
      const { at, values } = block.patches[field];
      const key = `${block.template} ${field} ${numberOf(at)} ${numberOf(values)}`;
      const factors = multipliers[block.template][field];
      if (!known.has(key))
        known.set(key, { ...(at && { at }), values: times(values, at ? linkedValues(at, factors) : factors) });
      patches[field] = known.get(key);
    }
    return { ...block, patches };
  });
}

/** Hints in units that are these many times the present ones. */
function hintsIn({ blocks }: Program, { plan, cuts, ...rest }: Hints, units: Float64Array): Hints {
  return {
    ...rest,
    plan: plan && over(plan, units),
    cuts: cuts?.map((cut) => ({ ...cut, slopes: times(cut.slopes, linkedValues(blocks[cut.block].links, units)) })),
  };
}

function scaledProgram(program: Program, factors: ScaleFactors): Program {
  const units = factors.master.columns;
  const linksOf = new Map(program.blocks.map(({ template, links }) => [template, links]));
  const multipliers = program.templates.map((template, t): Multipliers => {
    const { rows, columns } = factors.templates[t];
    const linked = linkedValues(linksOf.get(t) ?? new Int32Array(template.coupling.numCols), units);
    const [coupling, outputs] = [
      entryFactors(template.coupling, linked, rows),
      entryFactors(template.outputs, columns),
    ];
    return { ...multipliersOf(template, factors.templates[t]), coupling, outputs };
  });
  return {
    ...program,
    master: multiplied(program.master, multipliersOf(program.master, factors.master)),
    templates: program.templates.map((template, t) => multiplied(template, multipliers[t])),
    blocks: scaledBlocks(program.blocks, multipliers),
    ...(program.hints && { hints: hintsIn(program, program.hints, units) }),
  };
}

function restored(program: Program, { master, templates }: ScaleFactors, outcome: Outcome): Outcome {
  const { plan, blocks, masterDuals, multipliers, hints } = outcome;
  const of = (block: number): Factors => templates[program.blocks[block].template];
  return {
    ...outcome,
    ...(plan && { plan: times(plan, master.columns) }),
    ...(masterDuals && { masterDuals: times(masterDuals, master.rows) }),
    ...(blocks && {
      blocks: blocks.map(({ columns, rowDuals, ...rest }, b) => ({
        ...rest,
        ...(columns && { columns: times(columns, of(b).columns) }),
        ...(rowDuals && { rowDuals: times(rowDuals, of(b).rows) }),
      })),
    }),
    ...(multipliers && {
      multipliers: {
        master: times(multipliers.master, master.rows),
        blocks: multipliers.blocks.map((duals, b) => times(duals, of(b).rows)),
      },
    }),
    ...(hints && {
      hints: hintsIn(
        program,
        hints,
        master.columns.map((unit) => 1 / unit),
      ),
    }),
  };
}

/**
 * The program in units in which its numbers are near 1. Every factor is a power of two, so nothing is rounded, and
 * whatever is proven of it holds for the original. Money keeps its unit: each solver scales its own costs.
 */
export function scaled(program: Program): Transformed & { factors?: ScaleFactors } {
  const factors = scaleFactors(program);
  if (!factors) return { program, restore: (outcome) => outcome };
  const restore = (outcome: Outcome): Outcome => restored(program, factors, outcome);
  return { program: scaledProgram(program, factors), restore, factors };
}
