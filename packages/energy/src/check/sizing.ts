import type { Change, Site, Sizing } from '../case/assets.ts';
import { isBuildable } from '../case/defaults.ts';
import { ANY, BELOW_ONE, NOT_NEGATIVE, POSITIVE, YEAR, type Checker } from './checker.ts';

/** How to check one kind of technology. */
export interface Rules<Terms> {
  /** What is written, on the technology or on one of its sites. */
  written: (checker: Checker, path: string, terms: Terms) => void;
  /** What a site comes to, with all that it takes from its technology. */
  whole: (checker: Checker, path: string, site: Site<Terms & { name: string }>) => void;
}

export function checkSizing(checker: Checker, path: string, sizing: Sizing): void {
  checker.values(path, sizing, {
    existing: NOT_NEGATIVE,
    retires: YEAR,
    capitalCost: NOT_NEGATIVE,
    annuity: NOT_NEGATIVE,
    costOfCapital: BELOW_ONE,
    upkeep: NOT_NEGATIVE,
    lifetime: POSITIVE,
    leadTime: NOT_NEGATIVE,
    maxBuild: NOT_NEGATIVE,
    maxCapacity: NOT_NEGATIVE,
    unitSize: POSITIVE,
    fixedCost: NOT_NEGATIVE,
  });
  const { hub } = sizing;
  if (!checker.refers(`${path}.hub`, 'field', hub)) return;
  if (checker.planning.fields?.some(({ name, retrofit }) => name === hub && retrofit)) return;
  checker.problem(`${path}.hub`, `The field ${JSON.stringify(hub)} can never become a hub: give it a retrofit.`);
}

export function isLimited({ maxBuild, maxCapacity }: Sizing): boolean {
  return maxBuild !== undefined || maxCapacity !== undefined;
}

function checkFinancing(checker: Checker, path: string, sizing: Sizing & { capitalCostPerKm?: unknown }): void {
  const { annuity, costOfCapital, lifetime } = sizing;
  const once = sizing.capitalCost ?? sizing.capitalCostPerKm;
  if (annuity !== undefined && once !== undefined) {
    checker.problem(`${path}.annuity`, 'It has a capital cost too, and would pay both: give the one or the other.');
  }
  if (costOfCapital === undefined) return;
  if ((once ?? sizing.fixedCost) === undefined) {
    const why = annuity === undefined ? 'Nothing can be built' : 'An annuity holds its interest already';
    checker.warn(`${path}.costOfCapital`, `${why}, so this does nothing: leave it out, or give capitalCost.`);
  } else if (lifetime === undefined) {
    checker.problem(
      `${path}.costOfCapital`,
      'A cost of capital needs the years in which a build is repaid: add lifetime.',
    );
  }
}

/** How a build is paid for. A yes/no decision can only switch one on if there is a most that it allows. */
export function checkBuilds(checker: Checker, path: string, sizing: Sizing, { limited = false } = {}): void {
  checkFinancing(checker, path, sizing);
  for (const key of ['fixedCost', 'hub'] as const) {
    if (sizing[key] === undefined) continue;
    if (!isBuildable(sizing)) {
      checker.problem(`${path}.${key}`, `${key} applies to builds, and nothing can be built: add capitalCost, even 0.`);
    } else if (!limited && !isLimited(sizing)) {
      checker.problem(`${path}.${key}`, `${key} needs a limit on the build: add maxBuild or maxCapacity.`);
    }
  }
}

export function checkChange(checker: Checker, path: string, change?: Change): void {
  if (change) checker.values(path, change, { cost: ANY, leadTime: NOT_NEGATIVE, earliest: YEAR });
}
