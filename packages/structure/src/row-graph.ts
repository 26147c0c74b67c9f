import { transpose, type SparseRows } from '@centrecut/program';

/** The rows, joined by the columns that they share. Columns and rows that are set aside join nothing. */
export class RowGraph {
  readonly rows: SparseRows;
  readonly columns: SparseRows;
  /** By row: its share of the columns. They add up to the number of columns. */
  readonly weights: Float64Array;

  constructor(matrix: SparseRows, columnAside: Uint8Array, rowAside: Uint8Array) {
    const starts = new Int32Array(matrix.starts.length);
    const indices = new Int32Array(matrix.indices.length);
    let count = 0;
    for (let row = 0; row < rowAside.length; row++) {
      for (let k = matrix.starts[row]; k < matrix.starts[row + 1] && !rowAside[row]; k++)
        if (!columnAside[matrix.indices[k]]) indices[count++] = matrix.indices[k];
      starts[row + 1] = count;
    }
    this.rows = { ...matrix, starts, indices: indices.subarray(0, count) };
    this.columns = transpose(this.rows);
    this.weights = new Float64Array(rowAside.length);
    const ends = this.columns.starts;
    for (let row = 0; row < rowAside.length; row++)
      for (let k = starts[row]; k < starts[row + 1]; k++)
        this.weights[row] += 1 / (ends[indices[k] + 1] - ends[indices[k]]);
  }

  /**
   * The rows that `start` reaches, nearest first. It enters only rows whose level is -1, and gives each its distance.
   * `queue` is room for the answer, which is a view of it.
   */
  reach(start: number, levels: Int32Array, queue: Int32Array, sides?: Int32Array): Int32Array {
    const { rows, columns } = this;
    let count = 0;
    queue[count++] = start;
    levels[start] = 0;
    for (let next = 0; next < count; next++) {
      const row = queue[next];
      for (let k = rows.starts[row]; k < rows.starts[row + 1]; k++) {
        const j = rows.indices[k];
        for (let e = columns.starts[j]; e < columns.starts[j + 1]; e++) {
          const other = columns.indices[e];
          if (levels[other] !== -1 || (sides && sides[other] !== sides[start])) continue;
          levels[other] = levels[row] + 1;
          queue[count++] = other;
        }
      }
    }
    return queue.subarray(0, count);
  }

  /** The connected pieces among `among`, where only rows on the same side are joined. */
  pieces(among: Int32Array, sides?: Int32Array): Int32Array[] {
    const levels = new Int32Array(this.weights.length).fill(-2);
    for (const row of among) levels[row] = -1;
    const pieces: Int32Array[] = [];
    let room: Int32Array = new Int32Array(among.length);
    for (const row of among) {
      if (levels[row] !== -1) continue;
      const piece = this.reach(row, levels, room, sides);
      pieces.push(piece);
      room = room.subarray(piece.length);
    }
    return pieces;
  }

  weightOf(rows: Int32Array): number {
    let weight = 0;
    for (let k = 0; k < rows.length; k++) weight += this.weights[rows[k]];
    return weight;
  }
}
