import { expect, it } from 'vitest';
import { sharedInstance } from '@centrecut/lp';
import { ProgramBuilder } from '@centrecut/program';
import { Barrier } from './barrier.ts';
import { apply, interiorOf } from './interior.ts';

it('removes equalities, and the variables that inequalities force together', async () => {
  const builder = new ProgramBuilder('forced');
  const [a, b, total, free] = ['a', 'b', 'total', 'free'].map((name) => builder.variable(name, { upper: 10 }));
  builder.constraint(
    'sum',
    [
      [total, 1],
      [a, -1],
      [b, -1],
    ],
    4,
    4,
  );
  builder.constraint('no growth', [[total, 1]], -Infinity, 4);
  const interior = (await sharedInstance().then((instance) =>
    interiorOf(instance, builder.finish().master, new Uint8Array(4)),
  ))!;
  expect([...interior.columns]).toEqual([free]);
  expect([...apply(interior.toPoint, Float64Array.of(7))].map((value) => value + 0)).toEqual([0, 0, 4, 7]);
});

it('finds the point of the central path that a search along one variable finds', async () => {
  const builder = new ProgramBuilder('one variable');
  builder.variable('x', { cost: 1, upper: 10 });
  const own = builder.finish().master;
  const cuts = [
    [12, -3],
    [4, -0.5],
    [0, 0],
  ];
  const mu = 0.7;
  // The barrier as documented, minimised over a grid of x and θ.
  let best = { value: Infinity, x: NaN };
  for (let x = 0.01; x < 10; x += 0.01) {
    const floor = Math.max(...cuts.map(([constant, slope]) => constant + slope * x));
    for (let theta = floor + 0.01; theta < floor + 3; theta += 0.01) {
      const logs = cuts.reduce((sum, [constant, slope]) => sum + Math.log(theta - constant - slope * x), 0);
      const value = x + theta - mu * (logs + 0.3 * Math.log(x * (10 - x)));
      if (value < best.value) best = { value, x };
    }
  }
  const interior = (await interiorOf(await sharedInstance(), own, Uint8Array.of(1)))!;
  const barrier = new Barrier({ own, offset: 0, groupLinks: [Int32Array.of(0)] }, interior, interior.inside);
  barrier.addCuts(cuts.map(([constant, slope]) => ({ group: 0, constant, slopes: Float64Array.of(slope) })));
  barrier.setMu(mu);
  for (let step = 0; step < 30; step++) barrier.step();
  expect(Math.abs(barrier.point[0] - best.x)).toBeLessThan(0.02);
});
