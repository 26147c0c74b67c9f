import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '@centrecut/scenarios';
import { xlsx } from './xlsx.ts';

type Rows = (string | number)[][];

export interface TinyDataset {
  config: Record<string, unknown>;
  /** Each list sheet of Sets.xlsx, by heading. */
  lists: Record<string, Record<string, (string | number)[]>>;
  /** By workbook and sheet, without remarks and headings. */
  tables: Record<string, Record<string, Rows>>;
  /** By file and heading: two days of January and two of April. */
  series: Record<string, Record<string, number[]>>;
  key: Rows;
}

const PERIODS = [1, 2, 3];
const NODES = ['Germany', 'NO2', 'Dogger Bank'];
const TYPES = [
  'Gas existing',
  'Gas',
  'Gas CCS',
  'Solar',
  'Wind offshore grounded',
  'Hydro regulated',
  'Hydro run-of-the-river',
];
const [OLD, GAS, CCS, SOLAR, WIND, DAM, RIVER] = TYPES;
const STORES = ['Pump', 'Battery'];
export const HOURS = 96;

/** Three nodes with something of every kind that EMPIRE has, and numbers that vary with the seed. */
export function tinyDataset(seed = 1): TinyDataset {
  const random = seededRandom(seed);
  const about = (size: number) => Number((size * (0.7 + 0.6 * random.uniform())).toPrecision(4));
  const each = (keys: Rows, size: number) => keys.map((key) => [...key, about(size)]);
  const yearly = (keys: Rows, size: number) =>
    each(
      keys.flatMap((key) => PERIODS.map((period) => [...key, period])),
      size,
    );
  const alone = (names: string[]) => names.map((name) => [name]);
  const hourly = (headings: string[], size: number) =>
    Object.fromEntries(
      headings.map((heading) => [heading, Array.from({ length: HOURS }, (_, h) => about(h % 7 === 3 ? 0.001 : size))]),
    );
  const corridors = [
    ['NO2', 'Germany'],
    ['Germany', 'Dogger Bank'],
    ['Dogger Bank', 'NO2'],
  ];
  const arcs = [...corridors, ...corridors.map(([from, to]) => [to, from])];
  const sites = [
    ['Germany', 'Pump'],
    ['Germany', 'Battery'],
    ['NO2', 'Battery'],
  ];
  const load = hourly(['DE', 'NO2', 'FR'], 100);
  load.DE[30] = 200;
  for (const place of Object.values(load)) place[60] = 150;
  return {
    config: {
      forecast_horizon_year: 2035,
      number_of_scenarios: 2,
      regular_seasons: ['winter', 'spring'],
      length_of_regular_season: 6,
      len_peak_season: 4,
      discount_rate: 0.05,
      wacc: 0.07,
      use_emission_cap: true,
      north_sea: true,
      use_fixed_sample: true,
    },
    lists: {
      Nodes: { Node: NODES },
      OffshoreNodes: { OffshoreNode: ['Dogger Bank'] },
      Horizon: { Horizon: PERIODS },
      Technology: { Technology: ['Existing', 'Gas', 'CCS', 'Solar', 'Wind', 'Hydro'] },
      LineType: { LineType: ['AC', 'DC'] },
      Storage: { Storage: STORES, DependentStorage: ['Battery'] },
      Generators: {
        Generator: TYPES,
        HydroGeneratorWithReservoir: [DAM],
        HydroGenerator: [DAM, RIVER],
        ThermalGenerators: [OLD, GAS, CCS],
      },
    },
    tables: {
      Sets: {
        GeneratorsOfNode: [
          ...[OLD, GAS, CCS, SOLAR, DAM].map((type) => ['Germany', type]),
          ...[SOLAR, DAM, RIVER].map((type) => ['NO2', type]),
          ['Dogger Bank', WIND],
        ],
        StorageOfNodes: sites,
        GeneratorsOfTechnology: [
          ['Existing', OLD],
          ['Gas', OLD],
          ['Gas', GAS],
          ['Gas', CCS],
          ['CCS', CCS],
          ['Solar', SOLAR],
          ['Wind', WIND],
          ['Hydro', DAM],
          ['Hydro', RIVER],
        ],
        DirectionalLines: arcs,
        LineTypeOfDirectionalLines: [
          ['NO2', 'Germany', 'DC'],
          ['NO2', 'Germany', 'AC'],
          ['Germany', 'Dogger Bank', 'AC'],
          ['NO2', 'Dogger Bank', 'AC'],
        ],
      },
      General: {
        seasonScale: [
          ['winter', 800],
          ['spring', 650],
          ['peak1', 2],
        ],
        CO2Cap: yearly([[]], 1.5),
        CO2Price: yearly([[]], 150),
      },
      Generator: {
        CapitalCosts: [...yearly(alone([GAS, SOLAR]), 700), ...yearly(alone([CCS, WIND, DAM, RIVER]), 1600)],
        FixedOMCosts: yearly(alone([GAS, CCS, WIND]), 20),
        VariableOMCosts: each(alone([OLD, GAS, CCS]), 3),
        FuelCosts: yearly(alone([OLD, GAS, CCS]), 7),
        CCSCostTSVariable: yearly([[]], 15),
        Efficiency: yearly(alone([OLD, GAS, CCS]), 0.5),
        RefInitialCap: each(
          [
            ['Germany', OLD],
            ['NO2', DAM],
            ['Germany', DAM],
          ],
          400,
        ),
        ScaleFactorInitialCap: [
          [OLD, 2, 0.5],
          [OLD, 3, 0.9],
        ],
        InitialCapacity: [
          ['Germany', OLD, 1, 0],
          ['NO2', DAM, 2, 900],
        ],
        MaxBuiltCapacity: [...yearly([['Germany', 'Existing']], 0), ...yearly([['Dogger Bank', 'Wind']], 300)],
        MaxInstalledCapacity: each(
          [
            ['Germany', 'Gas'],
            ['Germany', 'CCS'],
            ['Germany', 'Solar'],
            ['NO2', 'Solar'],
            ['NO2', 'Hydro'],
            ['Dogger Bank', 'Wind'],
          ],
          900,
        ),
        RampRate: each(alone([OLD, GAS]), 0.3),
        GeneratorTypeAvailability: [
          [GAS, 0.9],
          [SOLAR, 0],
          [WIND, 0],
          [RIVER, 0],
        ],
        CO2Content: each(alone([OLD, GAS, CCS]), 0.056),
        Lifetime: TYPES.map((type, k) => [type, [40, 12, 25][k % 3]]),
      },
      Node: {
        ElectricAnnualDemand: [...yearly([['Germany']], 7e6), ['NO2', 1, 2e6], ['NO2', 2, 0.5], ['NO2', 3, 3e6]],
        NodeLostLoadCost: [
          ['NO2', 1, 900],
          ['Dogger Bank', 2, 400],
        ],
        HydroGenMaxAnnualProduction: each([['NO2'], ['Germany']], 3e6),
      },
      Transmission: {
        lineEfficiency: [['NO2', 'Germany', 0.9]],
        InitialCapacity: yearly(corridors.slice(0, 1), 150),
        MaxBuiltCapacity: yearly(corridors.slice(0, 1), 100),
        MaxInstallCapacityRaw: [...yearly(corridors.slice(0, 1), 180), ...yearly(corridors.slice(1), 900)],
        Length: each(corridors, 300),
        TypeCapitalCost: yearly(alone(['AC', 'DC']), 800),
        TypeFixedOMCost: yearly(alone(['AC', 'DC']), 40),
        Lifetime: [['NO2', 'Germany', 11]],
      },
      Storage: {
        PowerCapitalCost: yearly(alone(STORES), 200),
        EnergyCapitalCost: yearly(alone(STORES), 80),
        PowerFixedOMCost: yearly(alone(STORES), 2),
        EnergyFixedOMCost: yearly(alone(STORES), 1),
        InitialPowerCapacity: yearly(sites.slice(0, 1), 20),
        EnergyInitialCapacity: yearly(sites.slice(0, 1), 50),
        PowerMaxBuiltCapacity: yearly(sites.slice(0, 1), 30),
        EnergyMaxBuiltCapacity: yearly(sites.slice(1), 200),
        PowerMaxInstalledCapacity: each(sites, 150),
        EnergyMaxInstalledCapacity: each(sites, 500),
        StorageInitialEnergyLevel: each(alone(STORES), 0.5),
        StorageChargeEff: [['Pump', 0.8]],
        StorageDischargeEff: [['Battery', 0.9]],
        StorageBleedEfficiency: [['Battery', 0.99]],
        StoragePowToEnergy: [
          ['Battery', 0.5],
          ['Pump', 0.1],
        ],
        Lifetime: [
          ['Pump', 25],
          ['Battery', 10],
        ],
      },
    },
    series: {
      electricload: load,
      hydroseasonal: hourly(['NO2'], 400),
      solar: hourly(['DE'], 0.2),
      windonshore: hourly(['DE'], 0.3),
      windoffshore: hourly(['DB'], 0.5),
      hydroror: hourly(['NO'], 0.5),
    },
    key: PERIODS.flatMap((period) =>
      [1, 2].flatMap((scenario) =>
        ['winter', 'spring', 'peak'].map((season) => [period, scenario, season, 2016, random.below(43)]),
      ),
    ),
  };
}

