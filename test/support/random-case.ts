import { seededRandom } from '@centrecut/scenarios';

const PERIODS = [2030, 2035, 2040];
const ROWS = 12;

/** A small case with a tree, yes/no decisions and a chance of every option. The same for the same seed. */
export function randomCase(seed) {
  const random = seededRandom(seed);
  const between = (low, high) => low + (high - low) * random.uniform();
  const pick = (...choices) => choices[random.below(choices.length)];
  const maybe = (value, chance = 0.5) => (random.uniform() < chance ? value : undefined);
  const varying = (low, high) =>
    pick(
      between(low, high),
      { 2030: between(low, high), 2040: between(low, high) },
      { value: between(low, high), times: pick('x', 'y') },
    );
  const sizing = (cost, size, whole = 0.15) => {
    const maxCapacity = maybe(varying(size, 3 * size));
    return {
      existing: maybe(varying(0, size)),
      retires: maybe(pick(2035, 2040), 0.3),
      capitalCost: varying(0.5 * cost, 1.5 * cost),
      upkeep: maybe(varying(0, 0.03 * cost)),
      lifetime: pick(undefined, 7, 10, 25),
      leadTime: maybe(pick(0, 3, 10), 0.2),
      maxBuild: maybe(varying(0.3 * size, size), 0.3),
      maxCapacity,
      unitSize: maybe(0.3 * size, whole),
      fixedCost: maxCapacity && maybe(varying(0, 0.2 * cost * size), whole),
    };
  };
  const change = (cost) => ({ cost: varying(0, cost), leadTime: maybe(pick(0, 5)), earliest: maybe(2035, 0.2) });
  const names = ['A', 'B'];
  const series = (name, low, high) => ({
    name,
    columns: names.map((column) => ({
      name: column,
      values: Float64Array.from({ length: ROWS }, () => Math.max(0, between(low, high))),
    })),
  });
  const slices = ['1', '2'].slice(0, pick(1, 2)).flatMap((scenario) => [
    { scenario, season: 'long', start: random.below(ROWS - 3), hours: 3 },
    { scenario, season: 'peak', start: random.below(ROWS - 2), hours: pick(1, 2), weight: 100, peak: true },
  ]);
  const at = (region) => [{ region }];
  const beccs = { name: 'beccs', fuel: 'wood', efficiency: 0.3, captureRate: 0.9, ...sizing(3e6, 20), sites: at('B') };
  const leadTime = pick(0, 5);
  return {
    name: `random-${seed}`,
    periods: PERIODS,
    horizon: maybe(2048),
    operationFrom: maybe(2035, leadTime > 0 ? 0.8 : 0.2),
    discountRate: pick(0, 0.06),
    leadTime,
    salvage: pick('annuity', 'linear', 'none'),
    cyclicRamps: maybe(true),
    demandScaling: pick('series', 'scenarios', 'regular-seasons'),
    regions: names.map((name) => ({ name })),
    carriers: [
      { name: 'power', shedCost: varying(500, 3000), spill: maybe(true, 0.3), unlimitedShedding: maybe(true, 0.3) },
      { name: 'hydrogen', shedCost: 400 },
      { name: 'gas', shedCost: 100 },
    ],
    fuels: [
      { name: 'gas', price: varying(15, 45), emissions: 0.2 },
      { name: 'oil', price: 'y' },
      { name: 'wood', price: 30, emissions: 0.35, biogenic: true },
    ],
    co2: {
      cap: maybe(varying(5e4, 5e5), 0.8),
      price: maybe(varying(0, 100)),
      storageCost: varying(5, 40),
      capCountsCaptured: maybe(true, 0.2),
      excessCost: maybe(varying(50, 500), 0.25),
    },
    demands: [
      { region: 'A', annual: varying(5e5, 1e6), profile: 'load', shedCost: maybe(4000) },
      { region: 'B', load: varying(10, 60), profile: maybe('load') },
      { region: 'A', carrier: 'hydrogen', annual: varying(0, 3e5) },
      { region: 'A', carrier: 'gas', load: varying(0, 20) },
    ],
    generators: [
      {
        name: 'ccgt',
        fuel: 'gas',
        efficiency: varying(0.4, 0.6),
        rampUp: maybe(0.2),
        rampDown: maybe(0.3),
        ...sizing(8e5, 100),
      },
      {
        name: 'wind',
        profile: 'wind',
        availability: maybe(0.9),
        ...sizing(1.2e6, 150),
        sites: [
          { region: 'A' },
          { region: 'B', capitalCost: varying(5e5, 1e6), maxCapacity: 200, hub: maybe('field') },
        ],
      },
      { name: 'hydro', existing: 40, inflow: 'load', inflowScale: varying(5, 30), variableCost: 2, sites: at('A') },
      {
        name: 'smr',
        carrier: 'hydrogen',
        fuel: 'gas',
        efficiency: 0.7,
        captureRate: 0.9,
        otherFlows: maybe({ power: -0.05 }),
        ...sizing(7e5, 30),
        sites: at('B'),
      },
      ...(maybe([beccs], 0.3) ?? []),
    ],
    converters: [
      {
        name: 'pem',
        input: 'power',
        output: 'hydrogen',
        efficiency: 0.65,
        capacityOf: pick('input', 'output'),
        rampUp: maybe(0.5),
        ...sizing(6e5, 40),
      },
      { name: 'cell', input: 'hydrogen', output: 'power', efficiency: 0.5, ...sizing(5e5, 20), sites: at('A') },
    ],
    storage: [
      {
        name: 'battery',
        energy: sizing(1e5, 80),
        chargeEfficiency: 0.9,
        dischargeEfficiency: 0.95,
        sites: at('A'),
        ...pick({ power: sizing(1e5, 30) }, { powerRatio: 0.5 }),
        ...pick({ retention: 0.98 }, { level: 0.4 }),
      },
    ],
    links: [
      { name: 'cable', from: 'A', to: 'B', efficiency: 0.95, reverseEfficiency: maybe(0.9), ...sizing(3e5, 80) },
      {
        name: 'new',
        carrier: 'hydrogen',
        from: 'B',
        to: 'A',
        oneWay: maybe(true),
        length: 200,
        capitalCostPerKm: varying(500, 3000),
        variableCost: 1,
      },
      {
        name: 'pipe',
        carrier: 'gas',
        from: 'B',
        to: 'A',
        existing: 30,
        upkeep: 2000,
        retrofit: {
          ...change(2e7),
          carrier: 'hydrogen',
          capacity: 25,
          efficiency: maybe(0.97),
          upkeep: 3000,
          afterFields: maybe(['field']),
        },
      },
    ],
    fields: [
      {
        name: 'field',
        region: 'B',
        production: { oil: { 2030: between(1e7, 4e7), 2040: between(0, 1e7) }, gas: 1e5 },
        upkeep: varying(1e7, 2e7),
        draws: { power: varying(0, 15) },
        supplies: { gas: 15 },
        profile: maybe('load'),
        emissions: varying(0, 2e4),
        abandonment: change(5e7),
        retrofit: { ...change(8e7), upkeep: 1e6 },
        closeBy: maybe(2040, 0.3),
      },
    ],
    capacityLimits: maybe([
      {
        name: 'land',
        technologies: ['wind', 'ccgt'],
        region: maybe('A'),
        maxCapacity: varying(100, 400),
        maxBuild: maybe(varying(50, 200)),
      },
    ]),
    energyLimits: maybe([
      {
        name: 'water',
        technologies: pick(['hydro'], ['hydro', 'ccgt']),
        region: maybe('A'),
        max: varying(5e4, 4e5),
        onAverage: maybe(true),
      },
    ]),
    series: [series('load', 0.6, 1.4), series('wind', -0.2, 1)],
    shortTerm: { method: 'slices', slices, probabilities: slices.length > 2 ? { 1: 0.3 } : undefined },
    parameters: { x: 1, y: { 2030: 1, 2040: 1.2 } },
    trees: [
      {
        name: 'x',
        parameters: ['x'],
        branchings: [{ year: pick(2035, 2040), spreads: 0.3, probabilities: [0.4, 0.6] }],
      },
      ...(maybe([{ name: 'y', parameters: ['y'], branchings: [{ year: 2040, spreads: 0.4 }] }], 0.3) ?? []),
    ],
  };
}
