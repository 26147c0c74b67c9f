import { ProgramBuilder, type Program, type Term } from '@centrecut/program';
import type { TinyDataset } from './empire-dataset.ts';

const COLUMN_OF = { Germany: ['DE'], NO2: ['NO2', 'NO'], 'Dogger Bank': ['DB'] };
const SERIES_OF = { Solar: 'solar', 'Wind offshore grounded': 'windoffshore', 'Hydro run-of-the-river': 'hydroror' };
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const range = (count: number) => Array.from({ length: count }, (_, k) => k);

/** OpenEMPIRE's linear program for a tiny dataset, row by row, with neither the importer nor the energy model. */
export function referenceProgram({ config, lists, tables, series, key }: TinyDataset): Program {
  const lp = new ProgramBuilder('reference', 1e6);
  let count = 0;
  const variable = (cost = 0) => lp.variable(`x${count++}`, { cost: cost / 1e6 });
  const atMost = (terms: Term[], most: number) => lp.constraint(`r${count++}`, terms, -Infinity, most);
  const equal = (terms: Term[], value: number) => lp.constraint(`r${count++}`, terms, value, value);
  const table =
    (book: string) =>
    (sheet: string, fallback: number, ...keys: unknown[]) =>
      Number(tables[book][sheet].find((row) => keys.every((cell, k) => row[k] === cell))?.[keys.length] ?? fallback);
  const [general, generator, node, line, store] = ['General', 'Generator', 'Node', 'Transmission', 'Storage'].map(
    table,
  );
  const { Sets: sets } = tables;
  const {
    discount_rate: r,
    wacc: a,
    number_of_scenarios: W,
    leap_years_investment: step = 5,
  } = config as Record<string, number>;
  const periods = range(Math.floor((Number(config.forecast_horizon_year) - 2020) / step)).map((k) => k + 1);
  const discount = (p: number) => (1 + r) ** (-step * (p - 1));
  const charge = (life: number, p: number, capex: number, fom: number) =>
    ((a / (1 - (1 + a) ** -life)) * capex + fom) *
    ((1 - (1 + r) ** -Math.min(life, step * (periods.length - p + 1))) / (1 - 1 / (1 + r)));

  function asset(life: number, cost: (p: number) => number, initial: (p: number) => number) {
    const built = [NaN, ...periods.map((p) => variable(discount(p) * cost(p)))];
    const size = [NaN, ...periods.map(() => variable())];
    for (const p of periods) {
      equal(
        [[size[p], 1], ...periods.filter((j) => j >= p + 1 - life / step && j <= p).map((j): Term => [built[j], -1])],
        initial(p),
      );
    }
    return { built, size, initial };
  }

  const plants = sets.GeneratorsOfNode.map(([n, g]) => {
    const inGroup = (t: unknown) => sets.GeneratorsOfTechnology.some((row) => row[0] === t && row[1] === g);
    const heat = (p: number) => 3.6 / generator('Efficiency', 1, g, p);
    const co2 = (p: number) => generator('CO2Content', 0, g) * heat(p);
    const life = generator('Lifetime', NaN, g);
    const cost = (p: number) =>
      1000 * charge(life, p, generator('CapitalCosts', 0, g, p), generator('FixedOMCosts', 0, g, p)) +
      (inGroup('CCS') ? 1149873.72 * 0.9 * co2(p) : 0);
    const initial = (p: number) =>
      generator('InitialCapacity', 0, n, g, p) ||
      generator('RefInitialCap', 0, n, g) * (1 - generator('ScaleFactorInitialCap', 0, g, p));
    const marginal = (p: number) => {
      const price = config.use_emission_cap ? 0 : general('CO2Price', 0, p);
      const perTonne = inGroup('CCS') ? 0.1 * price + 0.9 * generator('CCSCostTSVariable', 0, p) : price;
      return generator('VariableOMCosts', 0, g) + heat(p) * generator('FuelCosts', 0, g, p) + co2(p) * perTonne;
    };
    return { n, g, inGroup, co2, marginal, ...asset(life, cost, initial) };
  });
  const corridors = sets.DirectionalLines.slice(0, sets.DirectionalLines.length / 2).map((c) => {
    const y = lists.LineType.LineType.findLast((type) =>
      sets.LineTypeOfDirectionalLines.some((row) => row.join() === [...c, type].join()),
    );
    const life = line('Lifetime', 40, ...c);
    const cost = (p: number) =>
      y
        ? charge(life, p, line('Length', 0, ...c) * line('TypeCapitalCost', 0, y, p), line('TypeFixedOMCost', 0, y, p))
        : 3e6;
    return { c, ...asset(life, cost, (p) => line('InitialCapacity', 0, ...c, p)) };
  });
  const stores = sets.StorageOfNodes.map(([n, b]) => {
    const life = store('Lifetime', NaN, b);
    const [power, energy] = [
      ['Power', 'InitialPowerCapacity'],
      ['Energy', 'EnergyInitialCapacity'],
    ].map(([side, initial]) => {
      const cost = (p: number) =>
        1000 * charge(life, p, store(`${side}CapitalCost`, 0, b, p), store(`${side}FixedOMCost`, 0, b, p));
      const { built, size } = asset(life, cost, (p) => store(initial, 0, n, b, p));
      for (const p of periods) {
        atMost([[built[p], 1]], store(`${side}MaxBuiltCapacity`, 5e5, n, b, p));
        atMost([[size[p], 1]], store(`${side}MaxInstalledCapacity`, 0, n, b));
      }
      return size;
    });
    for (const p of lists.Storage.DependentStorage.includes(b) ? periods : [])
      equal(
        [
          [power[p], 1],
          [energy[p], -store('StoragePowToEnergy', 1, b)],
        ],
        0,
      );
    return { n, b, power, energy };
  });

  function limitInvestment(p: number) {
    for (const n of lists.Nodes.Node) {
      for (const t of lists.Technology.Technology) {
        const group = plants.filter((plant) => plant.n === n && plant.inGroup(t));
        atMost(
          group.map(({ built }) => [built[p], 1]),
          generator('MaxBuiltCapacity', 5e5, n, t, p),
        );
        atMost(
          group.map(({ size }) => [size[p], 1]),
          Math.max(generator('MaxInstalledCapacity', 0, n, t), sum(group.map(({ initial }) => initial(p)))),
        );
      }
    }
    for (const { c, built, size, initial } of corridors) {
      atMost([[built[p], 1]], line('MaxBuiltCapacity', 2e4, ...c, p));
      atMost([[size[p], 1]], Math.max(line('MaxInstallCapacityRaw', 0, ...c, p), initial(p)));
      for (const end of c.filter((n) => config.north_sea && lists.OffshoreNodes.OffshoreNode.includes(n))) {
        atMost([[size[p], 1], ...plants.filter(({ n }) => n === end).map((plant): Term => [plant.size[p], -1])], 0);
      }
    }
  }

  const sampled = (file: string, n: unknown, row: number) => {
    const value = COLUMN_OF[n].map((heading: string) => series[file][heading]).find(Boolean)?.[row] ?? 0;
    return value <= 0.001 ? 0 : value;
  };
  function seasonsOf(p: number, w: number) {
    const regular = ['winter', 'spring'].map((name, k) => {
      const start = 48 * k + Number(key.find((row) => row.slice(0, 3).join() === [p, w, name].join())?.[4]);
      return { name, rows: range(6).map((h) => start + h) };
    });
    return [...regular, { name: 'peak1', rows: [28, 29, 30, 31] }, { name: 'peak2', rows: [58, 59, 60, 61] }].map(
      (season) => ({
        ...season,
        scale: general('seasonScale', 1, season.name),
      }),
    );
  }

  function operate(p: number, { rows, scale }: { rows: number[]; scale: number }, loadFactor: (n: unknown) => number) {
    const weight = (discount(p) * sum(range(step).map((j) => (1 + r) ** -j)) * scale) / W;
    const balance = new Map(
      lists.Nodes.Node.map((n) => [
        n,
        rows.map((): Term[] => [[variable(weight * node('NodeLostLoadCost', 22000, n, p)), 1]]),
      ]),
    );
    const feed = (n: string | number, h: number, term: Term) => balance.get(n)?.[h].push(term);
    const outputs = plants.map(({ n, g, size, marginal }) => {
      const q = rows.map(() => variable(weight * marginal(p)));
      const hasSeries = config.north_sea || g !== 'Wind offshore grounded';
      rows.forEach((row, h) => {
        feed(n, h, [q[h], 1]);
        atMost(
          [
            [q[h], 1],
            [
              size[p],
              -(generator('GeneratorTypeAvailability', 1, g) || (hasSeries ? sampled(SERIES_OF[g], n, row) : 0)),
            ],
          ],
          0,
        );
        if (h > 0 && lists.Generators.ThermalGenerators.includes(g))
          atMost(
            [
              [q[h], 1],
              [q[h - 1], -1],
              [size[p], -generator('RampRate', 0, g)],
            ],
            0,
          );
      });
      if (lists.Generators.HydroGeneratorWithReservoir.includes(g))
        atMost(
          q.map((v) => [v, 1]),
          sum(rows.map((row) => sampled('hydroseasonal', n, row))),
        );
      return q;
    });
    for (const { c, size } of corridors) {
      for (const [from, to] of [c, c.toReversed()]) {
        for (const h of rows.keys()) {
          const flow = variable();
          atMost(
            [
              [flow, 1],
              [size[p], -1],
            ],
            0,
          );
          feed(from, h, [flow, -1]);
          feed(to, h, [flow, line('lineEfficiency', 0.97, from, to)]);
        }
      }
    }
    for (const { n, b, power, energy } of stores) {
      const start: Term = [energy[p], store('StorageInitialEnergyLevel', 0, b)];
      const levels = rows.map(() => variable());
      for (const [h, level] of levels.entries()) {
        const [u, v] = [variable(), variable()];
        equal(
          [
            [level, -1],
            h === 0 ? start : [levels[h - 1], store('StorageBleedEfficiency', 1, b)],
            [u, store('StorageChargeEff', 1, b)],
            [v, -1],
          ],
          0,
        );
        for (const [used, size] of [
          [level, energy[p]],
          [u, power[p]],
          [v, power[p]],
        ])
          atMost(
            [
              [used, 1],
              [size, -1],
            ],
            0,
          );
        feed(n, h, [u, -1]);
        feed(n, h, [v, store('StorageDischargeEff', 1, b)]);
      }
      equal([[levels[rows.length - 1], -1], start], 0);
    }
    for (const [n, hours] of balance)
      hours.forEach((terms, h) => equal(terms, sampled('electricload', n, rows[h]) * loadFactor(n)));
    return outputs.flatMap((q, k) => q.map((column) => ({ column, scale, plant: plants[k] })));
  }

  for (const p of periods) {
    limitInvestment(p);
    const scenarios = range(W).map((w) => seasonsOf(p, w + 1));
    const loadFactor = (n: unknown) => {
      const annual = node('ElectricAnnualDemand', 0, n, p);
      const raw = scenarios
        .flatMap((seasons) => seasons.slice(0, 2))
        .map(({ rows, scale }) => scale * sum(rows.map((row) => sampled('electricload', n, row))));
      return annual < 1 ? 0 : (annual * W) / sum(raw);
    };
    const outputs = scenarios.map((seasons) => seasons.flatMap((season) => operate(p, season, loadFactor)));
    for (const own of config.use_emission_cap ? outputs : []) {
      atMost(
        own.map(({ column, scale, plant }) => [column, 1e-6 * scale * plant.co2(p)]),
        general('CO2Cap', 5000, p),
      );
    }
    for (const n of lists.Nodes.Node) {
      const hydro = outputs
        .flat()
        .filter(({ plant }) => plant.n === n && lists.Generators.HydroGenerator.includes(plant.g));
      atMost(
        hydro.map(({ column, scale }) => [column, scale / W]),
        node('HydroGenMaxAnnualProduction', 0, n),
      );
    }
  }
  return lp.finish();
}
