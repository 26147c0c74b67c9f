import type { Sizing, Storage } from '@centrecut/energy';
import { byPeriod, investmentCost, lifetimeOf, periodsOf, type Dataset } from './dataset.ts';
import { Sheets } from './sheets.ts';

/** The power or the energy of a storage type, and of its site in a region. */
interface Side {
  type(name: string, lifetime: number): Sizing;
  site(name: string, region: string): Sizing;
}

function readSide(dataset: Dataset, sheets: Sheets, side: 'Power' | 'Energy', initialSheet: string): Side {
  const { config } = dataset;
  const { node, storage, period } = dataset.sets;
  const capital = sheets.numbers(`${side}CapitalCost`, [storage, period], 0);
  const fixed = sheets.numbers(`${side}FixedOMCost`, [storage, period], 0);
  const initial = sheets.numbers(initialSheet, [node, storage, period], 0);
  const maxBuild = sheets.numbers(`${side}MaxBuiltCapacity`, [node, storage, period], 500_000);
  const maxInstalled = sheets.numbers(`${side}MaxInstalledCapacity`, [node, storage], 0);
  return {
    type: (name, lifetime) => ({
      capitalCost: byPeriod(
        config,
        (p) => 1000 * investmentCost(config, p, { capital: capital(name, p), yearly: fixed(name, p), lifetime }),
      ),
      lifetime,
    }),
    site(name, region) {
      const maxCapacity = maxInstalled(region, name);
      // Unlike a generator's or a line's, this limit is not raised to what exists.
      const over = periodsOf(config).find((p) => initial(region, name, p) > maxCapacity * (1 + 1e-9));
      if (over !== undefined) {
        dataset.problems.push({
          ...initial.place(region, name, over),
          message: `${name} in ${region} exceeds its ${side}MaxInstalledCapacity of ${maxCapacity}, so no plan is feasible. Raise that limit`,
        });
      }
      return {
        existing: byPeriod(config, (p) => initial(region, name, p)),
        maxBuild: byPeriod(config, (p) => maxBuild(region, name, p)),
        maxCapacity,
      };
    },
  };
}

/** What `Storage.xlsx` says. */
export function readStorage(dataset: Dataset): Storage[] {
  const { storage, storageNodes, dependentStorage } = dataset.sets;
  const sheets = new Sheets(dataset.folder, 'Storage', dataset);
  const power = readSide(dataset, sheets, 'Power', 'InitialPowerCapacity');
  const energy = readSide(dataset, sheets, 'Energy', 'EnergyInitialCapacity');
  const level = sheets.numbers('StorageInitialEnergyLevel', [storage], 0);
  const [charge, discharge, retention, ratio] = ['ChargeEff', 'DischargeEff', 'BleedEfficiency', 'PowToEnergy'].map(
    (sheet) => sheets.numbers(`Storage${sheet}`, [storage], 1),
  );
  const lifetimes = sheets.numbers('Lifetime', [storage], NaN, { range: 'positive' });
  return [...storageNodes].map(([name, regions]) => {
    const lifetime = lifetimeOf(dataset, lifetimes, name);
    return {
      name,
      power: power.type(name, lifetime),
      energy: energy.type(name, lifetime),
      ...(dependentStorage.has(name) && { powerRatio: ratio(name) }),
      chargeEfficiency: charge(name),
      dischargeEfficiency: discharge(name),
      retention: retention(name),
      level: level(name),
      linkSeasons: false,
      sites: regions.map((region) => ({ region, power: power.site(name, region), energy: energy.site(name, region) })),
    };
  });
}
