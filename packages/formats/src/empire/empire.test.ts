import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { solveProgram } from '@centrecut/benders';
import { buildModel, resolveCase } from '@centrecut/energy';
import { describeProblem, fingerprint } from '@centrecut/program';
import { describe, expect, it } from 'vitest';
import { tinyDataset, writeDataset } from '../../../../test/support/empire-dataset.ts';
import { referenceProgram } from '../../../../test/support/empire-reference.ts';
import { scratchFolder } from '../../../../test/support/scratch.ts';
import { isEmpire, readEmpire } from './index.ts';

function written(change = (_dataset) => {}, styles = {}) {
  const dataset = tinyDataset();
  change(dataset);
  return writeDataset(scratchFolder(), dataset, styles);
}

const programOf = (planning) => buildModel(resolveCase({ ...planning, name: 'tiny' })).program;
const optimum = async (program) => (await solveProgram(program, { method: 'monolithic' })).result.objective;
const printOf = (folder, options = {}) => fingerprint(programOf(readEmpire(folder, options).case));

describe('the optimum', () => {
  it.each([
    [1, {}],
    [2, { use_emission_cap: false }],
    [3, { north_sea: false, number_of_scenarios: 1 }],
    [4, { leap_years_investment: 10, forecast_horizon_year: 2054 }],
    [5, { leap_years_investment: 4, forecast_horizon_year: 2030, use_emission_cap: false }],
  ])("is that of EMPIRE's own rows, with seed %i and %j", async (seed, config) => {
    const dataset = tinyDataset(seed);
    Object.assign(dataset.config, config);
    const imported = readEmpire(writeDataset(scratchFolder(), dataset)).case;
    expect((await optimum(programOf(imported))) / (await optimum(referenceProgram(dataset)))).toBeCloseTo(1, 8);
  });

  it('has the limit of the annuities at rates of 0', () => {
    const costAt = (rate) =>
      readEmpire(written(({ config }) => Object.assign(config, { wacc: rate, discount_rate: rate }))).case.generators[1]
        .capitalCost[2030];
    expect(costAt(0) / costAt(1e-7)).toBeCloseTo(1, 5);
  });
});

