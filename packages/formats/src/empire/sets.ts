import { existsSync } from 'node:fs';
import type { Region } from '@centrecut/energy';
import { QUARTERS } from '@centrecut/scenarios';
import type { Config } from './config.ts';
import { csvFile, isCsvLayout } from './layouts.ts';
import { Domain } from './names.ts';
import { Sheets, type Findings } from './sheets.ts';

/** A pair of opposite arcs, named after the one that is listed first. */
export interface Corridor {
  from: string;
  to: string;
  bothWays: boolean;
  type?: string;
}

/** What `Sets.xlsx` holds. */
export interface Sets {
  node: Domain;
  period: Domain;
  season: Domain;
  technology: Domain;
  lineType: Domain;
  storage: Domain;
  generator: Domain;
  regions: Region[];
  offshore: Set<string>;
  dependentStorage: Set<string>;
  thermal: Set<string>;
  hydro: Set<string>;
  reservoir: Set<string>;
  /** By generator or storage type. */
  generatorNodes: Map<string, string[]>;
  storageNodes: Map<string, string[]>;
  /** By technology group. */
  members: Map<string, string[]>;
  corridors: Corridor[];
}

function grouped(pairs: readonly string[][], key: 0 | 1): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const pair of pairs) {
    const group = groups.get(pair[key]) ?? [];
    groups.set(pair[key], group);
    group.push(pair[1 - key]);
  }
  return groups;
}

function readCorridors(sheets: Sheets, node: Domain, lineType: Domain): Corridor[] {
  const corridors = new Map<string, Corridor>();
  for (const [from, to] of sheets.tuples('DirectionalLines', [node, node])) {
    const opposite = corridors.get(`${to} ${from}`);
    if (opposite) opposite.bothWays = true;
    else if (from !== to) corridors.set(`${from} ${to}`, { from, to, bothWays: false });
  }
  const order = [...lineType.names];
  const typed = sheets.tuples('LineTypeOfDirectionalLines', [node, node, lineType]);
  for (const [from, to, type] of typed.sort((a, b) => order.indexOf(a[2]) - order.indexOf(b[2]))) {
    const corridor = corridors.get(`${from} ${to}`);
    if (corridor) corridor.type = type;
  }
  return [...corridors.values()];
}

/** Coordinates only draw the map, so nothing that is wrong with them stops a run. */
function readRegions(folder: string, node: Domain): Region[] {
  const sheets = new Sheets(folder, 'Sets', { problems: [], warnings: [] });
  const [north, east] = [0, 1].map((offset) => sheets.numbers('Coords', [node], NaN, { range: 'any', offset }));
  return [...node.names].map((name) => {
    const [latitude, longitude] = [north(name), east(name)];
    return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? { name, latitude, longitude } : { name };
  });
}

function periodsUpTo(last: number): string[] {
  return Array.from({ length: last }, (_, index) => String(index + 1));
}

/** Undefined where its lists cannot be read, since every other sheet would then seem wrong too. */
export function readSets(folder: string, config: Config, findings: Findings): Sets | undefined {
  const { problems } = findings;
  const known = problems.length;
  const sheets = new Sheets(folder, 'Sets', findings);
  const domain = (kind: string, sheet: string, heading: string): Domain =>
    new Domain(kind, sheets.list(sheet, heading));
  const node = domain('node', 'Nodes', 'Node');
  const technology = domain('technology', 'Technology', 'Technology');
  const lineType = domain('line type', 'LineType', 'LineType');
  const storage = domain('storage type', 'Storage', 'Storage');
  const generator = domain('generator', 'Generators', 'Generator');
  const horizon = sheets.list('Horizon', 'Horizon');
  if (problems.length > known) return undefined;
  if (node.names.size === 0) problems.push({ ...sheets.placeOfList('Nodes', 'Node'), message: 'lists no node' });
  const absent = periodsUpTo(config.periods).find((period) => !horizon.has(period));
  if (absent) {
    const { file, sheet } = sheets.placeOfList('Horizon', 'Horizon');
    const message = `needs ${config.periods} periods, but ${file}${sheet ? `, sheet ${sheet}` : ''} has no period ${absent}. Choose an earlier year`;
    problems.push({ file: config.file, column: 'forecast_horizon_year', message });
  }
  const subset = (of: Domain, sheet: string, column: string): Set<string> => {
    const names = [...sheets.list(sheet, column)];
    for (const name of names.filter((listed) => !of.find(listed))) {
      findings.warnings.push({
        ...sheets.placeOfList(sheet, column),
        message: `${of.describeUnknown(name)} It is ignored`,
      });
    }
    return new Set(names.flatMap((name) => of.find(name) ?? []));
  };
  const listsFarms = isCsvLayout(folder) ? existsSync(csvFile(folder, 'Sets', 'OffshoreNode')) : config.offshoreCap;
  return {
    node,
    // Rows of periods beyond the horizon are passed over without a word.
    period: new Domain('period', [...horizon, ...periodsUpTo(200)]),
    season: new Domain('season', [...QUARTERS.map(({ name }) => name), 'peak1', 'peak2']),
    technology,
    lineType,
    storage,
    generator,
    regions: readRegions(folder, node),
    offshore: listsFarms ? subset(node, 'OffshoreNodes', 'OffshoreNode') : new Set(),
    dependentStorage: subset(storage, 'Storage', 'DependentStorage'),
    thermal: subset(generator, 'Generators', 'ThermalGenerators'),
    hydro: subset(generator, 'Generators', 'HydroGenerator'),
    reservoir: subset(generator, 'Generators', 'HydroGeneratorWithReservoir'),
    generatorNodes: grouped(sheets.tuples('GeneratorsOfNode', [node, generator]), 1),
    storageNodes: grouped(sheets.tuples('StorageOfNodes', [node, storage]), 1),
    members: grouped(sheets.tuples('GeneratorsOfTechnology', [technology, generator]), 0),
    corridors: readCorridors(sheets, node, lineType),
  };
}
