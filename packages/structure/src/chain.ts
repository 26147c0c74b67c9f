import { LeastCut } from './least-cut.ts';
import type { RowGraph } from './row-graph.ts';

/** A cut is sought this far on either side of its place: enough to straighten a front that crosses a network aslant. */
const MOST_LEVELS = 30;

/** How many columns a cut between blocks of this size may part. */
function mostLinks(blockColumns: number): number {
  return Math.min(800, Math.max(blockColumns / 10, Math.min(blockColumns / 3, 24)));
}

/** Cuts connected pieces where they are thinnest. Time is the long way through a model, so that is between hours. */
export class ChainCutter {
  private readonly levels: Int32Array;
  private readonly sides: Int32Array;
  private readonly leastCut: LeastCut;

  constructor(private readonly graph: RowGraph) {
    this.levels = new Int32Array(graph.weights.length).fill(-1);
    this.sides = new Int32Array(graph.weights.length);
    this.leastCut = new LeastCut(graph, this.levels);
  }

  /** `piece` lists its rows by their distance from the first. Returns about `count` stretches, in order. */
  cut(piece: Int32Array, count: number): Int32Array[] {
    const { graph, levels, sides } = this;
    const order = graph.reach(piece[piece.length - 1], levels, new Int32Array(piece.length));
    const depth = levels[order[order.length - 1]];
    const firsts = new Int32Array(depth + 2);
    const weights = new Float64Array(depth + 2);
    for (const row of order) {
      firsts[levels[row] + 1]++;
      weights[levels[row] + 1] += graph.weights[row];
    }
    for (let level = 0; level <= depth; level++) {
      firsts[level + 1] += firsts[level];
      weights[level + 1] += weights[level];
    }
    const total = weights[depth + 1];
    const between = (first: number, end: number): Int32Array => order.subarray(firsts[first], firsts[end]);
    // Stores that end the year as they began it make a ring, round which the front runs both ways.
    const middle = between(Math.floor(depth / 3), Math.ceil((2 * depth) / 3));
    const ring = graph.pieces(middle).filter((arm) => arm.length > middle.length / 4).length > 1;
    const slices = ring ? Math.ceil(count / 2) : count;
    const places = Array.from({ length: ring ? slices : slices - 1 }, (_, k) =>
      weights.findIndex((weight) => weight >= ((k + (ring ? 0.5 : 1)) * total) / slices),
    );
    const most = (ring ? 2 : 1) * mostLinks(total / count);
    let [done, side] = [0, 0];
    places.forEach((place, k) => {
      const room = Math.min(place - (places[k - 1] ?? 0), (places[k + 1] ?? depth) - place);
      const reach = Math.min(Math.floor((room - 1) / 2), MOST_LEVELS);
      const near = reach > 0 && this.leastCut.nearSide(between(place - reach, place + reach + 1), most);
      if (!near) return;
      for (const row of between(done, place - reach)) sides[row] = side;
      done = place + reach + 1;
      for (const row of between(place - reach, done)) sides[row] = side + 1;
      for (const row of near) sides[row] = side;
      side++;
    });
    for (const row of between(done, depth + 1)) sides[row] = side;
    return this.withoutSplinters(graph.pieces(order, sides), total / count / 4);
  }

  /** A piece that is too small to be a block joins a neighbour. */
  private withoutSplinters(pieces: Int32Array[], least: number): Int32Array[] {
    const { rows, columns } = this.graph;
    const owners = this.sides;
    const large = pieces.filter((piece) => this.graph.weightOf(piece) >= least);
    if (large.length === pieces.length) return pieces;
    const all = pieces.flatMap((piece) => Array.from(piece));
    if (large.length === 0) return [Int32Array.from(all)];
    for (const row of all) owners[row] = -1;
    const lists = large.map((piece) => Array.from(piece));
    lists.forEach((list, owner) => list.forEach((row) => (owners[row] = owner)));
    lists.forEach((list, owner) => {
      // The list grows as it is read.
      for (const row of list) {
        for (let k = rows.starts[row]; k < rows.starts[row + 1]; k++) {
          for (let e = columns.starts[rows.indices[k]]; e < columns.starts[rows.indices[k] + 1]; e++) {
            if (owners[columns.indices[e]] >= 0) continue;
            owners[columns.indices[e]] = owner;
            list.push(columns.indices[e]);
          }
        }
      }
    });
    return lists.map((list) => Int32Array.from(list));
  }
}
