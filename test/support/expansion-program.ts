import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { ProgramBuilder, type Program } from '@centrecut/program';

export interface Expansion {
  seed: number;
  plants?: number;
  /** Seasons of one year, which share an emission cap through budgets. */
  seasons?: number;
  /** How many times the year repeats, each time at another fuel price. */
  years?: number;
  /** Each plant needs a yes/no decision, which has a cost of its own. */
  fixedCosts?: boolean;
}

/** Capacity expansion with the structure of a real case: equalities, forced variables, budgets and siblings. */
export function expansionProgram({ seed, plants = 6, seasons = 4, years = 1, fixedCosts = false }: Expansion): Program {
  const rng = xoroshiro128plus(seed);
  rng.jump();
  const between = (low: number, high: number) => low + (high - low) * uniformFloat64(rng);
  const builder = new ProgramBuilder(`expansion ${seed}`);
  const fleet = Array.from({ length: plants }, (_, p) => {
    const running = between(0, 40);
    const build = builder.variable(`build ${p}`, { cost: between(60, 90) - running, upper: 60 });
    const capacity = builder.variable(`capacity ${p}`);
    builder.constraint(
      `stock ${p}`,
      [
        [capacity, 1],
        [build, -1],
      ],
      2,
      2,
    );
    if (p === 0) builder.constraint('moratorium', [[capacity, 1]], -Infinity, 2);
    if (fixedCosts) {
      const permit = builder.variable(`permit ${p}`, { cost: between(50, 400), upper: 1, integer: true });
      builder.constraint(
        `needs permit ${p}`,
        [
          [build, 1],
          [permit, -60],
        ],
        -Infinity,
        0,
      );
    }
    return { capacity, running };
  });
  const hours = Array.from({ length: seasons }, () =>
    Array.from({ length: 3 }, () => ({ demand: plants * between(4, 12), shares: fleet.map(() => between(0.2, 1)) })),
  );
  for (let year = 0; year < years; year++) {
    const fuel = between(0.5, 2);
    const budgets = hours.map((_, s) => builder.variable(`budget ${year}.${s}`, { budget: true }));
    builder.constraint(
      `cap ${year}`,
      budgets.map((budget) => [budget, 1]),
      -Infinity,
      seasons * plants * between(5, 7),
    );
    hours.forEach((season, s) =>
      builder.block({ name: `${year}.${s}`, node: `year ${year}`, weight: 1 / (seasons * years) }, (block) => {
        const outputs = season.map(({ demand, shares }) => {
          const columns = fleet.map(({ running }) => block.column(fuel * running));
          columns.forEach((column, p) =>
            block.term(column, 1).link(fleet[p].capacity, -shares[p]).endRow(-Infinity, 0),
          );
          for (const column of [...columns, block.column(500)]) block.term(column, 1);
          block.endRow(demand, demand);
          return columns;
        });
        for (const columns of outputs) {
          columns.forEach((column, p) => {
            block.term(column, fleet[p].running / 40);
            block.output('emissions', column, fleet[p].running / 40);
          });
        }
        block.link(budgets[s], -1).endRow(-Infinity, 0);
      }),
    );
  }
  return builder.finish();
}