function stamp(hour: number): string {
  return `0${1 + (Math.floor(hour / 24) % 2)}/0${hour < 48 ? 1 : 4}/2016 ${String(hour % 24).padStart(2, '0')}:00`;
}

export interface Styles {
  /** Changes a sheet as it is about to be saved, remarks and headings included. */
  sheet?: (rows: Rows, name: string) => Rows;
  csv?: (text: string, name: string) => string | Uint8Array;
}

export function writeDataset(
  folder: string,
  dataset: TinyDataset,
  { sheet = (rows) => rows, csv = (text) => text }: Styles = {},
): string {
  const writeCsv = (name: string, rows: Rows) =>
    writeFileSync(
      join(folder, 'ScenarioData', `${name}.csv`),
      csv(rows.map((row) => `${row.join()}\n`).join(''), name),
    );
  mkdirSync(join(folder, 'ScenarioData'), { recursive: true });
  for (const [book, tables] of Object.entries(dataset.tables)) {
    const sheets = Object.entries(tables).map(([name, rows]): [string, Rows] => {
      const headings = rows[0].map((_, column) => `heading ${column + 1}`);
      return [name, [['Source: made up'], ['Description: a test'], headings, ...rows]];
    });
    for (const [name, list] of book === 'Sets' ? Object.entries(dataset.lists) : []) {
      const columns = Object.values(list);
      sheets.push([
        name,
        [Object.keys(list), ...columns[0].map((_, row) => columns.map((column) => column[row] ?? ''))],
      ]);
    }
    writeFileSync(
      join(folder, `${book}.xlsx`),
      xlsx(Object.fromEntries(sheets.map(([name, rows]) => [name, sheet(rows, name)]))),
    );
  }
  for (const [name, places] of Object.entries(dataset.series)) {
    const lines = Array.from({ length: HOURS }, (_, hour) => [
      ...Object.values(places).map((values) => values[hour]),
      stamp(hour),
      hour * 9,
    ]);
    writeCsv(name, [[...Object.keys(places), 'time', 'hour'], ...lines]);
  }
  writeCsv('sampling_key', [['Period', 'Scenario', 'Season', 'Year', 'Hour'], ...dataset.key]);
  const settings = Object.entries(dataset.config).map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`);
  writeFileSync(join(folder, 'config.yaml'), settings.join(''));
  return folder;
}
