import type { GeneratorTerms, Storage, Unit } from '../case/assets.ts';
import { technologiesOf } from '../case/coverage.ts';
import { ANY, NOT_NEGATIVE, POSITIVE, shown, YEAR, type Checker } from './checker.ts';

function checkStoreUnit(checker: Checker, path: string, unit: Unit, { powerRatio }: Storage): void {
  const { capacity, energy } = unit;
  for (const key of ['efficiency', 'variableCost'] as const) {
    if (unit[key] !== undefined)
      checker.warn(`${path}.${key}`, `A store's units all run alike, so this is not used: leave it out.`);
  }
  if (energy === undefined && !powerRatio) {
    checker.problem(path, 'A unit of a store needs its MWh: give it energy, or give the store a powerRatio.');
  } else if (
    energy !== undefined &&
    powerRatio !== undefined &&
    Math.abs(energy * powerRatio - capacity) > 1e-9 * capacity
  ) {
    checker.problem(
      `${path}.energy`,
      `It has ${shown(capacity / energy)} MW per MWh, and its store's powerRatio is ${shown(powerRatio)}: leave out the one or the other.`,
    );
  }
}

function checkPlantUnit(checker: Checker, path: string, unit: Unit, { inflow, fuel }: GeneratorTerms): void {
  if (unit.energy !== undefined)
    checker.warn(`${path}.energy`, "Only a store's units hold energy, so this is not used: leave it out.");
  if (inflow !== undefined && (unit.efficiency ?? unit.variableCost) !== undefined) {
    checker.problem(path, 'Units that share an inflow run as one: leave out their own efficiency and variableCost.');
  }
  if (fuel !== undefined && (unit.efficiency ?? 0) > 1.2) {
    checker.warn(
      `${path}.efficiency`,
      'It gives out more energy than it takes in: give a share, such as 0.45 for 45%.',
    );
  }
}

export function checkUnits(checker: Checker): void {
  const { planning } = checker;
  const technologies = new Map(technologiesOf(planning).map((technology) => [technology.name, technology]));
  planning.units?.forEach((unit, index) => {
    const path = `units.${index}`;
    const { commissioned = -Infinity, retires = Infinity } = unit;
    checker.refers(`${path}.technology`, 'technology', unit.technology);
    checker.refers(`${path}.region`, 'region', unit.region);
    checker.values(path, unit, {
      capacity: NOT_NEGATIVE,
      energy: NOT_NEGATIVE,
      commissioned: YEAR,
      retires: YEAR,
      efficiency: POSITIVE,
      variableCost: ANY,
    });
    if (retires < commissioned) {
      checker.problem(
        `${path}.retires`,
        `It retires before it is commissioned, in ${commissioned}: correct one of the years.`,
      );
    }
    const technology = technologies.get(unit.technology);
    if (!technology) return;
    const site = { ...technology, ...technology.sites?.find(({ region }) => region === unit.region) };
    if (planning.storage?.includes(technology)) checkStoreUnit(checker, path, unit, site);
    else checkPlantUnit(checker, path, unit, site as GeneratorTerms);
  });
}
