import { seededRandom } from '@centrecut/scenarios';

const REGIONS = ['A', 'B', 'C'];

/**
 * A small national study on a tree, with a chance of every key that leaves the hours joined by stores alone. With
 * `inflexible`, also of those that join hours within a season. Each value of a series lasts for `hold` hours.
 */
export function nationalCase(seed, { hours, hold = 1, inflexible = false }) {
  const random = seededRandom(seed);
  const between = (low, high) => low + (high - low) * random.uniform();
  const pick = (...choices) => choices[random.below(choices.length)];
  const maybe = (value, chance = 0.5) => (random.uniform() < chance ? value : undefined);
  const uncertain = (low, high) => pick(between(low, high), { value: between(low, high), times: 'x' });
  const cost = (annuity) =>
    pick(
      { annuity: uncertain(0.7 * annuity, 1.3 * annuity), lifetime: pick(undefined, 10, 25) },
      { capitalCost: uncertain(8 * annuity, 14 * annuity), lifetime: 25, costOfCapital: between(0.02, 0.1) },
    );
  const series = (name, low, high) => ({
    name,
    columns: REGIONS.map((column) => {
      const held = Array.from({ length: hours / hold }, () => Math.max(0, between(low, high)));
      return { name: column, values: Float64Array.from({ length: hours }, (_, hour) => held[Math.floor(hour / hold)]) };
    }),
  });
  const at = (...regions) => regions.map((region) => ({ region }));
  const line = (from, to) => ({
    name: from + to,
    from,
    to,
    existing: between(50, 300),
    reverseExisting: maybe(between(20, 300)),
    reactance: maybe(between(1, 30), 0.85),
    ...maybe(cost(3e4)),
  });
  const commitment = { minLoad: between(0.2, 0.6), startCost: between(0, 80), minDownHours: pick(0, 3), rampUp: 0.4 };
  return {
    name: `national-${seed}`,
    periods: [2030, 2040],
    discountRate: pick(0, 0.05),
    regions: REGIONS.map((name) => ({ name })),
    carriers: [
      { name: 'power', shedCost: 5000, spill: true },
      { name: 'hydrogen', shedCost: 500 },
      { name: 'heat', shedCost: 800 },
    ],
    fuels: [{ name: 'gas', price: uncertain(25, 45), priceProfile: maybe('price'), emissions: 0.2 }],
    co2: { cap: maybe(uncertain(5e5, 2e6)) },
    demands: [
      { region: 'A', annual: uncertain(3e6, 6e6), profile: 'load', curtail: maybe({ share: 0.1, price: 200 }) },
      { region: 'B', load: 400, profile: 'load', ...(inflexible && { shift: { share: 0.2, hours: 3, cost: 3 } }) },
      { region: 'C', load: 150 },
      { region: 'A', carrier: 'hydrogen', load: between(0, 80) },
      { region: 'B', carrier: 'heat', load: 200, profile: 'load' },
    ],
    generators: [
      {
        name: 'ccgt',
        fuel: 'gas',
        efficiency: 0.55,
        unitSize: maybe(150),
        ...cost(7e4),
        ...(inflexible && commitment),
        sites: at('A'),
      },
      { name: 'wind', group: 'green', profile: 'wind', ...cost(1.3e5), sites: at('B', 'C') },
      { name: 'nuclear', variableCost: 10, minOutput: maybe(0.7), sites: at('C') },
      { name: 'imports', existing: 60, variableCost: 90, costProfile: 'price', sites: at('B') },
    ],
    converters: [
      { name: 'pem', input: 'power', output: 'hydrogen', efficiency: 0.7, ...cost(6e4), sites: at('A') },
      {
        name: 'pump',
        input: 'power',
        output: 'heat',
        efficiencyProfile: 'cop',
        capacityOf: pick('input', 'output'),
        ...cost(5e4),
        sites: at('B'),
      },
    ],
    storage: [
      {
        name: 'battery',
        energy: cost(8e3),
        powerRatio: 0.25,
        powerAt: pick('grid', 'store'),
        chargeEfficiency: 0.9,
        dischargeEfficiency: 0.95,
        retention: hold === 1 ? maybe(0.99) : undefined,
        linkSeasons: true,
        sites: at('B'),
      },
      { name: 'cavern', carrier: 'hydrogen', energy: cost(900), level: maybe(0.5), linkSeasons: true, sites: at('A') },
      {
        name: 'reservoir',
        group: 'green',
        inflow: 'wind',
        inflowScale: uncertain(50, 200),
        chargeRatio: maybe(0.5),
        chargeEfficiency: 0.85,
        sites: at('C'),
      },
    ],
    units: [
      { technology: 'reservoir', region: 'C', capacity: 150, energy: between(100, 2000) },
      { technology: 'nuclear', region: 'C', capacity: 100, retires: maybe(2040) },
      { technology: 'ccgt', region: 'A', capacity: 120, efficiency: 0.4, commissioned: pick(2010, 2035) },
    ],
    links: [line('A', 'B'), line('B', 'C'), line('C', 'A')],
    capacityLimits: maybe([{ name: 'land', technologies: ['wind'], regions: ['B', 'C'], maxCapacity: 2500 }]),
    energyShares: maybe([
      { name: 'green', technologies: ['green'], min: between(0.4, 0.8), of: pick('demand', 'generation') },
    ]),
    reserveMargins: maybe([{ name: 'firm', margin: 0.1, derating: { ccgt: 0.9, battery: 0.6, green: 0.1 } }]),
    series: [series('load', 0.6, 1.4), series('wind', -0.2, 1), series('price', 0.5, 1.5), series('cop', 2, 4)],
    parameters: { x: 1 },
    trees: [{ name: 'x', parameters: ['x'], branchings: [{ year: 2040, spreads: 0.3 }] }],
  };
}
