import { fieldValues, type LinearProgram, type PatchField, type Program } from './program.ts';

/** Of the undecomposed program, but for the counts of its parts. */
export interface ProgramSize {
  columns: number;
  rows: number;
  entries: number;
  integers: number;
  masterColumns: number;
  masterRows: number;
  blocks: number;
  templates: number;
}

function integerCount({ integer }: LinearProgram): number {
  return integer?.reduce((sum, flag) => sum + flag, 0) ?? 0;
}

export function programSize({ master, templates, blocks }: Program): ProgramSize {
  const integers = templates.map(integerCount);
  const size = {
    columns: master.cost.length,
    rows: master.rowLower.length,
    entries: master.matrix.values.length,
    integers: integerCount(master),
  };
  for (const { template } of blocks) {
    const { cost, rowLower, matrix, coupling } = templates[template];
    size.columns += cost.length;
    size.rows += rowLower.length;
    size.entries += matrix.values.length + coupling.values.length;
    size.integers += integers[template];
  }
  return {
    ...size,
    masterColumns: master.cost.length,
    masterRows: master.rowLower.length,
    blocks: blocks.length,
    templates: templates.length,
  };
}

/** The smallest and largest magnitude, zeros and missing bounds aside; undefined where there is no other. */
export type Range = { smallest: number; largest: number } | undefined;

export type CoefficientRanges = Record<'matrix' | 'cost' | 'bounds' | 'rightHandSides', Range>;

function rangeOf(program: Program, fields: readonly PatchField[]): Range {
  const arrays = new Set<Float64Array>();
  for (const field of fields) {
    if (field === 'matrix') arrays.add(program.master.matrix.values);
    else if (field !== 'coupling' && field !== 'outputs') arrays.add(program.master[field]);
    for (const template of program.templates) arrays.add(fieldValues(template, field));
    for (const { patches } of program.blocks) if (patches[field]) arrays.add(patches[field].values);
  }
  let smallest = Infinity;
  let largest = 0;
  for (const values of arrays) {
    for (let k = 0; k < values.length; k++) {
      const size = Math.abs(values[k]);
      if (size === 0 || size === Infinity) continue;
      if (size < smallest) smallest = size;
      if (size > largest) largest = size;
    }
  }
  return largest > 0 ? { smallest, largest } : undefined;
}

/** Over the master and all blocks, as stored: block costs are unweighted. */
export function coefficientRanges(program: Program): CoefficientRanges {
  return {
    matrix: rangeOf(program, ['matrix', 'coupling']),
    cost: rangeOf(program, ['cost']),
    bounds: rangeOf(program, ['colLower', 'colUpper']),
    rightHandSides: rangeOf(program, ['rowLower', 'rowUpper']),
  };
}
