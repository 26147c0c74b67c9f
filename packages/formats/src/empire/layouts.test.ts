import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildModel, resolveCase } from '@centrecut/energy';
import { describeProblem, fingerprint } from '@centrecut/program';
import { toCsv } from '@centrecut/tables';
import { describe, expect, it } from 'vitest';
import { tinyDataset, writeDataset } from '../../../../test/support/empire-dataset.ts';
import { referenceProgram } from '../../../../test/support/empire-reference.ts';
import { folderWith } from '../../../../test/support/folder-with.ts';
import { optimumOf } from '../../../../test/support/model-files.ts';
import { scratchFolder } from '../../../../test/support/scratch.ts';
import { isEmpire, readEmpire } from './index.ts';
import { BOOKS, type BookName, csvFile } from './layouts.ts';

const programOf = (folder: string) => buildModel(resolveCase({ ...readEmpire(folder).case, name: 'tiny' })).program;
const warningsOf = (folder: string) => readEmpire(folder).warnings.map(describeProblem).join('\n');

function withConfig(config: object) {
  const dataset = tinyDataset();
  dataset.config = JSON.parse(JSON.stringify({ ...dataset.config, ...config }));
  return dataset;
}

function asCsv(dataset = tinyDataset(), more = {}) {
  const folder = writeDataset(scratchFolder(), dataset);
  for (const book of BOOKS) rmSync(join(folder, `${book}.xlsx`));
  const lists = Object.values(dataset.lists).flatMap((list) => Object.entries(list));
  const files = [
    ...lists.map(([heading, names]) => [csvFile('.', 'Sets', heading), [heading, ...names].join('\n')] as const),
    ...Object.entries(dataset.tables).flatMap(([book, sheets]) =>
      Object.entries(sheets).map(([sheet, rows]) => {
        const headings = rows[0].map((_, column) => `heading_${column}`);
        return [csvFile('.', book as BookName, sheet), toCsv(headings, rows)] as const;
      }),
    ),
  ];
  return folderWith([...files, ...Object.entries<string>(more)], folder);
}

describe('the folders of CSV files of OpenEMPIRE.jl', () => {
  it('give the program of the workbooks under a configuration of OpenEMPIRE', () => {
    const folder = asCsv();
    expect(isEmpire(folder)).toBe(true);
    expect(fingerprint(programOf(folder))).toBe(fingerprint(programOf(writeDataset(scratchFolder(), tinyDataset()))));
  });

  it('have computed season weights and the offshore cap under a configuration of their own', () => {
    const julia = { north_sea: undefined, solver_method: 2, natural_gas: false };
    const dataset = withConfig(julia);
    const folder = asCsv(dataset);
    expect(warningsOf(folder)).toMatch(/seasScale.csv: is not used/);
    expect(warningsOf(folder)).not.toMatch(/config.yaml/);
    const { length_of_regular_season: hours, len_peak_season: peak } = dataset.config as Record<string, number>;
    const same = tinyDataset();
    same.tables.General.seasonScale = ['winter', 'spring'].map((name) => [name, (8760 - 2 * peak) / (2 * hours)]);
    expect(optimumOf(programOf(folder)) / optimumOf(referenceProgram(same))).toBeCloseTo(1, 8);
    const { links } = readEmpire(asCsv(withConfig({ ...julia, offshore_transmission_cap: false }))).case;
    expect(links?.filter((link) => link.limitedByGenerationIn)).toEqual([]);
  });

  it('are refused by file where one is missing, wrong, or adds to the model', () => {
    const folder = asCsv(undefined, {
      'General/AvailableBioEnergy.csv': 'Period,GJ\n1,5',
      'Node/maxHydroNode.csv': 'Nodes,MWh\nNO2,lots',
    });
    rmSync(join(folder, 'Generator', 'genLifetime.csv'));
    expect(() => readEmpire(folder)).toThrow(
      /genLifetime.csv: no such file[^]*maxHydroNode.csv, row 2, MWh: "lots"[^]*AvailableBioEnergy.csv: adds a limit/,
    );
  });
});

