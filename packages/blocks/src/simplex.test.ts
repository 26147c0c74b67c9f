import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { describe, expect, it } from 'vitest';
import { sharedInstance, weakDuality } from '@centrecut/lp';
import { dot, rowDot, RowWriter } from '@centrecut/program';
import { statusesOf } from './bases.ts';
import { BlockAtPoint } from './block-at-point.ts';
import { BlockShape } from './block-shape.ts';
import { Simplex } from './simplex.ts';

const SEEDS = Number(process.env.CENTRECUT_RANDOM_PROGRAMS ?? 400) / 4;

/** A block of up to 250 rows, some long. Integers make it degenerate; its one link shifts the rows' bounds. */
function randomBlock(seed) {
  const rng = xoroshiro128plus(seed);
  rng.jump();
  const chance = (p) => uniformFloat64(rng) < p;
  const integer = (from, to) => from + Math.floor(uniformFloat64(rng) * (to - from + 1));
  const fractional = chance(0.5);
  const number = (from, to) => (fractional ? integer(100 * from, 100 * to) / 100 : integer(from, to));
  const height = integer(1, chance(0.3) ? 250 : 40);
  const hidden = Float64Array.from({ length: height + integer(2, 2 * height) }, () => integer(0, 6));
  const [matrix, coupling] = [new RowWriter(), new RowWriter()];
  for (let row = 0; row < height; row++) {
    for (let k = chance(0.03) ? hidden.length : integer(2, 6); k > 0; k--)
      matrix.add(integer(0, hidden.length - 1), number(-3, 3));
    coupling.add(0, number(-1, 1));
    matrix.endRow();
    coupling.endRow();
  }
  const rows = matrix.finish(hidden.length);
  const activities = Float64Array.from({ length: height }, (_, row) => rowDot(rows, row, hidden));
  const kinds = activities.map(() => integer(0, 3));
  const open = chance(0.5) ? 0.2 : 0;
  return {
    cost: hidden.map(() => (chance(0.3) ? 0 : number(-2, 9))),
    colLower: hidden.map((value) => (chance(open / 4) ? -Infinity : value - integer(0, 5))),
    colUpper: hidden.map((value) => (chance(open) ? Infinity : value + integer(0, 5))),
    rowLower: activities.map((value, row) => [value, value - 2, -Infinity, value - 1][kinds[row]]),
    rowUpper: activities.map((value, row) => [value, value + 3, value + 1, Infinity][kinds[row]]),
    matrix: rows,
    coupling: coupling.finish(1),
  };
}

describe('Simplex', () => {
  it('proves nearly every optimum and conflict that HiGHS finds, from any start, and nothing else', async () => {
    const [highs, simplex] = [await sharedInstance(), new Simplex()];
    const counts = { optimal: 0, infeasible: 0, unbounded: 0, unproven: 0 };
    let basis;
    for (let seed = 1; seed <= SEEDS; seed++) {
      let data = randomBlock(seed);
      const shape = new BlockShape(data);
      for (const [k, shift] of [0, 0.3, 4, -0.5, 0.1, 0].entries()) {
        if (k === 3) data = { ...data, cost: data.cost.toReversed() };
        if (k === 4) data = { ...data, matrix: { ...data.matrix, values: data.matrix.values.map((v) => 1.01 * v) } };
        // A basis with the right count of basic variables, and most likely singular.
        if (k === 5) basis = basis?.toReversed();
        const at = new BlockAtPoint(data, shape, Float64Array.of(shift), false);
        if (at.conflict) continue;
        const [status, value] = highs.with(at.lp, { presolve: 'off' }, (model) => [model.run(), model.objective()]);
        const { columns, rowDuals } = simplex.solve(data, shape, at, basis) ?? {};
        const proven = rowDuals && (columns ? at.certifiedCut(columns, rowDuals) : at.feasibilityCut(rowDuals));
        if (!(status in counts)) continue;
        counts[proven || status === 'unbounded' ? status : 'unproven']++;
        if (!proven) continue;
        expect(columns ? 'optimal' : 'infeasible', `seed ${seed}`).toBe(status);
        if (!columns) continue;
        expect(Math.abs(dot(data.cost, columns) - value), `seed ${seed}`).toBeLessThan(1e-7 * (1 + Math.abs(value)));
        basis = simplex.basis();
      }
    }
    expect(Math.min(counts.optimal, counts.infeasible, counts.unbounded)).toBeGreaterThan(0);
    expect(counts.unproven).toBeLessThan(0.01 * (counts.optimal + counts.infeasible));
  });

  it('proves a true bound wherever it stops early', async () => {
    const [highs, simplex] = [await sharedInstance(), new Simplex()];
    let short = 0;
    for (let seed = 1; seed <= SEEDS; seed++) {
      const data = randomBlock(seed);
      const shape = new BlockShape(data);
      const [at, elsewhere] = [0, 0.2].map((shift) => new BlockAtPoint(data, shape, Float64Array.of(shift), false));
      const { columns, rowDuals, shortfall } = simplex.solve(data, shape, at, undefined, 1e9) ?? {};
      const proof = shortfall === undefined ? undefined : weakDuality(at.lp, rowDuals, columns);
      if (!(proof?.bound > -Infinity)) continue;
      const { constant, slopes } = at.cutOf(proof);
      for (const [shift, { lp }] of [
        [0, at],
        [0.2, elsewhere],
      ]) {
        const [status, value] = highs.with(lp, { presolve: 'off' }, (model) => [model.run(), model.objective()]);
        if (status !== 'optimal') continue;
        expect(constant + shift * slopes[0], `seed ${seed}`).toBeLessThan(value + 1e-7 * (1 + Math.abs(value)));
        if (constant + shift * slopes[0] < value - 1) short++;
      }
    }
    expect(short).toBeGreaterThan(SEEDS / 10);
  });

  it('hands HiGHS a basis that needs no pivot', async () => {
    const open = randomBlock(3);
    const data = { ...open, colLower: open.colLower.map(() => -9), colUpper: open.colUpper.map(() => 20) };
    const shape = new BlockShape(data);
    const at = new BlockAtPoint(data, shape, Float64Array.of(0), false);
    const simplex = new Simplex();
    expect(simplex.solve(data, shape, at)?.columns).toBeDefined();
    (await sharedInstance()).with(at.lp, {}, (model) => {
      model.setBasis(statusesOf(simplex.basis()));
      expect([model.run(), model.info('simplex_iteration_count')]).toEqual(['optimal', 0]);
    });
  });
});
