import type { RowGraph } from './row-graph.ts';

/** Finds the fewest columns that part the near end of a band of rows from its far end, as a maximum flow. */
export class LeastCut {
  /** The rows between which each column carries its one unit of flow, or -1. */
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  /** The search in which a row was last reached, or a column last rerouted. */
  private readonly reached: Int32Array;
  private readonly rerouted: Int32Array;
  private readonly lastRow: Int32Array;
  private readonly lastColumn: Int32Array;
  private search = 0;

  constructor(
    private readonly graph: RowGraph,
    private readonly levels: Int32Array,
  ) {
    const { numCols } = graph.rows;
    this.from = new Int32Array(numCols).fill(-1);
    this.to = new Int32Array(numCols).fill(-1);
    this.rerouted = new Int32Array(numCols);
    this.reached = new Int32Array(levels.length);
    this.lastRow = new Int32Array(levels.length);
    this.lastColumn = new Int32Array(levels.length);
  }

  /** The rows of `band`, which is sorted by level, on the near side of the cut. Undefined where it needs over `most`. */
  nearSide(band: Int32Array, most: number): Int32Array | undefined {
    const queue = new Int32Array(band.length);
    for (let flow = 0; flow <= most;) {
      const { count, paths } = this.augment(band, queue);
      if (paths === 0) return queue.subarray(0, count);
      flow += paths;
    }
    return undefined;
  }

  /** One search from the near end, which takes every path to the far end that shares no column with an earlier one. */
  private augment(band: Int32Array, queue: Int32Array): { count: number; paths: number } {
    const { levels, from, to, reached, lastRow, lastColumn } = this;
    const { rows, columns } = this.graph;
    const search = ++this.search;
    const [first, last] = [levels[band[0]], levels[band[band.length - 1]]];
    const arrivals: number[] = [];
    let count = 0;
    for (; levels[band[count]] === first; count++) {
      reached[(queue[count] = band[count])] = search;
      lastRow[band[count]] = -1;
    }
    for (let next = 0; next < count; next++) {
      const row = queue[next];
      if (levels[row] === last) {
        arrivals.push(row);
        continue;
      }
      for (let k = rows.starts[row]; k < rows.starts[row + 1]; k++) {
        const j = rows.indices[k];
        const open = from[j] < 0 || to[j] === row;
        for (let e = columns.starts[j]; e < columns.starts[j + 1]; e++) {
          const other = columns.indices[e];
          if (reached[other] === search || levels[other] < first || !(open || other === from[j])) continue;
          reached[(queue[count++] = other)] = search;
          lastRow[other] = row;
          lastColumn[other] = j;
        }
      }
    }
    return { count, paths: arrivals.filter((row) => this.reroute(row)).length };
  }

  private reroute(end: number): boolean {
    const { from, to, lastRow, lastColumn, rerouted, search } = this;
    const path: number[] = [];
    for (let row = end; lastRow[row] >= 0; row = lastRow[row]) {
      if (rerouted[lastColumn[row]] === search) return false;
      path.push(row);
    }
    for (const row of path.reverse()) {
      const j = lastColumn[row];
      rerouted[j] = search;
      if (from[j] < 0) [from[j], to[j]] = [lastRow[row], row];
      else if (to[j] !== lastRow[row]) from[j] = lastRow[row];
      else if (from[j] === row) from[j] = to[j] = -1;
      else to[j] = row;
    }
    return true;
  }
}
