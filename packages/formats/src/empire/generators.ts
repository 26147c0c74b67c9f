import type { CapacityLimit, Case, Generator, GeneratorTerms, Site } from '@centrecut/energy';
import { parseNumber, quoted } from '@centrecut/tables';
import type { Config } from './config.ts';
import { byPeriod, investmentCost, lifetimeOf, type Dataset } from './dataset.ts';
import { optionalColumn } from './layouts.ts';
import type { SeriesName } from './series.ts';
import { Sheets, type Lookup } from './sheets.ts';

const GJ_PER_MWH = 3.6;
const CAPTURE_RATE = 0.9;
/** OpenEMPIRE's lump sum for CO2 transport and storage, in euro per tonne an hour of capture capacity. */
const CCS_INFRASTRUCTURE_COST = 1149873.72;

/** What the dataset's hours offer, be they whole series or the stored scenarios of a run. */
export interface HourlyData {
  hasColumn: (series: string, node: string) => boolean;
  /** The series of a generator type's availability. */
  profileOf: (type: string) => string | undefined;
  loadFile: string;
}

type Tables = Record<
  | 'capital'
  | 'fixed'
  | 'variable'
  | 'fuel'
  | 'storageCost'
  | 'efficiency'
  | 'co2'
  | 'reference'
  | 'retired'
  | 'initial'
  | 'maxBuild'
  | 'maxCapacity'
  | 'ramp'
  | 'availability'
  | 'lifetime',
  Lookup
> & { ccsCost: number };

function readTables(dataset: Dataset): Tables {
  const { node, generator, technology, period } = dataset.sets;
  const sheets = new Sheets(dataset.folder, 'Generator', dataset);
  return {
    ccsCost: ccsInfrastructureCost(dataset),
    capital: sheets.numbers('CapitalCosts', [generator, period], 0),
    fixed: sheets.numbers('FixedOMCosts', [generator, period], 0),
    variable: sheets.numbers('VariableOMCosts', [generator], 0, { range: 'any' }),
    fuel: sheets.numbers('FuelCosts', [generator, period], 0, { range: 'any' }),
    storageCost: sheets.numbers('CCSCostTSVariable', [period], 0, { range: 'any' }),
    efficiency: sheets.numbers('Efficiency', [generator, period], 1, { range: 'positive' }),
    co2: sheets.numbers('CO2Content', [generator], 0, { range: 'any' }),
    reference: sheets.numbers('RefInitialCap', [node, generator], 0),
    retired: sheets.numbers('ScaleFactorInitialCap', [generator, period], 0, { range: 'any' }),
    initial: sheets.numbers('InitialCapacity', [node, generator, period], 0),
    maxBuild: sheets.numbers('MaxBuiltCapacity', [node, technology, period], 500_000),
    maxCapacity: sheets.numbers('MaxInstalledCapacity', [node, technology], 0),
    ramp: sheets.numbers('RampRate', [generator], 0),
    availability: sheets.numbers('GeneratorTypeAvailability', [generator], 1),
    lifetime: sheets.numbers('Lifetime', [generator], NaN, { range: 'positive' }),
  };
}

export function weatherOf(type: string, { northSea, julia }: Config): SeriesName | undefined {
  if (type === 'Solar') return 'solar';
  if (type === 'Windonshore') return 'windonshore';
  if (type === 'Hydrorun-of-the-river') return 'hydroror';
  if (type === 'Windoffshore') return julia || !northSea ? 'windoffshore' : undefined;
  return (julia || northSea) && /^Windoffshore(grounded|floating)$/.test(type) ? 'windoffshore' : undefined;
}

function ccsInfrastructureCost({ folder, problems }: Dataset): number {
  const { file, cells } = optionalColumn(folder, 'Generator', 'CCSCostTSFixed');
  const cost = cells.length > 0 ? parseNumber(cells[0]) : CCS_INFRASTRUCTURE_COST;
  if (Number.isNaN(cost)) problems.push({ file, row: 2, message: `${quoted(cells[0])} is not a number` });
  return cost;
}