describe('use_scenario_generation: False', () => {
  /** The hours that the dataset's key cuts, as a run saves them. */
  function savedRun(separator: string, names: string[], config = {}) {
    const dataset = withConfig({ use_scenario_generation: false, ...config });
    const {
      series = [],
      shortTerm,
      generators = [],
      periods,
    } = readEmpire(writeDataset(scratchFolder(), tinyDataset())).case;
    const rowsOf = (name?: string) =>
      (series.find((one) => one.name === name)?.columns ?? []).flatMap(({ name: node, values }) => {
        const counts = new Map<string, number>();
        return (shortTerm?.method === 'slices' ? shortTerm.slices : []).flatMap(
          ({ period = 0, scenario, season, start, hours }) =>
            [...values.subarray(start, start + hours)].map((value) => {
              const hour = (counts.get(period + scenario) ?? 0) + 1;
              counts.set(period + scenario, hour);
              return {
                node,
                hour,
                scenario: `scenario${scenario}`,
                period: periods.indexOf(period) + 1,
                season,
                value,
              };
            }),
        );
      });
    const tables = [
      [
        ['Node', 'Operationalhour', 'Scenario', 'Period', 'ElectricLoadRaw_in_MW'],
        ...rowsOf('electricload').map((r) => [r.node, r.hour, r.scenario, r.period, r.value]),
      ],
      [
        ['Node', 'Period', 'Season', 'Operationalhour', 'Scenario', 'HydroGeneratorMaxSeasonalProduction'],
        ...rowsOf('hydroseasonal').map((r) => [r.node, r.period, r.season, r.hour, r.scenario, r.value]),
      ],
      [
        [
          'Node',
          'IntermitentGenerators',
          'Operationalhour',
          'Scenario',
          'Period',
          'GeneratorStochasticAvailabilityRaw',
        ],
        ...generators.flatMap(({ name, profile }) =>
          rowsOf(profile).map((r) => [r.node, name, r.hour, r.scenario, r.period, r.value]),
        ),
      ],
    ];
    const files = tables.map(
      (rows, at) => [`ScenarioData/${names[at]}`, rows.map((row) => row.join(separator)).join('\r\n')] as const,
    );
    return folderWith(files, writeDataset(scratchFolder(), { ...dataset, series: {} }));
  }
  const tabs = ['ElectricLoadRaw', 'HydroGenMaxSeasonalProduction', 'StochasticAvailability'].map(
    (name) => `Stochastic_${name}.tab`,
  );

  it.each([
    ['\t', tabs],
    [',', ['sloadRaw.csv', 'maxRegHydroGenRaw.csv', 'genCapAvailStochRaw.csv']],
  ])('solves the scenarios that a run saved (%#)', (separator, names) => {
    const optimum = optimumOf(programOf(savedRun(separator, names)));
    expect(optimum / optimumOf(referenceProgram(tinyDataset()))).toBeCloseTo(1, 8);
  });

  it.each([
    [{ length_of_regular_season: 5 }, /Raw.tab, row \d+: has hour \d+, but the configured seasons have/],
    [{ number_of_scenarios: 9 }, /Raw.tab: has 0 of the \d+ hours of period 1, scenario/],
  ])('refuses those of another configuration (%#)', (config, message) =>
    expect(() => readEmpire(savedRun('\t', tabs, config))).toThrow(message),
  );

  it("passes over the dataset's key where it is of another run", () => {
    const more = { number_of_scenarios: 9, use_fixed_sample: true };
    const folderOf = (config: object) => writeDataset(scratchFolder(), withConfig({ ...more, ...config }));
    expect(warningsOf(folderOf({ use_scenario_generation: false }))).toMatch(/sampling_key.csv does not fit.*drawn/);
    expect(() => readEmpire(folderOf({}))).toThrow(/has no row for period 1/);
  });

  it('cuts them from the series where none were saved, and says so', () => {
    const folder = writeDataset(scratchFolder(), withConfig({ use_scenario_generation: false }));
    expect(warningsOf(folder)).toMatch(/use_scenario_generation: is False, but/);
    expect(fingerprint(programOf(folder))).toBe(fingerprint(programOf(writeDataset(scratchFolder(), tinyDataset()))));
  });
});