describe('sampling', () => {
  it('cuts each file by its own time stamps', () => {
    const swapMonths = (text) => text.replace(/\/0([14])\//g, (_, month) => `/0${5 - month}/`);
    const { case: planning, warnings } = readEmpire(
      written(undefined, { csv: (text, name) => (name === 'solar' ? swapMonths(text) : text) }),
    );
    const { series, key } = tinyDataset();
    const column = (name) => planning.series.find((one) => one.name === name).columns[0].values;
    const expected = (values, start) => values.slice(start, start + 6).map((value) => (value <= 0.001 ? 0 : value));
    expect(Array.from(column('solar').subarray(0, 6))).toEqual(expected(series.solar.DE, 48 + key[0][4]));
    expect(Array.from(column('windonshore').subarray(0, 6))).toEqual(expected(series.windonshore.DE, key[0][4]));
    expect(warnings.map(describeProblem).join()).toMatch(
      /solar.csv, row 50: 2016-01-01 00:00 follows 2016-04-02 23:00/,
    );
  });

  it('draws a key from the seed, and that key gives the same program again', () => {
    const folder = written(({ config }) => Object.assign(config, { use_fixed_sample: false, number_of_scenarios: 5 }));
    const samplingKey = join(folder, 'saved.csv');
    writeFileSync(samplingKey, readEmpire(folder, { seed: 3 }).samplingKey);
    expect(printOf(folder, { samplingKey })).toBe(printOf(folder, { seed: 3 }));
    expect(printOf(folder, { seed: 4 })).not.toBe(printOf(folder, { seed: 3 }));
  });

  it('says so when it draws a key in place of a fixed one', () => {
    const folder = written();
    rmSync(join(folder, 'ScenarioData', 'sampling_key.csv'));
    expect(readEmpire(folder).warnings.map(({ column }) => column)).toContain('use_fixed_sample');
  });
});

describe('files as people save them', () => {
  const comma = (cell) => (typeof cell === 'number' ? String(cell).replace('.', ',') : cell);
  it.each([
    ['a title above each sheet', { sheet: (rows) => [['Our study'], [], ...rows] }],
    ['an empty first column', { sheet: (rows) => rows.map((row) => ['', ...row]) }],
    [
      'names in capitals',
      {
        sheet: (rows, name) =>
          name === 'RefInitialCap' ? rows.map((row) => row.map((cell) => cell.toUpperCase?.() ?? cell)) : rows,
      },
    ],
    ['no remarks', { sheet: (rows) => rows.filter(([first]) => !/^(Source|Description)/.test(first)) }],
    ['empty rows', { sheet: (rows) => rows.flatMap((row) => [row, []]), csv: (text) => text.replaceAll('\n', '\n\n') }],
    [
      'stray spaces',
      { sheet: (rows) => rows.map((row) => row.map((cell) => (typeof cell === 'string' ? ` ${cell}\u00a0` : cell))) },
    ],
    [
      'headings in capitals',
      {
        sheet: ([first, ...rows]) => [first.map((cell) => cell.toUpperCase()), ...rows],
        csv: (text) => text.toUpperCase(),
      },
    ],
    ['headings in lower case', { csv: (text) => text.toLowerCase() }],
    [
      'numbers as text with decimal commas',
      {
        sheet: (rows) =>
          rows.map((row) => row.map((cell) => (/\.\d{3}$/.test(cell) ? `${comma(cell)}0` : comma(cell)))),
      },
    ],
    ['semicolons and decimal commas', { csv: (text) => text.replaceAll(',', ';').replaceAll('.', ',') }],
    [
      'UTF-16 with a title',
      { csv: (text) => Buffer.from(`\ufeffHourly data\r\n${text.replaceAll('\n', '\r\n')}`, 'utf16le') },
    ],
    ['ISO dates', { csv: (text) => text.replace(/(\d\d)\/(\d\d)\/(\d{4})/g, '$3-$2-$1') }],
  ])('gives the same program with %s', (_, styles) => {
    expect(printOf(written(undefined, styles))).toBe(printOf(written()));
  });

  it('warns of rows that it does not use', () => {
    const { warnings } = readEmpire(
      written(({ tables, config }) => {
        tables.Generator.VariableOMCosts[0][0] = 'Gas exsting';
        tables.Generator.RampRate.push(['Gas', 0.5]);
        tables.Transmission.Length.push(['Germany', 'NO2', 5]);
        tables.General.seasonScale[1][1] = '';
        config.write_plots = true;
      }),
    );
    const text = warnings.map(describeProblem).join('\n');
    expect(text).toMatch(/VariableOMCosts, row 4.*Did you mean "Gasexisting"/);
    expect(text).toMatch(/RampRate, row 6.*in row 5/);
    expect(text).toMatch(/Length, row 7.*as NO2, Germany first/);
    expect(text).toMatch(/seasonScale, row 5: has a blank cell[^]*no row for spring/);
    expect(text).toMatch(/write_plots/);
  });
});

describe('bad input', () => {
  it.each([
    ['load_change_module', true],
    ['DLC_module', true],
    ['moment_matching', 'yes'],
    ['filter_use', true],
    ['voronoi_sgr_use', true],
    ['natural_gas', true],
    ['n_peak_seasons', 3],
    ['len_peak_season', 5],
    ['regular_seasons', ['winter', 'sprong']],
    ['wacc', 5],
    ['wacc', null],
    ['north_sea', 'maybe'],
    ['leap_year_investment', 10],
    ['forecast_horizon_year', 2040],
  ])('refuses %s: %j by name', (key, value) => {
    expect(() => readEmpire(written(({ config }) => (config[key] = value)))).toThrow(
      new RegExp(`config.yaml.* ${key}: `),
    );
  });

  it.each([
    ['a missing workbook', ({ tables }) => delete tables.Node, /Node.xlsx: /],
    ['a missing series', ({ series }) => delete series.solar, /solar.csv: /],
    ['a missing sheet', ({ tables }) => delete tables.Storage.Lifetime, /Storage.xlsx: has no sheet "Lifetime"/],
    [
      'a missing list',
      ({ lists }) => delete lists.Generators.ThermalGenerators,
      /sheet Generators.*"ThermalGenerators" is missing/,
    ],
    [
      'a missing value column',
      ({ tables }) => tables.Generator.FuelCosts.forEach((row) => row.pop()),
      /sheet FuelCosts.*a column is missing/,
    ],
    [
      'a missing key column',
      ({ tables }) => tables.Generator.FuelCosts.forEach((row) => row.shift()),
      /sheet FuelCosts/,
    ],
    [
      'a missing load column',
      ({ series }) => delete series.electricload.DE,
      /electricload.csv: has no column for Germany/,
    ],
    [
      'a missing lifetime',
      ({ tables }) => tables.Generator.Lifetime.shift(),
      /sheet Lifetime: has no row for Gasexisting/,
    ],
    [
      'a word for a number',
      ({ tables }) => (tables.General.CO2Cap[1][1] = 'lots'),
      /sheet CO2Cap, row 5.*"lots" is not a number/,
    ],
    ['an efficiency of 0', ({ tables }) => (tables.Generator.Efficiency[0][2] = 0), /sheet Efficiency, row 4.*above 0/],
    ['NaN in a series', ({ series }) => (series.solar.DE[8] = NaN), /solar.csv, row 10, DE: "NaN"/],
    [
      'an unknown node',
      ({ tables }) => (tables.Sets.GeneratorsOfNode[0][0] = 'Germny'),
      /GeneratorsOfNode, row 4.*Did you mean "Germany"/,
    ],
    [
      'storage above its limit',
      ({ tables }) => (tables.Storage.InitialPowerCapacity[1][3] = 9999),
      /InitialPowerCapacity, row 5.*no plan is feasible/,
    ],
    [
      'a key past the season',
      ({ key }) => (key[1][4] = 43),
      /sampling_key.csv, row 3, Hour: spring needs hours 43 to 48/,
    ],
    ['a key in another year', ({ key }) => (key[2][3] = 1999), /sampling_key.csv, row 4, Year: .*no hours in 1999/],
    ['a key that lacks a row', ({ key }) => key.pop(), /no row for period 3, scenario 2, season peak/],
    [
      "a peak at the year's start",
      ({ series }) => (series.electricload.DE[1] = 900),
      /row 4, Year: peak1 needs hours -1 to 2/,
    ],
  ])('names the place of %s', (_, change, message) => {
    const folder = written(change);
    expect(isEmpire(folder)).toBe(true);
    expect(() => readEmpire(folder)).toThrow(message);
  });

  it('lists the problems of several files at once', () => {
    const folder = written(({ tables, series, key }) => {
      tables.Node.NodeLostLoadCost[0][2] = '#REF!';
      series.hydroror.NO[0] = 'x';
      key[0][4] = -1;
    });
    expect(() => readEmpire(folder)).toThrow(/hydroror.csv[^]*Node.xlsx[^]*sampling_key.csv/);
  });
});
