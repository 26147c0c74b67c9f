import type { Case, Demand } from '@centrecut/energy';
import { byPeriod, type Dataset } from './dataset.ts';
import { typesAt, type HourlyData } from './generators.ts';
import { Sheets } from './sheets.ts';

/** What `Node.xlsx` says. Every node has a demand, if only to carry its cost of lost load. */
export function readNodes(
  dataset: Dataset,
  { hasColumn, loadFile }: HourlyData,
): Required<Pick<Case, 'demands' | 'energyLimits'>> {
  const { config, folder } = dataset;
  const { node, period, hydro } = dataset.sets;
  const sheets = new Sheets(folder, 'Node', dataset);
  const demand = sheets.numbers('ElectricAnnualDemand', [node, period], 0, { range: 'any' });
  const lostLoad = sheets.numbers('NodeLostLoadCost', [node, period], 22_000);
  const maxHydro = sheets.numbers('HydroGenMaxAnnualProduction', [node], 0);
  const demands = [...node.names].map((region): Demand => {
    const annual = byPeriod(config, (p) => (demand(region, p) < 1 ? 0 : demand(region, p)));
    if (annual !== 0 && !hasColumn('electricload', region)) {
      const message = `has no column for ${region}, which has an annual demand. Add one`;
      dataset.problems.push({ file: loadFile, message });
    }
    const shedCost = byPeriod(config, (p) => lostLoad(region, p));
    return { region, annual, ...(annual !== 0 && { profile: 'electricload' }), shedCost };
  });
  const energyLimits = [...node.names]
    .map((region) => ({
      name: 'hydro',
      region,
      technologies: typesAt(dataset, region, hydro),
      max: maxHydro(region),
      onAverage: true,
    }))
    .filter(({ technologies }) => technologies.length > 0);
  return { demands, energyLimits };
}
