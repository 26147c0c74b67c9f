/*
 * Writes the Great Britain benchmark of Mazzi, Grothey, McKinnon and Sugishita as native cases 0 to 3.
 *
 *   npx tsx bench/gb-case.ts DATA OUT
 *
 * DATA is the folder serial/data of github.com/nimazzi/Stand_and_Adapt_Bend. The cases go to OUT/case0 to OUT/case3.
 */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeCase, type Case, type Series, type Sizing, type TreeNode } from '@centrecut/energy';
import { readGrid, Table, throwProblems } from '@centrecut/tables';

/** The files have no names: a row's position says what it is. */
const THERMAL = ['coal', 'coalccs', 'OCGT', 'CCGT', 'diesel', 'nuclear'];
const STORAGE = ['pumpL', 'pumpH', 'lithium'];
const RENEWABLE = ['onwind', 'offwind', 'solar'];
const SEASONS = [1, 2, 3, 4];
/** The benchmark's years 0, 5 and 10. */
const YEARS = [2020, 2025, 2030];
const PARAMETERS = { capFactor: 'ρco2', demandFactor: 'νD', co2Price: 'c_co2', uraniumPrice: 'c_ur' };

type Columns = (heading: string) => number[];

function readColumns(data: string, name: string): Columns {
  const table = new Table(readGrid(join(data, `df_${name}.csv`)), { headerRow: 1 });
  return (heading) => {
    const column = table.require(heading);
    const values = table.rows.map((row) => table.number(row, column));
    throwProblems(table.problems);
    return values;
  };
}

function technologies(data: string): Pick<Case, 'fuels' | 'generators' | 'storage'> {
  const [plant, thermal, store] = ['inv_params_P', 'oper_params_G', 'oper_params_B'].map((name) =>
    readColumns(data, name),
  );
  const sizing = (name: string): Sizing => {
    const row = [...THERMAL, ...STORAGE, ...RENEWABLE].indexOf(name);
    return {
      existing: { [YEARS[1]]: plant('x_hist_5')[row], [YEARS[2]]: plant('x_hist_10')[row] },
      capitalCost: { [YEARS[0]]: plant('c_inv_0')[row], [YEARS[1]]: plant('c_inv_5')[row] },
      upkeep: plant('c_fix')[row],
      maxCapacity: plant('x_max')[row],
    };
  };
  const burning = THERMAL.map((name, row) => {
    const ramp = thermal('ramp')[row];
    const running = { fuel: name, efficiency: thermal('η')[row], variableCost: thermal('c_varOM')[row] };
    return { name, ...sizing(name), ...running, ...(ramp < 1 && { rampUp: ramp, rampDown: ramp }) };
  });
  return {
    fuels: THERMAL.map((name, row) => ({
      name,
      price: name === 'nuclear' ? 'uraniumPrice' : thermal('c_fuel')[row],
      emissions: thermal('em_co2')[row],
    })),
    generators: [...burning, ...RENEWABLE.map((name) => ({ name, ...sizing(name), profile: name }))],
    storage: STORAGE.map((name, row) => ({
      name,
      energy: sizing(name),
      powerRatio: store('P')[row],
      chargeEfficiency: store('η')[row],
    })),
  };
}

function series(data: string): Series[] {
  const [demand, weather] = ['oper_params_D', 'oper_params_R'].map((name) => readColumns(data, name));
  const year = (name: string, columns: Columns, prefix: string): Series => ({
    name,
    columns: [{ name: 'GB', values: Float64Array.from(SEASONS.flatMap((season) => columns(`${prefix}_S${season}`))) }],
  });
  return [year('demand', demand, 'P'), ...RENEWABLE.map((name, k) => year(name, weather, `P${k + 1}`))];
}

/** The file lists m nodes of year 5, then m children for each of them. */
function uncertainty(data: string, number: number): Pick<Case, 'parameters' | 'trees'> {
  const [m] = readColumns(data, `unc_sets_case${number}`)('NΩ2');
  const columns = readColumns(data, `unc_params_case${number}`);
  const given = Object.entries(PARAMETERS).map(([name, heading]) => ({ name, values: columns(heading) }));
  const mean = (values: number[]): number => Number((values.reduce((a, b) => a + b) / values.length).toPrecision(12));
  const varies = (values: number[]): boolean =>
    new Set(values.slice(0, m)).size > 1 || new Set(values.slice(m)).size > 1;
  const uncertain = given.filter(({ values }) => varies(values));
  const nodes = given[0].values.map((_, row): TreeNode => ({
    name: `n${row + 1}`,
    ...(row < m ? { year: YEARS[1] } : { year: YEARS[2], parent: `n${Math.floor(row / m)}` }),
    values: Object.fromEntries(uncertain.map(({ name, values }) => [name, values[row]])),
  }));
  return {
    parameters: Object.fromEntries(
      given.map(({ name, values }) => [
        name,
        { [YEARS[1]]: mean(values.slice(0, m)), [YEARS[2]]: mean(values.slice(m)) },
      ]),
    ),
    ...(uncertain.length > 0 && { trees: [{ name: 'futures', nodes }] }),
  };
}

function gbCase(data: string, number: number): Case {
  const operation = readColumns(data, 'oper_params_O');
  return {
    name: `gb-case${number}`,
    description: `Case ${number} of the Great Britain benchmark, github.com/nimazzi/Stand_and_Adapt_Bend (MIT)`,
    currency: 'GBP',
    periods: YEARS,
    operationFrom: YEARS[1],
    leadTime: 5,
    regions: [{ name: 'GB', latitude: 54, longitude: -2 }],
    carriers: [{ name: 'electricity', shedCost: operation('c_shed')[0], unlimitedShedding: true, spill: true }],
    demands: [{ region: 'GB', load: 'demandFactor', profile: 'demand' }],
    ...technologies(data),
    co2: { cap: { value: operation('co2_lim')[0], times: 'capFactor' }, price: 'co2Price' },
    cyclicRamps: true,
    series: series(data),
    shortTerm: { method: 'full-year', seasons: SEASONS.length },
    ...uncertainty(data, number),
  };
}

const [data, out] = process.argv.slice(2);
if (!data || !out) {
  console.error('Usage: npx tsx bench/gb-case.ts DATA OUT');
  process.exit(2);
}
for (const number of [0, 1, 2, 3]) {
  const folder = join(out, `case${number}`);
  for (const [name, text] of writeCase(gbCase(data, number))) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  // The data's licence asks to go with every copy.
  if (existsSync(join(data, 'LICENSE'))) writeFileSync(join(folder, 'LICENSE'), readFileSync(join(data, 'LICENSE')));
  console.log(folder);
}
