import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { ProgramBuilder, type Program } from '@centrecut/program';

interface Size {
  plants: number;
  blocks: number;
  hours: number;
  /** What it costs to build any of a plant. With 0 the program has no integers. */
  fixedCost?: number;
}

/** One region with plants of random costs and availabilities, which ramp slowly, and load that can be shed. */
export function powerSystem(seed: number, { plants, blocks, hours, fixedCost = 0 }: Size): Program {
  const rng = xoroshiro128plus(seed);
  rng.jump();
  const between = (from: number, to: number) => from + (to - from) * uniformFloat64(rng);
  const builder = new ProgramBuilder('power-system');
  const fleet = Array.from({ length: plants }, (_, k) => {
    const capacity = builder.variable(`plant${k}`, { cost: between(5, 20), upper: 60 });
    if (fixedCost > 0) {
      const project = builder.variable(`project${k}`, { cost: fixedCost, upper: 1, integer: true });
      builder.constraint(
        `needs${k}`,
        [
          [capacity, 1],
          [project, -60],
        ],
        -Infinity,
        0,
      );
    }
    return { capacity, cost: between(5, 40) };
  });
  for (let scenario = 0; scenario < blocks; scenario++) {
    builder.block({ name: `scenario${scenario}`, weight: 1 / (blocks * hours) }, (block) => {
      let before: number[] = [];
      for (let hour = 0; hour < hours; hour++) {
        const made = fleet.map(({ capacity, cost }, k) => {
          const column = block.column(cost);
          block.term(column, 1).link(capacity, -between(0.3, 1)).endRow(-Infinity, 0);
          if (hour > 0) block.term(column, 1).term(before[k], -1).endRow(-Infinity, 8);
          return column;
        });
        for (const column of [...made, block.column(300)]) block.term(column, 1);
        block.endRow(between(40, 140), Infinity);
        before = made;
      }
    });
  }
  return builder.finish();
}
