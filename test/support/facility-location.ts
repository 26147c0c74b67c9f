import { ProgramBuilder, type Program } from '@centrecut/program';
import { seeded } from './disguises.ts';

/** Open some depots on a plain, then serve customers whose demand is uncertain. The relaxation is weak. */
export function facilityLocation({ seed, depots = 20, customers = 30, scenarios = 10 }): Program {
  const draw = seeded(seed);
  const place = () => ({ x: draw(), y: draw() });
  const towns = Array.from({ length: customers }, () => ({ ...place(), demand: 5 + 30 * draw() }));
  const builder = new ProgramBuilder(`facility location ${seed}`);
  const sites = Array.from({ length: depots }, (_, k) => {
    const capacity = ((20 * customers) / depots) * (1 + 4 * draw());
    const cost = 90 * draw() + 105 * Math.sqrt(capacity);
    return { ...place(), capacity, open: builder.variable(`open ${k}`, { cost, upper: 1, integer: true }) };
  });
  for (let scenario = 0; scenario < scenarios; scenario++) {
    builder.block({ name: `scenario ${scenario}`, weight: 1 / scenarios }, (block) => {
      const flows = sites.map((site) =>
        towns.map((town) => block.column(10 * Math.hypot(site.x - town.x, site.y - town.y))),
      );
      sites.forEach(({ capacity, open }, k) => {
        for (const flow of flows[k]) block.term(flow, 1);
        block.link(open, -capacity).endRow(-Infinity, 0);
      });
      towns.forEach(({ demand }, t) => {
        for (const from of flows) block.term(from[t], 1);
        block.term(block.column(50), 1).endRow(demand * (0.5 + draw()), Infinity);
      });
    });
  }
  return builder.finish();
}
