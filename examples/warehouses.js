// Which warehouses to open, and how large, before the season's demand is known. All numbers are illustrative.
// Run it with: node examples/warehouses.js
import { build, solve } from 'centrecut';

const sites = [
  { name: 'north', opening: 900, perPallet: 6, shipping: [2, 5, 9, 7] },
  { name: 'centre', opening: 2200, perPallet: 7, shipping: [5, 3, 4, 4] },
  { name: 'south', opening: 800, perPallet: 5, shipping: [9, 6, 2, 5] },
];
const LARGEST = 600;
const LOST_SALE = 30;

/** Pallets wanted in each of four towns. */
const seasons = [
  { name: 'quiet', probability: 0.3, demand: [120, 80, 100, 60] },
  { name: 'usual', probability: 0.5, demand: [200, 120, 160, 100] },
  { name: 'boom', probability: 0.2, demand: [320, 200, 260, 180] },
];

/** A constraint's terms are pairs of a variable and its coefficient. */
const times = (coefficient, ...variables) => variables.map((variable) => [variable, coefficient]);

const model = build('warehouses', (plan) => {
  const sizes = sites.map(({ name, opening, perPallet }) => {
    const open = plan.variable(`open ${name}`, { cost: opening, upper: 1, integer: true });
    const size = plan.variable(`size ${name}`, { cost: perPallet });
    plan.constraint(`only if open ${name}`, [[size, 1], ...times(-LARGEST, open)], { upper: 0 });
    return size;
  });

  for (const { name, probability, demand } of seasons) {
    plan.block(name, probability, (season) => {
      const shipped = sites.map(({ shipping }) => shipping.map((cost) => season.variable({ cost })));
      const lost = demand.map(() => season.variable({ cost: LOST_SALE }));
      shipped.forEach((toTowns, site) => season.constraint([...times(1, ...toTowns), [sizes[site], -1]], { upper: 0 }));
      demand.forEach((wanted, town) => {
        season.constraint(times(1, lost[town], ...shipped.map((toTowns) => toTowns[town])), { lower: wanted });
      });
      season.output('lost sales', times(1, ...lost));
    });
  }
});

const { status, objective, solution, blocks } = await solve(model, { gap: 1e-9 });

console.log(`${status}: an expected cost of ${Math.round(objective)}`);
for (const { name } of sites) {
  console.log(`  ${name}: ${solution[`open ${name}`] ? `${Math.round(solution[`size ${name}`])} pallets` : 'closed'}`);
}
for (const { name, outputs } of blocks)
  console.log(`  ${name} season: ${Math.round(outputs['lost sales'])} sales lost`);
