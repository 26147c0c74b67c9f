import { blockData, RowWriter, type Program, type SparseRows, type Template } from '@centrecut/program';
import type { RowType } from '../mps/model.ts';
import { indicesOf } from '../mps/parts.ts';

const ROW_TYPES = ['E', 'G', 'L'] as const;

/** Which of a template's rows and columns are of each kind. A row with two ends is both a G and an L row. */
type Kinds = Record<RowType | 'continuous' | 'integer', number[]>;

/** One block's numbers in the common shape. */
export interface Scenario {
  cost: Float64Array;
  colLower: Float64Array;
  colUpper: Float64Array;
  rhs: Float64Array;
  /** For the entries of the common `matrix` and `coupling`. */
  matrix: Float64Array;
  coupling: Float64Array;
}

function kindsOf(program: Program): Kinds[] {
  const seen = program.templates.map(({ rowLower: { length } }) => ({
    unequal: new Uint8Array(length),
    lower: new Uint8Array(length),
    upper: new Uint8Array(length),
  }));
  program.blocks.forEach(({ template }, index) => {
    const { rowLower, rowUpper } = blockData(program, index);
    const { unequal, lower, upper } = seen[template];
    for (let row = 0; row < rowLower.length; row++) {
      if (rowLower[row] !== rowUpper[row]) unequal[row] = 1;
      if (rowLower[row] > -Infinity) lower[row] = 1;
      if (rowUpper[row] < Infinity) upper[row] = 1;
    }
  });
  return program.templates.map(({ cost, rowLower, integer }, template) => {
    const [rows, columns] = [indicesOf(rowLower), indicesOf(cost)];
    const { unequal, lower, upper } = seen[template];
    return {
      E: rows.filter((row) => !unequal[row] && lower[row]),
      G: rows.filter((row) => unequal[row] && lower[row]),
      L: rows.filter((row) => unequal[row] && upper[row]),
      continuous: columns.filter((column) => !integer?.[column]),
      integer: columns.filter((column) => integer?.[column]),
    };
  });
}

/** Lays each template's lists of `kinds` over the others'. For each place: its own index there, or -1. */
function overlaid(all: Kinds[], kinds: readonly (keyof Kinds)[]): { sizes: number[]; sources: number[][] } {
  const sizes = kinds.map((kind) => all.reduce((most, own) => Math.max(most, own[kind].length), 0));
  // A period is named by its first row and column, so it needs one of each.
  if (!sizes.some(Boolean)) sizes[0] = 1;
  const sources = all.map((own) =>
    kinds.flatMap((kind, k) => Array.from({ length: sizes[k] }, (_, place) => own[kind][place] ?? -1)),
  );
  return { sizes, sources };
}

/**
 * SMPS scenarios share one shape, and blocks need not. So their rows and columns are laid over each other, kind by
 * kind; what a block does not use is zero in its scenario.
 */
export class Overlay {
  readonly rowTypes: RowType[];
  readonly integer: Uint8Array;
  /** Every entry that some block has. `coupling` has a column for each of the master's. */
  readonly matrix: SparseRows;
  readonly coupling: SparseRows;
  private readonly rowSources: number[][];
  private readonly columnSources: number[][];
  private readonly columnPlaces: Int32Array[];

  constructor(private readonly program: Program) {
    const kinds = kindsOf(program);
    const rows = overlaid(kinds, ROW_TYPES);
    const columns = overlaid(kinds, ['continuous', 'integer']);
    const [continuous, integer] = columns.sizes;
    this.rowTypes = ROW_TYPES.flatMap((type, k) => Array.from({ length: rows.sizes[k] }, () => type));
    this.integer = new Uint8Array(continuous + integer).fill(1, continuous);
    this.rowSources = rows.sources;
    this.columnSources = columns.sources;
    this.columnPlaces = columns.sources.map((sources, template) => {
      const places = new Int32Array(program.templates[template].cost.length);
      for (const [place, column] of sources.entries()) if (column >= 0) places[column] = place;
      return places;
    });
    const uses = program.templates.map((_, template) => ({ template, links: this.columnPlaces[template] }));
    const linked = new Map(program.blocks.map((block) => [`${block.template} ${block.links.join()}`, block]));
    this.matrix = this.union('matrix', uses, this.integer.length);
    this.coupling = this.union('coupling', [...linked.values()], program.master.cost.length);
  }

  /** The templates' names, where they have one shape and so agree. */
  names(): Pick<Template, 'colNames' | 'rowNames'> {
    if (this.program.templates.length > 1) return {};
    const [{ colNames, rowNames }] = this.program.templates;
    return {
      colNames: colNames && this.columnSources[0].map((column) => colNames[column] ?? 'unused'),
      rowNames: rowNames && this.rowSources[0].map((row) => rowNames[row] ?? 'unused'),
    };
  }

  scenario(block: number): Scenario {
    const { template, links } = this.program.blocks[block];
    const data = blockData(this.program, block);
    const [rows, columns] = [this.rowSources[template], this.columnSources[template]];
    const ofColumns = (values: Float64Array): Float64Array => new Float64Array(columns.map((j) => values[j] ?? 0));
    const rhs = rows.map((row, place) => (this.rowTypes[place] === 'L' ? data.rowUpper : data.rowLower)[row] ?? 0);
    return {
      cost: ofColumns(data.cost),
      colLower: ofColumns(data.colLower),
      colUpper: ofColumns(data.colUpper),
      rhs: new Float64Array(rhs),
      matrix: spread(data.matrix, rows, this.columnPlaces[template], this.matrix),
      coupling: spread(data.coupling, rows, links, this.coupling),
    };
  }

  private union(
    field: 'matrix' | 'coupling',
    uses: { template: number; links: Int32Array }[],
    size: number,
  ): SparseRows {
    const writer = new RowWriter();
    for (let place = 0; place < this.rowTypes.length; place++) {
      for (const { template, links } of uses) {
        const row = this.rowSources[template][place];
        if (row >= 0) writer.addFrom(this.program.templates[template][field], row, (column) => links[column]);
      }
      writer.endRow();
    }
    return writer.finish(size);
  }
}

/** A block's coefficients at the entries of the common matrix. */
function spread(own: SparseRows, rows: number[], placeOf: Int32Array, common: SparseRows): Float64Array {
  const values = new Float64Array(common.indices.length);
  const entryOf = new Int32Array(common.numCols);
  rows.forEach((row, place) => {
    if (row < 0) return;
    for (let k = common.starts[place]; k < common.starts[place + 1]; k++) entryOf[common.indices[k]] = k;
    for (let k = own.starts[row]; k < own.starts[row + 1]; k++)
      values[entryOf[placeOf[own.indices[k]]]] = own.values[k];
  });
  return values;
}