/** An availability of 0 in the workbook means "use the series"; where there is none, the plant makes nothing. */
function supply(
  dataset: Dataset,
  tables: Tables,
  type: string,
  { hasColumn, profileOf }: HourlyData,
): [GeneratorTerms, (node: string) => boolean] {
  const share = tables.availability(type);
  const profile = share === 0 ? profileOf(type) : undefined;
  const inflow: SeriesName | undefined = dataset.sets.reservoir.has(type) ? 'hydroseasonal' : undefined;
  if (share === 0 && !profile) {
    const hint = type.startsWith('Windoffshore') ? ` Check north_sea in ${dataset.config.file}` : '';
    const message = `${type} has the availability 0 and no series of its name, so it makes nothing.${hint}`;
    dataset.warnings.push({ ...tables.availability.place(type), message });
  }
  const series = [profile, inflow].filter((name) => name !== undefined);
  const onlyAtSea = dataset.config.julia && profile === 'windoffshore' && type === 'Windoffshorefloating';
  return [
    { ...(profile ? { profile } : { availability: share }), ...(inflow && { inflow }) },
    (node) => series.every((name) => hasColumn(name, node)) && (!onlyAtSea || dataset.sets.offshore.has(node)),
  ];
}

function generatorOf(dataset: Dataset, tables: Tables, type: string, hourly: HourlyData): Generator {
  const { config, sets } = dataset;
  const groups = [...sets.members].filter(([, types]) => types.includes(type)).map(([group]) => group);
  const captures = groups.includes('CCS');
  const lifetime = lifetimeOf(dataset, tables.lifetime, type);
  const capitalCost = byPeriod(config, (p) => {
    const captured = captures ? (CAPTURE_RATE * tables.co2(type) * GJ_PER_MWH) / tables.efficiency(type, p) : 0;
    const costs = { capital: tables.capital(type, p), yearly: tables.fixed(type, p), lifetime };
    return 1000 * investmentCost(config, p, costs) + tables.ccsCost * captured;
  });
  const [terms, isSupplied] = supply(dataset, tables, type, hourly);
  const sites = (sets.generatorNodes.get(type) ?? []).map((region): Site<GeneratorTerms> => {
    const existing = byPeriod(
      config,
      (p) => tables.initial(region, type, p) || tables.reference(region, type) * (1 - tables.retired(type, p)),
    );
    return { region, ...(existing !== 0 && { existing }), ...(!isSupplied(region) && { availability: 0 }) };
  });
  return {
    name: type,
    group: groups.findLast((group) => group !== 'Existing' && group !== 'CCS') ?? groups[0] ?? type,
    fuel: type,
    efficiency: byPeriod(config, (p) => tables.efficiency(type, p)),
    variableCost: tables.variable(type),
    capitalCost,
    lifetime,
    ...terms,
    ...(sets.thermal.has(type) && { rampUp: tables.ramp(type) }),
    ...(captures && { captureRate: CAPTURE_RATE }),
    sites,
  };
}

/** Those of `types` that exist at a node. */
export function typesAt({ sets }: Dataset, node: string, types: Iterable<string>): string[] {
  return [...types].filter((type) => sets.generatorNodes.get(type)?.includes(node));
}

function groupLimits(dataset: Dataset, tables: Tables): CapacityLimit[] {
  return [...dataset.sets.node.names].flatMap((region) =>
    [...dataset.sets.members]
      .map(([name, types]) => ({
        name,
        region,
        technologies: typesAt(dataset, region, types),
        maxBuild: byPeriod(dataset.config, (p) => tables.maxBuild(region, name, p)),
        maxCapacity: tables.maxCapacity(region, name),
      }))
      .filter(({ technologies }) => technologies.length > 0),
  );
}

/** What `Generator.xlsx` says. Each type has a fuel of its own, since EMPIRE prices fuel by type. */
export function readGenerators(
  dataset: Dataset,
  hourly: HourlyData,
): Required<Pick<Case, 'generators' | 'fuels' | 'capacityLimits' | 'co2'>> {
  const { config, sets } = dataset;
  const tables = readTables(dataset);
  const types = [...sets.generator.names].filter((type) => sets.generatorNodes.has(type));
  return {
    fuels: types.map((name) => ({
      name,
      price: byPeriod(config, (p) => GJ_PER_MWH * tables.fuel(name, p)),
      emissions: byPeriod(config, () => GJ_PER_MWH * tables.co2(name)),
    })),
    generators: types.map((type) => generatorOf(dataset, tables, type, hourly)),
    capacityLimits: groupLimits(dataset, tables),
    co2: { storageCost: byPeriod(config, tables.storageCost) },
  };
}
