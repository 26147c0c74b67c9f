import {
  blockData,
  type Block,
  type Patch,
  type PatchField,
  type Program,
  type SparseRows,
  type Template,
} from '@centrecut/program';
import { rowLower, rowUpper, type MpsModel } from '../mps/model.ts';
import { indicesOf, positionsIn, templateOf, type Part } from '../mps/parts.ts';
import { withValues } from './core-values.ts';
import { entryFinder } from './entry-finder.ts';
import type { Stages } from './time-file.ts';
import type { Position } from './uncertainty.ts';

/** An entry of the template that differs between paths. */
interface Target {
  at: number;
  valueOf: (values: Float64Array) => number;
}

/** The indices of the stages that `wanted` accepts, earliest stage first. */
function byStage(stageOf: Int32Array, wanted: (stage: number) => boolean): number[] {
  return indicesOf(stageOf)
    .filter((index) => wanted(stageOf[index]))
    .sort((a, b) => stageOf[a] - stageOf[b]);
}

export function partOf({ ofRow, ofColumn }: Stages, wanted: (stage: number) => boolean): Part {
  return { rows: byStage(ofRow, wanted), columns: byStage(ofColumn, wanted) };
}

function columnsUsed({ starts, indices, numCols }: SparseRows, rows: number[]): Uint8Array {
  const used = new Uint8Array(numCols);
  for (const row of rows) for (let k = starts[row]; k < starts[row + 1]; k++) used[indices[k]] = 1;
  return used;
}

/** Everything after the first stage, along one path: a template, and how a path's values patch it. */
export class Recourse {
  readonly template: Template;
  readonly links: Int32Array;
  /** The stage of each of the template's rows and columns, which never falls. */
  readonly rowStages: number[];
  readonly columnStages: number[];
  private readonly targets: { field: PatchField; at: Int32Array; list: Target[] }[];

  constructor(core: MpsModel, stages: Stages, positions: Position[]) {
    const coreValues = positions.map(({ coreValue }) => coreValue);
    const model = withValues(core, positions, coreValues);
    const part = partOf(stages, (stage) => stage > 0);
    const first = partOf(stages, (stage) => stage === 0).columns;
    const used = columnsUsed(model.matrix, part.rows);
    const linked = first.filter((column) => used[column]);
    this.template = templateOf(model, part, linked);
    this.links = Int32Array.from(indicesOf(first).filter((index) => used[first[index]]));
    this.rowStages = part.rows.map((row) => stages.ofRow[row]);
    this.columnStages = part.columns.map((column) => stages.ofColumn[column]);
    this.targets = [...findTargets(model, this.template, part, linked, positions)].map(([field, list]) => {
      list.sort((a, b) => a.at - b.at);
      return { field, list, at: Int32Array.from(list, ({ at }) => at) };
    });
  }

  patchesOf(values: Float64Array): Block['patches'] {
    const patches: Block['patches'] = {};
    for (const { field, at, list } of this.targets) {
      const patch: Patch = { at, values: new Float64Array(list.length) };
      for (let k = 0; k < list.length; k++) patch.values[k] = list[k].valueOf(values);
      patches[field] = patch;
    }
    return patches;
  }

  dataOf(values: Float64Array): Template {
    const blocks = [{ template: 0, patches: this.patchesOf(values) }];
    return blockData({ templates: [this.template], blocks } as Program, 0);
  }
}

function findTargets(
  model: MpsModel,
  template: Template,
  part: Part,
  linked: number[],
  positions: Position[],
): Map<PatchField, Target[]> {
  const targets = new Map<PatchField, Target[]>();
  const add = (field: PatchField, at: number, valueOf: Target['valueOf']): void => {
    if (!targets.has(field)) targets.set(field, []);
    targets.get(field)!.push({ at, valueOf });
  };
  const rowAt = positionsIn(part.rows, model.rowNames.length);
  const columnAt = positionsIn(part.columns, model.colNames.length);
  const slotAt = positionsIn(linked, model.colNames.length);
  const findEntry = { matrix: entryFinder(template.matrix), coupling: entryFinder(template.coupling) };
  const randomRows = new Map<number, { rhs?: number; range?: number }>();
  positions.forEach(({ kind, row, column, stage }, index) => {
    if (stage === 0) return;
    if (kind === 'rhs' || kind === 'range') randomRows.set(row, { ...randomRows.get(row), [kind]: index });
    else if (kind === 'cost') add('cost', columnAt[column], (values) => model.sense * values[index]);
    else if (kind !== 'matrix') add(kind === 'lower' ? 'colLower' : 'colUpper', columnAt[column], (all) => all[index]);
    else {
      const [field, own] = slotAt[column] < 0 ? (['matrix', columnAt] as const) : (['coupling', slotAt] as const);
      add(field, findEntry[field](rowAt[row], own[column]), (values) => values[index]);
    }
  });
  for (const [row, { rhs, range }] of randomRows) {
    const type = model.rowTypes[row];
    const ranged = range !== undefined || Number.isFinite(model.range[row]);
    const end = (limit: typeof rowLower) => (values: Float64Array) =>
      limit(
        type,
        rhs === undefined ? model.rhs[row] : values[rhs],
        range === undefined ? model.range[row] : values[range],
      );
    if (ranged || type !== 'L') add('rowLower', rowAt[row], end(rowLower));
    if (ranged || type !== 'G') add('rowUpper', rowAt[row], end(rowUpper));
  }
  return targets;
}
