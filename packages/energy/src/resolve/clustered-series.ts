import { HOURS_PER_YEAR, type ClusteredSeries } from '@centrecut/scenarios';
import type { Case } from '../case/case.ts';
import { sitesOf } from '../case/defaults.ts';
import { Profiles, seriesColumns, type Profile } from '../case/profiles.ts';
import { trajectoryAt, valueAt } from '../case/value.ts';

/** The columns that the case uses, series by series. Others must not sway the choice of days. */
export function clusteredSeries(planning: Case): ClusteredSeries[] {
  const {
    series = [],
    demands = [],
    fields = [],
    fuels = [],
    generators = [],
    converters = [],
    storage = [],
  } = planning;
  const profiles = new Profiles(planning);
  const roles = new Map<number, ClusteredSeries['role']>();
  const use = (role: ClusteredSeries['role'], ...used: (Profile | undefined)[]): void => {
    for (const profile of used) if (profile && !roles.has(profile.index)) roles.set(profile.index, role);
  };
  for (const user of [...demands, ...fields]) use('demand', profiles.of(user));
  const plants = generators.flatMap((generator) => sitesOf(generator, planning));
  const others = converters.flatMap((converter) => sitesOf(converter, planning));
  for (const plant of plants) use(plant.fuel === undefined ? 'supply' : 'other', profiles.of(plant));
  for (const { region, fuel: burnt, inflow, profileColumn } of plants) {
    const fuel = fuels.find(({ name }) => name === burnt);
    use(
      'other',
      profiles.column(inflow, profileColumn ?? region),
      profiles.factor(fuel?.priceProfile, fuel?.priceColumn, region),
    );
  }
  for (const site of [...plants, ...others]) {
    const { region, costProfile, costColumn, minOutputProfile, minOutputColumn } = site;
    use(
      'other',
      profiles.of(site),
      profiles.factor(costProfile, costColumn, region),
      profiles.factor(minOutputProfile, minOutputColumn, region),
    );
  }
  for (const site of others) use('other', profiles.factor(site.efficiencyProfile, site.efficiencyColumn, site.region));
  for (const site of storage.flatMap((store) => sitesOf(store, planning))) {
    use('other', profiles.factor(site.inflow, site.inflowColumn, site.region));
  }
  for (const { curtail, region } of demands)
    use('other', profiles.factor(curtail?.priceProfile, curtail?.priceColumn, region));

  // A demand's column counts towards the system's peak by its MW.
  const sizes = new Map<number, number>();
  const moment = {
    year: planning.periods[0],
    parameters: new Map(
      Object.entries(planning.parameters ?? {}).map(([name, path]) => [name, trajectoryAt(path, planning.periods[0])]),
    ),
  };
  for (const demand of demands) {
    const profile = profiles.of(demand);
    if (!profile) continue;
    const size =
      demand.annual === undefined
        ? valueAt(demand.load, moment, 1)
        : valueAt(demand.annual, moment) / (HOURS_PER_YEAR * profile.mean);
    sizes.set(profile.index, (sizes.get(profile.index) ?? 0) + (size > 0 && size < Infinity ? size : 0));
  }
  const values = seriesColumns(planning);
  return series.flatMap(({ name, columns }) => {
    const used = columns
      .flatMap((column) => profiles.column(name, column.name) ?? [])
      .filter(({ index }) => roles.has(index));
    const role = (['demand', 'supply', 'other'] as const).find((one) =>
      used.some(({ index }) => roles.get(index) === one),
    );
    if (!role) return [];
    const isSized = used.some(({ index }) => sizes.get(index));
    return {
      name,
      role,
      columns: used.map(({ index }) => ({ values: values[index], size: isSized ? (sizes.get(index) ?? 0) : 1 })),
    };
  });
}
