import { HOURS_PER_YEAR } from '@centrecut/scenarios';
import type { Sizing } from '../case/assets.ts';
import type { Case } from '../case/case.ts';
import type { Value } from '../case/value.ts';
import { sumOf } from '../model/amount.ts';
import { shown, type Checker } from './checker.ts';

/** A hundred times the usual value of lost load. In a currency with small units, running costs are larger too. */
const LARGE_PENALTY = 1e6;
/** Solvers tell numbers apart to about seven digits, and a number this many times too large takes four of them. */
const OUT_OF_SCALE = 1e4;
/** From here on, a limit most likely stands for "none". */
const FAR_LIMIT = 1e9;

interface Finding {
  path: string;
  amount: number;
}

/** One warning for the largest of a kind, as a table may repeat the same number in hundreds of rows. */
function warnOfLargest(checker: Checker, findings: Finding[], advice: string): void {
  if (findings.length === 0) return;
  const { path, amount } = findings.reduce((most, next) => (next.amount > most.amount ? next : most));
  const others = findings.length > 1 ? `, and ${findings.length - 1} more like it are as far out` : '';
  checker.warn(path, `It is ${Number(shown(amount)).toExponential()}${others}. ${advice}`);
}

function largest(checker: Checker, values: (Value | undefined)[]): number {
  return values.reduce((most: number, value) => Math.max(most, checker.greatest(value)), 0);
}

function warnOfPenalties(checker: Checker): void {
  const { carriers = [], demands = [], fuels = [], generators = [], co2 } = checker.planning;
  const plants = generators.flatMap((generator) => [generator, ...(generator.sites ?? [])]);
  const running = largest(checker, [...fuels.map(({ price }) => price), ...plants.map((plant) => plant.variableCost)]);
  const penalties: (readonly [string, Value | undefined])[] = [
    ...carriers.map(({ name, shedCost }) => [`carriers.${name}.shedCost`, shedCost] as const),
    ...demands.map(({ shedCost }, index) => [`demands.${index}.shedCost`, shedCost] as const),
    ['co2.excessCost', co2?.excessCost],
  ];
  warnOfLargest(
    checker,
    penalties
      .map(([path, value]) => ({ path, amount: checker.greatest(value) }))
      .filter(({ amount }) => amount >= Math.max(LARGE_PENALTY, OUT_OF_SCALE * running)),
    'A penalty so far above the other costs can slow or stall the solve. Give the real cost, or the least that deters.',
  );
}

/** Everything that can be built, by its path. A site has its technology's fixed cost unless it gives its own. */
function sizings({ generators = [], converters = [], storage = [], links = [] }: Case): [string, Sizing][] {
  const withSites = (path: string, own: Sizing | undefined, sites: [string, Sizing | undefined][], end = '') =>
    [
      [path + end, { fixedCost: sites.find(([, site]) => site?.fixedCost)?.[1]?.fixedCost, ...own }],
      ...sites.map(([region, site]) => [`${path}.sites.${region}${end}`, { fixedCost: own?.fixedCost, ...site }]),
    ] as [string, Sizing][];
  return [
    ...Object.entries({ generators, converters }).flatMap(([list, plants]) =>
      plants.flatMap((plant) =>
        withSites(`${list}.${plant.name}`, plant, plant.sites?.map((site) => [site.region, site]) ?? []),
      ),
    ),
    ...storage.flatMap((store) =>
      (['energy', 'power'] as const).flatMap((side) =>
        withSites(
          `storage.${store.name}`,
          store[side],
          store.sites?.map((site) => [site.region, site[side]]) ?? [],
          `.${side}`,
        ),
      ),
    ),
    ...links.map((link): [string, Sizing] => [`links.${link.name}`, link]),
  ];
}

function warnOfLimits(checker: Checker): void {
  const { planning } = checker;
  const load = sumOf(planning.demands ?? [], (demand) =>
    demand.annual === undefined
      ? checker.greatest(demand.load ?? 1) * (checker.profiles.of(demand)?.max ?? 1)
      : checker.greatest(demand.annual) / HOURS_PER_YEAR,
  );
  if (load === 0) return;
  const limits = sizings(planning).flatMap(([path, sizing]) =>
    (['maxBuild', 'maxCapacity'] as const).map((key) => ({
      path: `${path}.${key}`,
      amount: checker.greatest(sizing[key]),
      isSwitched: checker.greatest(sizing.fixedCost) > 0,
      need: path.endsWith('.energy') ? load * HOURS_PER_YEAR : load,
    })),
  );
  const oversized = limits.filter(({ amount, need }) => amount >= OUT_OF_SCALE * need);
  const beside = `beside a total load of about ${Number(load.toPrecision(2))} MW`;
  warnOfLargest(
    checker,
    oversized.filter(({ isSwitched }) => isSwitched),
    `With fixedCost it multiplies a yes/no decision, and ${beside} that can slow or stall the solve. Give the most that could sensibly be built.`,
  );
  warnOfLargest(
    checker,
    oversized.filter(({ amount, isSwitched }) => !isSwitched && amount >= FAR_LIMIT),
    `That is huge ${beside}, which can slow the solve. If it stands for "no limit", leave it out.`,
  );
}

/** Numbers that are legal, but so far from the case's others that they are hard on a solver. */
export function warnOfRanges(checker: Checker): void {
  warnOfPenalties(checker);
  warnOfLimits(checker);
}
