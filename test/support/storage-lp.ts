import { ProgramBuilder, undecomposed, type Program } from '@centrecut/program';
import { seeded } from './disguises.ts';

/** A program with its blocks written out, as a framework's file has them. */
export function asOneFile(program: Program): Program {
  const lp = undecomposed(program);
  const names = (prefix: string, { length }) => Array.from({ length }, (_, k) => `${prefix}${k}`);
  const { cost, colLower, colUpper, rowLower, rowUpper, matrix, integer } = lp;
  const master = {
    cost,
    colLower,
    colUpper,
    rowLower,
    rowUpper,
    matrix,
    integer,
    offset: program.master.offset,
    budget: new Uint8Array(cost.length),
    colNames: names('x', cost),
    rowNames: names('c', rowLower),
  };
  return { name: program.name, objectiveScale: program.objectiveScale, master, templates: [], blocks: [] };
}

/** The same LP with its rows and columns in another order, and under other names. */
export function shuffled({ master, name, objectiveScale }: Program, seed: number): Program {
  const draw = seeded(seed);
  const order = ({ length }) => {
    const keys = Float64Array.from({ length }, draw);
    return Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
  };
  const builder = new ProgramBuilder(name, objectiveScale);
  builder.addConstant(master.offset);
  const places = new Int32Array(master.cost.length);
  order(master.cost).forEach((j, k) => {
    const [cost, lower, upper] = [master.cost[j], master.colLower[j], master.colUpper[j]];
    places[j] = builder.variable(`v${k}`, { cost, lower, upper, integer: master.integer?.[j] === 1 });
  });
  const { starts, indices, values } = master.matrix;
  order(master.rowLower).forEach((row, k) => {
    const terms = Array.from(indices.subarray(starts[row], starts[row + 1]), (j, at) => [
      places[j],
      values[starts[row] + at],
    ]);
    builder.constraint(`r${k}`, terms, master.rowLower[row], master.rowUpper[row]);
  });
  return builder.finish();
}

/**
 * Wind, gas and a cyclic store in each region of a line, under one CO2 cap, with no load shedding: 3 capacities for each
 * region, one for each link, and one level for each region across any cut in time.
 */
export function storageLp(seed: number, { hours = 400, regions = 2, cap = 0.1, mostWind = Infinity, unit = 0 } = {}) {
  const draw = seeded(seed);
  const between = (low: number, high: number) => low + (high - low) * draw();
  const builder = new ProgramBuilder(`storage ${seed}`);
  const hourly = (name: string, options = {}) =>
    Array.from({ length: hours }, (_, hour) => builder.variable(`${name} ${hour}`, options));
  const capacity = (name: string, cost: number, options = {}) =>
    builder.variable(name, { cost: hours * cost * between(0.8, 1.2), ...options });
  const row = (name: string, lower: number, upper: number, ...terms) => builder.constraint(name, terms, lower, upper);
  const balances = Array.from({ length: regions }, () => Array.from({ length: hours }, () => []));
  const emissions = [];
  for (let r = 0; r < regions; r++) {
    const turbines = capacity(`wind ${r}`, 15, { upper: mostWind });
    const plant = capacity(`gas ${r}`, 6 * (unit || 1), { integer: unit > 0 });
    const store = capacity(`store ${r}`, 0.8);
    const [wind, gas] = [hourly(`wind ${r} at`), hourly(`gas ${r} at`, { cost: between(50, 70) })];
    const [charge, discharge, level] = ['charge', 'discharge', 'level'].map((name) => hourly(`${name} ${r} at`));
    for (let hour = 0, speed = 0.4; hour < hours; hour++) {
      speed = Math.min(1, Math.max(0, speed + between(-0.15, 0.15) + 0.05 * (0.4 - speed)));
      const at = `${r} ${hour}`;
      row(`windy ${at}`, -Infinity, 0, [wind[hour], 1], [turbines, -speed]);
      row(`rated ${at}`, -Infinity, 0, [gas[hour], 1], [plant, -(unit || 1)]);
      row(`full ${at}`, -Infinity, 0, [level[hour], 1], [store, -1]);
      row(`kept ${at}`, 0, 0, [level[hour], 1], [level.at(hour - 1), -1], [charge[hour], -0.8], [discharge[hour], 1]);
      balances[r][hour].push([wind[hour], 1], [gas[hour], 1], [charge[hour], -1], [discharge[hour], 1]);
      emissions.push([gas[hour], 1]);
    }
    if (r === 0) continue;
    const line = capacity(`line ${r}`, 2);
    hourly(`flow ${r} at`, { lower: -Infinity }).forEach((flow, hour) => {
      for (const sign of [1, -1]) row(`thermal ${sign} ${r} ${hour}`, -Infinity, 0, [flow, sign], [line, -1]);
      balances[r - 1][hour].push([flow, -1]);
      balances[r][hour].push([flow, 1]);
    });
  }
  balances.flat().forEach((terms, k) => {
    const load = between(800, 1200);
    row(`balance ${k}`, load, load, ...terms);
  });
  builder.constraint('co2', emissions, -Infinity, cap * 1000 * hours * regions);
  return builder.finish();
}
